"""The present commander settles the entries that were made for the last one."""

from typing import Annotated

from pydantic import Field

from agencies.errors import Refusal
from agencies.inputs import Name
from incidents import late, pipeline, who
from incidents.act import Act
from incidents.declarations import action
from incidents.facts import Facts
from incidents.fields import Fields
from incidents.held_entries import MOST_WAITING
from incidents.models import HeldEntry, HeldStatus
from incidents.rules.radio import sentence


class Chosen(Fields):
    ids: Annotated[list[Name], Field(min_length=1, max_length=MOST_WAITING)]


def _still_waiting(act: Act, fields: Chosen) -> list[HeldEntry]:
    entries = {act.find(HeldEntry, key) for key in fields.ids}
    return sorted(
        (one for one in entries if one.status == HeldStatus.WAITING), key=lambda one: (one.at, one.pk)
    )


@action(
    "held.apply",
    Chosen,
    who=who.incident_command("apply held entries"),
    behalf="command",
    offline=False,
    late=late.ADDS,
    priority="routine",
    undo=None,
)
def apply(act: Act, fields: Chosen) -> None:
    """Carries out held entries, oldest first, each at its own time. One that is refused stays waiting."""
    applied = [entry for entry in _still_waiting(act, fields) if _carry_out(act, entry)]
    # Each became an event of its own, so this one comes after them.
    act.incident.refresh_from_db()
    act.seq, act.facts = act.incident.seq + 1, Facts(act.incident)
    act.now = max(act.now, act.incident.touched_at)
    _settle(act, applied, HeldStatus.APPLIED)


def _carry_out(act: Act, entry: HeldEntry) -> bool:
    body = entry.fields | {"at": entry.at, "seen": entry.seen, "by": act.actor.username}
    try:
        done = pipeline.perform(act.incident.pk, entry.action, body, act.recorder or act.actor)
    except Refusal as refusal:
        act.warn("still_held", f'"{entry.text}" was not applied. {refusal.detail}', rule=refusal.rule)
        return False
    if any(warning["code"] == "late_entry" for warning in done.warnings):
        detail = f'"{entry.text}" was not applied in full, because a newer entry stands.'
        act.warn("still_held", f"{detail} Dismiss it, or enter it again.", rule="S4")
        return False
    act.warnings += [warning for warning in done.warnings if warning not in act.warnings]
    return True


@action(
    "held.dismiss",
    Chosen,
    who=who.incident_command("dismiss held entries"),
    behalf="command",
    offline=False,
    late=late.ADDS,
    priority="routine",
    undo=None,
)
def dismiss(act: Act, fields: Chosen) -> None:
    """Sets held entries aside. They stay in the log, and change nothing."""
    _settle(act, _still_waiting(act, fields), HeldStatus.DISMISSED)


def _settle(act: Act, entries: list[HeldEntry], status: HeldStatus) -> None:
    for entry in entries:
        entry.status = status
        act.save(entry)
    for author in dict.fromkeys(entry.author for entry in entries):
        texts = "; ".join(entry.text for entry in entries if entry.author == author)
        act.say(f"{act.actor} {status} what was held from {author}: {sentence(texts)}")
