"""Keeps an evacuation's list of crews true as they come, split and go."""

from datetime import datetime

from django.db.models import QuerySet

from accountability.models import Evacuation, Stay
from agencies.prepared import first, prepared
from incidents.act import Act
from incidents.facts import Subject


@prepared
def _under_way(incident_id: int) -> QuerySet[Evacuation]:
    return Evacuation.on(incident_id).filter(ended_at=None)


def current(act: Act) -> Evacuation | None:
    return first(_under_way(act.incident.pk))


def ordered_since(act: Act, since: datetime | None) -> bool:
    return since is not None and act.incident.evacuations.filter(ordered_at__gt=since).exists()


def acknowledge_ahead(act: Act, key: str) -> None:
    """Keeps an acknowledgment that overtook its crew's arrival in a device's queue."""
    act.sets(_by_key(key), "evacuation answer")


def _by_key(key: str) -> Subject:
    """The entry that adds the unit may be waiting too, so it may have no id yet."""
    return Subject(f"unit key/{key.casefold()}", key)


def acknowledged_since(act: Act, stay: Stay, arrived_at: datetime) -> bool:
    """Whether the crew acknowledged the order under way after it arrived, and before that was known."""
    answer = act.facts.last(_by_key(stay.unit.key), "evacuation answer")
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
