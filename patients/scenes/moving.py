"""Takes a patient's record from one scene to another. It is one row, so it is never in two queues (S6)."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db.models import QuerySet

from agencies.prepared import first, prepared
from incidents import discrepancies, merges
from incidents.act import Act, acting
from incidents.fields import Fields
from incidents.models import Fact, Incident
from patients import capacity, notices, records, subjects, tags, vehicles
from patients.models import Identity, Patient, Photo, Relocation


def relocate(source: Act, target: Act, patient: Patient) -> Patient:
    """Moves the record, its merged duplicates and its photos. A tag that is taken there is marked."""
    notices.withdraw(source, patient)
    left_stay, left_hospital = patient.stay_id, patient.hospital
    moving = [patient, *Patient.on(source.incident).filter(merged_into=patient)]
    photos = list(Photo.on(source.incident).filter(patient__in=moving))
    rows: list[Patient | Photo] = [*moving, *photos]
    for row in rows:
        source.withdraw(row.change())
        row.incident = target.incident
    source.touched |= {Patient, Photo}
    for record in moving:
        _carry_facts(source, target, record)
        _leave_trace(source, record)
        _give_tag(source, target, record)
        record.area, record.stay, record.trip = "", None, None  # Each belongs to the scene that they left.
    for row in rows:
        target.save(row)
    # An undo's record of a name is filed under a `seq`, which means something else in the other log.
    Identity.objects.filter(patient__in=moving).update(before={})
    if left_stay:
        vehicles.refresh_aboard(source, left_stay)
    if left_hospital:
        capacity.add_to_incident(target, left_hospital)
    return patient


def _carry_facts(source: Act, target: Act, record: Patient) -> None:
    """A late entry is still judged against what came before the move (S4), and a doubt stays an alarm."""
    about = subjects.of_patient(record)
    old, new = (f"{act.incident.pk}/{about.key}" for act in (source, target))
    Fact.objects.filter(subject=old).update(subject=new, incident=target.incident, seq=target.seq)
    for doubt in discrepancies.unsettled(source.incident.pk):
        if doubt.subject == about.key:
            discrepancies.settle(source, doubt)
            discrepancies.report(target, "ems", about, doubt.fact, doubt.text)


def _leave_trace(source: Act, record: Patient) -> None:
    Relocation.objects.update_or_create(
        incident=source.incident,
        tag_key=record.tag_key,
        defaults={"patient": record, "tag": record.tag, "at": source.now, "seq": source.seq},
    )


def _give_tag(source: Act, target: Act, record: Patient) -> None:
    """Someone who comes back gets the tag that they had here."""
    earlier = Relocation.objects.filter(incident=target.incident, patient=record)
    tag = earlier.values_list("tag", flat=True).first() or record.tag
    earlier.delete()
    mark, attempt, free = source.incident.number, 1, tag
    while records.own_record(target.incident, free):
        free = merges.marked(tag, mark if attempt == 1 else f"{mark}, {attempt}")
        attempt += 1
    record.tag, record.tag_key = free, tags.key(free)


def trace(incident_id: int, tag: str) -> Relocation | None:
    """Where the patient who had this tag at this scene went, unless it has another with that tag now."""
    relocation = first(_relocations(incident_id, tags.key(tag)))
    in_use = relocation and Patient.objects.filter(incident=incident_id, tag_key=relocation.tag_key).exists()
    return None if in_use else relocation


@prepared
def _relocations(incident_id: int, tag_key: str) -> QuerySet[Relocation]:
    return Relocation.objects.filter(incident=incident_id, tag_key=tag_key).select_related("patient")


def follow_patients(act: Act, incident_id: int, fields: Fields) -> list[tuple[int | None, dict[str, Any]]]:
    """Splits an entry among the scenes that its patients have moved to. See `hooks.moved`."""
    given = fields.given() if act.name.startswith("patient.") else {}
    named: list[str] = given.get("tags") or [given.get("tag", "")]
    if not all(named) or "into" in given:
        return []
    by_scene: dict[int | None, list[str]] = {}
    for tag in named:
        relocation = trace(incident_id, tag)
        if relocation and not _seen_here_again(act, fields, relocation):
            by_scene.setdefault(relocation.patient.incident_id, []).append(relocation.patient.tag)
        else:
            by_scene.setdefault(None, []).append(tag)
    if not any(by_scene):
        return []
    return [(scene, {"tags": now} if "tags" in given else {"tag": now[0]}) for scene, now in by_scene.items()]


def _seen_here_again(act: Act, fields: Fields, relocation: Relocation) -> bool:
    """A triage since the move is of someone who is at this scene, and so must be in its queue (S6)."""
    knew = fields.seen is None or fields.seen >= relocation.seq
    return act.name == "patient.triage" and act.at > relocation.at and knew


def scenes_ever_at(patient: Patient) -> set[int]:
    """The incidents whose entries reach this patient."""
    left = Incident.objects.filter(pk__in=Relocation.objects.filter(patient=patient).values("incident"))
    return {patient.incident_id, *(incident.survivor().pk for incident in left)}


def moved_from(incident: Incident, patient_id: str | None, tag: str | None) -> Patient | None:
    """The patient whom this id or tag meant at this scene, if they have moved to another."""
    if patient_id:
        left = Relocation.objects.filter(incident=incident).select_related("patient")
        return next((one.patient for one in left if str(one.patient_id) == patient_id), None)
    relocation = trace(incident.pk, tag) if tag else None
    return relocation.patient if relocation else None


@contextmanager
def acting_on_patient(patient_id: int, name: str) -> Iterator[Act]:
    """Like `acting`, on the incident that the patient is at once its lock is held."""
    patient = Patient.objects.filter(pk=patient_id)
    while True:
        with acting(patient.get().incident_id, name) as act:
            if patient.get().incident_id == act.incident.pk:
                yield act
                return
