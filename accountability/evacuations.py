"""Keeps an evacuation's list of crews true as they come, split and go."""

from django.db.models import QuerySet

from accountability.models import Evacuation, Stay
from agencies.prepared import first, prepared
from incidents.act import Act


@prepared
def _under_way(incident_id: int) -> QuerySet[Evacuation]:
    return Evacuation.on(incident_id).filter(ended_at=None)


def current(act: Act) -> Evacuation | None:
    return first(_under_way(act.incident.pk))


def waits_for(act: Act, stay: Stay) -> bool:
    return (order := current(act)) is not None and stay.unit.key in order.outstanding


def include(act: Act, stay: Stay) -> None:
    if (order := current(act)) and stay.unit.key not in order.outstanding:
        order.outstanding.append(stay.unit.key)
        act.save(order)


def strike_off(act: Act, stay: Stay) -> None:
    if (order := current(act)) and stay.unit.key in order.outstanding:
        order.outstanding.remove(stay.unit.key)
        act.save(order)
