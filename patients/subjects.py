"""Names what this package's facts are about, so that a late entry overwrites nothing newer (S4)."""

from typing import Any

from incidents import late
from incidents.act import Act
from incidents.facts import Subject
from patients import records
from patients.models import Patient


class EachPatient(late.Adds):
    """For an action that may create or name several patients, and so calls `act.sets` itself."""


EACH_PATIENT = EachPatient()


def of_patient(patient: Patient) -> Subject:
    return Subject(f"patient/{patient.pk}", str(patient))


def the_patient(act: Act, fields: Any) -> Subject:
    """What an action with a `tag` field is about."""
    return of_patient(records.existing(act.incident, fields.tag))


def of_pair(one: Patient, other: Patient) -> Subject:
    """The subject of a merge, which is the same whichever record is named first."""
    first, second = sorted((one.pk, other.pk))
    return Subject(f"patients/{first}/{second}", f"{one} and {other}")


def moved_since(act: Act, patient: Patient) -> bool:
    """Whether a newer entry than this one has said where the patient is."""
    last = act.facts.last(of_patient(patient), "place")
    return last is not None and last.at > act.at
