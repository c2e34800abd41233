"""Finds a patient across incidents and hospitals, for a family that is looking for them."""

from collections import defaultdict
from datetime import timedelta

from django.utils import timezone
from pydantic import Field

from agencies.errors import Forbidden
from agencies.models import Person
from agencies.shapes import Shape
from agencies.terms import listed
from incidents.act import acting
from patients import identity
from patients.models import Patient
from patients.statuses import PatientStatus

SEARCH_WINDOW = timedelta(days=30)
MAX_MATCHES = 20
# Each one shows a stranger's identity, and may raise a family's hopes.
MAX_NEAR_MATCHES = 5
SEARCHED = ("name", "description", "age", "sex")


class Match(Shape):
    """Enough to recognize someone and go to them. It has no clinical notes and no color."""

    incident: str
    drill: bool
    near: bool = Field(
        description="The name or the tag is like the one that was asked for, and not the same."
    )
    tag: str
    name: str | None
    earlier_names: list[str]
    age: int | None
    sex: str | None
    description: str | None
    status: PatientStatus
    hospital: str | None
    phone: str | None


class Matches(Shape):
    matches: list[Match]
    more: bool


def search(person: Person, query: str) -> Matches:
    """Finds recent patients by tag, name or description, and logs the search on their incidents (H9)."""
    if not person.reunifies:
        raise Forbidden(
            "not_authorised",
            "Your account may not search for patients. Ask an administrator for access.",
            rule="H9",
        )
    found, near = _find(query)
    left_out = set(near[MAX_NEAR_MATCHES:])
    shown = [pk for pk in found if pk not in left_out][:MAX_MATCHES]
    patients = Patient.objects.select_related("incident", "hospital").in_bulk(shown)
    _log(person, list(patients.values()))
    private = identity.private_fields([str(pk) for pk in patients])
    matches = [_match(patients[pk], private[str(pk)], near=pk in near) for pk in shown if pk in patients]
    return Matches(matches=matches, more=len(found) > len(shown))


def _find(query: str) -> tuple[list[int], list[int]]:
    """The ids of all who match, best first and drills last, and then of those that are only near."""
    from patients.matching import Fit, Search  # Most processes never search, or need its libraries.

    wanted = Search(query)
    recent = Patient.objects.filter(found_at__gt=timezone.now() - SEARCH_WINDOW).order_by("-found_at")
    ranks: dict[int, tuple[bool, Fit]] = {}
    for pk, survivor, drill, tag_key, details, earlier_names in recent.values_list(
        "pk", "merged_into", "incident__drill", "tag_key", "identity__details", "identity__earlier_names"
    ):
        known = _searched(details or {})
        names = [str(name) for name in (known.pop("name"), *(earlier_names or ())) if name]
        fit = wanted.fit(tag_key, names, " ".join(str(part) for part in known.values() if part is not None))
        if fit != Fit.NONE:
            ranks[survivor or pk] = min((drill, fit), ranks.get(survivor or pk, (drill, fit)))
    found = sorted(ranks, key=ranks.__getitem__)
    return found, [pk for pk in found if ranks[pk][1] == Fit.NEAR]


def _searched(details: dict[str, object]) -> dict[str, object]:
    return {field: details.get(field) for field in SEARCHED}


def _match(patient: Patient, private: dict[str, object], *, near: bool) -> Match:
    hospital = patient.hospital
    where = {"hospital": hospital.name if hospital else None, "phone": hospital.phone if hospital else None}
    known = _searched(private) | {"earlier_names": private.get("earlier_names", [])}
    return patient.shaped(
        Match, incident=str(patient.incident), drill=patient.incident.drill, near=near, **where, **known
    )


def _log(person: Person, patients: list[Patient]) -> None:
    by_incident = defaultdict(list)
    for patient in patients:
        by_incident[patient.incident_id].append(str(patient))
    for incident_id, seen in by_incident.items():
        with acting(incident_id, "patient.look_up") as act:
            act.person = person
            act.say(f"{person} looked up the identity of {listed(seen)}.")
