"""From the road to the bed: a new ETA, the arrival that starts the offload clock, and the crew's handover."""

from typing import Annotated

from pydantic import Field

from agencies.errors import Refusal
from agencies.inputs import Flag, Line
from incidents import late, who
from incidents.act import Act
from incidents.declarations import action
from incidents.facts import Subject
from incidents.rules.radio import sentence
from patients import destinations, notices, records, subjects, undoing
from patients.actions.transport import Minutes
from patients.actions.updates import OnPatient
from patients.alerts import calls
from patients.models import Patient
from patients.statuses import PatientStatus

ANY_HOSPITAL = who.anyone(["hospital"])


def with_hospital(act: Act, tag: str) -> Patient:
    """The patient, who must be bound for a hospital or at one. A hospital finds only its own (H9)."""
    if act.actor.role == "hospital":
        patient = records.find(act.incident, tag)
        if patient is None or patient.hospital != act.actor.hospital:
            detail = f'Nobody tagged "{tag}" is coming to you now. If they are here, record a walk-in.'
            raise Refusal("not_your_patient", detail, rule="H9")
        return patient
    patient = records.existing(act.incident, tag)
    if patient.hospital is None:
        detail = f"No transport is recorded for {patient}. Check the tag, or send them first."
        raise Refusal("not_en_route", detail, rule="T6")
    return patient


def the_patient(act: Act, fields: OnPatient) -> Subject:
    return subjects.of_patient(with_hospital(act, fields.tag))


class NewEta(OnPatient):
    eta_minutes: Minutes


@action(
    "patient.eta",
    NewEta,
    who=who.anyone(),
    behalf="named",
    offline=True,
    late=late.Newest("eta", the_patient, yields_to=["eta", "place"], asks=late.never),
    priority="routine",
    undo=None,
    after_close=True,
)
def update_eta(act: Act, fields: NewEta) -> None:
    """Changes when a patient who is en route will reach the hospital."""
    patient = with_hospital(act, fields.tag)
    if patient.status != PatientStatus.EN_ROUTE:
        raise Refusal("already_received", f"{patient.hospital} has already received {patient}.")
    with records.updating(act, patient):
        destinations.set_eta(act, patient, fields.eta_minutes)
    act.say(sentence(f"{patient} is {fields.eta_minutes:g} min from {patient.hospital}"), to=patient.hospital)


class Arrival(OnPatient):
    arrived: Annotated[Flag, Field(description="False takes back an arrival that was a mistake.")] = True


@action(
    "patient.arrive",
    Arrival,
    who=who.anyone(who.EVERYONE),
    behalf="named",
    offline=True,
    late=subjects.EACH_PATIENT,
    priority="routine",
    undo="movement",
    after_close=True,
)
def arrive(act: Act, fields: Arrival) -> None:
    """Records that a patient is at the hospital's door, which starts the offload clock."""
    patient = with_hospital(act, fields.tag)
    about, was = subjects.of_patient(patient), undoing.before(act, patient)
    newer = (act.facts.last(about, name) for name in ("destination", "arrival taken back"))
    if overtaking := [fact for fact in newer if fact and fact.at > act.at]:
        late.overtaken(act, about, overtaking)
        return
    if fields.arrived:
        # The crew and the nurse may both say so. The clock runs from the first.
        if any(at and at <= act.at for at in (patient.arrived_at, patient.received_at)):
            return
    elif patient.arrived_at is None or patient.arrived_at > act.at:
        return
    else:
        act.sets(about, "arrival taken back")
    with records.updating(act, patient):
        patient.arrived_at = act.at if fields.arrived else None
    news = "arrived at" if fields.arrived else "has not yet arrived at"
    act.say(sentence(f"{patient.carried()} {news} {patient.hospital}"), to=patient.hospital)
    notices.acknowledge_if_hospital(act, patient, fields.seen)
    act.undoable(patients=[was])


class Bed(OnPatient):
    bed: Annotated[Line, Field(max_length=120, description="Blank takes the bed back.")]


@action(
    "patient.bed",
    Bed,
    who=ANY_HOSPITAL,
    behalf="named",
    offline=False,
    late=late.Newest("bed", the_patient),
    priority="routine",
    undo=None,
    after_close=True,
)
def give_bed(act: Act, fields: Bed) -> None:
    """Tells the crew which bed to take a patient to."""
    patient = with_hospital(act, fields.tag)
    notices.acknowledge_if_hospital(act, patient, fields.seen)
    if patient.bed == fields.bed:
        return
    coming = Patient.objects.filter(hospital=patient.hospital, status=PatientStatus.EN_ROUTE)
    scope = {"incident": act.incident} if act.incident.drill else {"incident__drill": False}
    if fields.bed and coming.filter(bed__iexact=fields.bed, **scope).exclude(pk=patient.pk).exists():
        detail = f"{fields.bed} was already given to another patient who has not been offloaded."
        act.ask("bed_taken", detail, confirm="Give it to both")
    patient.bed = fields.bed
    act.save(patient)
    news = f"goes to {fields.bed}" if fields.bed else "has no bed"
    act.say(sentence(f"{patient.carried()} {news} at {patient.hospital}"), to=patient.hospital)


@action(
    "patient.hand_over",
    OnPatient,
    who=who.anyone(),
    behalf="named",
    offline=True,
    late=subjects.EACH_PATIENT,
    priority="routine",
    undo="movement",
    after_close=True,
)
def hand_over(act: Act, fields: OnPatient) -> None:
    """Records, on the crew's word, that care was transferred to the hospital. It stops the offload clock."""
    patient = with_hospital(act, fields.tag)
    about, was = subjects.of_patient(patient), undoing.before(act, patient)
    if patient.status == PatientStatus.RECEIVED:
        return
    if not act.sets(about, "place"):
        late.overtaken(act, about, [fact for fact in [act.facts.last(about, "place")] if fact])
        return
    with records.updating(act, patient):
        patient.receive(act.at)
    act.say(f"Care of {patient.carried()} was transferred to {patient.hospital}.", to=patient.hospital)
    notices.withdraw(act, patient)
    act.undoable(patients=[was], closed_call=calls.close_if_done(act))
