"""ICS 201, 207 and 214: the briefing, the chart and the activity log."""

from collections.abc import Iterator
from math import cos, hypot, radians

from accountability.statuses import StayStatus
from agencies.terms import listed, words
from incidents.rules.radio import size_up
from reports.ics.parts import marked, with_number, with_period
from reports.pdf import PAGE_BREAK, blocks, render, table
from reports.record import Data, Record, unit_status

FEET_PER_DEGREE = 364_000
TACTICS = (
    "command.",
    "unit.assign",
    "unit.swap",
    "unit.role",
    "unit.relieve",
    "benchmark.",
    "position.assign",
    "strategy.",
    "incident.",
    "evacuation.",
    "mayday.",
    "search.",
)


def briefing(record: Record) -> bytes:
    reports = [size_up(command["report"]) for command in record.all("command")]
    counts = record.mci_counts
    hazards = [f"Hazard: {hazard}." for hazard in marked(record, "hazard")]
    safety = [f"Safety plan: {plan['safety']}" for plan in record.all("plan") if plan["safety"]]
    objectives = [f"{one['text']}{' (met)' if one['done'] else ''}" for one in record.all("objective")]
    sheet = [line for line in record.state["worksheet"]["incident"]["lines"] if line["group"] == "objective"]
    objectives += [f"{line['title']}{' (met)' if line['done_at'] else ''}" for line in sheet]
    parts = [
        _sketch(record),
        blocks(
            (
                "5. Situation Summary and Health and Safety Briefing",
                "\n".join([*record.as_dispatched, *reports, *counts, *hazards, *safety]),
            )
        ),
        PAGE_BREAK,
        blocks(("7. Current and Planned Objectives", "\n".join(objectives))),
        table(
            "8. Current and Planned Actions, Strategies, and Tactics",
            {"Time": 1, "Actions": 5},
            _log(record, (e for e in record.events if e["type"].startswith(TACTICS))),
        ),
        PAGE_BREAK,
        _chart(record, "9. Current Organization"),
        PAGE_BREAK,
        table(
            "10. Resource Summary",
            {
                "Resource": 1,
                "Resource Identifier": 1.6,
                "Date/Time Ordered": 1.5,
                "ETA": 0.6,
                "Arrived": 0.8,
                "Notes (location/assignment/status)": 2.6,
            },
            (
                [
                    u["kind"],
                    u["label"],
                    record.time(u["dispatched_at"]),
                    "",
                    record.clock_time(u["arrived_at"]),
                    ", ".join(filter(None, (u["task"], unit_status(u)))),
                ]
                for u in record.stays
            ),
        ),
    ]
    top = with_number(record, ("3. Date/Time Initiated", record.time(record.incident["opened_at"])))
    return render(record, "INCIDENT BRIEFING (ICS 201)", top, parts, signed="6. Prepared by")


def organization_chart(record: Record) -> bytes:
    chart = [_chart(record, "3. Organization Chart")]
    return render(
        record,
        "INCIDENT ORGANIZATION CHART (ICS 207)",
        with_period(record),
        chart,
        signed="4. Prepared by",
        landscape=True,
    )


def activity_log(record: Record) -> bytes:
    command = record.state["command"].get("incident") or record.state["command"].get("ems") or {}
    people = (
        [m["name"], u["task"], f"{record.agency_name(u['agency'])} ({u['label']})"]
        for u in record.all("unit")
        for m in u["crew"] or [{"name": ""}]
    )
    parts = [
        blocks(
            ("3. Name", command.get("holder_name")),
            ("4. ICS Position", command.get("name")),
            ("5. Home Agency (and Unit)", record.agency_name(record.incident["agency"])),
        ),
        table("6. Resources Assigned", {"Name": 1, "ICS Position": 1, "Home Agency (and Unit)": 1.3}, people),
        table(
            "7. Activity Log",
            {"Date/Time": 1, "Notable Activities": 5},
            _log(record, (e for e in record.events if not e["routine"] and e["type"] != "drill.step")),
        ),
    ]
    return render(record, "ACTIVITY LOG (ICS 214)", with_period(record), parts, signed="8. Prepared by")


def _chart(record: Record, label: str) -> Data:
    """Termination empties the chart, so each box has whoever held it last."""
    holders = {
        post["id"]: post["holder_name"] for _, post in record.history("position") if post["holder_name"]
    }
    standing = {
        unit["id"]: unit for _, unit in record.history("unit") if unit["status"] == StayStatus.ON_SCENE
    }
    closed, commands = record.incident["closed_at"], record.state["command"]
    crews = [
        unit
        for key, unit in standing.items()
        if closed or record.state["unit"][key]["status"] == StayStatus.ON_SCENE
    ]

    def whose(function: str) -> str:
        return function if function in commands else next(iter(commands), "incident")

    def branch(function: str, parent: str | None, depth: int) -> Iterator[list[object]]:
        for post in record.all("position"):
            if post["parent"] == parent and whose(post["function"]) == function:
                holder = post["holder_name"] or (closed and holders.get(post["id"])) or "Vacant"
                yield [
                    depth,
                    post["title"],
                    holder,
                    listed(unit["label"] for unit in crews if unit["position"] == post["id"]),
                ]
                yield from branch(function, post["id"], depth + 1)

    boxes: list[list[object]] = []
    for depth, function in enumerate(name for name in ("incident", "ems") if name in commands):
        seats = [seat["holder_name"] for seat in record.all("seat")] if function == "incident" else []
        title = "Incident Commander(s)" if function == "incident" else "EMS Command"
        direct = listed(
            unit["label"] for unit in crews if not unit["position"] and whose(unit["function"]) == function
        )
        boxes += [
            [depth, title, listed(seats) or commands[function]["holder_name"], direct],
            *branch(function, None, depth + 1),
        ]
    return {
        "kind": "tree",
        "label": label,
        "boxes": boxes or [[0, "Incident Commander(s)", "None recorded", ""]],
    }


def _sketch(record: Record) -> Data:
    lat, lon = record.incident["lat"] or 0, record.incident["lon"] or 0
    points = [
        (
            (m["lon"] - lon) * cos(radians(lat)) * FEET_PER_DEGREE,
            (m["lat"] - lat) * FEET_PER_DEGREE,
            f"{words(m['kind']).capitalize()} {m['label']}",
        )
        for m in record.all("marker")
        if m["lat"] is not None
    ]
    radius = max([100, *(hypot(east, north) for east, north, _ in points)])
    return {
        "kind": "sketch",
        "label": "4. Map/Sketch",
        "scale": f"North is up. The ring's radius is {radius:,.0f} ft.",
        "points": [
            [0, 0, record.incident["address"]],
            *([east / radius, north / radius, name] for east, north, name in points),
        ],
    }


def _log(record: Record, events: Iterator[Data]) -> Iterator[tuple[str, str]]:
    for event in events:
        who = ", recorded by ".join(filter(None, (event["actor_name"], event["recorded_by_name"])))
        notes = [
            "STRUCK OUT:" if event["struck"] else "",
            f"[#{event['from']}]" if event["from"] else "",
            event["text"],
            f"Override: {event['override']}" if event["override"] else "",
            f"({who})" if who else "",
        ]
        was = f"\n(was {record.clock_time(event['was'])})" if event["was"] else ""
        yield record.time(event["at"]) + was, " ".join(filter(None, notes))
