"""Changes a patient's record after triage: their details, treatment area and disposition."""

from typing import Annotated, Literal

from pydantic import Field

from accountability.models import Stay
from agencies.errors import Refusal
from agencies.inputs import Line, Name
from agencies.models import Hospital
from incidents import late, who
from incidents.act import Act
from incidents.declarations import action
from incidents.fields import Fields
from incidents.rules.radio import sentence
from notifications.statuses import NoticeKind
from patients import details, identity, notices, records, subjects
from patients.alerts import calls
from patients.details import Details
from patients.models import LIVING, URGENT, Patient
from patients.statuses import REFUSED_OR_DECEASED, PatientStatus, TriageMethod


class OnPatient(Fields):
    tag: Name


class Update(OnPatient, Details):
    pass


@action(
    "patient.update",
    Update,
    who=who.anyone(),
    behalf="named",
    offline=True,
    late=late.EachField(subjects.the_patient, naming=["tag"], private=True),
    priority="routine",
    undo=None,
    after_close=True,
)
def update(act: Act, fields: Update) -> None:
    """Changes a patient's name, age, injuries, vitals or treatment. The log says only that they changed."""
    patient = records.existing(act.incident, fields.tag)
    with records.updating(act, patient):
        details.record(act, patient, fields.private())
    act.say(f"Details of {patient} updated.")


class Move(OnPatient):
    area: Annotated[Line, Field(max_length=120)]


@action(
    "patient.move",
    Move,
    who=who.still_assigned(),
    behalf="named",
    offline=True,
    late=late.Newest("area", subjects.the_patient, yields_to=["area", "place"]),
    priority="routine",
    undo=None,
    after_close=True,
)
def move(act: Act, fields: Move) -> None:
    """Moves a patient to a treatment area on scene."""
    patient = records.existing(act.incident, fields.tag)
    if patient.status != PatientStatus.ON_SCENE:
        raise Refusal(
            "not_on_scene",
            f"Only a waiting patient can be moved, and {patient} is not waiting on scene. Check the tag.",
            rule="T6",
        )
    patient.area = fields.area
    act.save(patient)
    act.say(
        sentence(f"{patient} moved to {fields.area}" if fields.area else f"{patient} left the treatment area")
    )


class Disposition(OnPatient):
    outcome: Literal["refused", "deceased", "on_scene"]


OUTCOMES: dict[str, str] = {
    PatientStatus.REFUSED: "refused care",
    PatientStatus.DECEASED: "is deceased",
    PatientStatus.ON_SCENE: "is on scene",
}


@action(
    "patient.disposition",
    Disposition,
    who=who.still_assigned(),
    behalf="named",
    offline=False,
    late=late.Newest("place", subjects.the_patient),
    priority="routine",
    undo=None,
    after_close=True,
)
def record_disposition(act: Act, fields: Disposition) -> None:
    """Records a refusal of care or a death. `on_scene` reverses either, or a transport or a reception."""
    patient = records.existing(act.incident, fields.tag)
    outcome = PatientStatus(fields.outcome)
    if patient.status == PatientStatus.RECEIVED:
        _cancel_reception(act, patient, outcome)
    if (
        outcome in REFUSED_OR_DECEASED
        and patient.assessments.filter(category__in=LIVING, at__gt=act.at).exists()
    ):
        act.warn("late_entry", sentence(f"{patient} was triaged after that, and is still waiting"), rule="S4")
        act.say(f"Late entry, not applied because of a newer triage: {patient} {OUTCOMES[outcome]}.")
        outcome = PatientStatus.ON_SCENE
    if (
        outcome in REFUSED_OR_DECEASED
        and patient.status not in REFUSED_OR_DECEASED
        and patient.category in URGENT
    ):
        detail = f"{sentence(f'{patient} is {patient.category}')} This takes them off the transport list."
        act.ask_last("still_urgent", detail, confirm=f"Yes, this patient {OUTCOMES[outcome]}")
    carrier = take_off_the_road(act, patient, outcome)
    act.say(sentence(f"{patient} {OUTCOMES[outcome]}"))
    if not calls.close_if_done(act):
        warn_if_away_and_empty(act, carrier)


def take_off_the_road(act: Act, patient: Patient, outcome: PatientStatus) -> Stay | None:
    """Gives the patient a status that has no hospital, and returns the unit that was carrying them."""
    carrier = patient.stay
    with records.updating(act, patient):
        patient.leave_vehicle()
        patient.send_to(None)
        patient.status, patient.walk_in, patient.alert = outcome, False, ""
        patient.departed_at = patient.eta = patient.received_at = None
        if outcome != PatientStatus.DECEASED:
            patient.assessments.filter(method=TriageMethod.DECEASED).delete()
            records.refresh_category(patient)
        else:
            records.assess(act, patient, "black", TriageMethod.DECEASED, {})
    return carrier


def warn_if_away_and_empty(act: Act, carrier: Stay | None) -> None:
    if carrier and carrier.away and not carrier.patients.filter(status=PatientStatus.EN_ROUTE).exists():
        act.warn("unit_away", f"{carrier} is still shown as away. If it is here, tap Back on scene.")


def _cancel_reception(act: Act, patient: Patient, outcome: PatientStatus) -> None:
    """Overrules a hospital that may have mistyped a tag, but only if the author confirms it (S6)."""
    received = f"{patient.hospital} has received {patient}."
    if outcome != PatientStatus.ON_SCENE or act.confirmed is None or not patient.hospital:
        raise Refusal("already_received", f"{received} Check the tag, or call the hospital.", rule="S6")
    act.ask(
        "already_received",
        f"{received} Are they still at the scene?",
        confirm="They are still on scene",
        rule="S6",
    )
    other = _split_off_walk_in(act, patient, patient.hospital)
    yours = (
        f"The patient that you described is now listed as {other}." if other else "Check your patient's tag."
    )
    text = f"The scene says that {patient} is still there. {yours}"
    notices.send(act, patient.hospital, NoticeKind.CANCELLATION, notices.facts(patient), text)


def _split_off_walk_in(act: Act, patient: Patient, hospital: Hospital) -> Patient | None:
    """Moves the color and details that the hospital recorded to a new, untagged patient there (S6)."""
    reception = act.facts.last(subjects.of_patient(patient), "reception")
    described = identity.remove_written_by(patient, reception.seq) if reception else {}
    colors = patient.assessments.filter(method=TriageMethod.HOSPITAL, at__gte=patient.received_at)
    if not (described or colors.exists()):
        return None
    other = records.find_or_create(act, None)
    with records.updating(act, other):
        other.status, other.hospital, other.walk_in = PatientStatus.RECEIVED, hospital, True
        other.found_at = other.received_at = patient.received_at or act.at
        colors.update(patient=other, origin=other)
        records.refresh_category(other)
        identity.write(act, other, described)
    act.say(f"The patient at {hospital} is now {other}.")
    return other
