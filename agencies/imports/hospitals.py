"""Hospitals, from HIFLD, from CMS's Hospital General Information, or from a clerk's list."""

import hashlib
import re
from typing import Any

from django.utils.text import slugify

from agencies.imports.importing import Source
from agencies.imports.tables import Row
from agencies.models import Hospital
from agencies.terms import Service

NO_EMERGENCY_CARE = {"psychiatric": "psychiatric", "rehab": "rehabilitation", "long term": "long-term care"}
LEVELS = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "v": 5, "1": 1, "2": 2, "3": 3, "4": 4, "5": 5}
SERVICE_NAMES: dict[Service, set[str]] = {
    "ed": {"ed", "er", "emergency"},
    "trauma": {"trauma"},
    "stemi": {"stemi", "pci", "cath"},
    "stroke": {"stroke"},
    "burn": {"burn", "burns"},
    "pediatric": {"pediatric", "pediatrics", "peds"},
    "obstetric": {"obstetric", "obstetrics", "ob", "l&d", "labor", "maternity"},
}


class Hospitals(Source):
    MODEL = Hospital
    COLUMNS = {
        "code": ["ID", "Code", "Facility ID", "Provider ID", "Hospital Code"],
        "name": ["Name", "Hospital Name", "Facility Name", "Hospital"],
        "lat": ["Latitude", "Lat"],
        "lon": ["Longitude", "Lon", "Lng", "Long"],
        "phone": ["Telephone", "Phone", "Phone Number", "Telephone Number"],
        "type": ["Type", "Hospital Type"],
        "status": ["Status"],
        "emergency": ["Emergency Services"],
        "beds": ["Beds"],
        "trauma": ["Trauma", "Trauma Level"],
        "helipad": ["Helipad"],
        "burn": ["Burn", "Burn Center"],
        "services": ["Services", "Specialty Services", "Specialties"],
        "offload_target": ["Offload Target", "Offload Target Minutes"],
    }
    REQUIRED = ["name"]

    def existing(self) -> dict[str, Hospital]:
        hospitals = {hospital.code: hospital for hospital in Hospital.objects.all()}
        self._codes = {hospital.name.casefold(): code for code, hospital in hospitals.items()}
        return hospitals

    def key(self, row: Row) -> str:
        """The file's code. In a file with no codes, a hospital is known by its name."""
        if "code" in row.cells:
            return row.identifier("code")
        name = row.required("name").casefold()
        return (
            self._codes.get(name)
            or f"{slugify(name)[:13]}-{hashlib.sha256(name.encode()).hexdigest()[:6]}".upper()
        )

    def reason_to_skip(self, row: Row, known: Hospital | None) -> str | None:
        name, kind = row.text("name"), row.text("type").casefold().replace("-", " ")
        if row.text("status").casefold() == "closed":
            return f"{name} is closed"
        for word, facility in NO_EMERGENCY_CARE.items():
            if word in kind:
                return f"{name} is a {facility} facility"
        return f"{name} has no emergency services" if row.flag("emergency") is False else None

    def values(self, row: Row, known: Hospital | None) -> dict[str, Any]:
        adult, pediatric = _trauma_levels(row)
        return {
            "code": self.key(row),
            "name": row.required("name"),
            "lat": row.decimal("lat"),
            "lon": row.decimal("lon"),
            "phone": row.text("phone"),
            "beds": row.integer("beds"),
            "helipad": row.flag("helipad"),
            "burn": row.flag("burn"),
            "trauma_level": adult,
            "pediatric_trauma_level": pediatric,
            "services": _services(row),
            "offload_target_minutes": row.integer("offload_target"),
        }


def _services(row: Row) -> list[Service] | None:
    """Reads text such as "STEMI, stroke center, L&D". Any other service, such as dialysis, is skipped."""
    found = set()
    for part in re.split(r"[,;/|\n]", row.text("services").casefold()):
        words = set(re.findall(r"[\w&]+", part))
        if not words & {"no", "not", "non"}:
            found |= {service for service, names in SERVICE_NAMES.items() if words & names}
    return [service for service in SERVICE_NAMES if service in found] or None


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
