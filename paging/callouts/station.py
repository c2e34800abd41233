"""What a station's wall shows. It is built field by field, and has no patient, caller or note (H9)."""

from datetime import datetime, timedelta

from django.db.models import Q
from django.utils import timezone
from pydantic import Field

from accountability.models import COMMITTED, Stay
from accountability.statuses import StayStatus
from agencies.errors import Forbidden
from agencies.models import Agency, Person
from agencies.shapes import Shape
from agencies.terms import IncidentType
from incidents import jobs
from incidents.models import Incident
from paging import duty
from paging.callouts import people
from paging.entities import CalloutEntity, CalloutMemberEntity
from paging.models import Callout, StationDisplay
from paging.statuses import Stage
from patients.models import AlertCall

# A call that is over stays up this long, for whoever is just walking in.
LINGER = timedelta(minutes=10)


class StationUnit(Shape):
    label: str
    status: StayStatus
    responding: bool


class StationCall(Shape):
    id: int
    number: str
    type: IncidentType
    nature: str = Field(description="The CAD's words. Those of a medical call are left out.")
    address: str
    cross_streets: str
    drill: bool
    opened_at: datetime
    alerted_at: datetime = Field(description="The agency's last dispatch or page. A new one sounds.")
    over: bool
    units: list[StationUnit]
    callout: CalloutEntity | None
    members: list[CalloutMemberEntity]


class OnDuty(Shape):
    name: str
    qualifications: list[str]
    reachable: bool


class StationWall(Shape):
    agency_name: str
    timezone: str
    calls: list[StationCall] = Field(description="Those under way come first, and of those the newest.")
    on_duty: list[OnDuty]
    off_duty: int
    delayed: bool = Field(description="Work is piling up on the server, so pages may be late.")


def is_display(person: Person) -> bool:
    return person.is_display and person.role == "guest"


def agency_for(person: Person) -> int:
    """The id of the agency whose wall this display, or this responder, may see."""
    if is_display(person) and (display := StationDisplay.objects.filter(pk=person.pk).first()):
        return display.agency_id
    if person.role == "responder" and person.agency_id:
        return person.agency_id
    raise Forbidden("wrong_role", "Only an agency's responders and its station displays can open this.")


def wall(agency_id: int) -> StationWall:
    agency, since = Agency.objects.get(pk=agency_id), timezone.now() - LINGER
    incidents = agency.incidents.filter(Q(closed_at=None) | Q(closed_at__gt=since), merged_into=None)
    own_runs = AlertCall.objects.values("incident")
    calls = filter(None, (_call(agency, one, since) for one in incidents.exclude(pk__in=own_runs)))
    members = people.members_of(agency)
    on_duty = list(duty.on_duty(members).order_by("name", "username"))
    reachable = set(duty.reachable(members).values_list("pk", flat=True))
    return StationWall(
        agency_name=agency.name,
        timezone=agency.timezone,
        calls=sorted(calls, key=lambda call: (call.over, call.drill, -call.alerted_at.timestamp())),
        on_duty=[
            OnDuty(name=str(one), qualifications=one.qualifications, reachable=one.pk in reachable)
            for one in on_duty
        ],
        off_duty=members.count() - len(on_duty),
        delayed=jobs.delayed(),
    )


def _call(agency: Agency, incident: Incident, since: datetime) -> StationCall | None:
    callout = next((one for one in Callout.all_on(incident) if one.agency_id == agency.pk), None)
    paged_at = callout.paged_at if callout else None
    if incident.drill and paged_at is None:
        return None  # A drill is on the wall only if someone paged for it (S8).
    stays = [
        one for one in Stay.all_on(incident) if one.unit.agency_id == agency.pk and not one.pov_driver_id
    ]
    leads = incident.lead_id == agency.pk
    # A unit that simply arrived was never toned out, and sounds nothing.
    sent = [stay.dispatched_at for stay in stays if stay.dispatched_at != stay.arrived_at]
    if not (leads or stays or callout):
        return None
    ended_at = incident.closed_at or _left_at(callout, stays)
    if ended_at and ended_at < since:
        return None
    return incident.shaped(
        StationCall,
        nature="" if incident.type == "medical" else incident.nature,
        alerted_at=max(filter(None, [incident.opened_at, paged_at, *sent])),
        over=ended_at is not None,
        units=[
            stay.shaped(StationUnit, responding=stay.responding_at is not None)
            for stay in stays
            if stay.status in COMMITTED
        ],
        callout=callout.entity() if callout else None,
        members=_members(incident, callout) if callout else [],
    )


def _left_at(callout: Callout | None, stays: list[Stay]) -> datetime | None:
    """When the agency's part in an open incident ended, if it has."""
    if any(stay.status in COMMITTED for stay in stays) or (callout and callout.stage != Stage.OVER):
        return None
    ends = [*(stay.released_at for stay in stays), callout.ended_at if callout else None]
    return max(filter(None, ends), default=None)


def _members(incident: Incident, callout: Callout) -> list[CalloutMemberEntity]:
    """Someone who has since joined another call's crew is not coming to this one."""
    members = [member for member in callout.members() if not member.person.is_tablet]
    coming = Person.objects.filter(pk__in=[member.person_id for member in members if member.answer])
    gone = set(coming.filter(people.working_elsewhere(incident)).values_list("pk", flat=True))
    return [member.entity() for member in members if member.person_id not in gone]
