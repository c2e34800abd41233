"""Counts a patient once across an event's scenes: by moving them, or by asking about a shared tag (S6)."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import Annotated

from pydantic import Field

from agencies.errors import BadInput, Refusal
from agencies.inputs import Name
from agencies.terms import listed
from incidents import discrepancies, late, who
from incidents.act import Act, acting_beside
from incidents.declarations import action, undoer
from incidents.fields import Fields
from incidents.models import Incident
from incidents.rules.radio import sentence
from patients import capacity, records, subjects
from patients.actions import merging
from patients.actions.scenes import OnAnotherScene
from patients.models import DifferentPatients, Patient
from patients.scenes import linking, moving, totals
from patients.statuses import PatientStatus

CHECKERS = who.recorders("say whether two records are one person") | who.ems_voice("say that")


class Transfer(OnAnotherScene):
    tag: Name


@contextmanager
def _other_scene(act: Act, fields: OnAnotherScene) -> Iterator[Act]:
    if fields.other not in linking.other_scene_ids(act.incident):
        raise BadInput(
            "not_a_scene", "That is not another scene of this event. Ask dispatch to link the two."
        )
    with acting_beside(act, fields.other) as other:
        yield other


@action(
    "patient.change_scene",
    Transfer,
    who=who.still_assigned(),
    behalf="named",
    offline=False,
    late=late.ADDS,
    priority="routine",
    undo=None,
    after_close=True,
)
def change_scene(act: Act, fields: Transfer) -> None:
    """Moves a waiting patient to another scene of the event, with their history, details and photos."""
    with _other_scene(act, fields) as other:
        if gone := moving.trace(act.incident.pk, fields.tag):
            detail = f"{gone.patient} has already moved to {gone.patient.incident.label}"
            raise Refusal("already_moved", sentence(detail), rule="S6")
        _move(act, other, records.existing(act.incident, fields.tag))


@action(
    "patient.bring_back",
    Transfer,
    who=who.still_assigned(),
    behalf="named",
    offline=False,
    late=late.ADDS,
    priority="routine",
    undo=None,
)
def bring_back(act: Act, fields: Transfer) -> None:
    """Returns a patient who was moved from this scene, and is still waiting at the other."""
    with _other_scene(act, fields) as other:
        gone = moving.trace(act.incident.pk, fields.tag)
        if gone is None or gone.patient.incident_id != fields.other:
            detail = f"Tag {fields.tag} has not moved from here to {other.incident.label}. Check the tag."
            raise Refusal("not_moved", detail, rule="S6")
        _move(other, act, records.existing(other.incident, gone.patient.tag))


def _move(source: Act, target: Act, patient: Patient) -> None:
    if patient.status != PatientStatus.ON_SCENE:
        detail = f"Only a waiting patient can change scenes, and {patient} is not waiting. Check the tag."
        raise Refusal("not_on_scene", detail, rule="T6")
    if target.incident.closed_at:
        raise Refusal("incident_closed", f"{target.incident.label} is closed. Ask dispatch to reopen it.")
    if subjects.moved_since(source, patient):
        detail = f"A newer entry says where {patient} is. If they have moved since, record it again."
        raise Refusal("overtaken", detail, rule="S4")
    known_as, written = str(patient), patient.tag
    moving.relocate(source, target, patient)
    target.sets(subjects.of_patient(patient), "place")
    color = patient.category or "untriaged"
    source.say(sentence(f"{known_as}, {color}, moved to {target.incident.label}"))
    target.say(sentence(f"{patient}, {color}, came from {source.incident.label}"))
    if patient.tag != written and records.own_record(target.incident, written):
        text = f"{target.incident.address} already has a tag {written}, so this patient is {patient.tag}."
        source.ask("same_tags", text, confirm="Keep them separate", rule="S6")
        advice = "Check both, and merge them if they are one person."
        discrepancies.report(target, "ems", subjects.of_patient(patient), "tag", f"{text} {advice}")


def _shared_tags(incident: Incident) -> dict[str, totals.SharedTag]:
    pairs = totals.Roster([incident.pk, *linking.other_scene_ids(incident)]).shared_tags
    return {pair.id: pair for pair in pairs if pair.seen_from(incident.pk)}


def _already_answered() -> Refusal:
    return Refusal("already_answered", "Those records are no longer in question. Someone may have answered.")


class Pairs(Fields):
    ids: Annotated[list[Name], Field(min_length=1, max_length=500, description="From `shared_tags`.")]


@action(
    "scene.different_patients",
    Pairs,
    who=CHECKERS,
    behalf="named",
    offline=False,
    late=late.ADDS,
    priority="routine",
    undo="different_patients",
    after_close=True,
)
def different_patients(act: Act, fields: Pairs) -> None:
    """Records that the two records which share each of these tags are two people."""
    linking.locked_group_of(act.incident)  # The other scene may be answering too.
    pairs = [pair for key, pair in _shared_tags(act.incident).items() if key in fields.ids]
    if not pairs:
        raise _already_answered()
    answers = DifferentPatients.objects.bulk_create(
        DifferentPatients(first_id=pair.first["pk"], second_id=pair.second["pk"]) for pair in pairs
    )
    act.touched.add(DifferentPatients)
    act.undoable(answers=[answer.pk for answer in answers])
    tags = listed(dict.fromkeys(pair.tag for pair in pairs))
    act.say(f"Checked with the other scene. These tags are on different people: {tags}.")


@undoer("different_patients")
def ask_again(act: Act, answers: list[int]) -> None:
    DifferentPatients.objects.filter(pk__in=answers).delete()
    act.touched.add(DifferentPatients)


class Pair(OnAnotherScene):
    id: Annotated[Name, Field(description="From `shared_tags`.")]


@action(
    "scene.same_patient",
    Pair,
    who=CHECKERS,
    behalf="named",
    offline=False,
    late=late.ADDS,
    priority="routine",
    undo=None,
    after_close=True,
)
def same_patient(act: Act, fields: Pair) -> None:
    """Makes one patient of two records that share a tag. `patient.unmerge` separates them again."""
    with _other_scene(act, fields) as other:
        pair = _shared_tags(act.incident).get(fields.id)
        if pair is None or not pair.seen_from(fields.other):
            raise _already_answered()
        both = Patient.objects.filter(pk__in=(pair.first["pk"], pair.second["pk"])).order_by("pk")
        stray, kept = sorted(both, key=_claim)
        source, home = (other, act) if kept.incident_id == act.incident.pk else (act, other)
        _ask_if_seen_after_leaving(source, stray, kept)
        source.say(sentence(f"{stray} is the same person as at {home.incident.label}, and is counted there"))
        home.say(sentence(f"{kept} is the same person as at {source.incident.label}"))
        moving.relocate(source, home, stray)
        if stray.hospital and stray.received_at and kept.status != PatientStatus.RECEIVED:
            with records.updating(home, kept):  # An arrival outranks any record of a departure (H6).
                kept.walk_in = kept.status != PatientStatus.EN_ROUTE
                kept.send_to(stray.hospital)
                kept.receive(stray.received_at)
        merging.merge(home, merging.Merge(tag=stray.tag, into=kept.tag))
        capacity.refresh_all(source)


def _last_seen(patient: Patient) -> datetime:
    return max((made.at for made in patient.history()), default=patient.found_at)


def _claim(patient: Patient) -> tuple[bool, bool, int, datetime]:
    """The scene that sent a patient to a hospital keeps them, and otherwise the one that saw them last."""
    further_along = merging.PRECEDENCE.index(patient.status)
    return patient.departed_at is not None, not patient.walk_in, further_along, _last_seen(patient)


def _ask_if_seen_after_leaving(source: Act, stray: Patient, kept: Patient) -> None:
    """A patient who is waiting must not vanish into the record of one who had already gone (S6)."""
    for waiting, gone in ((stray, kept), (kept, stray)):
        left_at = gone.departed_at or gone.received_at
        if waiting.status == PatientStatus.ON_SCENE and left_at and _last_seen(waiting) > left_at:
            detail = (
                f"{waiting} was triaged at {waiting.incident.address} after the other record had left for "
                f"{gone.hospital}. As one patient, they come off the waiting list"
            )
            source.ask("seen_after_leaving", sentence(detail), confirm="They are one person", rule="S6")
