"""Reads an incident: as it stands, or as the events that led there."""

import logging
from collections.abc import Collection
from itertools import compress
from typing import Any

from django.apps import apps
from django.db import DatabaseError, connection, transaction
from django.db.models import QuerySet

from agencies.errors import BadInput
from agencies.prepared import prepared
from incidents import hooks
from incidents.audiences import Audience, show_changes
from incidents.entities import Change, kinds
from incidents.models import Event, Incident, Shown

logger = logging.getLogger(__name__)

PAGE = 200
LOCK_FREE_TRIES = 3


def catch_up(incident_ids: Collection[int], only_watched: bool = False) -> None:
    """Logs on these incidents what has changed elsewhere. With a full disk, they are read as they stand."""
    try:
        for bring_up_to_date in hooks.catching_up:
            bring_up_to_date(incident_ids, only_watched)
    except DatabaseError:
        logger.exception("An incident could not be brought up to date.")


def snapshot(incident: Incident, audience: Audience) -> dict[str, Any]:
    """The state at exactly one `seq`. It holds up writers only if they keep changing it mid-read."""
    catch_up([incident.pk])
    row = Incident.objects.filter(pk=incident.pk).values_list("seq", flat=True)
    for _ in range(LOCK_FREE_TRIES):
        seq = row.get()
        state = _state(incident, audience)
        if row.get() == seq:
            return {"seq": seq, "state": state}
    with transaction.atomic():
        return {"seq": row.select_for_update(no_key=True).get(), "state": _state(incident, audience)}


def parse_after(text: str) -> int:
    """The `after` of a request or a socket."""
    if not (text.isascii() and text.isdigit() and len(text) < 10):
        raise BadInput("invalid", "after should be a whole number, 0 or more.")
    return int(text)


def events_after(incident_id: int, seq: int) -> list[Event]:
    return _events_between(incident_id, seq, seq + PAGE)  # The log's own numbers have no gaps.


@prepared
def _events_between(incident_id: int, after: int, last: int) -> QuerySet[Event]:
    return Event.objects.filter(incident=incident_id, seq__gt=after, seq__lte=last)


def heads(incident_ids: list[int]) -> list[tuple[int, int]]:
    return list(Incident.objects.filter(pk__in=incident_ids).values_list("pk", "seq"))


def entities(incident: Incident) -> list[Change]:
    """Every entity, whole. Most tables have nothing for most incidents, so one query finds those that do."""
    models = [model for model in apps.get_models() if issubclass(model, Shown) and model is not Incident]
    tables = (connection.ops.quote_name(model._meta.db_table) for model in models)
    probes = ", ".join(f"EXISTS (SELECT 1 FROM {table} WHERE incident_id = %s)" for table in tables)
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {probes}", [incident.pk] * len(models))
        used: list[type[Shown]] = [Incident, *compress(models, cursor.fetchone())]
    return [row.change() for model in used for row in model.snapshot_of(incident)]


def _state(incident: Incident, audience: Audience) -> dict[str, dict[str, Any]]:
    state: dict[str, dict[str, Any]] = {kind: {} for kind in kinds()}
    for change in show_changes(entities(incident), audience):
        if change["data"] is not None:
            state[change["kind"]][change["id"]] = change["data"]
    return state
