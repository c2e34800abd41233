"""Entries that were made for command, and reached the server after command had changed hands.

They are neither applied nor refused. Both commanders see them, and the present one decides (S9).
"""

from collections.abc import Callable, Iterator
from typing import Any

from django.db.models import QuerySet

from agencies.errors import Refusal
from agencies.models import Person
from agencies.prepared import prepared
from agencies.terms import listed, words
from incidents import hooks, late
from incidents.act import Act
from incidents.declarations import Action
from incidents.fields import Fields
from incidents.models import HeldEntry, HeldStatus, Incident
from incidents.registry import mark
from incidents.rules.radio import sentence
from incidents.statuses import CommandStatus

# These need no authority, and nothing may delay them (P2). Nor is anything about a patient ever held.
NEVER_HELD = (
    "mayday.declare", "mayday.update", "evacuation.order", "hazard.report", "log.note", "callout.answer",
)  # fmt: skip
MOST_WAITING = 500

Describer = Callable[[Act, Any], str]
DESCRIBERS: dict[str, Describer] = {}
# By kind and then by id.
State = dict[str, dict[str, dict[str, Any]]]


def describes(*names: str) -> Callable[[Describer], Describer]:
    """Declares how these actions are put into words while they are held."""

    def declare(describe: Describer) -> Describer:
        for name in names:
            mark(describe, DESCRIBERS, name, describe)
        return describe

    return declare


def may_be_held(chosen: Action) -> bool:
    return chosen.offline and chosen.name not in NEVER_HELD and not chosen.name.startswith("patient.")


@prepared
def waiting(incident_id: int) -> QuerySet[HeldEntry]:
    return HeldEntry.on(incident_id).filter(status=HeldStatus.WAITING).order_by("at", "pk")


def hold_back(act: Act, chosen: Action, fields: Fields) -> bool:
    """Stores the entry if it was made for a commander who has since been relieved, and says so."""
    if not (fields.for_command and may_be_held(chosen)) or fields.seen is None:
        return False
    handover = act.facts.last(late.subject("command", "incident"), "holder")
    command = act.standing.commands.get("incident")
    if handover is None or handover.seq <= fields.seen or command is None or command.holder == act.actor:
        return False
    author, then = act.recorder or act.actor, _state_at(act.incident, fields.seen)
    former = then["command"].get("incident")
    if not former or former["status"] != CommandStatus.ACTIVE or former["holder"] == command.holder.username:
        return False
    if not _wrote_for_command(author, act.actor, then):
        return False
    store(act, chosen, fields, author)
    detail = f"{command.holder} has command now, so this was not applied. It is waiting for them to review."
    act.warn("command_changed", detail, rule="C4")
    return True


def _state_at(incident: Incident, seq: int) -> State:
    """The entities that say who had authority, as the log showed them at `seq`."""
    state: State = {"command": {}, "seat": {}, "position": {}, "unit": {}}
    for changes in incident.events.filter(seq__lte=seq).values_list("changes", flat=True).iterator():
        for change in (change for change in changes if change["kind"] in state):
            if change["data"] is None:
                state[change["kind"]].pop(change["id"], None)
            else:
                state[change["kind"]][change["id"]] = change["data"]
    return state


def _wrote_for_command(author: Person, actor: Person, then: State) -> bool:
    """Whether the author had command's authority, or could record for it. Nobody else's entry is held."""
    commanders = {one["holder"] for one in (then["command"]["incident"], *then["seat"].values())}
    if author.role == "dispatcher":
        return actor.username in commanders
    if author.is_tablet and author.unit:
        crew = then["unit"].get(author.unit.key, {}).get("crew", [])
        return any(one["username"] in commanders for one in crew)
    posts = then["position"].values()
    aides = [
        post
        for post in posts
        if (post["duty"], post["function"], post["pending"]) == ("aide", "incident", False)
    ]
    crews = [then["unit"].get(post.get("unit") or "", {}).get("crew", []) for post in aides]
    officers = {one["username"] for crew in crews for one in crew if one["rank"] != "member"}
    return author.username in {*commanders, *officers, *(post["holder"] for post in aides)}


def store(act: Act, chosen: Action, fields: Fields, author: Person) -> None:
    """Keeps the entry for the present commander, unless the same one is already waiting."""
    given, held = fields.given("json"), waiting(act.incident.pk)
    if any(
        (one.action, one.fields, one.at, one.author) == (chosen.name, given, act.at, author) for one in held
    ):
        return
    if len(held) >= MOST_WAITING:
        raise Refusal(
            "too_many_held", "Too many entries are waiting for the new commander. Tell them by radio."
        )
    describe = DESCRIBERS.get(chosen.name)
    text = describe(act, fields) if describe else words(chosen.name.replace(".", " ")).capitalize()
    act.save(
        HeldEntry(
            incident=act.incident,
            action=chosen.name,
            fields=given,
            at=act.at,
            seen=fields.seen or 0,
            author=author,
            text=text,
        )
    )
    act.say(f"Held for the new commander, from {author}: {sentence(text)}")


def describe_waiting(held: list[HeldEntry]) -> str:
    authors = listed(dict.fromkeys(str(entry.author) for entry in held))
    entries, verb = ("1 entry", "is") if len(held) == 1 else (f"{len(held)} entries", "are")
    return f"{entries} from {authors} arrived after command changed hands, and {verb} not applied."


def open_entries(incident: Incident) -> Iterator[hooks.OpenItem]:
    """Lists the entries that are still waiting, for termination to ask about (C6)."""
    if held := waiting(incident.pk):
        yield hooks.OpenItem.about((entry.pk for entry in held), "held_entries", describe_waiting(held))
