"""Incident numbers, such as 26-0412: the year, and a serial that all of the hub's agencies share."""

from datetime import datetime
from zoneinfo import ZoneInfo

from agencies.models import Agency
from incidents.models.incident import Incident, Serial


def take_next(lead: Agency, opened_at: datetime, *, drill: bool) -> str:
    """Call it in the transaction that opens the incident, so that a failed opening leaves no gap."""
    # Drills have a series of their own, so they neither use up a real number nor look like one (S8).
    series = f"{'D' if drill else ''}{opened_at.astimezone(ZoneInfo(lead.timezone)):%y}"
    # Two openings at once queue on this row.
    serial, _ = Serial.objects.select_for_update().get_or_create(series=series)
    while True:
        serial.last += 1
        number = f"{series}-{serial.last:04}"
        if not Incident.objects.filter(number=number).exists():  # A CAD may number its calls the same way.
            serial.save()
            return number
