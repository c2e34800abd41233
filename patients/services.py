"""The services that a patient needs of a hospital, which say whether a diversion applies to them (H7)."""

from collections.abc import Collection
from typing import Any

from agencies.terms import Service
from patients import identity
from patients.models import Assessment, Patient
from patients.statuses import TriageMethod

OLDEST_CHILD = 14
FOR_ALERT: dict[str, Service] = {
    "stemi": "stemi",
    "stroke": "stroke",
    "trauma": "trauma",
    "obstetric": "obstetric",
}


def needed_by(patients: Collection[Patient]) -> dict[int, list[Service]]:
    """By patient id. Everyone needs the emergency department."""
    private = identity.private_fields([str(patient.pk) for patient in patients])
    jumpstart = Assessment.objects.filter(patient__in=patients, method=TriageMethod.JUMPSTART)
    looked_young = set(jumpstart.values_list("patient", flat=True))
    return {
        patient.pk: _needed(patient, private.get(str(patient.pk), {}), patient.pk in looked_young)
        for patient in patients
    }


def _needed(patient: Patient, known: dict[str, Any], looked_young: bool) -> list[Service]:
    needed: list[Service] = ["ed"]
    if patient.alert in FOR_ALERT:
        needed.append(FOR_ALERT[patient.alert])
    elif patient.category in ("red", "gray") and patient.alert in ("", "general"):
        needed.append("trauma")
    if known.get("burns"):
        needed.append("burn")
    if known["age"] <= OLDEST_CHILD if known.get("age") is not None else looked_young:
        needed.append("pediatric")
    return needed
