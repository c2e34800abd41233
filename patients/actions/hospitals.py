"""The rough count, and what hospitals say back."""

from datetime import timedelta
from typing import Annotated

from pydantic import Field

from agencies import lookups
from agencies.errors import Forbidden
from agencies.inputs import Count, Flag, Line, Name, Words
from agencies.models import Hospital
from agencies.terms import by_colour, listed
from incidents import authority
from incidents.act import Act
from incidents.entities import rfc3339
from incidents.pipeline import EVERYONE, Fields, OnId, action
from notifications.outbox import notify
from patients import capacity
from patients.models import Estimate, Message


class Colours(Fields):
    red: Count
    yellow: Count
    green: Count

    def tally(self) -> dict[str, int]:
        return {"red": self.red, "yellow": self.yellow, "green": self.green}

    def spoken(self) -> str:
        return by_colour(self.tally())


class RoughCount(Colours):
    hospitals: Annotated[list[Name], Field(max_length=100)] = []


@action("casualties.estimate", RoughCount)
def estimate(act: Act, fields: RoughCount) -> None:
    """Sends a rough count to the named hospitals or the nearest, and to all that have had one before."""
    incident = act.incident
    _require_ems_voice(act, "send a count to the hospitals")
    named = [lookups.hospital(code) for code in fields.hospitals]
    count = Estimate.on(incident).first() or Estimate(incident=incident, at=act.at)
    if act.at < count.at:
        act.warn("late_entry", "A later count stands, so the hospitals were not told of this one.")
        act.say(f"Earlier rough count (late entry): {fields.spoken()}.")
        return
    told = list(incident.hospitals.all())
    new = named or ([] if count.pk and told else capacity.nearest(incident))
    hospitals = list(dict.fromkeys([*new, *told]))
    count.red, count.yellow, count.green, count.by, count.at = (
        *fields.tally().values(),
        str(act.actor),
        act.at,
    )
    act.save(count)
    text = f"{incident}. Rough count: {fields.spoken()}."
    for hospital in hospitals:
        capacity.bring_in(act, hospital)
        notify(act, hospital, "estimate", "estimate", text, {"estimate": fields.tally()})
    act.say(f"Rough count: {fields.spoken()}.", to_hospitals=True)
    if hospitals:
        act.reach("hospitals_notified")
        act.say(f"Sent to {listed(map(str, hospitals))}.")
    else:
        act.warn("no_hospitals", "H1: no hospital was told, because the nearest are not known. Name them.")


def _require_ems_voice(act: Act, deed: str) -> None:
    """E9: EMS Command or its delegate. Until there is one, incident command or dispatch."""
    incident = act.incident
    if authority.active_command(incident, "ems"):
        allowed = authority.speaks_for_ems(incident, act.actor)
    else:
        allowed = act.actor.role == "dispatcher" or bool(authority.functions_of(incident, act.actor))
    if not allowed:
        raise authority.not_commander(incident, "ems", deed)


def acting_hospital(act: Act, code: str | None) -> Hospital:
    """The hospital that is speaking. P1: command or dispatch may pass on what one said by telephone."""
    own = act.actor.hospital if act.actor.role == "hospital" else None
    if own and code in (None, own.code):
        return own
    if own or not (code and authority.relays_for_hospitals(act.incident, act.actor)):
        raise Forbidden(
            "wrong_role",
            "A hospital says this for itself. Command or dispatch may relay it, naming the hospital.",
        )
    hospital = lookups.hospital(code)
    capacity.bring_in(act, hospital)
    return hospital


class FromHospital(Fields):
    hospital: Annotated[
        Name | None, Field(description="Given by command or dispatch, on a hospital's word.")
    ] = None


class Report(Colours, FromHospital):
    pass


@action("hospital.capacity", Report, roles=EVERYONE, after_close=True)
def report_capacity(act: Act, fields: Report) -> None:
    """Says how many patients of each colour the hospital can take now."""
    record_capacity(act, acting_hospital(act, fields.hospital), fields, str(act.actor))


def record_capacity(act: Act, hospital: Hospital, places: Colours, who: str) -> None:
    record = capacity.record_of(act.incident, hospital)
    if record.reported_at and act.at < record.reported_at:
        act.warn("late_entry", f"A later report from {hospital} stands.")
        act.say(f"{hospital} had room for {places.spoken()} (late entry).", to=hospital)
        return
    record.reported, record.reported_by, record.reported_at = places.tally(), who, act.at
    record.save()
    capacity.changed(act, hospital)
    act.say(f"{hospital} can take {places.spoken()}.", to=hospital)


class Divert(FromHospital):
    minutes: Annotated[int, Field(strict=True, ge=0, le=720, description="0 ends the diversion.")]
    reason: Line = ""


@action("hospital.divert", Divert, roles=EVERYONE, after_close=True)
def divert(act: Act, fields: Divert) -> None:
    """Asks for no more patients for a time. A diversion always has an author and an end."""
    hospital = acting_hospital(act, fields.hospital)
    record = capacity.record_of(act.incident, hospital)
    until = rfc3339(act.at + timedelta(minutes=fields.minutes))
    record.diversion = (
        {"reason": fields.reason, "by": str(act.actor), "until": until} if fields.minutes else None
    )
    record.save()
    capacity.changed(act, hospital)
    state = (
        f"is on diversion for {fields.minutes} min. {fields.reason}"
        if fields.minutes
        else "is off diversion."
    )
    act.say(f"{hospital} {state}".strip(), to=hospital)


class DisasterPlan(FromHospital):
    active: Flag


@action("hospital.disaster_plan", DisasterPlan, roles=EVERYONE, after_close=True)
def disaster_plan(act: Act, fields: DisasterPlan) -> None:
    """Says that the hospital's disaster plan is active. That is not a closure."""
    hospital = acting_hospital(act, fields.hospital)
    record = capacity.record_of(act.incident, hospital)
    record.disaster_plan = fields.active
    record.save()
    capacity.changed(act, hospital)
    state = (
        "has activated its disaster plan, and is open"
        if fields.active
        else "has stood down its disaster plan"
    )
    act.say(f"{hospital} {state}.", to=hospital)


class NewMessage(FromHospital):
    text: Words


@action("hospital.message", NewMessage, roles=EVERYONE, after_close=True)
def message(act: Act, fields: NewMessage) -> None:
    """Sends a line from EMS Command to a hospital, or from a hospital to EMS Command."""
    inbound = act.actor.role == "hospital"
    if not inbound:
        _require_ems_voice(act, "send a message to a hospital")
    hospital = acting_hospital(act, fields.hospital)
    sent = act.save(
        Message(
            incident=act.incident,
            hospital=hospital,
            from_hospital=inbound,
            text=fields.text,
            by=str(act.actor),
            at=act.at,
        )
    )
    act.say(f"{'From' if inbound else 'To'} {hospital}: {fields.text}", to=hospital)
    if not inbound:
        # H9: people type names into messages, so the words stay out of what email and SMS carry.
        notify(
            act,
            hospital,
            "message",
            f"message.{sent.pk}",
            "Message from the scene.",
            {"message": fields.text},
        )


@action("hospital.message_read", OnId, after_close=True)
def message_read(act: Act, fields: OnId) -> None:
    """EMS Command has read a hospital's message."""
    _require_ems_voice(act, "answer for EMS Command")
    received = act.find(Message, fields.id)
    received.read = True
    act.save(received)
    act.say(f"The message from {received.hospital} has been read.", to=received.hospital)
