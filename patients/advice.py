"""Advises where a patient should go. For a triaged one, the planner weighs all who are waiting."""

from django.utils import timezone
from django.utils.text import capfirst

from agencies.models import Hospital
from agencies.shapes import Shape
from agencies.terms import Service, diversion_name, listed, service_name
from incidents.models import Incident
from patients import capacity, geography, planning, records, services
from patients.capacity import Availability
from patients.models import Patient, bed_for
from patients.statuses import PatientStatus


class Destination(Shape):
    code: str
    name: str
    reason: str


def advise(incident: Incident, tag: str) -> list[Destination]:
    """The hospitals for one patient, best first, each with its reason (H8)."""
    patient = records.existing(incident, tag)
    if patient.alert and not patient.category:
        return _for_alert(incident, patient)
    hospitals = list(dict.fromkeys([*incident.hospitals.all(), *capacity.nearest(incident)]))
    waiting = incident.patients.filter(
        status=PatientStatus.ON_SCENE, category__in=("red", "yellow", "green")
    ).exclude(pk=patient.pk)
    patients = [patient, *waiting]
    needed = services.needed_by(patients)
    need, *others = (_need(one, needed[one.pk]) for one in patients)
    current = capacity.availabilities(incident, [hospital.pk for hospital in hospitals])
    closed = {one.code: _closed(current[one.pk], needed[patient.pk]) for one in hospitals}
    options = [_option(incident, one, current[one.pk], patient, bool(closed[one.code])) for one in hospitals]
    names = {hospital.code: hospital.name for hospital in hospitals}
    return [
        Destination(code=option.code, name=names[option.code], reason=reason + _which(closed[option.code]))
        for option, reason in planning.rank(need, others, options)
    ]


def _need(patient: Patient, needed: list[Service]) -> planning.Need:
    return planning.Need(
        bed_for(patient.category, patient.alert) or "red", "pediatric" in needed, "burn" in needed
    )


def _closed(availability: Availability, needed: list[Service]) -> list[Service]:
    diverted = capacity.diverted(availability, timezone.now())
    return [service for service in needed if service in diverted]


def _which(closed: list[Service]) -> str:
    return f" (diverting {listed(map(service_name, closed))})" if closed and "ed" not in closed else ""


def _option(
    incident: Incident, hospital: Hospital, availability: Availability, patient: Patient, diverting: bool
) -> planning.Option:
    remaining, bed = availability.get("remaining"), bed_for(patient.category, patient.alert)
    if remaining and bed and patient.status == PatientStatus.EN_ROUTE and patient.hospital == hospital:
        remaining[bed] += 1  # The place that this patient already holds.
    return planning.Option(
        code=hospital.code,
        minutes=geography.travel_minutes(incident, hospital),
        remaining=remaining,
        trauma_level=hospital.trauma_level,
        pediatric_level=hospital.pediatric_trauma_level,
        burn=bool(hospital.offers("burn")),
        diverting=diverting,
        stale=capacity.is_stale(availability, timezone.now()),
    )


def _for_alert(incident: Incident, patient: Patient) -> list[Destination]:
    """An everyday patient needs the nearest open hospital with the right service, however far that is."""
    needed = services.needed_by([patient])[patient.pk]
    hospitals = list(Hospital.objects.all())
    current = capacity.availabilities(incident, [hospital.pk for hospital in hospitals])
    ranked = sorted(
        (
            _suitability(incident, hospital, needed, _closed(current[hospital.pk], needed))
            for hospital in hospitals
        ),
        key=lambda found: found[0],
    )
    return [destination for _, destination in ranked[: capacity.SMALL_DIRECTORY]]


def _suitability(
    incident: Incident, hospital: Hospital, needed: list[Service], closed: list[Service]
) -> tuple[tuple[int, ...], Destination]:
    """A key that is lower for a better hospital, with the reason in words."""
    special = {
        offers: [service_name(one) for one in needed if one != "ed" and hospital.offers(one) is offers]
        for offers in (True, False, None)
    }
    children_only = hospital.pediatric_trauma_level is not None and hospital.trauma_level is None
    too_old = children_only and "pediatric" not in needed
    minutes = geography.travel_minutes(incident, hospital)
    parts = [
        closed and f"on {diversion_name(closed)}",
        too_old and "children's hospital",
        special[False] and f"no {listed(special[False], 'or')} care",
        special[None] and f"not known to offer {listed(special[None], 'or')} care",
        special[True] and f"offers {listed(special[True])} care",
        "distance unknown" if minutes is None else f"about {minutes} min away",
    ]
    reason = ", ".join(str(part) for part in parts if part)
    travel = planning.UNKNOWN_MINUTES if minutes is None else minutes
    key = (bool(closed), too_old, len(special[False]), len(special[None]), travel)
    return key, Destination(code=hospital.code, name=hospital.name, reason=capfirst(reason))
