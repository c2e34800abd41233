"""Finds, opens and updates a patient's record, and keeps everyone who depends on it informed."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from datetime import datetime
from itertools import count
from typing import Any

from django.db.models import Q, QuerySet

from accountability.models import Stay
from agencies.errors import BadInput
from agencies.models import Hospital
from agencies.prepared import first, prepared
from agencies.terms import counted
from incidents import hooks
from incidents.act import Act
from incidents.entities import rfc3339
from incidents.models import Incident
from notifications.outbox import notify
from patients import capacity, tags
from patients.models import Assessment, Identity, Patient


def find(incident: Incident, tag: str) -> Patient | None:
    """The patient with this tag. A duplicate's tag leads to the record that it was merged into."""
    patient = first(_tagged(incident.pk, tags.key(tag)))
    return patient.merged_into or patient if patient else None


@prepared
def _tagged(incident_id: int, tag_key: str) -> QuerySet[Patient]:
    return Patient.on(incident_id).filter(tag_key=tag_key)


def existing(incident: Incident, tag: str) -> Patient:
    if patient := find(incident, tag):
        return patient
    raise BadInput("unknown_patient", f'This incident has no patient tagged "{tag}".')


def find_or_open(act: Act, tag: str | None) -> Patient:
    if tag and (patient := find(act.incident, tag)):
        return patient
    name = tag or _free_label(act.incident)
    return act.save(
        Patient(incident=act.incident, tag=name, tag_key=tags.key(name), tagged=bool(tag), found_at=act.at)
    )


def _free_label(incident: Incident) -> str:
    labels = map(tags.label, count(incident.patients.filter(tagged=False).count()))
    return next(label for label in labels if find(incident, label) is None)


def assess(
    act: Act, patient: Patient, category: str | None, method: str, findings: dict[str, Any]
) -> Assessment:
    made = Assessment.objects.create(
        patient=patient, origin=patient, category=category or "", method=method, findings=findings,
        by=str(act.actor), at=act.at,
    )  # fmt: skip
    patient.found_at = min(patient.found_at, act.at)
    settle_colour(patient)
    return made


def drop_if_empty(act: Act, patient: Patient) -> None:
    known = patient.assessments.exists() or patient.duplicates.exists()
    if patient.status == "on_scene" and not known:
        act.delete(patient)


def settle_colour(patient: Patient) -> None:
    """T4: the latest by time of observation stands."""
    patient.category = next((made.category for made in reversed(patient.history()) if made.category), "")


def describe(act: Act, patient: Patient, details: dict[str, Any]) -> None:
    """Adds to the patient's identity. A late entry fills gaps, and overwrites nothing newer."""
    if not details:
        return
    identity = Identity.objects.filter(patient=patient).first() or Identity(patient=patient)
    for field, value in details.items():
        if field not in identity.observed_at or datetime.fromisoformat(identity.observed_at[field]) <= act.at:
            identity.details[field], identity.observed_at[field] = value, rfc3339(act.at)
    identity.save()


@contextmanager
def updating(act: Act, patient: Patient) -> Iterator[None]:
    """Saves what the block changes, then squares vehicles, hospitals and their capacity with it."""
    was_status, was_hospital, was_stay, was_told = (
        patient.status,
        patient.hospital,
        patient.stay,
        _told(patient),
    )
    yield
    hospital = patient.hospital
    if was_hospital and was_hospital != hospital:
        patient.former_hospitals = sorted({*patient.former_hospitals, was_hospital.code})
    act.save(patient)

    for stay in {stay.pk for stay in (was_stay, patient.stay) if stay}:
        _count_aboard(act, stay)
    if hospital:
        capacity.bring_in(act, hospital)
    if was_hospital and was_status == "en_route" and (hospital != was_hospital or patient.status == "merged"):
        _notify(act, was_hospital, patient, coming=False, update=False)
    if hospital and patient.status == "en_route" and _told(patient) != was_told:
        _notify(
            act, hospital, patient, coming=True, update=was_status == "en_route" and hospital == was_hospital
        )
    for affected in {was_hospital, hospital}:
        if affected:
            capacity.changed(act, affected)
    if patient.departed_at and not act.incident.patients.filter(status="on_scene").exists():
        act.reach("all_transported")


def _told(patient: Patient) -> object:
    """Everything that the receiving hospital's notice is made from."""
    if patient.status != "en_route":
        return None
    return _facts(patient), patient.hospital_id, private_fields([str(patient.pk)])


def _facts(patient: Patient) -> dict[str, Any]:
    return {
        "id": str(patient.pk),
        "tag": patient.tag,
        "category": patient.category or None,
        "unit": patient.vehicle or None,
        "eta": rfc3339(patient.eta) if patient.eta else None,
    }


def _notify(act: Act, hospital: Hospital, patient: Patient, *, coming: bool, update: bool) -> None:
    who = f"{patient.category or 'untriaged'}, {patient}"
    if coming:
        by = f", by {patient.vehicle}" if patient.vehicle else ""
        minutes = max(0, round((patient.eta - act.now).total_seconds() / 60)) if patient.eta else None
        eta = "unknown" if minutes is None else f"{minutes} min"
        text = f"{'Update' if update else 'Inbound'}: {who}{by}, ETA {eta}."
    else:
        text = f"No longer coming to you: {who}."
    facts = {"patients": [_facts(patient)]}
    notify(act, hospital, "patient" if coming else "cancellation", f"patient.{patient.pk}", text, facts)
    act.tell(hospital, text)


def _count_aboard(act: Act, stay_id: int) -> None:
    stay = Stay.objects.select_related("unit__agency").get(pk=stay_id)
    aboard = stay.patients.filter(status="en_route").count()
    if stay.latest and stay.aboard != aboard:
        stay.aboard = aboard
        act.save(stay)


def private_fields(ids: Collection[str]) -> dict[str, dict[str, Any]]:
    """Each patient's identity. A merged duplicate's fills the gaps in the surviving record's."""
    found: dict[str, dict[str, Any]] = defaultdict(dict)
    one = len(ids) == 1
    rows = _identities_of_one(int(*ids)) if one else _identities(Q(pk__in=ids) | Q(merged_into__in=ids))
    for own, survivor, details in rows:
        found[str(own)] |= details
        if survivor:
            found[str(survivor)] = details | found[str(survivor)]
    return found


def _identities(records: Q) -> QuerySet[Identity, tuple[int, int | None, Any]]:
    identities = Identity.objects.filter(patient__in=Patient.objects.filter(records)).order_by("pk")
    return identities.values_list("patient", "patient__merged_into", "details")


@prepared
def _identities_of_one(patient_id: int) -> QuerySet[Identity, tuple[int, int | None, Any]]:
    return _identities(Q(pk=patient_id) | Q(merged_into=patient_id))


def patients_on_scene(incident: Incident) -> Iterator[hooks.OpenItem]:
    if waiting := incident.patients.filter(status="on_scene").count():
        yield hooks.OpenItem(
            code="patients_on_scene", detail=f"{counted(waiting, 'patient')} still on scene."
        )


hooks.private_fields["patient"] = private_fields
hooks.open_items.append(patients_on_scene)
