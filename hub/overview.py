"""The picture across incidents: what dispatch works from, and how every other screen finds its incident."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, Literal

from django.db.models import Count, Q
from django.utils import timezone
from pydantic import Field

from accountability.models import COMMITTED, PRESENT, Rider, Stay
from agencies.models import Person, Unit
from agencies.terms import IncidentType, UnitKind
from hub.models import Watch
from incidents import jobs
from incidents.entities import Shape
from incidents.models import Command, Digest, Incident

# A closed incident stays listed while its patients arrive and its units get home.
LINGER = timedelta(hours=12)
WATCH_LAPSES = timedelta(seconds=15)


class Holder(Shape):
    function: str
    name: str
    holder_name: str


class Summary(Shape):
    id: int
    type: IncidentType
    address: str
    drill: bool
    status: Literal["open", "closed"]
    opened_at: datetime
    timezone: str
    commands: list[Holder] = []
    units: int = 0
    on_scene: int = 0
    patients: int = 0
    emergency: bool = False
    alarms: list[str] = []
    for_dispatch: int = 0


class UnitStatus(Shape):
    key: str
    label: str
    agency: str
    kind: UnitKind
    in_service: bool
    incident: int | None


class Overview(Shape):
    incidents: list[Summary]
    units: list[UnitStatus]
    riding: dict[str, int] = Field(description="The real incident that each person on a crew is at.")
    watching: list[str]
    delayed: bool


@dataclass(frozen=True)
class Reader:
    role: str
    agency: str | None
    hospital: str | None

    @classmethod
    def of(cls, person: Person) -> "Reader":
        return cls(
            person.role,
            person.agency.code if person.agency else None,
            person.hospital.code if person.hospital else None,
        )


@dataclass(frozen=True)
class Listing:
    seq: int
    summary: Summary
    agencies: set[str]
    hospitals: set[str]


class Region:
    """Reads the overview once for all readers. An incident is summarised again only when its log grows."""

    def __init__(self) -> None:
        self._listings: dict[int, Listing] = {}
        self._units: list[UnitStatus] = []
        self._riders: list[tuple[str, str, int]] = []
        self._watching: list[str] = []
        self._delayed = False

    def refresh(self) -> "Region":
        now = timezone.now()
        recent = Incident.objects.filter(Q(closed_at=None) | Q(touched_at__gt=now - LINGER)).order_by("-pk")
        self._listings = {
            pk: known if (known := self._listings.get(pk)) and known.seq == seq else _listing(pk)
            for pk, seq in recent.values_list("pk", "seq")
        }
        committed = dict(Stay.objects.filter(commits=True).values_list("unit", "incident"))
        self._units = [
            UnitStatus.model_validate(
                {
                    "key": unit.key,
                    "label": unit.spoken,
                    "agency": unit.agency.code,
                    "kind": unit.kind,
                    "in_service": unit.in_service,
                    "incident": committed.get(unit.pk),
                }
            )
            for unit in Unit.objects.filter(listed=True).select_related("agency")
        ]
        riders = Rider.objects.filter(commits=True)
        self._riders = list(riders.values_list("person__username", "person__agency__code", "stay__incident"))
        watches = Watch.objects.filter(seen_at__gt=now - WATCH_LAPSES).order_by("pk")
        self._watching = list(watches.values_list("hospital__code", flat=True))
        self._delayed = jobs.delayed()
        return self

    def view(self, reader: Reader) -> dict[str, Any]:
        listings = self._listings.values()
        if reader.role in ("hospital", "cad"):  # H9. A CAD's token has no hospital, and so sees nothing.
            public = {"id", "type", "address", "drill", "status", "opened_at", "timezone"}
            told = [
                Summary(**one.summary.model_dump(include=public))
                for one in listings
                if reader.hospital in one.hospitals
            ]
            return Overview(
                incidents=told, units=[], riding={}, watching=[], delayed=self._delayed
            ).model_dump(mode="json")
        everything = reader.role == "dispatcher"
        return Overview(
            incidents=[one.summary for one in listings if everything or reader.agency in one.agencies],
            units=[unit for unit in self._units if everything or unit.agency == reader.agency],
            riding={username: at for username, agency, at in self._riders if agency == reader.agency},
            watching=self._watching if reader.role != "guest" else [],
            delayed=self._delayed,
        ).model_dump(mode="json")


def mark_watching(person: Person) -> None:
    if person.role == "hospital" and person.hospital_id:
        Watch.objects.update_or_create(hospital_id=person.hospital_id, defaults={"seen_at": timezone.now()})


def _listing(incident_id: int) -> Listing:
    incident = Incident.objects.get(pk=incident_id)
    commands = Command.on(incident).filter(status="active").order_by("-function")
    statuses = dict(incident.stays.filter(status__in=COMMITTED).values_list("status").annotate(Count("pk")))
    prompts = [prompt for due in Digest.on(incident).filter(kind="due") for prompt in due.data["prompts"]]
    unanswered = Q(status="open") | (Q(status="acknowledged") & ~Q(request=""))
    summary = incident.shaped(
        Summary,
        status="closed" if incident.closed_at else "open",
        timezone=incident.lead.timezone,
        commands=[Holder(function=c.function, name=c.name, holder_name=str(c.holder)) for c in commands],
        units=sum(statuses.values()),
        on_scene=sum(statuses.get(status, 0) for status in PRESENT),
        patients=incident.patients.exclude(status="merged").count(),
        emergency=incident.maydays.exclude(status="resolved").exists()
        or incident.evacuations.filter(ended_at=None).exists(),
        alarms=[prompt["text"] for prompt in prompts if prompt["urgency"] == "alarm"],
        for_dispatch=incident.dispatch_items.filter(unanswered).count(),
    )
    agencies, hospitals = (
        set(told.values_list("code", flat=True)) for told in (incident.agencies, incident.hospitals)
    )
    return Listing(incident.seq, summary, agencies, hospitals)
