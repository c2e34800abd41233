"""When command may move from one person to another."""

from collections.abc import Mapping
from dataclasses import dataclass

from agencies.errors import Refusal
from agencies.profiles.schema import Profile
from agencies.terms import FIRE_APPARATUS, listed, seniority, words


@dataclass(frozen=True)
class Officer:
    name: str
    rank: str
    unit_kind: str


def needs_face_to_face(rules: Profile, mode: str) -> bool:
    """E12, N4 and F5."""
    return rules.face_to_face == "always" or (rules.face_to_face == "formal" and mode == "formal")


def check_briefing(rules: Profile, mode: str, face_to_face: bool, briefing: Mapping[str, object]) -> None:
    if needs_face_to_face(rules, mode) and not face_to_face:
        raise Refusal(
            "face_to_face_required",
            f"Under {rules.title}, this transfer is made face to face. Meet, brief, then offer again.",
        )
    if missing := [words(part) for part in rules.briefing_parts if not briefing.get(part)]:
        raise Refusal("briefing_incomplete", f"C4: the briefing still needs {listed(missing)}.")


def check_rank(rules: Profile, holder: Officer, successor: Officer, stabilized: bool) -> None:
    if rules.rank_rule == "any" or stabilized or seniority(successor.rank) > seniority(holder.rank):
        return
    if relieves_ambulance(rules, holder.unit_kind, successor.unit_kind):
        return
    raise Refusal(
        "rank_too_low",
        f"N5: while the incident escalates, command moves only above {rules.rank_title(holder.rank)}. "
        f"Mark the incident stabilised before handing it to {successor.name}.",
    )


def relieves_ambulance(rules: Profile, holder_unit: str, arriving_unit: str) -> bool:
    """N3: an ambulance crew only keeps command warm for the fire service."""
    from_fire = arriving_unit in FIRE_APPARATUS or arriving_unit == "chief"
    return "fire_apparatus" in rules.transfer_cues and holder_unit == "ambulance" and from_fire
