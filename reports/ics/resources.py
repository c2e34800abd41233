"""ICS 211 and 221: checking in and checking out."""

from itertools import pairwise

from agencies.terms import listed
from reports.ics.parts import marked, with_number, yes_no
from reports.pdf import PAGE_BREAK, blocks, render, table
from reports.record import Data, Record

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
    top = with_number(
        record,
        ("3. Check-In Location", listed(marked(record, "staging"))),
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


def check_out(record: Record) -> bytes:
    """One page for each stay of a unit that came."""
    pages = [
        part
        for (_, number), events in record.visits.items()
        if (unit := record.as_corrected(events[-1]["unit"], number))["arrived_at"]
        for part in _check_out(record, unit, events)
    ]
    empty = [blocks(("4. Resource or Personnel Released", "No unit has arrived."))]
    return render(
        record,
        "DEMOBILIZATION CHECK-OUT (ICS 221)",
        with_number(record),
        pages or empty,
        signed="10. Prepared by",
    )


def _awaited(event: Data) -> set[str]:
    """The sign-offs that the unit still needed after this event."""
    return set((event["unit"]["release"] or {}).get("signoffs", ()))


def _check_out(record: Record, unit: Data, events: list[Data]) -> list[Data]:
    ordered = next((e for e in reversed(events) if e["type"].startswith("unit.release")), None)
    signed = {
        name: event
        for before, event in pairwise(events)
        if event["type"] == "unit.sign_off"
        for name in _awaited(before) - _awaited(event)
    }
    asked = record.state["rules"]["incident"]["profile"]["release_signoffs"]
    rows = [
        [
            SIGN_OFFS.get(name, f"Other: {name}"),
            yes_no(name in asked),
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
                f"In service: {yes_no(unit['in_service']) or 'not reported'}.",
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
