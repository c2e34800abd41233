"""Keeps patients and hospitals in step when an incident's record is put right."""

from datetime import datetime

from accountability.models import Stay
from incidents.act import Act
from incidents.stamps import Retiming
from patients import capacity, records
from patients.models import Assessment, Patient


def follow_times(act: Act, retiming: Retiming) -> None:
    """A corrected time can change which triage is the latest, an ETA, and a hospital's beds."""
    retriaged = {row.patient_id for row in retiming.moved if isinstance(row, Assessment)}
    moved = {row.pk for row in retiming.moved if isinstance(row, Patient)}
    # Those that the entry named are saved too, so that no later undo brings back the wrong time (S7).
    named = set(map(int, retiming.entry.ids_of("patient")))
    for patient in Patient.on(act.incident).filter(pk__in=retriaged | moved | named):
        with records.updating(act, patient):
            if patient.pk in retriaged:
                _follow_triage(act, patient)
            if "departed_at" in retiming.moved.get(patient, ()) and _gave_eta(retiming, patient):
                patient.eta = patient.eta and patient.eta + (retiming.new - retiming.old)


def _follow_triage(act: Act, patient: Patient) -> None:
    was = patient.category
    records.refresh_category(patient)
    patient.found_at = min(patient.found_at, patient.history()[0].at)
    if patient.category != was:
        detail = (
            f"This changes which triage is the latest, so {patient} goes from {was} to {patient.category}."
        )
        act.ask("color_changes", detail, confirm=f"Make them {patient.category}", rule="T4")
        act.say(f"The latest triage of {patient} is now {patient.category}.")


def _gave_eta(retiming: Retiming, patient: Patient) -> bool:
    """Whether the patient's ETA is still the one that was counted from this entry's time."""
    entry = retiming.entry
    own = (one["data"] for one in entry.changes if (one["kind"], one["id"]) == ("patient", str(patient.pk)))
    given = next((data["eta"] for data in own if data), None)
    return bool(given) and datetime.fromisoformat(str(given)) + (retiming.old - entry.at) == patient.eta


def follow_swap(act: Act, stay: Stay) -> None:
    """Tells each patient's hospital which unit is really bringing them."""
    for patient in Patient.on(act.incident).filter(stay=stay).exclude(vehicle=stay.label):
        with records.updating(act, patient):
            patient.vehicle = stay.label


def reopen(act: Act) -> None:
    capacity.refresh_all(act)
    if act.incident.events.filter(type="patient.erase_identities").exists():
        act.warn("names_erased", "The retention period has ended, so earlier patients' details are gone.")
