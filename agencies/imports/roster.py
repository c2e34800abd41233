"""An agency's units and people."""

import re
from typing import Any, get_args

from django.utils.text import slugify

from agencies import callsigns, terms
from agencies.imports.importing import Source
from agencies.imports.tables import Row
from agencies.models import Hospital, Person, Unit

AGENCY = ["Agency", "Agency Code", "Department", "Dept"]
UNIT = ["Call Sign", "Unit", "Apparatus", "Unit Designator", "Unit ID", "Unit Name"]
# The first of these that a title contains decides its rank.
RANKS = {
    "director": "director",
    **dict.fromkeys(["battalion", "deputy chief", "assistant", "commander"], "commander"),
    "chief": "chief",
    **dict.fromkeys(["capt", "lieutenant", "lt", "sergeant", "officer", "supervisor"], "officer"),
    **dict.fromkeys(
        ["member", "fire", "ff", "emt", "medic", "engineer", "driver", "dispatcher", "nurse"], "member"
    ),
}


class Units(Source):
    MODEL = Unit
    COLUMNS = {
        "callsign": UNIT,
        "kind": ["Kind", "Type", "Unit Type", "Apparatus Type"],
        "agency": AGENCY,
        "in_service": ["In Service"],
        "staffing": ["Staffing", "Usual Staffing", "Minimum Staffing", "Min Staffing", "Crew Size"],
    }
    REQUIRED = ["callsign"]

    def existing(self) -> dict[str, Unit]:
        return {unit.key.casefold(): unit for unit in Unit.objects.select_related("agency")}

    def key(self, row: Row) -> str:
        return f"{self.agency(row).code}/{row.identifier('callsign')}".casefold()

    def reason_to_skip(self, row: Row, known: Unit | None) -> str | None:
        is_total = re.fullmatch(r"(grand |sub)?totals?:?", row.text("callsign"), re.IGNORECASE)
        return "It is a total, and not a unit" if is_total else None

    def values(self, row: Row, known: Unit | None) -> dict[str, Any]:
        callsign = known.callsign if known else row.identifier("callsign")
        kind = callsigns.kind_in(row.text("kind")) or (
            known.kind if known else callsigns.likely_kind(callsign)
        )
        return {
            "agency": self.agency(row),
            "callsign": callsign,
            "kind": kind,
            "in_service": row.flag("in_service"),
            "staffing": self._staffing(row),
            "listed": True,
        }

    def _staffing(self, row: Row) -> int | None:
        """Many rosters put "Volunteer" or 0 for a rig with no set crew, which leaves its staffing unknown."""
        return row.integer("staffing") or None if re.search(r"\d", row.text("staffing")) else None


class People(Source):
    MODEL = Person
    COLUMNS = {
        "name": ["Name", "Full Name", "Member", "Last Name", "Surname"],
        "first_name": ["First Name", "Given Name"],
        "username": ["Username", "Login", "Email", "Employee ID", "Badge", "ID"],
        "role": ["Role"],
        "agency": AGENCY,
        "hospital": ["Hospital", "Hospital Code"],
        "unit": UNIT,
        "rank": ["Rank", "Title"],
        "qualifications": ["Qualifications", "Certifications", "Certs"],
    }
    REQUIRED = ["name"]

    def existing(self) -> dict[str, Person]:
        self._units = Units(None).existing()
        self._hospitals = {
            name.casefold(): one for one in Hospital.objects.all() for name in (one.name, one.code)
        }
        return {person.username.casefold(): person for person in Person.objects.all()}

    def key(self, row: Row) -> str:
        return self._username(row).casefold()

    def reason_to_skip(self, row: Row, known: Person | None) -> str | None:
        return (
            f"{known.username} is an administrator, and can be changed only on the admin site"
            if known and known.is_staff
            else None
        )

    def values(self, row: Row, known: Person | None) -> dict[str, Any]:
        qualifications = [
            word for word in map(str.strip, re.split(r"[,;/]", row.text("qualifications").lower())) if word
        ]
        person = {
            "username": known.username if known else self._username(row),
            "name": self._name(row),
            "rank": self._rank(row),
            "qualifications": qualifications or None,
            "password": None if known else "!",
            "listed": True,
        }
        role = row.text("role").lower()
        if role and role not in get_args(terms.Role)[:3]:
            raise row.wrong("role", "is not dispatcher, responder or hospital")
        if row.text("hospital"):
            if not (hospital := self._hospitals.get(row.text("hospital").casefold())):
                raise row.wrong("hospital", "is not the code or the name of a hospital")
            return person | {"role": role or "hospital", "hospital": hospital}
        agency = self.agency(row)
        unit = self._units.get(f"{agency.code}/{row.text('unit')}".casefold())
        if row.text("unit") and not unit:
            raise row.wrong("unit", f"is not a unit of {agency}. Import the units first")
        usual_role = known.role if known else "dispatcher" if agency.kind == "dispatch" else "responder"
        return person | {"role": role or usual_role, "agency": agency, "unit": unit}

    def _name(self, row: Row) -> str:
        first, name = row.text("first_name"), row.required("name")
        return name if first in name.split() or not first else f"{first} {name}"

    def _username(self, row: Row) -> str:
        """The file's username, or else one that has the agency's code, so that namesakes stay apart."""
        if given := row.text("username"):
            return given
        owner = row.text("hospital") or self.agency(row).code
        return slugify(f"{owner} {self._name(row)}", allow_unicode=True).replace("-", ".")

    def _rank(self, row: Row) -> str | None:
        title = row.text("rank").lower()
        rank = next((rank for word, rank in RANKS.items() if re.search(rf"\b{word}|{word}\b", title)), None)
        if title and not rank:
            raise row.wrong(
                "rank", f"is not a rank that Muster knows. Use {terms.listed(get_args(terms.Rank), 'or')}"
            )
        return rank
