"""Undoes a triage, a transport or a reception. The log stores these kinds and their arguments (S7)."""

from typing import Any

from agencies.models import Hospital
from incidents.act import Act
from incidents.declarations import undoer
from notifications.statuses import NoticeKind
from patients import identity, notices, records, vehicles
from patients.alerts import calls
from patients.models import Patient
from patients.statuses import PatientStatus

RESTORED = (
    "status", "area", "hospital_id", "stay_id", "trip_id", "vehicle", "walk_in", "found_at", "departed_at",
    "eta", "eta_estimated", "arrived_at", "received_at", "alert", "bed",
)  # fmt: skip


def before(act: Act, patient: Patient) -> dict[str, Any]:
    """What `_restore` needs to put the patient back as they are now. It holds no identity (H9)."""
    return {field: getattr(patient, field) for field in RESTORED} | {
        "pk": patient.pk,
        "seq": act.seq,
        "existed": not patient.just_created,
        "former_hospitals": patient.former_hospital_codes(),
    }


@undoer("triage")
def undo_triage(act: Act, assessment: int, was: dict[str, Any] | None = None) -> None:
    """Deletes a triage, and the patient too if that triage created them."""
    _restore(act, Patient.on(act.incident).get(assessments=assessment), was or {}, assessment)


@undoer("movement")
def undo_movement(
    act: Act,
    patients: list[dict[str, Any]],
    vehicle: dict[str, Any] | None = None,
    assessment: int | None = None,
    closed_call: dict[str, Any] | None = None,
) -> None:
    """Puts patients, and their vehicle, back where they were. The hospitals are told."""
    if closed_call:
        calls.reopen(act, **closed_call)
    if vehicle:
        vehicles.undo_send(act, **vehicle)
    for was in patients:
        _restore(act, Patient.on(act.incident).get(pk=was["pk"]), was, assessment)


def _restore(act: Act, patient: Patient, was: dict[str, Any], assessment: int | None) -> None:
    """Puts the patient back as `before` recorded them. An older release's record has fewer keys."""
    wrong_hospital = patient.hospital
    with records.updating(act, patient):
        Patient.objects.filter(pk=patient.pk).update(**{key: was[key] for key in RESTORED if key in was})
        patient.refresh_from_db()
        patient.assessments.filter(pk=assessment or 0).delete()
        records.refresh_category(patient)
        identity.undo_write(patient, was.get("seq", 0))
    if patient.status == PatientStatus.RECEIVED and patient.hospital and patient.hospital != wrong_hospital:
        text = f"Correction: {patient} is recorded with you again."
        notices.send(act, patient.hospital, NoticeKind.PATIENT, notices.facts(patient), text)
    if was.get("existed"):
        patient.former_hospitals.set(Hospital.objects.filter(code__in=was["former_hospitals"]))
        act.save(patient)
    elif patient.status == PatientStatus.ON_SCENE and not (
        patient.assessments.exists() or patient.duplicates.exists()
    ):
        act.delete(patient)  # The record was nothing but that slip.
