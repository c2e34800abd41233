"""Finds, creates and updates a patient's record, and informs everyone who depends on it."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from typing import Any, get_args

from django.db.models import QuerySet

from agencies.errors import BadInput
from agencies.prepared import first, prepared
from agencies.terms import counted, listed
from incidents import hooks
from incidents.act import Act
from incidents.models import Incident
from patients import capacity, notices, tags, vehicles
from patients.models import Assessment, Patient
from patients.protocols import Category
from patients.scenes import linking
from patients.statuses import PatientStatus, TriageMethod


def find(incident: Incident, tag: str) -> Patient | None:
    """The patient with this tag. A duplicate's tag leads to the record that it was merged into."""
    patient = own_record(incident, tag)
    return patient.merged_into or patient if patient else None


def own_record(incident: Incident, tag: str) -> Patient | None:
    """The record with this very tag, even if it was merged into another."""
    return first(_tagged(incident.pk, tags.key(tag)))


@prepared
def _tagged(incident_id: int, tag_key: str) -> QuerySet[Patient]:
    return Patient.on(incident_id).filter(tag_key=tag_key)


def existing(incident: Incident, tag: str) -> Patient:
    """Like `find`, but refuses a tag that is not known."""
    if patient := find(incident, tag):
        return patient
    raise BadInput("unknown_patient", f'This incident has no patient tagged "{tag}". Check the tag.')


def find_or_create(act: Act, tag: str | None) -> Patient:
    """The patient with this tag, who is created if new. With no tag, they are given a label (T5)."""
    if tag and (patient := find(act.incident, tag)):
        return patient
    name = tag or _free_label(act.incident)
    created = Patient(
        incident=act.incident, tag=name, tag_key=tags.key(name), tagged=bool(tag), found_at=act.at
    )
    created.just_created = True
    return act.save(created)


def _free_label(incident: Incident) -> str:
    labels = map(tags.label, count(incident.patients.filter(tagged=False).count()))
    unused = (label for label in labels if find(incident, label) is None)
    return next(label for label in unused if not linking.label_is_taken(incident, tags.key(label)))


def assess(
    act: Act, patient: Patient, category: str | None, method: TriageMethod, findings: dict[str, Any]
) -> Assessment:
    """Records one triage, and updates the patient's color."""
    made = Assessment.objects.create(
        patient=patient, origin=patient, category=category or "", method=method, findings=findings,
        by=str(act.actor), at=act.at,
    )  # fmt: skip
    patient.found_at = min(patient.found_at, act.at)
    refresh_category(patient)
    return made


def refresh_category(patient: Patient) -> None:
    """Sets the patient's color to that of the triage that was observed last (T4)."""
    patient.category = next((made.category for made in reversed(patient.history()) if made.category), "")


@contextmanager
def updating(act: Act, patient: Patient) -> Iterator[None]:
    """Saves what the block changes, then updates the patient's vehicles, notices and hospitals to match."""
    was_hospital, was_stay, was_inbound = patient.hospital, patient.stay_id, notices.inbound(patient)
    yield
    hospital = patient.hospital
    if was_hospital and was_hospital != hospital:
        patient.former_hospitals.add(was_hospital)
        patient.just_left = was_hospital
    act.save(patient)

    for stay in {was_stay, patient.stay_id}:
        if stay:
            vehicles.refresh_aboard(act, stay)
    if hospital:
        capacity.add_to_incident(act, hospital)
    notices.notify_of_change(act, patient, was_inbound)
    for affected in {was_hospital, hospital}:
        if affected:
            capacity.changed(act, affected)
    if patient.departed_at and not act.incident.patients.filter(status=PatientStatus.ON_SCENE).exists():
        act.reach("all_transported")


def patients_on_scene(incident: Incident) -> Iterator[hooks.OpenItem]:
    """Lists the patients who are still waiting, for whoever is about to terminate command."""
    waiting = list(Patient.on(incident).filter(status=PatientStatus.ON_SCENE).values_list("pk", "category"))
    if colors := Counter(color for _, color in waiting):
        in_order = (color for color in (*get_args(Category), "") if colors[color])
        each = listed(f"{colors[color]} {color or 'untriaged'}" for color in in_order)
        detail = f"{counted(colors.total(), 'patient')} still on scene: {each}."
        yield hooks.OpenItem.about((f"{pk}/{color}" for pk, color in waiting), "patients_on_scene", detail)
