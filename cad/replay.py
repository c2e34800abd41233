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

from agencies import apparatus, callsigns, lookups
from agencies.directory import naming
from agencies.errors import Refusal
from agencies.imports import times
from agencies.imports.rows import Row
from agencies.imports.tables import read_rows
from agencies.inputs import parse
from agencies.models import Agency
from cad import natures
from incidents.actions.incident import NewIncident, open_incident
from incidents.pipeline import perform

HEADINGS = {
    "call": "Call Number, Incident Number, Master Incident Number, Incident ID, Incident, Call ID, "
    "Event Number, CAD Number, CAD Incident Number, Inc Number, Run Number, Event ID, CFS Number, CAD ID",
    "unit": "Unit ID, Unit, Apparatus, Call Sign, Radio Name, Unit Name, Unit Number, Apparatus ID, "
    "Unit Code",
    "kind": "Unit Type, Apparatus Type",
    "type": "Call Type, Incident Type, Nature, Problem, Nature of Call, Call Nature, Event Type, "
    "Type Description, Complaint, Type",
    "address": "Address, Incident Address, Street Address, Full Address, Incident Location",
    "point": "Location, Point",
    "lat": "Latitude, Lat",
    "lon": "Longitude, Lon, Lng, Long",
    "received": "Received DtTm, Received, Call Received, Alarm Time, Time Received, Received Time, "
    "Call Time, Time Call Received, Time Phone Pickup, Create Time, Alarm Date Time",
    "date": "Date, Call Date, Incident Date, Response Date, Alarm Date, Dispatch Date, Event Date",
    "dispatched": "Dispatch DtTm, Dispatched, Dispatch Time, Time Assigned, Time Dispatched, "
    "Dispatched Time, Assigned, Dispatch Date Time, Unit Dispatched, Dispatch, Disp, Notified",
    "responding": "Response DtTm, En Route, En Route Time, Responding, Time En Route, En Route Date Time, "
    "Unit En Route, Enrt",
    "arrived": "On Scene DtTm, On Scene, Arrived, Arrival Time, Time Arrived At Scene, Time Arrived, "
    "Time On Scene, On Scene Time, Arrived Time, Arrive Time, At Scene, Arrival Date Time, Unit Arrived, "
    "Arrival, Arrive",
    "available": "Available DtTm, Available, Cleared, Clear Time, In Service, Time Call Cleared, "
    "Time Cleared, Cleared Time, Time Available, In Service Time, Clear Date Time, Unit Cleared, Clear",
}
COLUMNS = {column: headings.split(", ") for column, headings in HEADINGS.items()}
STAGES = {
    "dispatched": "unit.dispatch",
    "responding": "unit.respond",
    "arrived": "unit.arrive",
    "available": "unit.return",
}

Written = dict[str, datetime | None]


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
    timed = ("date", "received", *STAGES)
    order = order or times.date_order(row.text(column) for row in rows for column in timed)
    replay = Replay(agency)
    calls = defaultdict(list)
    for row in rows:
        calls[row.identifier("call")].append(row)
    for call, units in calls.items():
        written = _written(units, order)
        moves = [move for row in units for move in _moves(replay, row, written[row.number])]
        received = [at for row in units if (at := _time(replay, row, written[row.number]["received"], None))]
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


def _written(units: list[Row], order: times.DateOrder | None) -> dict[int, Written]:
    """Each row's times. A time with no date is on the call's date, or on the next after midnight."""
    found: dict[int, Written] = {}
    columns = ("received", *STAGES)
    clocks = {row.number: [times.time_of_day(row.text(column)) for column in columns] for row in units}
    firsts = [next((one for one in row if one is not None), None) for row in clocks.values()]
    began = times.earliest([one for one in firsts if one is not None])
    # The date is read only where a time lacks one, since it may be ambiguous where they are not.
    days = {row.number: times.read_day(row, "date", order) for row in units} if began is not None else {}
    first_day = min(filter(None, days.values()), default=None)
    for row in units:
        found[row.number] = stamps = {}
        previous = datetime.combine(first_day, began) if first_day and began is not None else None
        for column in columns:
            stamps[column] = times.read_time(row, column, order, previous)
            previous = stamps[column] or previous
        if stamps["received"] is None and times.has_time_of_day(row.text("date")):
            stamps["received"] = times.read_time(row, "date", order)
    return found


def _moves(replay: Replay, row: Row, written: Written) -> Iterator[Move]:
    callsign = row.identifier("unit")
    if len(callsign) > 40:
        raise row.wrong("unit", "is too long for a call sign")
    replay.kinds.setdefault(callsign, apparatus.kind_in(row.text("kind")) or callsigns.likely_kind(callsign))
    previous = None
    for stage, action in STAGES.items():
        at = _time(replay, row, written[stage], previous)
        if at is None and stage == "dispatched":
            at = _time(replay, row, written["received"], None)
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


def _time(replay: Replay, row: Row, written: datetime | None, after: datetime | None) -> datetime | None:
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
    lat, lon = row.coordinate("lat", "NS"), row.coordinate("lon", "EW")
    if len(pair := re.findall(r"-?\d+\.\d+", row.text("point"))) == 2 and lat is None:
        lat, lon = map(float, reversed(pair) if row.text("point").upper().startswith("POINT") else pair)
    located = {"lat": lat, "lon": lon} if lat and lon else {}  # A CAD that has no position gives zeros.
    place = "" if len(pair) == 2 else row.text("point")  # "Location" may be either.
    address = row.text("address") or place or f"Call {row.text('call')}"
    known = {"agency": agency.code, "type": natures.guess(row.text("type")) or "other", "address": address}
    return parse(NewIncident, {**known, **located, "drill": True, "at": at})
