"""Keeps an evacuation's list of crews true as they come, split and go."""

from datetime import datetime

from django.db.models import QuerySet

from accountability import stays
from accountability.models import Evacuation, Stay
from agencies.models import Unit
from agencies.prepared import first, prepared
from incidents.act import Act


@prepared
def _under_way(incident_id: int) -> QuerySet[Evacuation]:
    return Evacuation.on(incident_id).filter(ended_at=None)


def current(act: Act) -> Evacuation | None:
    return first(_under_way(act.incident.pk))


def ordered_since(act: Act, since: datetime | None) -> bool:
    return since is not None and act.incident.evacuations.filter(ordered_at__gt=since).exists()


def acknowledge_ahead(act: Act, unit: Unit) -> None:
    """Keeps an acknowledgment that overtook its crew's arrival in a device's queue."""
    act.sets(stays.subject(unit), "evacuation answer")


def acknowledged_since(act: Act, stay: Stay, arrived_at: datetime) -> bool:
    """Whether the crew acknowledged the order under way after it arrived, and before that was known."""
    answer = act.facts.last(stays.subject(stay.unit), "evacuation answer")
    order = current(act) if answer else None
    return bool(answer and order and answer.at >= max(arrived_at, order.ordered_at))


def is_waiting_for(act: Act, stay: Stay) -> bool:
    return (order := current(act)) is not None and order.waiting.filter(pk=stay.unit_id).exists()


def wait_for(act: Act, stay: Stay) -> None:
    if order := current(act):
        order.waiting.add(stay.unit_id)
        act.save(order)


def stop_waiting_for(act: Act, stay: Stay) -> None:
    if order := current(act):
        order.waiting.remove(stay.unit_id)
        act.save(order)
