"""Plays a CAD export, one row for each unit on each call, as drills with their true times."""

import re
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

from django.db import transaction

from agencies import callsigns, lookups
from agencies.directory import naming
from agencies.errors import Refusal
from agencies.imports import times
from agencies.imports.tables import Row, read_rows
from agencies.inputs import parse
from agencies.models import Agency
from incidents.actions.incident import NewIncident, open_incident
from incidents.pipeline import perform

COLUMNS = {
    "call": ["Call Number", "Incident Number", "Incident ID", "Incident", "Call ID", "Event Number"],
    "unit": ["Unit ID", "Unit", "Apparatus", "Call Sign"],
    "kind": ["Unit Type", "Apparatus Type"],
    "type": ["Call Type", "Incident Type", "Nature"],
    "address": ["Address", "Incident Address"],
    "point": ["Location", "Point"],
    "lat": ["Latitude", "Lat"],
    "lon": ["Longitude", "Lon", "Lng"],
    "received": ["Received DtTm", "Received", "Call Received", "Alarm Time"],
    "dispatched": ["Dispatch DtTm", "Dispatched", "Dispatch Time"],
    "responding": ["Response DtTm", "En Route", "En Route Time", "Responding"],
    "arrived": ["On Scene DtTm", "On Scene", "Arrived", "Arrival Time"],
    "available": ["Available DtTm", "Available", "Cleared", "Clear Time", "In Service"],
}
STAGES = {
    "dispatched": "unit.dispatch",
    "responding": "unit.respond",
    "arrived": "unit.arrive",
    "available": "unit.return",
}
# The first pattern that a CAD's own term contains decides it.
CALL_TYPES = {
    r"\bshoot(ing|er)|shots fired|gunshot|\bgsw\b|active (assailant|threat)": "shooting",
    r"(mass|multi|multiple)[ -]?casualt|\bmci(?![a-z])": "mass_casualty",
    "structure": "structure_fire", "vehicle fire": "vehicle_fire", "outside fire": "outside_fire",
    "collision": "vehicle_crash", "crash": "vehicle_crash", "medical": "medical", "hazmat": "hazmat",
    "gas leak": "hazmat", "watercraft": "watercraft", "aircraft": "aircraft",
    "rescue": "rescue", "alarm": "alarm",
}  # fmt: skip


@dataclass(frozen=True)
class Move:
    at: datetime
    call: str
    action: str
    fields: dict[str, Any]


@dataclass
class Replay:
    agency: Agency
    openings: dict[str, NewIncident] = field(default_factory=dict)
    kinds: dict[str, str] = field(default_factory=dict)
    moves: list[Move] = field(default_factory=list)
    # What was done about each kind of odd value, and in which rows.
    notes: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))


def read(path: Path, agency: Agency, order: times.DateOrder | None = None) -> Replay:
    """Reads and checks the whole file before anything is played."""
    rows = read_rows(path, COLUMNS, required=["call", "unit", "dispatched"])
    order = order or times.date_order(row.text(column) for row in rows for column in ("received", *STAGES))
    replay = Replay(agency)
    calls = defaultdict(list)
    for row in rows:
        calls[row.identifier("call")].append(row)
    for call, units in calls.items():
        moves = [move for row in units for move in _moves(replay, row, order)]
        received = [at for row in units if (at := _time(replay, row, "received", order, None))]
        opened_at = min(*received, *(move.at for move in moves), moves[0].at)
        with naming(f"Row {units[0].number}"):
            replay.openings[call] = _opening(agency, units[0], opened_at)
        replay.moves += [Move(opened_at, call, "", {}), *moves]
        stages = Counter(move.action for move in moves)
        reason = (
            "The CAD file has no time at which these cleared." if stages["unit.return"] < len(units) else ""
        )
        replay.moves.append(
            Move(max(move.at for move in moves), call, "incident.close", {"override_reason": reason})
        )
    replay.moves.sort(key=lambda move: move.at)
    return replay


def play(replay: Replay, speed: float | None, opened: Callable[[int], None]) -> None:
    cad = lookups.stand_in("cad", "CAD replay", role="dispatcher")
    for callsign, kind in replay.kinds.items():
        lookups.unit_or_new(replay.agency, callsign, kind)
    incidents: dict[str, int] = {}
    started = time.monotonic()
    for move in replay.moves:
        if speed:
            time.sleep(
                max(0, started + (move.at - replay.moves[0].at).total_seconds() / speed - time.monotonic())
            )
        if not move.action:
            incidents[move.call] = open_incident(cad, replay.openings[move.call], pace=speed).pk
            opened(incidents[move.call])
            continue
        try:
            with transaction.atomic():
                perform(incidents[move.call], move.action, {**move.fields, "at": move.at}, cad)
        except Refusal as refusal:
            replay.notes[f"Call {move.call}: {move.action} was left out. {refusal.detail}"] = []


def _moves(replay: Replay, row: Row, order: times.DateOrder | None) -> Iterator[Move]:
    callsign = row.identifier("unit")
    if len(callsign) > 40:
        raise row.wrong("unit", "is too long for a call sign")
    replay.kinds.setdefault(callsign, callsigns.kind_in(row.text("kind")) or callsigns.likely_kind(callsign))
    previous = None
    for stage, action in STAGES.items():
        at = _time(replay, row, stage, order, previous)
        if at is None and stage == "dispatched":
            at = _time(replay, row, "received", order, None)
            if at is None:
                raise row.wrong(stage, "is blank, and the row has no time of receipt to use instead")
            replay.notes["No dispatch time, so the time of the call was used"].append(row.number)
        if at is None:
            if stage in row.cells:
                replay.notes[f"No time for {stage}, so that step was left out"].append(row.number)
            continue
        if previous and at < previous:
            replay.notes[
                f"The time for {stage} is before the step ahead of it, so that step's was used"
            ].append(row.number)
            at = previous
        previous = at
        extra = {"arrived": {"crew": []}, "available": {"in_service": True}}.get(stage, {})
        yield Move(at, row.identifier("call"), action, {"unit": f"{replay.agency.code}/{callsign}", **extra})  # type: ignore[dict-item]


def _time(
    replay: Replay, row: Row, column: str, order: times.DateOrder | None, after: datetime | None
) -> datetime | None:
    written = times.read_time(row, column, order)
    if written is None or written.tzinfo:
        return written
    zone = ZoneInfo(replay.agency.timezone)
    first, second = (written.replace(tzinfo=zone, fold=fold).astimezone(UTC) for fold in (0, 1))
    if first < second:
        replay.notes[
            "In the hour that repeats when clocks go back, so the first reading that keeps the order was used"
        ].append(row.number)
        return second if after and first < after else first
    if first > second:
        replay.notes[
            "In the hour that is skipped when clocks go forward, so it was read as standard time"
        ].append(row.number)
    return first


def _opening(agency: Agency, row: Row, at: datetime) -> NewIncident:
    lat, lon = row.decimal("lat"), row.decimal("lon")
    if len(pair := re.findall(r"-?\d+\.\d+", row.text("point"))) == 2 and lat is None:
        lat, lon = map(float, reversed(pair) if row.text("point").upper().startswith("POINT") else pair)
    located = {"lat": lat, "lon": lon} if lat is not None and lon is not None else {}
    address = row.text("address") or f"Call {row.text('call')}"
    known = {"agency": agency.code, "type": _type(row.text("type")), "address": address}
    return parse(NewIncident, {**known, **located, "drill": True, "at": at})


def _type(nature: str) -> str:
    said = nature.casefold().replace("_", " ")
    return next((term for pattern, term in CALL_TYPES.items() if re.search(pattern, said)), "other")
