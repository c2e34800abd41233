"""A hospital raises the MCI alert itself, when patients arrive before any call (H1, H6)."""

from copy import copy
from typing import Annotated, Self

from pydantic import Field, model_validator

from accountability.models import COMMITTED
from agencies.errors import Refusal
from agencies.inputs import Count, Line, invalid
from agencies.models import Hospital
from agencies.supervisors import supervises_ambulances
from agencies.terms import by_color
from incidents import late, who
from incidents.act import Act
from incidents.actions.dispatch import tell_dispatch
from incidents.actions.termination import close_incident, open_items
from incidents.authority import Standing
from incidents.declarations import action
from incidents.facts import Subject
from incidents.fields import Fields, OnId
from notifications.outbox import notify
from notifications.statuses import NoticeKind
from patients import capacity
from patients.actions.hospitals import acting_hospital
from patients.models import Estimate, RaisedAlert, RaisedCall
from patients.scenes import linking, mci_notices, raising, totals

HOSPITALS = who.anyone(["hospital"])


class Arrivals(Fields):
    red: Count | None = None
    yellow: Count | None = None
    green: Count | None = None
    origin: Annotated[Line | None, Field(description="Where the patients say that they came from.")] = None

    @model_validator(mode="after")
    def _all_colors_or_none(self) -> Self:
        if len({self.red is None, self.yellow is None, self.green is None}) > 1:
            raise invalid("Give a count for all three colors, or for none of them.", *totals.COLORS)
        return self

    def tally(self) -> dict[str, int] | None:
        return self.model_dump(include=set(totals.COLORS), exclude_none=True) or None


def _own_alert(act: Act, fields: Fields) -> Subject:
    return Subject(f"raised_alert/{act.actor.hospital_id}", "your MCI alert")


@action(
    "mci.raise",
    Arrivals,
    who=HOSPITALS,
    behalf="named",
    offline=False,
    late=late.Newest("count", _own_alert),
    priority="life_safety",
    undo=None,
)
def raise_alert(act: Act, fields: Arrivals) -> None:
    """Says that this incident's patients are reaching your hospital on their own, or updates your count."""
    hospital = acting_hospital(act, None)
    alert = RaisedAlert.on(act.incident).filter(hospital=hospital).first() or RaisedAlert(
        incident=act.incident, hospital=hospital
    )
    new = alert.pk is None or alert.called_off_at is not None
    if new:
        alert.raised_at, alert.called_off_at, alert.count = act.at, None, None
        alert.dispatch_acknowledged_by = alert.ems_acknowledged_by = ""
    recounted = fields.tally() not in (None, alert.count)
    placed = bool(fields.origin) and fields.origin != alert.origin
    if not (new or recounted or placed):
        return
    alert.count, alert.origin = fields.tally() or alert.count, fields.origin or alert.origin
    alert.by, alert.updated_at = str(act.actor), act.at
    act.save(alert)
    raising.add_up(act)
    count = f"Its count: {by_color(alert.count)}." if alert.count else "It has no count yet."
    news = (
        f"MCI alert from {hospital}: patients are arriving on their own."
        if new
        else f"Update from {hospital}."
    )
    # People type names, so the place stays out of what email and SMS carry (H9).
    origin = f' Patients say that they came from "{alert.origin}".' if alert.origin else ""
    act.say(f"{news} {count}{origin}", to_hospitals=True)
    if new or recounted:
        _tell_others(act, hospital, f"{news} {count}", nearby=new)
    if not new:
        tell_dispatch(act, f"{news} {count}{origin}")


def _tell_others(act: Act, hospital: Hospital, news: str, *, nearby: bool = False) -> None:
    incident = act.incident
    count = Estimate.on(incident).first()
    if count and RaisedAlert.on(incident).count() + (not count.from_hospitals) > 1:
        news += f" The count for the whole incident is {by_color(vars(count))}."
    hospitals = mci_notices.already_told(incident)
    if nearby and (count is None or count.from_hospitals):  # Otherwise EMS Command has chosen whom to tell.
        around = copy(incident)
        if around.lat is None:  # The scene is likely to be near the door that its patients walked to.
            around.lat, around.lon = hospital.lat, hospital.lon
        hospitals += capacity.nearest(around)
    mci_notices.send(act, ((other, news) for other in dict.fromkeys(hospitals) if other != hospital))
    for agency in incident.agencies.filter(kind="ems", contacts__isnull=False).distinct():
        facts = {"estimate": totals.added_up([vars(count)] if count else [])}
        notify(
            act, agency, NoticeKind.ESTIMATE, incident.pk, f"{incident}. {news}", facts, needs_answer=False
        )


@action(
    "mci.call_off",
    Fields,
    who=HOSPITALS,
    behalf="named",
    offline=False,
    late=late.Newest("count", _own_alert),
    priority="routine",
    undo=None,
)
def call_off(act: Act, fields: Fields) -> None:
    """Takes back your hospital's MCI alert. Its walk-ins stay recorded, and everyone who was told is told."""
    incident, hospital = act.incident, acting_hospital(act, None)
    standing = RaisedAlert.on(incident).filter(called_off_at=None)
    alert = standing.filter(hospital=hospital).first()
    if alert is None:
        raise Refusal(
            "not_raised", "Your hospital has no MCI alert standing here, so there is none to call off."
        )
    alert.called_off_at = act.at
    act.save(alert)
    raising.add_up(act)
    over = not (standing.exists() or _taken_up(act))
    news = f"{hospital} has called off its MCI alert.{'' if over else ' The incident is still open.'}"
    act.say(news, to_hospitals=True)
    _tell_others(act, hospital, news)
    tell_dispatch(act, news)
    if over:
        close_incident(act, ())
        act.say("The incident is closed.", to_hospitals=True)


def _taken_up(act: Act) -> bool:
    """Whether the incident is more than the hospitals' alert, and so is for its own people to close."""
    incident = act.incident
    return (
        not RaisedCall.objects.filter(incident=incident).exists()
        or incident.stays.filter(status__in=COMMITTED).exists()
        or incident.merged.exists()
        or linking.group_of(incident) is not None
        or Estimate.on(incident).exists()
        or bool(open_items(incident, "incident"))
    )


def _must_hear(standing: Standing) -> bool:
    """Dispatch and EMS supervisors. Where no EMS agency is on the incident, the fire chiefs stand in."""
    person = standing.person
    if not supervises_ambulances(person):
        return person.role == "dispatcher"
    return standing.incident.ems_agency_id is None or (
        person.agency is not None and person.agency.kind == "ems"
    )


@action(
    "mci.acknowledge",
    OnId,
    who=who.those(
        _must_hear,
        who.saying(
            "wrong_role", "Only dispatch or an EMS supervisor can acknowledge this. Tell one of them."
        ),
    ),
    behalf="named",
    offline=False,
    late=late.ADDS,
    priority="routine",
    undo=None,
    after_close=True,
)
def acknowledge(act: Act, fields: OnId) -> None:
    """Records that dispatch or an EMS supervisor has read a hospital's MCI alert. Each must answer."""
    alert = act.find(RaisedAlert, fields.id)
    column = "dispatch_acknowledged_by" if act.actor.role == "dispatcher" else "ems_acknowledged_by"
    if not getattr(alert, column):
        setattr(alert, column, str(act.actor))
        act.save(alert)
        act.say(f"{act.actor} acknowledged the MCI alert from {alert.hospital}.", to=alert.hospital)
