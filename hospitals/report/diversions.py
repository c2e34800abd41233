"""Reads from a hospital's own log when each service was diverted."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from django.utils import timezone

from agencies.models import Hospital
from hospitals.report.periods import Period
from patients.models import StatusEntry
from patients.statuses import StatusTopic


@dataclass(frozen=True)
class Stretch:
    service: str
    start: datetime
    end: datetime


def up_to(hospital: Hospital, period: Period) -> list[Stretch]:
    """No two overlap, since each entry for a service ends the one before. Time yet to come is left out."""
    entries = StatusEntry.objects.filter(hospital=hospital, topic=StatusTopic.DIVERSION, applied=True)
    newest_first = entries.filter(at__lt=period.end).order_by("-at", "-seq")
    now = timezone.now()
    replaced_at: dict[str, datetime] = {}
    stretches = []
    for service, at, details in newest_first.values_list("part", "at", "details"):
        end = min(at + timedelta(minutes=details["minutes"]), replaced_at.get(service, now), now)
        replaced_at[service] = at
        if period.overlap(at, end):
            stretches.append(Stretch(service, at, end))
    return stretches
