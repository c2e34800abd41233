"""Sets where a patient who has left the scene is going, and when they will arrive."""

from datetime import timedelta

from agencies.models import Hospital
from agencies.terms import diversion_name
from incidents.act import Act
from incidents.rules.radio import sentence
from patients import capacity, geography, records, services, subjects
from patients.models import Patient, bed_for


def set_eta(act: Act, patient: Patient, minutes: float | None) -> None:
    """Where no minutes are given, they are estimated. An alert always has an ETA."""
    patient.eta_estimated = minutes is None
    if minutes is None and patient.hospital:
        minutes = geography.travel_minutes(act.incident, patient.hospital)
    if minutes is None and patient.alert:
        minutes = act.incident.medical_rules.usual_transport_s / 60
    patient.eta = None if minutes is None else act.at + timedelta(minutes=minutes)


def change_destination(act: Act, patient: Patient, hospital: Hospital, minutes: float | None) -> None:
    for fact in ("place", "destination"):
        act.sets(subjects.of_patient(patient), fact)
    act.say(sentence(f"{patient} redirected from {patient.hospital} to {hospital}"))
    with records.updating(act, patient):
        patient.send_to(hospital)
        set_eta(act, patient, minutes)
    warn_if_full_or_diverting(act, hospital, patient)


def warn_if_full_or_diverting(act: Act, hospital: Hospital, patient: Patient) -> None:
    availability, bed = (
        capacity.receiver(act, hospital).availability,
        bed_for(patient.category, patient.alert),
    )
    # On an ordinary day the last count may be days old, and every patient since has been taken from it.
    trusted = not (patient.alert and capacity.is_stale(availability, act.now))
    if trusted and (beds := availability.get("remaining", {}).get(bed, 0)) < 0:
        detail = f"{hospital} is over capacity by {-beds} {bed}, counting {patient}."
        act.warn("over_capacity", detail, rule="H3")
    if diverted := capacity.diverted(availability, act.now):
        needed = services.needed_by([patient])[patient.pk]
        if closed := [service for service in needed if service in diverted]:
            act.warn("on_diversion", f"{hospital} is on {diversion_name(closed)}.", rule="H7")
