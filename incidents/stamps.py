"""Finds the times on the board that one entry stamped, and moves them when its time is corrected.

A stamp is the entry's own time, to the microsecond. So a new kind of row follows with no code of its own.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from itertools import combinations
from typing import Any
from zoneinfo import ZoneInfo

from django.apps import apps
from django.db.models import DateTimeField, Model, Q

from agencies.errors import Refusal
from incidents import rewrites
from incidents.act import Act
from incidents.entities import rfc3339
from incidents.models import Event, Fact, Incident, Job, Shown
from incidents.models.log import TimeCorrection

# Muster's own times, and a bed count's, which other incidents share. They may equal an entry's, and stay.
NEVER_MOVED = {
    "touched_at", "created_at", "raised_at", "release_since", "pace_from", "due_at", "next_par_at",
    "reported_at",
}  # fmt: skip
# The steps of one unit, patient, incident or emergency, in the only order in which they can happen.
STEPS = {
    "opened_at": "the incident was opened",
    "dispatched_at": "{row} was dispatched",
    "responding_at": "{row} went en route",
    "found_at": "{row} was found",
    "departed_at": "{row} left the scene",
    "arrived_at": "{row} arrived",
    "received_at": "{row} was received",
    "released_at": "{row} was released",
    "returned_at": "{row} was back in quarters",
    "declared_at": "the mayday was called",
    "resolved_at": "the mayday was resolved",
    "ordered_at": "it was ordered",
    "ended_at": "it ended",
    "started_at": "it was called",
    "stabilized_at": "the incident was stabilized",
    "under_control_at": "the incident was under control",
    "closed_at": "it was closed",
}


@dataclass
class Retiming:
    """One entry's move from one time to another, and the columns that went with it."""

    entry: Event
    old: datetime
    new: datetime
    moved: dict[Model, list[str]] = field(default_factory=dict)


def clock_time(incident: Incident, moment: datetime, beside: datetime) -> str:
    """The time in the incident's zone, with the date or the seconds if it takes those to tell two apart."""
    own, other = (one.astimezone(ZoneInfo(incident.lead.timezone)) for one in (moment, beside))
    if own.date() != other.date():
        return f"{own:%b} {own.day} {own:%H:%M}"
    return f"{own:%H:%M:%S}" if f"{own:%H:%M}" == f"{other:%H:%M}" else f"{own:%H:%M}"


def move(act: Act, retiming: Retiming) -> None:
    """Moves each of the entry's stamps on `act`'s incident, and refuses if that puts steps out of order."""
    stamped = _stamped_by(retiming.entry) if _time_is_shared(act.incident, retiming) else None
    for row, columns in list(_rows_at(act, retiming.old)):
        if own := [name for name in columns if stamped is None or _is_among(stamped, row, name)]:
            _require_in_order(act, row, own, retiming)
            for column in own:
                setattr(row, column, retiming.new)
            row.save(update_fields=own)
            retiming.moved[row] = own
            act.touched.add(type(row))
    # The entry now overtakes, and is overtaken by, other entries as its true time says (S4).
    facts = Fact.objects.filter(incident=act.incident, at=retiming.old)
    (facts if stamped is None else facts.filter(seq=retiming.entry.seq)).update(at=retiming.new)


def _rows_at(act: Act, moment: datetime) -> Iterator[tuple[Model, list[str]]]:
    for model in apps.get_models():
        path = "pk" if model is Incident else rewrites.path_to_incident(model)
        times = [one.name for one in model._meta.fields if isinstance(one, DateTimeField)]
        columns = [name for name in times if name not in NEVER_MOVED]
        if path and columns and model not in (Event, Job, Fact, TimeCorrection):
            any_column = Q(*((name, moment) for name in columns), _connector=Q.OR)
            for found in model._default_manager.filter(any_column, **{path: act.incident.pk}):
                row = act.incident if model is Incident else found
                yield row, [name for name in columns if getattr(row, name) == moment]


def _time_is_shared(incident: Incident, retiming: Retiming) -> bool:
    """Whether another entry has the same time, as when a CAD sends a whole alarm."""
    logs = [one.pk for one in incident.with_merged()]
    itself = Q(incident=retiming.entry.incident_id, seq=retiming.entry.seq)
    return any(
        model._default_manager.filter(incident__in=logs, at=retiming.old).exclude(itself).exists()
        for model in (Event, TimeCorrection)
    )


def _stamped_by(entry: Event) -> set[tuple[str, str, str]]:
    """The kind, id and field of each value that the log shows this entry to have set to its own time."""
    log = entry.incident.events
    earlier: dict[tuple[str, str], dict[str, Any]] = {}
    for changes in log.filter(seq__lt=entry.seq).values_list("changes", flat=True).iterator():
        earlier |= {(change["kind"], change["id"]): change["data"] or {} for change in changes}
    at = rfc3339(entry.at)
    stamped = set()
    for change in entry.changes:
        was = earlier.get((change["kind"], change["id"]), {})
        for name, value in (change["data"] or {}).items():
            if value != was.get(name) and (value == at or (isinstance(value, list) and at in str(value))):
                stamped.add((change["kind"], change["id"], name))
    for later in log.filter(seq__gt=entry.seq).iterator():
        keys = later.new_unit_keys()
        stamped = {(kind, keys.get(key, key) if kind == "unit" else key, name) for kind, key, name in stamped}
    return stamped


def _is_among(stamped: set[tuple[str, str, str]], row: Model, column: str) -> bool:
    if isinstance(row, Shown):
        change = row.change()
        data = change["data"] or {}
        # A team and a mayday take their clocks from a crew.
        crew = data.get("split_from") or data.get("unit") if column.endswith("_since") else None
        return bool(stamped & {(change["kind"], change["id"], column), ("unit", crew, column)})
    # Any other row is shown as part of an entity, as a triage is, or shares its key, as a milestone does.
    related = (getattr(row, one.name) for one in row._meta.fields if one.many_to_one)
    owners = [one.change() for one in related if isinstance(one, Shown) and not isinstance(one, Incident)]
    return any(
        key == getattr(row, "key", None) or any((kind, key) == (one["kind"], one["id"]) for one in owners)
        for kind, key, _ in stamped
    )


def _require_in_order(act: Act, row: Model, moving: list[str], retiming: Retiming) -> None:
    times = {step: at for step in STEPS if (at := getattr(row, step, None))}
    after = times | dict.fromkeys(times.keys() & moving, retiming.new)
    for first, second in combinations(times, 2):
        if times[first] <= times[second] and after[first] > after[second]:
            side, fixed = ("after", second) if first in moving else ("before", first)
            raise Refusal(
                "impossible_time",
                f"{clock_time(act.incident, retiming.new, times[fixed])} is {side} "
                f"{STEPS[fixed].format(row=row)}, at {clock_time(act.incident, times[fixed], retiming.new)}. "
                "Choose another time, or correct that entry first.",
            )
