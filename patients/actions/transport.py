"""Records patients leaving the scene. No rule refuses a transport, and no question holds one up (P2)."""

from typing import Annotated, Any

from pydantic import Field

from accountability import stays
from agencies import lookups
from agencies.inputs import Line, Name
from agencies.models import Hospital, Unit
from agencies.terms import listed
from incidents import discrepancies, who
from incidents.act import Act
from incidents.declarations import action
from incidents.fields import Fields
from incidents.rules.radio import sentence
from patients import destinations, records, subjects, undoing, vehicles
from patients.actions.updates import OUTCOMES, OnPatient
from patients.models import Patient
from patients.statuses import REFUSED_OR_DECEASED, PatientStatus

Minutes = Annotated[float, Field(strict=True, ge=0, le=1440)]
BOUND_ELSEWHERE, CREW_INSIDE = "bound_elsewhere", "crew_inside"


class Departure(Fields):
    hospital: Name
    unit: Name | None = None
    vehicle: Annotated[Line, Field(description="A vehicle that is not a unit, such as a private car.")] = ""
    eta_minutes: Minutes | None = None


class Transport(OnPatient, Departure):
    pass


class Load(Departure):
    tags: Annotated[list[Name], Field(min_length=1, max_length=80)]


@action(
    "patient.transport",
    Transport,
    who=who.anyone(),
    behalf="named",
    offline=True,
    late=subjects.EACH_PATIENT,
    priority="life_safety",
    undo="movement",
    after_close=True,
)
def transport(act: Act, fields: Transport) -> None:
    """Records that a patient has left for a hospital, and notifies that hospital."""
    _depart_undoably(act, [fields.tag], fields)


@action(
    "patient.load",
    Load,
    who=who.anyone(),
    behalf="named",
    offline=True,
    late=subjects.EACH_PATIENT,
    priority="life_safety",
    undo="movement",
    after_close=True,
)
def load(act: Act, fields: Load) -> None:
    """Records that several patients have left in one vehicle, and notifies the hospital."""
    _depart_undoably(act, fields.tags, fields)


def _depart_undoably(act: Act, tags: list[str], departure: Departure) -> None:
    named = dict.fromkeys(records.find_or_create(act, tag) for tag in tags)
    if undo_arguments := depart(act, list(named), departure):
        act.undoable(**undo_arguments)


def depart(act: Act, named: list[Patient], departure: Departure) -> dict[str, Any] | None:
    """Sends those who have not left already. Returns the arguments for `undoing.undo_movement`."""
    hospital = lookups.hospital(departure.hospital)
    unit = stays.unit_named(act.incident, departure.unit) if departure.unit else None
    leaving = [patient for patient in named if _is_new_departure(act, patient, hospital, unit)]
    if not leaving:
        return None
    was = [undoing.before(act, patient) for patient in leaving]
    if unit and not (_crew_is_out(act, unit) and _can_go_to(act, unit, hospital, departure, was)):
        unit = None
    stay, undo_arguments = vehicles.send(act, unit, hospital) if unit else (None, None)
    vehicle = stay.label if stay else unit.spoken if unit else departure.vehicle
    trip = None if stay else vehicles.trip_of(act, vehicle, act.at)
    for patient in leaving:
        with records.updating(act, patient):
            patient.stay, patient.trip, patient.vehicle = stay, trip, vehicle
            patient.departed_at, patient.walk_in = act.at, False
            if patient.status != PatientStatus.RECEIVED:
                patient.status, patient.hospital, patient.area = PatientStatus.EN_ROUTE, hospital, ""
                destinations.set_eta(act, patient, departure.eta_minutes)
        by = f" by {patient.vehicle}" if patient.vehicle else ""
        color = f", {patient.category or 'untriaged'}," if patient.category or not patient.alert else ""
        act.say(sentence(f"{patient}{color} left for {hospital}{by}"))
        if patient.status == PatientStatus.EN_ROUTE:
            destinations.warn_if_full_or_diverting(act, hospital, patient)
    return {"patients": was[::-1], "vehicle": undo_arguments}


def _is_new_departure(act: Act, patient: Patient, hospital: Hospital, unit: Unit | None) -> bool:
    """Whether this entry is the patient's departure. If it is not, its author is told why (S4)."""
    if patient.received_at and not patient.departed_at and act.at <= patient.received_at:
        act.warn(
            "late_entry",
            f"{patient.hospital} has already received {patient}. The transport is recorded.",
            rule="S4",
        )
        discrepancies.settle_about(act, subjects.of_patient(patient), "place")
        return True
    if patient.hospital:
        where = "is already en route to" if patient.status == PatientStatus.EN_ROUTE else "is already at"
        news = sentence(f"{patient} {where} {patient.hospital}, and was not sent again")
        if unit and patient.vehicle and not (patient.stay and patient.stay.unit == unit):
            news += (
                f" They left in {patient.vehicle}. If {unit.spoken} took someone, check that patient's tag."
            )
        act.warn("late_entry" if subjects.moved_since(act, patient) else "already_left", news)
        act.say(news)
        return False
    if not act.sets(subjects.of_patient(patient), "place"):
        act.warn(
            "late_entry",
            f"A newer entry says where {patient} is, so this transport was not applied.",
            rule="S4",
        )
        act.say(sentence(f"{patient} left for {hospital} (late entry)"))
        return False
    if patient.status in REFUSED_OR_DECEASED:
        act.warn("not_waiting", f"The record said that {patient} {OUTCOMES[patient.status]}. Check the tag.")
    if not (patient.category or patient.alert):
        act.warn("not_triaged", sentence(f"{patient} has not been triaged"))
    return True


def _crew_is_out(act: Act, unit: Unit) -> bool:
    """Whether the unit can be shown leaving. A mistaken unit must not take a crew off the count (S1, S2)."""
    stay = stays.latest(act, unit)
    if stay is None or not stay.inside or CREW_INSIDE in (act.confirmed or ()):
        return True
    if any(rider.person == act.actor for rider in stay.crew()):
        return True
    act.warn(
        CREW_INSIDE,
        f"{stay} is shown inside or on air, so it stays on the count, and this transport is recorded with "
        "no vehicle. If its crew has left, undo this, give the crew a task outside, and send it again.",
        rule="S1",
    )
    return False


def _can_go_to(
    act: Act, unit: Unit, hospital: Hospital, departure: Departure, was: list[dict[str, Any]]
) -> bool:
    """Whether the unit can be shown going to `hospital`, since one vehicle goes to one hospital (S6).

    Any other patient that this changes is added to `was`, for the undo.
    """
    stay = stays.latest(act, unit)
    if stay is None or not stay.aboard or vehicles.has_newer_status(act, stay):
        return True
    if not stay.away:
        # It came back, so its last patients are no longer aboard, although nobody recorded their arrival.
        for patient in vehicles.aboard(stay):
            was.append(undoing.before(act, patient))
            with records.updating(act, patient):
                patient.stay, patient.trip = None, vehicles.trip_of(act, patient.vehicle, patient.departed_at)
        return True
    others = [patient for patient in vehicles.aboard(stay) if patient.hospital != hospital]
    agreed = BOUND_ELSEWHERE in (act.confirmed or ())
    if others and (not agreed or any(subjects.moved_since(act, patient) for patient in others)):
        act.warn(
            BOUND_ELSEWHERE,
            f"{stay} is taking {listed(map(str, others))} to {others[0].hospital}, so this transport is "
            "recorded with no vehicle. If they ride together, redirect one of them.",
            rule="S6",
        )
        return False
    for patient in others:
        was.append(undoing.before(act, patient))
        destinations.change_destination(act, patient, hospital, departure.eta_minutes)
    return True
