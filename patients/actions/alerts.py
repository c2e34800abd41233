"""A crew's alert to a hospital. It is a transport with a kind, so it shares every notice and screen."""

from typing import Annotated, Literal

from pydantic import Field

from accountability import stays
from agencies import lookups
from agencies.errors import Refusal
from agencies.inputs import Line, Name
from agencies.models import Hospital, Unit
from agencies.terms import AlertKind, alert_name
from incidents import late, who
from incidents.act import Act
from incidents.declarations import action
from incidents.fields import Fields
from incidents.rules.radio import sentence
from patients import details, notices, records, subjects, vehicles
from patients.actions import redirect, transport, updates
from patients.alerts import calls
from patients.entities import Sex
from patients.models import Patient, Photo
from patients.photos.record import erase as erase_photo
from patients.statuses import PatientStatus


class Alert(Fields):
    kind: AlertKind
    hospital: Name
    unit: Name
    eta_minutes: transport.Minutes | None = None
    tag: Annotated[Name | None, Field(description="For a patient who has a tag, or is already recorded.")] = (
        None
    )
    age: details.Age | None = None
    sex: Sex | None = None
    complaint: Line | None = None


@action(
    "patient.alert",
    Alert,
    who=who.anyone(),
    behalf="named",
    offline=True,
    late=subjects.EACH_PATIENT,
    priority="life_safety",
    undo=None,
    after_close=True,
)
def alert(act: Act, fields: Alert) -> None:
    """Records that a unit is taking a patient to a hospital, and tells that hospital what to prepare for."""
    hospital, unit = lookups.hospital(fields.hospital), stays.unit_named(act.incident, fields.unit)
    if not fields.tag:
        _ask_if_already_alerted(act, unit, hospital, fields.kind)
    patient = records.find_or_create(act, fields.tag)
    if patient.status == PatientStatus.RECEIVED:
        detail = f"{patient.hospital} has already received {patient}. Check the tag, or leave it out."
        raise Refusal("already_received", detail, rule="S6")
    known = fields.model_dump(include={"age", "sex", "complaint"}, exclude_none=True)
    with records.updating(act, patient):
        if act.sets(subjects.of_patient(patient), "alert"):
            patient.alert = fields.kind
        details.record_without_asking(act, patient, known)
    act.say(f"{alert_name(fields.kind)} alert.")
    if patient.hospital is None:
        # The hospital must know who is coming, even if the unit cannot be shown as leaving.
        departure = transport.Departure(
            hospital=hospital.code, unit=fields.unit, vehicle=unit.spoken, eta_minutes=fields.eta_minutes
        )
        transport.depart(act, [patient], departure)
    elif patient.hospital != hospital and not subjects.moved_since(act, patient):
        change = redirect.Redirect(tag=patient.tag, hospital=hospital.code, eta_minutes=fields.eta_minutes)
        redirect.redirect(act, change)


def _ask_if_already_alerted(act: Act, unit: Unit, hospital: Hospital, kind: AlertKind) -> None:
    """Both partners may send one alert. It is held only if the hospital already has its like (P2, S6)."""
    stay = stays.latest(act, unit)
    if not (aboard := vehicles.aboard(stay) if stay else None):
        return
    shown = f"{stay} is already shown taking a patient to {aboard[0].hospital}."
    if any((other.hospital, other.alert) == (hospital, kind) for other in aboard):
        act.ask(
            "already_alerted", f"{shown} Is this another patient?", confirm="It is another patient", rule="S6"
        )
    else:
        act.warn("already_alerted", f"{shown} If this is the same patient, cancel one alert.", rule="S6")


class ChangeAlert(updates.OnPatient):
    kind: AlertKind


@action(
    "patient.change_alert",
    ChangeAlert,
    who=who.anyone(),
    behalf="named",
    offline=True,
    late=late.Newest("alert", subjects.the_patient, asks=late.never),
    priority="life_safety",
    undo=None,
    after_close=True,
)
def change_alert(act: Act, fields: ChangeAlert) -> None:
    """Upgrades or changes the kind of a patient's alert. The hospital must acknowledge it again."""
    patient = records.existing(act.incident, fields.tag)
    if patient.alert != fields.kind:
        with records.updating(act, patient):
            patient.alert = fields.kind
        act.say(f"The alert for {patient} is now {alert_name(fields.kind)}.")


@action(
    "patient.called_in",
    updates.OnPatient,
    who=who.anyone(),
    behalf="named",
    offline=True,
    late=late.ADDS,
    priority="routine",
    undo=None,
    after_close=True,
)
def called_in(act: Act, fields: updates.OnPatient) -> None:
    """Records that the crew gave its alert to the hospital by phone or radio, which answers its notices."""
    patient = records.existing(act.incident, fields.tag)
    if not patient.alert:
        raise Refusal("no_alert", sentence(f"{patient} has no alert"))
    # With no signal, a crew phones first, and its alert reaches the server afterward.
    own = act.incident.events.filter(actor=act.actor.username, at__lte=act.at).values_list("seq", flat=True)
    if notices.acknowledge(act, patient, fields.seen, f"{act.actor}, by phone", set(own)):
        act.say(f"{act.actor} reached {patient.hospital} by phone.", to=patient.hospital)


class CancelAlert(updates.OnPatient):
    reason: Literal["mistake", "refused", "deceased"]


@action(
    "patient.cancel_alert",
    CancelAlert,
    who=who.anyone(),
    behalf="named",
    offline=True,
    late=late.Newest("place", subjects.the_patient),
    priority="routine",
    undo=None,
    after_close=True,
)
def cancel_alert(act: Act, fields: CancelAlert) -> None:
    """Tells the hospital that the patient is not coming. A record that was only a mistake is removed."""
    patient = records.existing(act.incident, fields.tag)
    if patient.status == PatientStatus.RECEIVED:
        detail = f"{patient.hospital} has received {patient}. Check the tag, or call the hospital."
        raise Refusal("already_received", detail, rule="S6")
    if not (patient.alert and patient.hospital):
        raise Refusal("no_alert", sentence(f"{patient} has no alert to cancel"))
    act.say(f"The alert to {patient.hospital} is canceled.")
    outcome = PatientStatus.ON_SCENE if fields.reason == "mistake" else PatientStatus(fields.reason)
    carrier = updates.take_off_the_road(act, patient, outcome)
    if outcome == PatientStatus.ON_SCENE and _is_only_the_alert(patient):
        for photo in Photo.on(act.incident).filter(patient=patient):
            erase_photo(act, photo)
        act.delete(patient)
    else:
        act.say(sentence(f"{patient} {updates.OUTCOMES[outcome]}"))
    if not calls.close_if_done(act):
        updates.warn_if_away_and_empty(act, carrier)


def _is_only_the_alert(patient: Patient) -> bool:
    return not (patient.tagged or patient.assessments.exists() or patient.duplicates.exists())
