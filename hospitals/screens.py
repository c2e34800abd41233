"""Whether a hospital has a screen on. One that has none is never shown as open (P4)."""

from datetime import timedelta

from django.utils import timezone

from agencies.models import Hospital
from hospitals.models import HospitalScreen

WATCH_LAPSES = timedelta(seconds=15)


def mark_watching(hospital_codes: set[str]) -> None:
    now = timezone.now()
    fresh = HospitalScreen.objects.filter(seen_at__gt=now - WATCH_LAPSES / 3).values("hospital")
    for hospital in Hospital.objects.filter(code__in=hospital_codes).exclude(pk__in=fresh):
        HospitalScreen.objects.update_or_create(hospital=hospital, defaults={"seen_at": now})
