"""Records patients arriving at a hospital. An arrival outranks any record of their departure (H6)."""

from typing import Annotated

from pydantic import Field

from agencies.inputs import Flag
from agencies.models import Hospital
from incidents import discrepancies, late
from incidents.act import Act
from incidents.declarations import action
from incidents.rules.radio import sentence
from notifications.statuses import NoticeKind
from patients import details, notices, protocols, records, subjects, undoing
from patients.actions.hospitals import HOSPITAL_OR_RELAY, FromHospital, acting_hospital
from patients.actions.triage import TagAndDetails
from patients.alerts import calls
from patients.models import Patient
from patients.statuses import PatientStatus, TriageMethod


class Reception(TagAndDetails, FromHospital):
    category: protocols.Category | None = None
    walk_in: Annotated[Flag, Field(description="They were not expected, so a known tag is asked about.")] = (
        False
    )


@action(
    "patient.receive",
    Reception,
    who=HOSPITAL_OR_RELAY,
    behalf="named",
    offline=True,
    late=subjects.EACH_PATIENT,
    priority="routine",
    undo="movement",
    after_close=True,
)
def receive(act: Act, fields: Reception) -> None:
    """Records that the hospital has taken over a patient's care. An unknown tag, or none, is a walk-in."""
    hospital = acting_hospital(act, fields.hospital)
    patient = records.find_or_create(act, fields.tag)
    about = subjects.of_patient(patient)
    newer = None if act.sets(about, "reception") else act.facts.last(about, "reception")
    if patient.hospital and patient.hospital != hospital:
        if newer:
            late.overtaken(act, about, [newer])
            act.say(sentence(f"{patient} was at {hospital} (late entry)"))
            return
        if not _redirected_too_late(act, patient, hospital):
            _confirm_move_from_hospital(act, patient, patient.hospital, hospital)
    elif not (patient.hospital or patient.just_created):
        _confirm_move_from_scene(act, patient, hospital)
    elif patient.hospital and fields.walk_in:
        where = "is already here" if patient.status == PatientStatus.RECEIVED else "is en route to you"
        detail = sentence(f"{patient}, {patient.category or 'untriaged'}, {where}")
        act.ask(
            "tag_in_use",
            f"{detail} Check the tag: this changes their record.",
            confirm="It is that patient",
            rule="S6",
        )
    was, made = undoing.before(act, patient), None
    with records.updating(act, patient):
        if not (patient.status == PatientStatus.RECEIVED and patient.hospital == hospital):
            act.sets(about, "place")
            patient.walk_in = patient.status != PatientStatus.EN_ROUTE
            patient.send_to(hospital)
            patient.receive(act.at)
        act.say(
            f"{hospital} received {patient.carried()}{', a walk-in' if patient.walk_in else ''}.", to=hospital
        )
        if fields.category:
            made = records.assess(act, patient, fields.category, TriageMethod.HOSPITAL, {}).pk
            act.sets(about, "color")
            if patient.category != fields.category:
                act.warn(
                    "late_entry",
                    f"There is a newer triage, so {patient} stays {patient.category}.",
                    rule="T4",
                )
        details.record(act, patient, details.without_outdated(act, patient, fields.private()))
    if patient.alert:  # Nobody should be told to call about a patient who is already there.
        notices.acknowledge_if_hospital(act, patient, fields.seen)
        notices.withdraw(act, patient)
    act.undoable(patients=[was], assessment=made, closed_call=calls.close_if_done(act))


def _redirected_too_late(act: Act, patient: Patient, hospital: Hospital) -> bool:
    """Whether the patient was still bound for this hospital on arrival, so that no tag was mistyped."""
    was_bound_here = patient.status == PatientStatus.EN_ROUTE and patient.former_hospitals.contains(hospital)
    return was_bound_here and subjects.moved_since(act, patient)


def _confirm_move_from_scene(act: Act, patient: Patient, hospital: Hospital) -> None:
    """Asks before receiving a patient who is shown on scene, and tells EMS Command (S6)."""
    detail = (
        f"No transport from the scene is recorded for {patient}. "
        "Check the tag: this takes them off the scene's waiting list."
    )
    act.ask("still_on_scene", detail, confirm="This patient is here", rule="S6")
    if patient.category != "green":  # The walking wounded often leave by themselves.
        _report_to_ems_command(act, patient, hospital, "still shown on scene")


def _report_to_ems_command(act: Act, patient: Patient, hospital: Hospital, but: str) -> None:
    text = f"{hospital} says that it has {patient}, who was {patient.category or 'untriaged'} and {but}."
    discrepancies.report(act, "ems", subjects.of_patient(patient), "place", f"{text} Check where they are.")


def _confirm_move_from_hospital(act: Act, patient: Patient, other: Hospital, hospital: Hospital) -> None:
    """Asks before taking over another hospital's patient, without naming them or it (S6, H9)."""
    received = patient.status == PatientStatus.RECEIVED
    where = "recorded at" if received else "en route to"
    elsewhere = sentence(f"{patient} is {where} another hospital")
    act.ask(
        "received_elsewhere" if received else "expected_elsewhere",
        f"{elsewhere} Check the tag: this moves that patient to you.",
        confirm="This patient is here",
        rule="S6",
    )
    _report_to_ems_command(act, patient, hospital, f"{where} {other}")
    if received:
        text = f"Another hospital has now recorded {patient}. If they are with you, receive them again."
        notices.send(act, other, NoticeKind.CANCELLATION, notices.facts(patient), text)
