"""A slip is struck through by a later event. Nothing is ever taken out of the log."""

from typing import Annotated

from pydantic import Field

from agencies.errors import BadInput, Forbidden, Refusal
from incidents import authority
from incidents.act import Act
from incidents.pipeline import EVERYONE, UNDOERS, Fields, action, undoer

# An undo rests on these being as the slip left them. Derived entities and notices look after themselves.
GUARDED_KINDS = ("unit", "patient")


class Undo(Fields):
    seq: Annotated[int, Field(strict=True, ge=1, lt=2**31)]


@action("log.undo", Undo, roles=(*EVERYONE, "guest"), after_close=True)
def undo(act: Act, fields: Undo) -> None:
    """Takes back a note, a dispatch, an assignment, a release, a triage, a transport or a reception."""
    events = act.incident.events
    slip = events.filter(seq=fields.seq).first()
    if slip is None:
        raise BadInput("unknown_event", f"This incident has no event {fields.seq}.")
    own = act.actor.username in (slip.actor, slip.recorded_by)
    if not (own or "incident" in authority.functions_of(act.incident, act.actor)):
        raise Forbidden("not_author", "Only its author or incident command can undo an entry.")
    if slip.undo is None:
        raise Refusal("cannot_undo", "That cannot be undone. Record what is true now instead.")
    touched = {(change["kind"], change["id"]) for change in slip.changes if change["kind"] in GUARDED_KINDS}
    for later in events.filter(seq__gt=slip.seq).iterator():
        if later.strikes == slip.seq:
            raise Refusal("already_undone", "That has already been undone.")
        if touched & {(change["kind"], change["id"]) for change in later.changes}:
            raise Refusal("overtaken", "More has happened to it since. Record what is true now instead.")
    UNDOERS[slip.undo["kind"]](act, **slip.undo["arguments"])
    act.strikes = slip.seq
    act.say(f"Correction, struck out: {slip.text}")
    if act.actor.role == "hospital":
        act.tell(act.actor.hospital, f"Correction, struck out: {slip.text}")


@undoer("nothing")
def only_strike(act: Act) -> None:
    """A note changed nothing, so striking it out is enough."""
