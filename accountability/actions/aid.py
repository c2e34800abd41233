"""Mutual aid from an agency that is in the directory."""

from datetime import timedelta
from typing import Annotated

from pydantic import Field

from accountability.actions import units
from accountability.models import AidRequest
from agencies import lookups
from agencies.errors import Forbidden, Refusal
from agencies.inputs import Line, Name
from agencies.terms import UnitKind, counted
from incidents import authority
from incidents.act import Act
from incidents.actions.dispatch import announce, voice
from incidents.actions.incident import join
from incidents.pipeline import Fields, OnId, action
from notifications.actions import mark_acknowledged
from notifications.models import Notice
from notifications.outbox import notify


class Ask(Fields):
    agency: Name
    kind: UnitKind
    count: Annotated[int, Field(strict=True, ge=1, le=100)]
    note: Line = ""


class Reply(OnId):
    count: Annotated[int, Field(strict=True, ge=0, le=100, description="0 declines.")]
    eta_minutes: Annotated[int, Field(strict=True, ge=0, le=1440)] | None = None
    units: Annotated[list[Name], Field(max_length=100, description="Units to dispatch now.")] = []
    note: Line = ""


@action("aid.request", Ask)
def request(act: Act, fields: Ask) -> None:
    """Asks another agency for units. It can now see the incident, and is notified until it answers."""
    command = None if act.actor.role == "dispatcher" else voice(act)
    agency = lookups.agency(fields.agency)
    join(act, agency)
    asked = AidRequest(
        incident=act.incident,
        agency=agency,
        kind=fields.kind,
        count=fields.count,
        note=fields.note,
        requested_at=act.at,
    )
    act.save(asked)
    wanted = counted(fields.count, fields.kind)
    _notify(act, asked, f"{act.incident.lead} asks for {wanted}. {act.incident}. {fields.note}".strip())
    act.say(f"Asked {agency} for {wanted}.")
    if command:
        announce(act, command, f"We have asked {agency} for {wanted}.")


@action("aid.answer", Reply)
def answer(act: Act, fields: Reply) -> None:
    """Accepts a request, offers fewer, or declines. Dispatch or command may relay the answer."""
    asked = _live(act, fields.id)
    if act.actor.agency != asked.agency and not authority.records_for_others(act.incident, act.actor):
        raise Forbidden("wrong_agency", f"This request is for {asked.agency} to answer.")
    asked.offered, asked.note = fields.count, fields.note or asked.note
    asked.status = (
        "declined" if not fields.count else "accepted" if fields.count >= asked.count else "partial"
    )
    timed = fields.count and fields.eta_minutes is not None
    asked.eta = act.at + timedelta(minutes=fields.eta_minutes or 0) if timed else None
    act.save(asked)
    eta = f", ETA {fields.eta_minutes} min" if timed else ""
    reply = f"is sending {fields.count} of the {asked.count} asked for{eta}" if fields.count else "declined"
    act.say(f"{asked.agency} {reply}.")
    for notice in Notice.on(act.incident).filter(topic=f"aid.{asked.pk}", superseded=False):
        mark_acknowledged(act, notice, str(act.actor), quietly=True)
    for key in fields.units:
        units.send(act, key)


@action("aid.cancel", OnId, after_close=True)
def cancel(act: Act, fields: OnId) -> None:
    """Takes back a request. The agency is told."""
    if act.actor.role != "dispatcher":
        authority.require_command(act.incident, act.actor, "cancel mutual aid")
    withdraw(act, _live(act, fields.id))


def withdraw(act: Act, asked: AidRequest) -> None:
    asked.status = "cancelled"
    act.save(asked)
    wanted = counted(asked.count, asked.kind)
    _notify(act, asked, f"Cancelled: the request for {wanted}. {act.incident}.")
    act.say(f"Cancelled the request to {asked.agency} for {wanted}.")


def _live(act: Act, key: str) -> AidRequest:
    asked = act.find(AidRequest, key)
    if asked.status == "cancelled":
        raise Refusal("aid_cancelled", "That request was cancelled.")
    return asked


def _notify(act: Act, asked: AidRequest, text: str) -> None:
    facts = {
        "request": {"id": str(asked.pk), "kind": asked.kind, "count": asked.count, "status": asked.status}
    }
    notify(act, asked.agency, "aid", f"aid.{asked.pk}", text, facts, needs_answer=asked.status == "requested")
