"""The MCI alert, and what hospitals report back: beds, diversions, disaster plans and messages."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from agencies import lookups
from agencies.inputs import Count, Flag, Line, Name, Words, parse
from agencies.models import Hospital
from agencies.terms import Service, by_color
from incidents import late, who
from incidents.act import Act
from incidents.authority import Standing
from incidents.declarations import action
from incidents.facts import Subject
from incidents.fields import Fields, OnId
from notifications.outbox import notify
from notifications.statuses import NoticeKind
from patients import capacity, hospital_status
from patients.hospital_status import (
    BedCount,
    Change,
    DisasterPlanChange,
    DiversionChange,
    DiversionMinutes,
    Source,
)
from patients.models import Estimate, Message
from patients.scenes import mci_notices

_FOR_ITSELF = who.saying(
    "wrong_role", "A hospital reports only for itself. To relay its report, command or dispatch must name it."
)


def _own_hospital(standing: Standing) -> Iterator[who.Scope]:
    own = standing.person.hospital
    yield (who.Condition("hospital", [None, own.code if own else None]),)


# Command or dispatch may pass on what a hospital said by telephone (P1).
HOSPITAL_OR_RELAY = who.Who(["hospital"], _own_hospital, _FOR_ITSELF) | who.hospital_relay(
    "speak for a hospital"
)


class ColorCounts(Fields):
    red: Count
    yellow: Count
    green: Count

    def tally(self) -> dict[str, int]:
        return {"red": self.red, "yellow": self.yellow, "green": self.green}

    def spoken(self) -> str:
        return by_color(self.tally())


class MciAlert(Fields):
    """The first count gives all three colors. After that, one that is left out stays as it is."""

    red: Count | None = None
    yellow: Count | None = None
    green: Count | None = None
    hospitals: Annotated[list[Name], Field(max_length=100)] = []


@action(
    "casualties.estimate",
    MciAlert,
    who=who.ems_voice("send an MCI alert to the hospitals"),
    behalf="command",
    offline=False,
    late=late.EachField(late.the("patient_count"), naming=["hospitals"]),
    priority="routine",
    undo=None,
)
def estimate(act: Act, fields: MciAlert) -> None:
    """Sends an MCI alert or an updated count to the named or nearest hospitals, and all alerted before."""
    incident = act.incident
    named = [lookups.hospital(code) for code in fields.hospitals]
    count = Estimate.on(incident).first() or Estimate(incident=incident)
    told = mci_notices.already_told(incident)
    new = named or ([] if count.pk and told and not count.from_hospitals else capacity.nearest(incident))
    hospitals = list(dict.fromkeys([*new, *told]))
    numbers = {color: getattr(count, color) for color in ("red", "yellow", "green")}
    colors = parse(ColorCounts, numbers | fields.model_dump(include=set(numbers), exclude_none=True))
    heading = "Updated MCI count" if count.pk else "MCI alert"
    count.red, count.yellow, count.green = colors.tally().values()
    if count.pk is None or count.at <= act.at:
        count.by, count.at = str(act.actor), act.at
    count.from_hospitals = False
    act.save(count)

    act.say(f"{heading}: {colors.spoken()}.", to_hospitals=True)
    news = ((one, f"{heading if one in told else 'MCI alert'}: {colors.spoken()}.") for one in hospitals)
    mci_notices.send(act, news)
    if hospitals:
        act.reach("hospitals_notified")
    else:
        act.warn(
            "no_hospitals",
            "No hospital was alerted, because Muster cannot tell which are nearest. "
            "Choose the hospitals, and send it again.",
            rule="H1",
        )


def acting_hospital(act: Act, code: str | None) -> Hospital:
    """The hospital that an action is for: the actor's own, or the one that command or dispatch names."""
    own = act.actor.hospital if act.actor.role == "hospital" else None
    if own and code in (None, own.code):
        return own
    if own or not code:
        raise _FOR_ITSELF(act.standing, {})
    hospital = lookups.hospital(code)
    capacity.add_to_incident(act, hospital)
    return hospital


class FromHospital(Fields):
    hospital: Annotated[
        Name | None, Field(description="Given by command or dispatch, on a hospital's word.")
    ] = None


class StatusReport(FromHospital):
    def change(self) -> Change:
        raise NotImplementedError


def status_subject(act: Act, hospital: Hospital, part: str = "") -> Subject:
    """Also locks a real hospital's status, since other incidents and its own screen change it too."""
    if not act.incident.drill:
        hospital_status.lock(hospital)
    return hospital_status.subject(hospital, part, drill=act.incident.drill)


def record_status(act: Act, hospital: Hospital, change: Change, name: str = "") -> None:
    """Changes a hospital's status, and shows it on this incident. `name` is for an author with no account."""
    act.say(hospital_status.apply(change, _source(act, hospital, name)), to=hospital)
    capacity.changed(act, hospital)


def _source(act: Act, hospital: Hospital, name: str = "") -> Source:
    drill = act.incident if act.incident.drill else None
    return Source(hospital, act.at, name or str(act.actor), act.person, act.recorder, drill, act.now)


def _the_hospital(act: Act, fields: StatusReport) -> Subject:
    return status_subject(act, acting_hospital(act, fields.hospital), fields.change().part)


def _log_late(act: Act, fields: StatusReport) -> None:
    hospital, change = acting_hospital(act, fields.hospital), fields.change()
    hospital_status.log_late(change, _source(act, hospital))
    if isinstance(fields, ColorCounts):
        act.say(f"{hospital} had beds for {fields.spoken()} (late entry).", to=hospital)


def _take(act: Act, fields: StatusReport) -> None:
    hospital, change = acting_hospital(act, fields.hospital), fields.change()
    # The pipeline asks only about this incident's own facts, and a real hospital's are set elsewhere too.
    if fields.seen and not act.incident.drill:
        saw = act.incident.events.filter(seq=fields.seen).values("recorded_at")
        if (
            news := hospital_status.by_others(change, _source(act, hospital))
            .filter(recorded_at__gt=saw)
            .last()
        ):
            detail = hospital_status.changed_meanwhile(news)
            act.ask("changed_meanwhile", detail, confirm="Replace it with mine", rule="S4")
    record_status(act, hospital, change)


class Report(ColorCounts, StatusReport):
    def change(self) -> Change:
        return BedCount(self.red, self.yellow, self.green)


@action(
    "hospital.capacity",
    Report,
    who=HOSPITAL_OR_RELAY,
    behalf="named",
    offline=False,
    late=late.Newest("capacity", _the_hospital, instead=_log_late),
    priority="routine",
    undo=None,
    after_close=True,
)
def report_capacity(act: Act, fields: Report) -> None:
    """Reports how many beds the hospital has now for each triage color."""
    _take(act, fields)


class Divert(StatusReport):
    minutes: DiversionMinutes
    reason: Line = ""
    service: Service = "ed"

    def change(self) -> Change:
        return DiversionChange(self.service, self.minutes, self.reason)


@action(
    "hospital.divert",
    Divert,
    who=HOSPITAL_OR_RELAY,
    behalf="named",
    offline=False,
    late=late.Newest("diversion", _the_hospital, instead=_log_late),
    priority="routine",
    undo=None,
    after_close=True,
)
def divert(act: Act, fields: Divert) -> None:
    """Diverts the emergency department, or one service, for a number of minutes, or ends that diversion."""
    _take(act, fields)


class DisasterPlan(StatusReport):
    active: Flag

    def change(self) -> Change:
        return DisasterPlanChange(self.active)


@action(
    "hospital.disaster_plan",
    DisasterPlan,
    who=HOSPITAL_OR_RELAY,
    behalf="named",
    offline=False,
    late=late.Newest("disaster_plan", _the_hospital, instead=_log_late),
    priority="routine",
    undo=None,
    after_close=True,
)
def disaster_plan(act: Act, fields: DisasterPlan) -> None:
    """Reports whether the hospital's disaster plan is active. An active plan does not close it."""
    _take(act, fields)


class NewMessage(FromHospital):
    text: Words


@action(
    "hospital.message",
    NewMessage,
    who=who.ems_voice("send a message to a hospital") | who.anyone(["hospital"]),
    behalf="command",
    offline=False,
    late=late.ADDS,
    priority="routine",
    undo=None,
    after_close=True,
)
def message(act: Act, fields: NewMessage) -> None:
    """Sends a message from EMS Command to a hospital, or from a hospital to EMS Command."""
    inbound = act.actor.role == "hospital"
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
        # People type names into messages, so the words stay out of what email and SMS carry (H9).
        facts = {"message": fields.text}
        notice = notify(act, hospital, NoticeKind.MESSAGE, sent.pk, "Message from the scene.", facts)
        if not (notice.reachable or notice.quiet):
            act.warn("words_not_sent", notice.call_prompt(), rule="S5")


@action(
    "hospital.message_read",
    OnId,
    who=who.ems_voice("answer for EMS Command"),
    behalf="command",
    offline=False,
    late=late.ADDS,
    priority="routine",
    undo=None,
    after_close=True,
)
def message_read(act: Act, fields: OnId) -> None:
    """Records that EMS Command has read a hospital's message."""
    received = act.find(Message, fields.id)
    received.read = True
    act.save(received)
    act.say(f"The message from {received.hospital} has been read.", to=received.hospital)
