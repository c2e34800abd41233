"""When the server's clock is put back, every stored time of an incident under way is put back with it.

Otherwise its timers would stand still, and each new entry would look older than the last. The log keeps the
times that it was written with.
"""

from contextlib import suppress
from datetime import datetime, timedelta
from typing import Any

from django.apps import apps
from django.db import transaction
from django.db.models import DateTimeField, F, Q, QuerySet
from django.utils import timezone

from agencies.prepared import first, prepared
from incidents import hooks, rewrites
from incidents.act import Act, acting
from incidents.entities import rfc3339
from incidents.models import ClockReading, Event, Fact, Incident, Job

# Two machines may differ by this much. `Act.now` rides out a smaller step by standing still.
TOLERANCE = timedelta(minutes=1)
READ_EVERY = timedelta(seconds=10)


def follow() -> None:
    """Before an action. The newest event is proof of what the clock has read."""
    if (touched_at := first(_newest_event())) and touched_at > timezone.now() + TOLERANCE:
        _shift_if_stepped()


def watch() -> None:
    """For the sweep, which also notices a step while nothing is happening."""
    reading = ClockReading.objects.first()
    if reading is None or abs(timezone.now() - reading.at) > READ_EVERY:
        _shift_if_stepped()


@prepared
def _newest_event() -> QuerySet[Incident, datetime]:
    return Incident.objects.order_by("-touched_at").values_list("touched_at", flat=True)[:1]


@transaction.atomic
def _shift_if_stepped() -> None:
    reading, _ = ClockReading.objects.select_for_update().get_or_create(pk=1, defaults={"at": timezone.now()})
    latest, now = max([reading.at, *_newest_event()]), timezone.now()
    if (step := latest - now) > TOLERANCE:
        under_way = Q(closed_at=None) | Q(touched_at__gt=now) | Q(pk__in=Job.objects.values("incident"))
        _shift(Fact.objects.filter(incident=None), step)
        for shared_rows in hooks.shared_times:
            _shift(shared_rows(), step)
        for incident_id in Incident.objects.filter(under_way).order_by("pk").values_list("pk", flat=True):
            _shift(Incident.objects.filter(pk=incident_id), step)
            with acting(incident_id, "clock.step") as act:
                _shift_incident(act, step)
    reading.at = now
    reading.save()


def _shift_incident(act: Act, step: timedelta) -> None:
    for model in apps.get_models():
        if (path := rewrites.path_to_incident(model)) and model is not Event:
            _shift(model._default_manager.filter(**{path: act.incident}), step)
    for job in act.incident.jobs.all():
        job.arguments = {name: _earlier(value, step) for name, value in job.arguments.items()}
        job.save(update_fields=["arguments"])
    act.show_everything()
    act.say(
        f"The server's clock went back {round(step.total_seconds() / 60)} min. "
        "The times on the board went back with it, so every timer runs on."
    )


def _shift(rows: QuerySet[Any], step: timedelta) -> None:
    if columns := [one.name for one in rows.model._meta.fields if isinstance(one, DateTimeField)]:
        rows.update(**{column: F(column) - step for column in columns})


def _earlier(value: object, step: timedelta) -> object:
    """A job finds its clock by the exact time at which that clock started."""
    if isinstance(value, str) and value.endswith("Z"):
        with suppress(ValueError):
            return rfc3339(datetime.fromisoformat(value) - step)
    return value
