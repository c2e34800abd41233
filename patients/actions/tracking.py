"""From the scene to a hospital's door. P2: none of it is refused on a point of doctrine."""

from datetime import datetime, timedelta
from typing import Annotated, Any

from pydantic import Field

from accountability.models import Stay
from agencies import lookups
from agencies.errors import Refusal
from agencies.inputs import Line, Name
from agencies.models import Hospital
from incidents.act import Act
from incidents.pipeline import EVERYONE, Fields, action, undoer
from incidents.rules.radio import sentence
from patients import capacity, geography, protocols, records, vehicles
from patients.actions.hospitals import FromHospital, acting_hospital
from patients.actions.triage import Sighting
from patients.actions.upkeep import OnPatient
from patients.models import Patient

Minutes = Annotated[float, Field(strict=True, ge=0, le=1440)]
PLACE_FIELDS = (
    "status", "area", "hospital_id", "stay_id", "vehicle", "walk_in", "moved_at", "departed_at", "eta",
    "received_at",
)  # fmt: skip


class Journey(Fields):
    hospital: Name
    unit: Name | None = None
    vehicle: Annotated[Line, Field(description="A vehicle that is not a unit, such as a private car.")] = ""
    eta_minutes: Minutes | None = None


class Transport(OnPatient, Journey):
    pass


class Load(Journey):
    tags: Annotated[list[Name], Field(min_length=1, max_length=80)]


@action("patient.transport", Transport, after_close=True)
def transport(act: Act, fields: Transport) -> None:
    """A patient leaves for a hospital, which is told."""
    _depart(act, [fields.tag], fields)


@action("patient.load", Load, after_close=True)
def load(act: Act, fields: Load) -> None:
    """Several patients leave in one vehicle."""
    _depart(act, fields.tags, fields)


def _depart(act: Act, tags: list[str], journey: Journey) -> None:
    hospital = lookups.hospital(journey.hospital)
    unit = lookups.unit(journey.unit) if journey.unit else None
    was: list[dict[str, Any]] = []
    stay = way_back = None
    for tag in tags:
        patient = records.find_or_open(act, tag)
        was.insert(0, _place(patient))
        if not patient.category:
            act.warn("not_triaged", sentence(f"{patient} has no triage colour"))
        if _overtaken(act, patient):
            patient.departed_at = patient.departed_at or act.at
            patient.vehicle = patient.vehicle or (unit.spoken if unit else journey.vehicle)
            act.save(patient)
            act.say(sentence(f"{patient} left for {hospital} (late entry)"))
            continue
        if unit and stay is None:
            stay, way_back = vehicles.send(act, unit, hospital)
        with records.updating(act, patient):
            patient.status, patient.hospital, patient.stay, patient.area = "en_route", hospital, stay, ""
            patient.vehicle = stay.label if stay else unit.spoken if unit else journey.vehicle
            patient.departed_at = patient.moved_at = act.at
            patient.eta = _eta(act, hospital, journey.eta_minutes)
        by = f" by {patient.vehicle}" if patient.vehicle else ""
        act.say(sentence(f"{patient}, {patient.category or 'untriaged'}, left for {hospital}{by}"))
        _warn_if_unable(act, hospital, patient)
    act.undo_by("movement", patients=was, vehicle=way_back)


def _place(patient: Patient) -> dict[str, Any]:
    return {"pk": patient.pk} | {field: getattr(patient, field) for field in PLACE_FIELDS}


@undoer("movement")
def move_back(
    act: Act,
    patients: list[dict[str, Any]],
    vehicle: dict[str, Any] | None = None,
    assessment: int | None = None,
) -> None:
    """Puts patients, and their vehicle, back where they were. The hospitals are told."""
    if vehicle:
        vehicles.bring_back(act, **vehicle)
    for was in patients:
        patient = Patient.on(act.incident).get(pk=was["pk"])
        with records.updating(act, patient):
            Patient.objects.filter(pk=patient.pk).update(**{field: was[field] for field in PLACE_FIELDS})
            patient.refresh_from_db()
            patient.assessments.filter(pk=assessment or 0).delete()
            records.settle_colour(patient)
        records.drop_if_empty(act, patient)


class Redirect(OnPatient):
    hospital: Name
    eta_minutes: Minutes | None = None


@action("patient.redirect", Redirect, after_close=True, decides=True)
def redirect(act: Act, fields: Redirect) -> None:
    """Changes a patient's destination. Both hospitals are told."""
    patient = records.existing(act.incident, fields.tag)
    hospital = lookups.hospital(fields.hospital)
    if patient.status != "en_route":
        raise Refusal("not_en_route", sentence(f"{patient} is not on the way to a hospital"))
    if _overtaken(act, patient):
        act.say(sentence(f"{patient} was redirected to {hospital} (late entry)"))
        return
    act.say(sentence(f"{patient} redirected from {patient.hospital} to {hospital}"))
    with records.updating(act, patient):
        patient.hospital, patient.moved_at = hospital, act.at
        patient.eta = _eta(act, hospital, fields.eta_minutes)
    _warn_if_unable(act, hospital, patient)
    stay = Stay.on(act.incident).filter(patients=patient, status="transporting").first()
    if stay and not stay.patients.filter(status="en_route").exclude(hospital=hospital).exists():
        stay.task, stay.message = f"To {hospital}"[:120], f"New destination: {hospital}."
        act.save(stay)


class Reception(Sighting, FromHospital):
    category: protocols.Category | None = None


@action("patient.receive", Reception, roles=EVERYONE, after_close=True)
def receive(act: Act, fields: Reception) -> None:
    """A patient is at the hospital. An unknown tag, or none, is a walk-in."""
    hospital = acting_hospital(act, fields.hospital)
    known = records.find(act.incident, fields.tag) if fields.tag else None
    patient = known or records.find_or_open(act, fields.tag)
    if patient.status == "received" and patient.hospital != hospital:
        if _overtaken(act, patient, arrival=True):
            act.say(sentence(f"{patient} was at {hospital} (late entry)"))
            return
        act.warn(
            "received_elsewhere",
            f"Another hospital had also recorded {patient}. They are now shown with you.",
        )
    was, made = _place(patient), None
    with records.updating(act, patient):
        if not (patient.status == "received" and patient.hospital == hospital):
            patient.walk_in = patient.status != "en_route"
            patient.status, patient.hospital, patient.area = "received", hospital, ""
            patient.received_at = patient.moved_at = act.at
        if fields.category:
            made = records.assess(act, patient, fields.category, "hospital", {}).pk
        records.describe(act, patient, fields.private())
    act.undo_by("movement", patients=[was], assessment=made)
    act.say(f"{hospital} received {patient}{', a walk-in' if patient.walk_in else ''}.", to=hospital)


def _overtaken(act: Act, patient: Patient, *, arrival: bool = False) -> bool:
    """Whether something newer is known of the patient's place. A hospital's door outranks any departure."""
    newer = patient.moved_at is not None and act.at < patient.moved_at
    if newer or (patient.status == "received" and not arrival):
        act.warn("late_entry", sentence(f"something later is known of {patient}, and it stands"))
        return True
    return False


def _eta(act: Act, hospital: Hospital, minutes: float | None) -> datetime | None:
    minutes = geography.travel_minutes(act.incident, hospital) if minutes is None else minutes
    return None if minutes is None else act.at + timedelta(minutes=minutes)


def _warn_if_unable(act: Act, hospital: Hospital, patient: Patient) -> None:
    standing = capacity.receiver(act, hospital).standing
    if standing.get("remaining", {}).get(patient.category, 0) < 0:
        act.warn("over_capacity", f"{hospital} has no {patient.category} place left for {patient}.")
    if capacity.diverting(standing, act.now):
        act.warn("on_diversion", f"{hospital} is on diversion.")
