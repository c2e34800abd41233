"""Changes a hospital's status, and writes each change in the hospital's own log.

An incident's action and the hospital's own routes both come through here, so they cannot disagree.
"""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Annotated, Any, ClassVar

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from pydantic import Field

from agencies.models import Hospital, Person
from agencies.terms import Service, by_color, diversion_name
from incidents import chain, nudges
from incidents.facts import Subject
from incidents.models import Incident
from patients.models import Capacity, Diversion, StatusEntry
from patients.statuses import StatusTopic

DiversionMinutes = Annotated[int, Field(strict=True, ge=0, le=720, description="0 ends the diversion.")]


@dataclass(frozen=True)
class Source:
    """Whose status is changing, who says so, and as of when. A drill has a status of its own (S8)."""

    hospital: Hospital
    at: datetime
    name: str
    author: Person | None = None
    recorder: Person | None = None
    drill: Incident | None = None
    # An incident's event and this log's entry are written at one instant, so whoever saw one saw both.
    now: datetime = field(default_factory=timezone.now)


class Change:
    """One fact about a hospital, which an older entry never overwrites (S4)."""

    TOPIC: ClassVar[StatusTopic]

    @property
    def part(self) -> str:
        """Which one, where the topic has several."""
        return ""

    def sentence(self, hospital: Hospital) -> str:
        raise NotImplementedError

    def apply(self, record: Capacity, source: Source) -> None:
        raise NotImplementedError

    def details(self) -> dict[str, Any]:
        """What the sentence says, for programs."""
        return dict(vars(self))


@dataclass(frozen=True)
class BedCount(Change):
    TOPIC = StatusTopic.CAPACITY

    red: int
    yellow: int
    green: int

    def sentence(self, hospital: Hospital) -> str:
        return f"{hospital} has beds for {by_color(self.details())}."

    def apply(self, record: Capacity, source: Source) -> None:
        record.reported, record.reported_by, record.reported_at = self.details(), source.name, source.at


@dataclass(frozen=True)
class DiversionChange(Change):
    TOPIC = StatusTopic.DIVERSION

    service: Service
    minutes: int
    reason: str

    @property
    def part(self) -> str:
        return self.service

    def sentence(self, hospital: Hospital) -> str:
        if not self.minutes:
            return f"{hospital} is off {diversion_name([self.service])}."
        return (
            f"{hospital} is on {diversion_name([self.service])} for {self.minutes} min. {self.reason}".strip()
        )

    def apply(self, record: Capacity, source: Source) -> None:
        record.diversions.filter(service=self.service).delete()
        if self.minutes:
            Diversion.objects.create(
                capacity=record,
                service=self.service,
                reason=self.reason,
                by=source.name,
                reported_at=source.at,
                until=source.at + timedelta(minutes=self.minutes),
            )


@dataclass(frozen=True)
class DisasterPlanChange(Change):
    TOPIC = StatusTopic.DISASTER_PLAN

    active: bool

    def sentence(self, hospital: Hospital) -> str:
        if self.active:
            return f"{hospital} has activated its disaster plan, and is open."
        return f"{hospital} has deactivated its disaster plan."

    def apply(self, record: Capacity, source: Source) -> None:
        record.disaster_plan = self.active
        record.disaster_plan_by, record.disaster_plan_at = source.name, source.at


def lock(hospital: Hospital) -> None:
    """Makes changes to one hospital take turns. It is taken after an incident's lock, and never before."""
    Hospital.objects.select_for_update(no_key=True).only("pk").get(pk=hospital.pk)


def subject(hospital: Hospital, part: str = "", *, drill: bool = False) -> Subject:
    """What a change's time is kept under. Real incidents and the hospital's own routes share it."""
    if part in ("", "ed"):
        return Subject(f"hospital/{hospital.pk}", str(hospital), shared=not drill)
    return Subject(f"hospital/{hospital.pk}/{part}", str(hospital), shared=not drill)


def apply(change: Change, source: Source) -> str:
    """Makes a change that no newer one has overtaken, and gives its sentence. The caller holds the lock."""
    record, _ = Capacity.objects.get_or_create(hospital=source.hospital, drill=source.drill)
    change.apply(record, source)
    _log(record, change, source, applied=True)
    record.save()
    return change.sentence(source.hospital)


def log_late(change: Change, source: Source) -> None:
    """Keeps an entry that came too late to be applied."""
    if not source.drill:
        record, _ = Capacity.objects.get_or_create(hospital=source.hospital, drill=None)
        _log(record, change, source, applied=False)
        record.save()


def by_others(change: Change, source: Source) -> QuerySet[StatusEntry]:
    """The entries by which other people have set the same fact, oldest first."""
    same = StatusEntry.objects.filter(hospital=source.hospital, topic=change.TOPIC, part=change.part)
    return same.filter(applied=True).exclude(actor=source.author.username if source.author else "")


def changed_meanwhile(entry: StatusEntry) -> str:
    return f"{entry.actor_name} changed this while you had it open. The log says: {entry.text}"


def _log(record: Capacity, change: Change, source: Source, *, applied: bool) -> None:
    if source.drill:
        return  # The drill's own log has it.
    record.log_seq += 1
    entry = StatusEntry(
        hospital=source.hospital,
        seq=record.log_seq,
        topic=change.TOPIC,
        part=change.part,
        at=source.at,
        recorded_at=source.now,
        actor=source.author.username if source.author else "",
        actor_name=source.name,
        recorded_by_name=str(source.recorder or ""),
        text=change.sentence(source.hospital),
        details=change.details(),
        applied=applied,
    )
    entry.link = record.log_link = chain.link(record.log_link, entry, StatusEntry.HASHED)
    entry.save()
    transaction.on_commit(nudges.overview, robust=True)
