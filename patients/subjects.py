"""S4: what the facts of this package are about, so that a late entry overwrites nothing newer."""

from typing import Any

from agencies.models import Hospital
from incidents import late
from incidents.act import Act
from incidents.facts import Subject
from incidents.models import Incident
from patients import records
from patients.models import Patient


class EachPatient(late.Adds):
    """It may open a record or name several, so it claims each patient's facts itself, with `act.sets`."""


EACH_PATIENT = EachPatient()


def of_patient(patient: Patient) -> Subject:
    return Subject(f"patient/{patient.pk}", str(patient))


def the_patient(act: Act, fields: Any) -> Subject:
    """What an action with a `tag` field is about."""
    return of_patient(records.existing(act.incident, fields.tag))


def of_pair(one: Patient, other: Patient) -> Subject:
    """Whether two records are one person."""
    first, second = sorted((one.pk, other.pk))
    return Subject(f"patients/{first}/{second}", f"{one} and {other}")


def of_hospital(incident: Incident, hospital: Hospital) -> Subject:
    """S8: a drill has its own copy of what a hospital said."""
    return Subject(f"hospital/{hospital.pk}", str(hospital), shared=not incident.drill)


def moved_since(act: Act, patient: Patient) -> bool:
    """Whether a newer entry than this one has said where the patient is."""
    last = act.facts.last(of_patient(patient), "place")
    return last is not None and last.at > act.at
