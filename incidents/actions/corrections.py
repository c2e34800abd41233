"""A mistaken entry is struck out by a later event. Nothing is ever taken out of the log."""

from typing import Annotated, Any

from pydantic import Field

from agencies.errors import BadInput, Forbidden, Refusal
from agencies.models import Person
from incidents import discrepancies, hooks, late, who
from incidents.act import Act
from incidents.authority import Standing
from incidents.declarations import ACTIONS, UNDOERS, action, undoer
from incidents.fields import Fields, OnId
from incidents.models import Discrepancy, Event

# An undo rests on these being as the mistake left them. Derived entities and notices look after themselves.
GUARDED_KINDS = ("unit", "patient")


class Undo(Fields):
    seq: Annotated[int, Field(strict=True, ge=1, lt=2**31)]


@action(
    "log.undo",
    Undo,
    who=who.anyone((*who.EVERYONE, "guest")),
    behalf="named",
    offline=False,
    late=late.ADDS,
    priority="routine",
    undo=None,
    after_close=True,
)
def undo(act: Act, fields: Undo) -> None:
    """Takes back a note, a dispatch, an assignment, a swap, a release or a patient's step."""
    mistake = act.incident.events.filter(seq=fields.seq).first()
    if mistake is None:
        raise BadInput("unknown_event", "This incident has no such entry. Choose one from its log.")
    if not (
        act.actor.username in (mistake.actor, mistake.recorded_by) or "incident" in act.standing.functions
    ):
        raise Forbidden(
            "not_author", "Only its author or incident command can undo an entry. Ask one of them."
        )
    if act.incident.merged_into:
        raise Refusal(
            "incident_closed",
            f"This incident was merged into #{act.incident.survivor().number}. Correct it there.",
        )
    if mistake.undo is None:
        raise Refusal("cannot_undo", "That cannot be undone. Record what is true now instead.")
    _require_authority(act.standing, mistake, mistake.undo)
    _require_untouched(act, mistake)
    UNDOERS[mistake.undo["kind"]](act, **mistake.undo["arguments"])
    act.facts.restore(mistake.undo.get("facts", []))
    for put_back in hooks.undone:
        put_back(act, mistake)
    act.strikes = mistake.seq
    act.say(f"Correction, struck out: {mistake.text}")
    if act.actor.role == "hospital" and act.actor.hospital:
        own_words = mistake.hospital_text.get(act.actor.hospital.code, "")
        act.tell(act.actor.hospital, f"Correction, struck out: {own_words}")


def _require_authority(standing: Standing, mistake: Event, undo: dict[str, Any]) -> None:
    """An undo needs the action's own authority now: the undoer's, or that of whom they recorded for (S7)."""
    undone = ACTIONS[mistake.type]
    if standing.incident.closed_at and not undone.after_close:
        raise Refusal(
            "incident_closed", "This incident is closed. Reopen it to undo that, or add a note instead."
        )
    # The first release did not keep what a request named.
    named = undo.get("named", {change["kind"]: change["id"] for change in reversed(mistake.changes)})
    if mistake.recorded_by == standing.person.username:
        for author in Person.objects.filter(username=mistake.actor):
            if standing.may_record_for(author) and undone.who.allows(
                Standing(standing.incident, author), named
            ):
                return
    undone.who.require(standing, named)


def _require_untouched(act: Act, mistake: Event) -> None:
    touched = {
        (change["kind"], change["id"]) for change in mistake.changes if change["kind"] in GUARDED_KINDS
    }
    later_events = act.incident.events.filter(seq__gt=mistake.seq)
    if later_events.filter(strikes=mistake.seq).exists():
        raise Refusal("already_undone", "That has already been undone, so there is nothing more to do.")
    for later in later_events.iterator():
        if touched & {(change["kind"], change["id"]) for change in later.changes}:
            raise Refusal("overtaken", "More has happened to it since. Record what is true now instead.")


@undoer("nothing")
def only_strike(act: Act) -> None:
    """A note changed nothing, so striking it out is enough."""


@action(
    "discrepancy.check",
    OnId,
    who=who.recorders("say that it has been checked") | who.ems_voice("say that it has been checked"),
    behalf="named",
    offline=False,
    late=late.ADDS,
    priority="routine",
    undo=None,
    after_close=True,
)
def check(act: Act, fields: OnId) -> None:
    """Records that someone looked into two entries that disagreed, and that the board is right."""
    discrepancy = act.find(Discrepancy, fields.id)
    if discrepancy.settled_in is None:
        discrepancies.settle(act, discrepancy)
        act.say(f'{act.actor} checked this, and the board is right: "{discrepancy.text}"')
