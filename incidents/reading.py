"""Reads an incident: as it stands, or as the events that led there."""

from typing import Any

from django.apps import apps
from django.db import transaction

from incidents.audiences import Audience, show_changes
from incidents.entities import Entity
from incidents.models import Event, Incident, Shown

PAGE = 200
LOCK_FREE_TRIES = 3


def snapshot(incident: Incident, audience: Audience) -> dict[str, Any]:
    """The state at exactly one `seq`. It holds up writers only if they keep changing it mid-read."""
    row = Incident.objects.filter(pk=incident.pk).values_list("seq", flat=True)
    for _ in range(LOCK_FREE_TRIES):
        seq = row.get()
        state = _state(incident, audience)
        if row.get() == seq:
            return {"seq": seq, "state": state}
    with transaction.atomic():
        return {"seq": row.select_for_update(no_key=True).get(), "state": _state(incident, audience)}


def events_after(incident_id: int, seq: int) -> list[Event]:
    return list(Event.objects.filter(incident_id=incident_id, seq__gt=seq)[:PAGE])


def _state(incident: Incident, audience: Audience) -> dict[str, dict[str, Any]]:
    shown = [model for model in apps.get_models() if issubclass(model, Shown)]
    changes = (row.change() for model in shown for row in model.for_snapshot(incident))
    state: dict[str, dict[str, Any]] = {shape.KIND: {} for shape in Entity.__subclasses__()}
    for change in show_changes(changes, audience):
        if change["data"] is not None:
            state[change["kind"]][change["id"]] = change["data"]
    return state
