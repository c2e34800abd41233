"""Reads the overview once, and cuts each reader's view from it."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, ClassVar

from django.db.models import Count, Q
from django.utils import timezone
from pydantic import Field

from accountability.models import COMMITTED, ON_SCENE, OPEN_MAYDAY, Rider
from accountability.riding import today
from accountability.statuses import AidStatus, StayStatus
from agencies import reach
from agencies.models import Agency, Person
from agencies.nearby import MOST_HOSPITALS
from agencies.shapes import Shape
from agencies.terms import IncidentType
from cad.mailbox import alarms as mailbox_alarms
from cad.mailbox.alarms import MailboxAlarm
from hospitals.displays.no_names import without_address
from hospitals.models import HospitalScreen
from hospitals.screens import WATCH_LAPSES
from incidents import audiences, authority, hooks, jobs
from incidents.entities import rfc3339
from incidents.models import Digest, Incident, Restoration
from incidents.statuses import DispatchItemStatus, IncidentStatus
from overview.units import Fleet, Selection, UnitStatus
from paging.callouts import aid
from paging.callouts.aid import AidAlarm
from paging.callouts.summary import CalloutSummary
from paging.callouts.summary import summaries as callout_summaries
from patients.scenes.entities import EventEntity
from patients.statuses import PatientStatus

# A closed incident stays listed while its patients arrive and its units get home.
LINGER = timedelta(hours=12)


class Holder(Shape):
    function: str
    name: str
    holder_name: str


class Summary(Shape):
    id: int
    number: str
    type: IncidentType
    address: str
    drill: bool
    status: IncidentStatus
    opened_at: datetime
    timezone: str
    merged_into: int | None = None
    commands: list[Holder] = []
    units: int = 0
    on_scene: int = 0
    transporting: int = 0
    patients: int = 0
    emergency: bool = False
    alarms: list[str] = []
    for_dispatch: int = 0
    aid_awaited_from: list[str] = Field([], description="The names of agencies that have not answered.")
    aid_alarms: list[AidAlarm] = Field([], description="One for each request that has not been answered.")
    for_supervisor: bool = Field(False, description="A hospital's MCI alert awaits an EMS supervisor.")
    callouts: list[CalloutSummary] = Field([], description="One for each agency that has been paged.")
    event: EventEntity | None = None
    solo_for: str | None = Field(None, description="A drill that only this username's screens should list.")


class Overview(Shape):
    incidents: list[Summary]
    units: list[UnitStatus]
    units_left_out: int = Field(0, description="With `nearby`, how many more a search would reach.")
    riding: dict[str, int] = Field(description="The real incident that each person on a crew is at.")
    crews: dict[str, list[today.ListedRider]] = Field(
        {}, description="The riding list of your agency's units, and of those on these incidents."
    )
    watching: list[str]
    delayed: bool
    mailbox_alarms: list[MailboxAlarm] = Field(
        [], description="For dispatchers, officers and administrators."
    )
    restored_at: datetime | None = Field(description="When it changes, take each snapshot again.")


@dataclass(frozen=True)
class Reader:
    """People who are equal in these are sent the same overview."""

    role: str
    scope: audiences.Scope
    agency: str | None
    hospital: str | None
    no_names: bool = False
    nearby: bool = False
    hears_of_mailboxes: bool = False

    @classmethod
    def of(cls, person: Person, nearby: bool = False) -> "Reader":
        agency = person.agency.code if person.agency else None
        audience = audiences.audience_of(person)
        scope, hears = audiences.scope_of(person), mailbox_alarms.hears(person)
        return cls(person.role, scope, agency, audience.hospital, audience.no_names, nearby, hears)


@dataclass(frozen=True)
class Listing:
    chain: str
    summary: dict[str, Any]
    for_hospitals: dict[str, Any]
    members: dict[str, set[int]]


class Region:
    """The overview now, for all readers. An incident is summarized again only when its log grows."""

    _known: ClassVar[dict[int, Listing]] = {}

    def __init__(self) -> None:
        now, known = timezone.now(), Region._known
        recent = Incident.objects.filter(Q(closed_at=None) | Q(touched_at__gt=now - LINGER)).order_by("-pk")
        self._listings = Region._known = {
            pk: known[pk] if pk in known and known[pk].chain == chain else _listing(pk)
            for pk, chain in recent.values_list("pk", "chain")
        }
        self._fleet = Fleet()
        # A crew that dispatch has reassigned is at its old incident until it is counted out, or arrives.
        lent = Rider.objects.filter(stay__incident__closed_at=None, stay__status=StayStatus.RELEASING)
        riders = [lent.exclude(stay__next_incident=None), Rider.objects.filter(commits=True)]
        self._riding: dict[str | None, dict[str, int]] = defaultdict(dict)
        columns = ("person__agency__code", "person__username", "stay__incident")
        for agency, name, at in (row for rows in riders for row in rows.values_list(*columns)):
            self._riding[agency][name] = at
        watches = HospitalScreen.objects.filter(seen_at__gt=now - WATCH_LAPSES).order_by("pk")
        self._watching = dict(watches.values_list("hospital", "hospital__code"))
        self._mailbox_alarms = mailbox_alarms.raised()
        restored_at = Restoration.latest()
        self._server = {
            "delayed": jobs.delayed(),
            "restored_at": rfc3339(restored_at) if restored_at else None,
        }

    def view(self, reader: Reader) -> dict[str, Any]:
        return self.views([reader])[reader]

    def views(self, readers: Iterable[Reader]) -> dict[Reader, dict[str, Any]]:
        """An `Overview` for each, as JSON data."""
        within = {reader: self._within(reader) for reader in readers}
        self._fleet.read(units for _, units in within.values())
        crews = today.Crews(
            {reader.agency for reader in within},
            {one.summary["id"] for seen, _ in within.values() for one in seen},
        )
        return {reader: self._view(reader, seen, units, crews) for reader, (seen, units) in within.items()}

    def _view(
        self, reader: Reader, seen: list[Listing], units: Selection, crews: today.Crews
    ) -> dict[str, Any]:
        watching = list(self._watching.values())
        if reader.nearby and len(watching) > MOST_HOSPITALS:
            told = {pk for one in seen for pk in one.members["hospitals"]}
            watching = [self._watching[pk] for pk in sorted(told) if pk in self._watching]
        parts: dict[str, Any] = {
            "units": self._fleet.rows(units),
            "crews": crews.of(reader.agency, [one.summary["id"] for one in seen]),
            "riding": self._riding[reader.agency],
            "watching": watching,
        }
        allowed = audiences.OVERVIEW_PARTS.get(reader.role, ())
        summaries = [one.for_hospitals if reader.hospital else one.summary for one in seen]
        if reader.role == "guest":  # These name an agency's members.
            summaries = [summary | {"callouts": [], "aid_alarms": []} for summary in summaries]
        return {
            "incidents": list(map(without_address, summaries)) if reader.no_names else summaries,
            **{name: part if name in allowed else type(part)() for name, part in parts.items()},
            **({"units_left_out": units.left_out} if reader.nearby else {}),
            "mailbox_alarms": [
                alarm.model_dump(mode="json")
                for agency_id, alarm in self._mailbox_alarms
                if reader.hears_of_mailboxes and _works_for(reader.scope, agency_id)
            ],
            **self._server,
        }

    def _within(self, reader: Reader) -> tuple[list[Listing], Selection]:
        """The incidents that `scope.incidents()` would give, and the units that go with them."""
        scope, seen = reader.scope, list(self._listings.values())
        if scope.of not in ("all", "center"):
            own = Selection([scope.key] if scope.of == "agencies" else [])
            return [one for one in seen if scope.key in one.members.get(scope.of, ())], own
        # This is read each time, so that an open socket follows an agency's change of center.
        agencies = reach.dispatched_from(scope.key) if scope.of == "center" else Agency.objects.all()
        ids = list(agencies.values_list("pk", flat=True))
        if scope.of == "center":
            served = set(ids)
            seen = [one for one in seen if not served.isdisjoint(one.members["agencies"])]
        shared = reach.shared_with(agencies).exclude(agency__in=agencies)
        units = Selection(ids, list(shared.values_list("agency", "pk")))
        if reader.nearby:
            open_first = sorted(seen, key=lambda one: one.summary["status"] != IncidentStatus.OPEN)
            units = self._fleet.cut(units, scope.key, (one.members["agencies"] for one in open_first))
        return seen, units


def _works_for(scope: audiences.Scope, agency_id: int) -> bool:
    if scope.of == "center":
        return reach.dispatched_from(scope.key).filter(pk=agency_id).exists()
    return scope.of == "all" or scope == ("agencies", agency_id)


def _listing(incident_id: int) -> Listing:
    incident = Incident.objects.get(pk=incident_id)
    commands = authority.active_commands(incident_id)
    stays = incident.stays.filter(status__in=COMMITTED)
    prompts = [prompt for due in Digest.on(incident).filter(kind="due") for prompt in due.data["prompts"]]
    unanswered = Q(status=DispatchItemStatus.OPEN) | (
        Q(status=DispatchItemStatus.ACKNOWLEDGED) & ~Q(request="")
    )
    awaited = list(
        incident.aid_requests.filter(status=AidStatus.REQUESTED).select_related("agency").order_by("pk")
    )
    summary = incident.shaped(
        Summary,
        timezone=incident.lead.timezone,
        merged_into=incident.merged_into_id,
        solo_for=hooks.solo_trainee(incident) if incident.drill else None,
        commands=[Holder(function=c.function, name=c.name, holder_name=str(c.holder)) for c in commands],
        **stays.aggregate(
            units=Count("pk"),
            on_scene=Count("pk", filter=ON_SCENE),
            transporting=Count("pk", filter=Q(status=StayStatus.TRANSPORTING)),
        ),
        patients=incident.patients.exclude(status=PatientStatus.MERGED).count(),
        emergency=incident.maydays.filter(OPEN_MAYDAY).exists()
        or incident.evacuations.filter(ended_at=None).exists(),
        alarms=[prompt["text"] for prompt in prompts if prompt["urgency"] == "alarm"],
        for_dispatch=incident.dispatch_items.filter(unanswered).count(),
        aid_awaited_from=sorted({request.agency.name for request in awaited}),
        aid_alarms=aid.alarms(incident, awaited),
        for_supervisor=incident.raised_alerts.filter(called_off_at=None, ems_acknowledged_by="").exists(),
        callouts=callout_summaries(incident),
        event=Digest.on(incident).filter(kind=EventEntity.KIND).values_list("data", flat=True).first(),
    )
    members = {
        "agencies": set(incident.agencies.values_list("pk", flat=True)),
        "hospitals": set(incident.hospitals.values_list("pk", flat=True)),
    }
    public = Summary(**summary.model_dump(include=audiences.SUMMARY_FOR_HOSPITALS))
    return Listing(incident.chain, summary.model_dump(mode="json"), public.model_dump(mode="json"), members)
