"""Imports hospitals from a HIFLD file, or any table with like headings."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypedDict

from django.db import transaction

from agencies import directory
from agencies.imports.tables import Row, read_rows
from agencies.models import Hospital

COLUMNS = {
    "code": ["ID", "Code", "Facility ID", "Hospital Code"],
    "name": ["Name", "Hospital Name", "Facility Name", "Hospital"],
    "lat": ["Latitude", "Lat"],
    "lon": ["Longitude", "Lon", "Lng", "Long"],
    "phone": ["Telephone", "Phone", "Phone Number", "Telephone Number"],
    "type": ["Type", "Hospital Type"],
    "status": ["Status"],
    "beds": ["Beds"],
    "trauma": ["Trauma", "Trauma Level"],
    "helipad": ["Helipad"],
    "burn": ["Burn", "Burn Center"],
}
NO_EMERGENCY_CARE = {"psychiatric": "psychiatric", "rehab": "rehabilitation", "long term": "long-term care"}
LEVELS = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "v": 5, "1": 1, "2": 2, "3": 3, "4": 4, "5": 5}


class Skipped(TypedDict):
    row: int
    reason: str


@dataclass
class Outcome:
    created: int = 0
    updated: int = 0
    skipped: list[Skipped] = field(default_factory=list)


def import_hospitals(path: Path, *, dry_run: bool = False) -> Outcome:
    rows = read_rows(path, COLUMNS, required=["code", "name"])
    outcome = Outcome()
    first_rows: dict[str, int] = {}
    with transaction.atomic():
        known = set(Hospital.objects.values_list("code", flat=True))
        for row in rows:
            code = row.required("code")
            if reason := _reason_to_skip(row, first_rows.get(code)):
                outcome.skipped.append({"row": row.number, "reason": f"{row.text('name')} {reason}"})
                continue
            first_rows[code] = row.number
            values = _values(row)
            with directory.naming(f"Row {row.number}"):
                directory.save(Hospital, {"code": code}, values)
            outcome.updated += code in known
            outcome.created += code not in known
        transaction.set_rollback(dry_run)
    return outcome


def _reason_to_skip(row: Row, first_row: int | None) -> str | None:
    if row.text("status").casefold() == "closed":
        return "is closed"
    kind = row.text("type").casefold().replace("-", " ")
    for word, facility in NO_EMERGENCY_CARE.items():
        if word in kind:
            return f"is a {facility} facility"
    return f"has the same code as row {first_row}" if first_row else None


def _values(row: Row) -> dict[str, Any]:
    adult, pediatric = _trauma_levels(row)
    values = {
        "code": row.required("code"),
        "name": row.required("name"),
        "lat": row.decimal("lat"),
        "lon": row.decimal("lon"),
        "phone": row.text("phone"),
        "beds": row.whole("beds"),
        "helipad": row.flag("helipad"),
        "burn": row.flag("burn"),
        "trauma_level": adult,
        "pediatric_trauma_level": pediatric,
    }
    # What the file does not know must not erase what an administrator has entered.
    return {key: value for key, value in values.items() if value not in (None, "")}


def _trauma_levels(row: Row) -> tuple[int | None, int | None]:
    """Adult and pediatric levels from text such as "LEVEL I ADULT, LEVEL II PEDIATRIC"."""
    adult = pediatric = None
    text = row.text("trauma").casefold()
    if text in ("no", "not designated"):
        return None, None
    for part in filter(str.strip, re.split(r"[,;/]", text)):
        level = next((LEVELS[word] for word in re.findall(r"\w+", part) if word in LEVELS), None)
        if level is None:
            raise row.wrong("trauma", "is not a trauma level, such as LEVEL II or LEVEL I PEDIATRIC")
        for_children = "ped" in part or "paed" in part
        if for_children:
            pediatric = level
        if "adult" in part or not for_children:
            adult = level
    return adult, pediatric
