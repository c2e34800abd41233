"""The transport log and the units' times, as a PDF or a spreadsheet."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass

from agencies.spreadsheets import inert
from agencies.terms import words
from reports import pdf
from reports.record import Record

EXACT = "%Y-%m-%d %H:%M:%S"
# Programs read a spreadsheet by its headings, so those never change.
RELEASED_HEADINGS = {"Color": "Colour"}


@dataclass(frozen=True)
class Log:
    title: str
    columns: dict[str, float]
    rows: Sequence[Sequence[object]]


def patients(record: Record) -> Log:
    columns = {
        "Tag": 1,
        "Color": 0.7,
        "Status": 0.9,
        "Hospital": 1.8,
        "Vehicle": 1,
        "Found": 1.1,
        "Left": 1.1,
        "Received": 1.1,
        "Name": 1.5,
        "Age": 0.5,
        "Sex": 0.7,
        "Injuries": 1.8,
    }
    rows = [
        [
            p["tag"], p["category"], words(p["status"]), record.hospital_name(p["hospital"]), p["vehicle"],
            *(record.time(p[time], EXACT) for time in ("found_at", "departed_at", "received_at")),
            p["name"], p["age"], p["sex"], p["injuries"],
        ]
        for p in record.patients
    ]  # fmt: skip
    return Log("PATIENT TRANSPORT LOG", columns, rows)


def units(record: Record) -> Log:
    steps = ("dispatched", "responding", "arrived", "released", "returned")
    columns = {"Agency": 1.5, "Unit": 1.2, "Crew": 0.5} | {step.capitalize(): 1.3 for step in steps}
    rows = [
        [
            record.agency_name(u["agency"]),
            u["label"],
            u["headcount"],
            *(record.time(u[f"{step}_at"], EXACT) for step in steps),
        ]
        for u in record.stays
    ]
    return Log("UNIT TIMES", columns, rows)


def as_pdf(record: Record, log: Log) -> bytes:
    top = pdf.blocks(("Incident", record.name), ("Number", record.number))
    return pdf.render(
        record, log.title, top, [pdf.table(f"{len(log.rows)} in all", log.columns, log.rows)], landscape=True
    )


def as_csv(record: Record, log: Log) -> bytes:
    text = io.StringIO()
    incident = [record.name, record.zone.key, record.incident["number"]]
    csv.writer(text).writerows(
        [
            [
                *(RELEASED_HEADINGS.get(name, name) for name in log.columns),
                "Incident",
                "Time zone",
                "Incident number",
            ],
            *([inert(cell) for cell in (*row, *incident)] for row in log.rows),
        ]
    )
    return text.getvalue().encode("utf-8-sig")  # Without the mark, Excel misreads accents.
