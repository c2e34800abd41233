"""The after-action review. The page and the PDF both show this."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from typing import Literal

from accountability.statuses import ParStatus, StayStatus
from agencies.shapes import Shape
from agencies.terms import ordinal, words
from incidents.models import HeldStatus
from incidents.statuses import CommandStatus
from patients.statuses import PatientStatus
from reports import pdf
from reports.record import Data, Record, moment

COLORS = ("red", "yellow", "green")
SHADES = {"command": "#c9b6f2", "travel": "#dde3ea", "work": "#a9c8f5"}
# These say something of a record, and nothing of how the incident was run.
NOT_DEPARTURES = {
    "late_entry",
    "clock_ahead",
    "borderline",
    "already_released",
    "par_not_waiting",
    "incident_merged",
    "same_address",
    "before_opening",
    "after_closing",
    "order_changes",
    "units_trade",
}
TICKS = 6

Kind = Literal["command", "travel", "work"]


class Span(Shape):
    start: datetime
    end: datetime
    kind: Kind
    text: str


class TimelineRow(Shape):
    title: str
    spans: list[Span]


class Measure(Shape):
    title: str
    seconds: int | None
    note: str = ""


class Flow(Shape):
    hospital: str
    red: int
    yellow: int
    green: int
    other: int
    walk_ins: int


class Finding(Shape):
    at: datetime
    who: str
    text: str


class Review(Shape):
    start: datetime
    end: datetime
    measures: list[Measure]
    lanes: list[TimelineRow]
    flows: list[Flow]
    overrides: list[Finding]
    departures: list[Finding]


def review(record: Record) -> Review:
    start = moment(record.incident["opened_at"])
    overridden = (event for event in record.events if event["override"])
    return Review(
        start=start,
        end=max(record.end, start + timedelta(seconds=1)),
        measures=list(_measures(record, start)),
        lanes=[*_timeline(record, "command"), *_timeline(record, "unit")],
        flows=list(_flows(record)),
        overrides=[_finding(event, f"{event['text']} Reason: {event['override']}") for event in overridden],
        departures=sorted(_departures(record), key=lambda finding: finding.at),
    )


def _finding(event: Data, text: str) -> Finding:
    return Finding(at=event["at"], who=event["actor_name"] or "", text=text)


def _between(start: datetime, end: datetime | None) -> int | None:
    return round((end - start).total_seconds()) if end else None


def _earliest(times: Iterable[str | None]) -> datetime | None:
    return min((moment(time) for time in times if time), default=None)


def _measures(record: Record, start: datetime) -> Iterator[Measure]:
    notices = [notice for notice in record.all("notice") if notice["hospital"]]
    reds = [
        patient
        for patient in record.patients
        if patient["category"] == "red" and patient["status"] != PatientStatus.REFUSED
    ]
    # Someone who took themselves to the hospital was off the scene by the time that they were received.
    left = [patient["departed_at"] or patient["received_at"] for patient in reds]
    firsts = {
        "First unit on scene": _earliest(unit["arrived_at"] for unit in record.stays),
        "Command established": _earliest(
            e["at"] for e, command in record.history("command") if command["id"] == "incident"
        ),
        "EMS Command established": _earliest(
            e["at"] for e, command in record.history("command") if command["id"] == "ems"
        ),
        "First hospital notice": _earliest(notice["created_at"] for notice in notices),
        "First acknowledgement": _earliest(notice["acknowledged_at"] for notice in notices),
        "Last red off the scene": max(map(moment, left)) if left and all(left) else None,
    }
    for title, at in [*firsts.items(), *_milestones(record)]:
        yield Measure(
            title=title,
            seconds=_between(start, at),
            note=f"after the call, at {record.clock_time(at)}" if at else "",
        )
    for par in record.all("par"):
        done = moment(par["closed_at"]) if par["status"] == ParStatus.COMPLETE else None
        note = (
            "to complete"
            if done
            else f"{len(par['outstanding'])} never answered"
            if par["closed_at"]
            else "still open"
        )
        title = f"PAR at {record.clock_time(par['started_at'])}: {par['reason']}"
        yield Measure(title=title, seconds=_between(moment(par["started_at"]), done), note=note)


def _milestones(record: Record) -> list[tuple[str, datetime]]:
    """The benchmarks, the highest alarm, and each crew that was sent in for a mayday, as they happened."""
    profile = record.state["rules"]["incident"]["profile"]
    # An incident that an earlier release closed has none in its rules.
    titles = {benchmark["key"]: benchmark["title"] for benchmark in profile.get("benchmarks", ())}
    labels = {unit["id"]: unit["label"] for unit in record.all("unit")}
    reached = [
        *((titles.get(mark["id"], words(mark["id"])), mark["at"]) for mark in record.all("benchmark")),
        *(
            (f"{ordinal(one['level'])} alarm struck", one["struck_at"])
            for one in record.all("alarm")
            if one["level"]
        ),
        *(
            (f"{labels.get(sent['unit'], sent['unit'])} sent in for {mayday['who']}", sent["at"])
            for mayday in record.all("mayday")
            for sent in mayday["deployed"]
        ),
    ]
    return sorted(((title, moment(at)) for title, at in reached), key=lambda milestone: milestone[1])


def _doing(kind: str, entity: Data) -> tuple[Kind, str] | None:
    if kind == "command":
        return ("command", entity["holder_name"]) if entity["status"] == CommandStatus.ACTIVE else None
    status = entity["status"]
    if status in (StayStatus.DISPATCHED, StayStatus.TRANSPORTING) or entity.get("away"):
        coming = "En route" if entity["responding_at"] else "Dispatched"
        return "travel", coming if status == StayStatus.DISPATCHED else entity["task"]
    working = status in (StayStatus.ON_SCENE, StayStatus.RELEASING)
    return ("work", entity["task"] or "On scene") if working else None


def _timeline(record: Record, kind: str) -> list[TimelineRow]:
    spans: dict[str, list[Span]] = defaultdict(list)
    current: dict[str, tuple[Kind, str] | None] = {}
    for event, entity in record.history(kind):
        key, doing, at = entity["id"], _doing(kind, entity), moment(event["at"])
        if doing == current.get(key):
            continue
        if current.get(key):
            at = spans[key][-1].end = max(at, spans[key][-1].start)
        if doing:
            spans[key].append(Span(start=at, end=max(at, record.end), kind=doing[0], text=doing[1]))
        current[key] = doing
    return [
        TimelineRow(title=record.state[kind][key]["name" if kind == "command" else "label"], spans=own)
        for key, own in spans.items()
    ]


def _flows(record: Record) -> Iterator[Flow]:
    for code, hospital in record.state["hospital"].items():
        sent = [patient for patient in record.patients if patient["hospital"] == code]
        colors = Counter(
            patient["category"] if patient["category"] in COLORS else "other" for patient in sent
        )
        counts = {color: colors[color] for color in (*COLORS, "other")}
        yield Flow(hospital=hospital["name"], walk_ins=sum(patient["walk_in"] for patient in sent), **counts)


def _departures(record: Record) -> Iterator[Finding]:
    """Every warning, every clock that ran out, and whatever was still due when the incident closed."""
    for held in record.all("held_entry"):
        if held["status"] != HeldStatus.APPLIED:
            text = f"Held after command changed hands, and never applied: {held['text']}"
            yield Finding(at=held["at"], who=held["author_name"], text=text)
    due: dict[str, list[Data]] = {}
    for event in record.events:
        if event["struck"]:
            continue
        yield from (
            _finding(event, w["detail"]) for w in event["warnings"] if w["code"] not in NOT_DEPARTURES
        )
        if event["type"] in ("par.overdue", "mayday.escalate", "release.chase"):
            yield _finding(event, event["text"])
        if any(change["kind"] == "incident" and change["data"]["closed_at"] for change in event["changes"]):
            left = () if record.incident["merged_into"] else due.values()
            urgent = (p for prompts in left for p in prompts if p["urgency"] != "suggested")
            overdue = (
                p for p in urgent if not p["not_before"] or moment(p["not_before"]) < moment(event["at"])
            )
            yield from (_finding(event, f"Still due at the close: {prompt['text']}") for prompt in overdue)
            due = {}
        else:
            due |= {
                change["id"]: change["data"]["prompts"]
                for change in event["changes"]
                if change["kind"] == "due"
            }


def as_pdf(record: Record) -> bytes:
    found = review(record)
    length = found.end - found.start

    def bar(span: Span) -> list[object]:
        start, end = (min(1, max(0, (at - found.start) / length)) for at in (span.start, span.end))
        return [start, end - start, SHADES[span.kind], span.text]

    def findings(label: str, listed: list[Finding]) -> Data:
        return pdf.table(
            label,
            {"Time": 1, "By": 1.3, "What": 5},
            [[record.time(f.at), f.who, f.text] for f in listed] or [["", "", "None."]],
        )

    parts = [
        *([pdf.blocks(("The call", "\n".join(record.as_dispatched)))] if record.as_dispatched else []),
        pdf.table(
            "Times",
            {"To": 2, "Took": 1, "Note": 2},
            (
                [
                    m.title,
                    "Not recorded" if m.seconds is None else timedelta(seconds=max(0, m.seconds)),
                    m.note,
                ]
                for m in found.measures
            ),
        ),
        {
            "kind": "timeline",
            "label": "Command and units",
            "ticks": [[n / TICKS, record.clock_time(found.start + length * n / TICKS)] for n in range(TICKS)],
            "lanes": [[row.title, [bar(span) for span in row.spans]] for row in found.lanes],
        },
        pdf.table(
            "Patients by hospital",
            {words(name).capitalize(): 3 if name == "hospital" else 1 for name in Flow.model_fields},
            (list(flow.model_dump().values()) for flow in found.flows),
        ),
        findings("Overrides", found.overrides),
        findings("Departures from procedure", found.departures),
    ]
    top = pdf.blocks(
        ("Incident", record.numbered_name),
        ("From", record.time(found.start)),
        ("To", record.time(found.end)),
        ("Procedure", record.state["rules"]["incident"]["profile"]["title"]),
    )
    return pdf.render(record, "AFTER-ACTION REVIEW", top, parts, landscape=True)
