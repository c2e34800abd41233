"""Reads how long each patient who was brought to a hospital waited at its door."""

from dataclasses import dataclass
from datetime import datetime

from django.db.models.functions import Coalesce

from agencies.models import Hospital
from hospitals.report.periods import Period
from patients.models import Patient
from patients.statuses import PatientStatus


@dataclass(frozen=True)
class Offload:
    at: datetime  # The arrival or, where none was recorded, the transfer of care.
    waiting: bool
    minutes: float | None  # A wait that was not timed is unknown, and never zero (P4).


def during(hospital: Hospital, period: Period) -> list[Offload]:
    brought = Patient.objects.filter(hospital=hospital, incident__drill=False, walk_in=False)
    here = brought.exclude(status=PatientStatus.MERGED).annotate(at=Coalesce("arrived_at", "received_at"))
    times = here.filter(at__gte=period.start, at__lt=period.end).values_list(
        "at", "arrived_at", "received_at"
    )
    return [
        Offload(at, not received, (received - arrived).total_seconds() / 60 if arrived and received else None)
        for at, arrived, received in times
    ]
