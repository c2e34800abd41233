"""ICS forms with FEMA's blocks. A block that the log cannot know is left blank, to be filled in by hand."""

from collections.abc import Iterator
from math import cos, hypot, radians

from agencies.terms import listed, words
from hub.reports.pdf import PAGE_BREAK, blocks, render, table
from hub.reports.record import Data, Record
from incidents.rules.radio import size_up
from procedure.rules.coordinates import degrees_and_minutes

FEET_PER_DEGREE = 364_000
TACTICS = (
    "command.",
    "unit.assign",
    "position.assign",
    "strategy.",
    "incident.",
    "evacuation.",
    "mayday.",
    "search.",
)
ROUTINE = ("notice.deliver", "hospital.refresh", "dispatch.acknowledge", "drill.step")
CARRIERS = {"ambulance": "ground", "helicopter": "air"}
SIGN_OFFS = {
    "Supply": "Logistics: Supply Unit",
    "Communications": "Logistics: Communications Unit",
    "Facilities": "Logistics: Facilities Unit",
    "Ground Support": "Logistics: Ground Support Unit",
    "Security": "Logistics: Security Manager",
    "Time": "Finance/Administration: Time Unit",
    "Documentation": "Planning: Documentation Leader",
    "Demobilization": "Planning: Demobilization Leader",
}


def _period(record: Record) -> Data:
    period = f"From {record.time(record.incident['opened_at'])} to {record.time(record.end)}"
    return blocks(("1. Incident Name", record.name), ("2. Operational Period", period))


def _numbered(record: Record, *more: tuple[str, object]) -> Data:
    return blocks(("1. Incident Name", record.name), ("2. Incident Number", record.incident["id"]), *more)


def _marked(record: Record, kind: str) -> list[str]:
    return [marker["label"] for marker in record.all("marker") if marker["kind"] == kind and marker["label"]]


def _yes_no(value: object) -> str:
    return "" if value is None else "Yes" if value else "No"


def _chart(record: Record, label: str) -> Data:
    """Termination empties the chart, so each box has whoever held it last."""
    holders = {
        post["id"]: post["holder_name"] for _, post in record.history("position") if post["holder_name"]
    }
    standing = {unit["id"]: unit for _, unit in record.history("unit") if unit["status"] == "on_scene"}
    closed, commands = record.incident["closed_at"], record.state["command"]
    crews = [
        unit for key, unit in standing.items() if closed or record.state["unit"][key]["status"] == "on_scene"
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
            "STRUCK OUT:" if event["seq"] in record.struck else "",
            event["text"],
            f"Override: {event['override']}" if event["override"] else "",
            f"({who})" if who else "",
        ]
        yield record.time(event["at"]), " ".join(filter(None, notes))


def briefing(record: Record) -> bytes:
    reports = [size_up(command["report"]) for command in record.all("command")]
    counts = [
        f"Rough count: {e['red']} red, {e['yellow']} yellow, {e['green']} green."
        for e in record.all("estimate")
    ]
    hazards = [f"Hazard: {hazard}." for hazard in _marked(record, "hazard")]
    safety = [f"Safety plan: {plan['safety']}" for plan in record.all("plan") if plan["safety"]]
    objectives = [f"{one['text']}{' (met)' if one['done'] else ''}" for one in record.all("objective")]
    sheet = [line for line in record.state["worksheet"]["incident"]["lines"] if line["group"] == "objective"]
    objectives += [f"{line['title']}{' (met)' if line['done_at'] else ''}" for line in sheet]
    parts = [
        _sketch(record),
        blocks(
            (
                "5. Situation Summary and Health and Safety Briefing",
                "\n".join([*reports, *counts, *hazards, *safety]),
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
                    record.time(u["arrived_at"], "%H:%M"),
                    ", ".join(filter(None, (u["task"], words(u["status"])))),
                ]
                for u in record.stays
            ),
        ),
    ]
    top = _numbered(record, ("3. Date/Time Initiated", record.time(record.incident["opened_at"])))
    return render(record, "INCIDENT BRIEFING (ICS 201)", top, parts, signed="6. Prepared by")


def medical_plan(record: Record) -> bytes:
    posts = [
        post["title"]
        for post in record.all("position")
        if post["duty"] == "treatment" or post["kind"] == "rehab"
    ]
    areas = [patient["area"] for _, patient in record.history("patient") if patient["area"]]
    channels = listed(channel["name"] for channel in record.all("channel") if channel["function"] == "ems")
    carriers = [unit for unit in record.all("unit") if unit["kind"] in CARRIERS]
    zones = [
        f"Landing zone: {zone['coordinates'] or 'not yet located'}." for zone in record.all("landing_zone")
    ]
    aviation = _yes_no(bool(zones) or any(unit["kind"] == "helicopter" for unit in carriers))

    def hospital(h: Data) -> list[object]:
        place = degrees_and_minutes(h["lat"], h["lon"]) if None not in (h["lat"], h["lon"]) else ""
        ground = f"About {h['travel_minutes']} min" if h["travel_minutes"] else ""
        return [
            h["name"],
            place,
            h["phone"],
            "",
            ground,
            h["trauma_level"] and f"Level {h['trauma_level']}",
            _yes_no(h["burn"]),
            _yes_no(h["helipad"]),
        ]

    parts = [
        table(
            "3. Medical Aid Stations",
            {"Name": 1, "Location": 1, "Contact Number(s)/Frequency": 1, "Paramedics on Site?": 0.7},
            (
                [name, "", channels, ""]
                for name in dict.fromkeys([*posts, *_marked(record, "treatment"), *areas])
            ),
        ),
        table(
            "4. Transportation (indicate air or ground)",
            {
                "Ambulance Service": 1.5,
                "Location": 1,
                "Contact Number(s)/Frequency": 1,
                "Level of Service": 0.7,
            },
            (
                [
                    f"{record.agency_name(u['agency'])}, {u['label']} ({CARRIERS[u['kind']]})",
                    words(u["status"]),
                    u["channel"],
                    "",
                ]
                for u in carriers
            ),
        ),
        table(
            "5. Hospitals",
            {
                "Hospital Name": 2,
                "Address, Latitude & Longitude if Helipad": 1.6,
                "Contact Number(s)/ Frequency": 1.3,
                "Travel Time, Air": 0.9,
                "Travel Time, Ground": 1,
                "Trauma Center": 0.9,
                "Burn Center": 0.8,
                "Helipad": 0.9,
            },
            map(hospital, record.all("hospital")),
        ),
        blocks(
            (
                "6. Special Medical Emergency Procedures",
                "\n".join([*zones, f"Aviation assets used for rescue: {aviation}."]),
            )
        ),
        blocks(("8. Approved by (Safety Officer)", ""), ("Signature", "")),
    ]
    return render(
        record,
        "MEDICAL PLAN (ICS 206)",
        _period(record),
        parts,
        signed="7. Prepared by (Medical Unit Leader)",
    )


def organization_chart(record: Record) -> bytes:
    chart = [_chart(record, "3. Organization Chart")]
    return render(
        record,
        "INCIDENT ORGANIZATION CHART (ICS 207)",
        _period(record),
        chart,
        signed="4. Prepared by",
        landscape=True,
    )


def check_in_list(record: Record) -> bytes:
    columns = {
        "5. Resource: Agency, Kind, Name": 1.9, "6. Order Request #": 0.9, "7. Date/Time Check-In": 1.2,
        "8. Leader's Name": 1.5, "9. Total Number of Personnel": 1.1, "10. Incident Contact Information": 1.3,
        "11. Home Unit or Agency": 1.3, "12. Departure Point, Date and Time": 1.2,
        "13. Method of Travel": 0.9, "14. Incident Assignment": 1.3, "15. Other Qualifications": 1.4,
        "16. Data Provided to Resources Unit": 1.1,
    }  # fmt: skip
    rows = (
        [
            f"{u['agency']}, {u['kind']}, {u['label']}",
            "",
            record.time(u["arrived_at"]),
            u["crew"][0]["name"] if u["crew"] else "",
            u["headcount"],
            u["channel"],
            record.agency_name(u["agency"]),
            record.time(u["responding_at"]),
            "",
            u["task"],
            "",
            "",
        ]
        for u in sorted(
            (unit for unit in record.stays if unit["arrived_at"]),
            key=lambda unit: record.time(unit["arrived_at"]),
        )
    )
    top = _numbered(
        record,
        ("3. Check-In Location", listed(_marked(record, "staging"))),
        ("4. Start Date/Time", record.time(record.incident["opened_at"])),
    )
    return render(
        record,
        "INCIDENT CHECK-IN LIST (ICS 211)",
        top,
        [table("Check-In Information", columns, rows)],
        signed="17. Prepared by",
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
            _log(record, (e for e in record.events if e["text"] and e["type"] not in ROUTINE)),
        ),
    ]
    return render(record, "ACTIVITY LOG (ICS 214)", _period(record), parts, signed="8. Prepared by")


def check_out(record: Record) -> bytes:
    """One page for each stay of a unit that came."""
    steps: dict[tuple[str, int], list[Data]] = {}
    for event, unit in record.history("unit"):
        steps.setdefault((unit["id"], len(unit["earlier_stays"])), []).append(event | {"unit": unit})
    pages = [
        part
        for events in steps.values()
        if events[-1]["unit"]["arrived_at"]
        for part in _check_out(record, events)
    ]
    empty = [blocks(("4. Resource or Personnel Released", "No unit has arrived."))]
    return render(
        record,
        "DEMOBILIZATION CHECK-OUT (ICS 221)",
        _numbered(record),
        pages or empty,
        signed="10. Prepared by",
    )


def _check_out(record: Record, events: list[Data]) -> list[Data]:
    unit = events[-1]["unit"]
    ordered = next((e for e in reversed(events) if e["type"].startswith("unit.release")), None)
    signed = {e["text"].partition(" signed off ")[0]: e for e in events if e["type"] == "unit.sign_off"}
    asked = record.state["rules"]["incident"]["profile"]["release_signoffs"]
    rows = [
        [
            SIGN_OFFS.get(name, f"Other: {name}"),
            _yes_no(name in asked),
            *(
                (f"Signed off {record.time(e['at'])}", e["actor_name"])
                if (e := signed.get(name))
                else ("", "")
            ),
            "",
        ]
        for name in dict.fromkeys([*SIGN_OFFS, *asked])
    ]
    counted = (unit["release"] or {}).get("counted")
    home = record.agency_name(unit["agency"])
    told = any(event["type"] == "release.tell_home" for event in events)
    travel = [
        f"Actual release date/time: {record.time(unit['released_at'])}",
        f"Back in quarters: {record.time(unit['returned_at'])}",
        f"Area/Agency/Region notified: {home if told else ''}",
    ]
    return [
        PAGE_BREAK,
        blocks(
            ("3. Planned Release Date/Time", record.time(ordered["at"] if ordered else None)),
            ("4. Resource or Personnel Released", f"{home}, {unit['label']}"),
            ("5. Order Request Number", ""),
        ),
        table(
            "6. Resource or Personnel",
            {"Unit/Manager": 2.2, "Required": 0.7, "Remarks": 1.8, "Name": 1.4, "Signature": 1.4},
            rows,
        ),
        blocks(
            (
                "7. Remarks",
                f"Crew counted at release: {'not counted' if counted is None else counted}. "
                f"In service: {_yes_no(unit['in_service']) or 'not reported'}.",
            )
        ),
        blocks(("8. Travel Information", "\n".join(travel))),
        blocks(
            (
                "9. Reassignment Information",
                " ".join(e["text"] for e in events if e["type"] == "unit.reassign"),
            )
        ),
    ]
