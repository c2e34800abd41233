"""Puts a unit's stays on an incident back in order, after a correction or a merge has changed them."""

from accountability.entities import EarlierStay
from accountability.models import COMMITTED, Stay
from incidents.models import Incident


def restack(incident: Incident, unit_id: int) -> None:
    """Makes the last stay the latest, and gives each stay the times of those before it."""
    rows = Stay.objects.filter(incident=incident, unit=unit_id)
    stays = sorted(
        rows, key=lambda stay: (stay.status in COMMITTED, stay.arrived_at or stay.dispatched_at, stay.pk)
    )
    rows.update(latest=False)
    for place, stay in enumerate(stays):
        earlier = [EarlierStay.model_validate(one).model_dump(mode="json") for one in stays[:place]]
        rows.filter(pk=stay.pk).update(latest=stay is stays[-1], earlier_stays=earlier)
