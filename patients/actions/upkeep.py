"""A patient's record after triage: details, a place on scene, an outcome, and duplicates."""

from typing import Annotated, Literal

from pydantic import Field

from agencies.errors import Refusal
from agencies.inputs import Line, Name
from incidents.act import Act
from incidents.pipeline import Fields, action
from incidents.rules.radio import sentence
from patients import records, tags
from patients.actions.triage import Details
from patients.models import Assessment, Patient


class OnPatient(Fields):
    tag: Name


class Update(OnPatient, Details):
    pass


@action("patient.update", Update, after_close=True)
def update(act: Act, fields: Update) -> None:
    """Adds a name, an age, injuries or treatment. The log says only that they changed."""
    patient = records.existing(act.incident, fields.tag)
    with records.updating(act, patient):
        records.describe(act, patient, fields.private())
    act.say(f"Details of {patient} updated.")


class Move(OnPatient):
    area: Annotated[Line, Field(max_length=120)]


@action("patient.move", Move, after_close=True, decides=True)
def move(act: Act, fields: Move) -> None:
    """Moves a patient to a treatment area on scene."""
    patient = records.existing(act.incident, fields.tag)
    if patient.status != "on_scene":
        raise Refusal("not_on_scene", sentence(f"{patient} is no longer on scene"))
    patient.area = fields.area
    act.save(patient)
    act.say(sentence(f"{patient} moved to {fields.area or 'no treatment area'}"))


class Disposition(OnPatient):
    outcome: Literal["refused", "deceased", "on_scene"]


OUTCOMES = {"refused": "refused care", "deceased": "is deceased", "on_scene": "is on scene"}


@action("patient.disposition", Disposition, after_close=True, decides=True)
def dispose(act: Act, fields: Disposition) -> None:
    """Records a refusal of care or a death. `on_scene` takes either back, or cancels a transport."""
    patient = records.existing(act.incident, fields.tag)
    if patient.status == "received":
        raise Refusal("already_received", f"{patient.hospital} has received {patient}.")
    carrier = patient.stay
    with records.updating(act, patient):
        patient.status, patient.moved_at, patient.vehicle = fields.outcome, act.at, ""
        patient.hospital = patient.stay = patient.departed_at = patient.eta = None
        if fields.outcome != "deceased":
            patient.assessments.filter(method="deceased").delete()
            records.settle_colour(patient)
        elif patient.category != "black":
            records.assess(act, patient, "black", "deceased", {})
    act.say(sentence(f"{patient} {OUTCOMES[fields.outcome]}"))
    if carrier and carrier.away and not carrier.patients.filter(status="en_route").exists():
        act.warn("unit_away", f"{carrier} is still shown as away. If it is here, tap Back on scene.")


class Merge(OnPatient):
    into: Name


PROGRESS = ("on_scene", "refused", "deceased", "en_route", "received")


@action("patient.merge", Merge, after_close=True, decides=True)
def merge(act: Act, fields: Merge) -> None:
    """Makes one patient of two records. The one that has got further survives, and both tags lead to it."""
    pair = [records.existing(act.incident, tag) for tag in (fields.into, fields.tag)]
    survivor, duplicate = sorted(pair, key=lambda patient: -PROGRESS.index(patient.status))
    if survivor == duplicate:
        raise Refusal("same_patient", "Those two tags are already one patient.")
    if duplicate.status == "received" and duplicate.hospital != survivor.hospital:
        raise Refusal(
            "received_twice", f"{survivor.hospital} and {duplicate.hospital} each received one. Ask them."
        )
    with records.updating(act, survivor):
        for earlier in duplicate.duplicates.all():
            earlier.merged_into = survivor
            act.save(earlier)
        with records.updating(act, duplicate):
            duplicate.status_before_merge, duplicate.status = duplicate.status, "merged"
            duplicate.merged_into = survivor
            duplicate.assessments.update(patient=survivor)
        records.settle_colour(survivor)
    act.say(sentence(f"{duplicate} merged into {survivor}"))


@action("patient.unmerge", OnPatient, after_close=True, decides=True)
def unmerge(act: Act, fields: OnPatient) -> None:
    """Makes a merged record a patient again, as it was."""
    duplicate = Patient.on(act.incident).filter(tag_key=tags.key(fields.tag)).first()
    if duplicate is None or duplicate.merged_into is None:
        raise Refusal("not_merged", f'No record tagged "{fields.tag}" has been merged into another.')
    survivor = duplicate.merged_into
    with records.updating(act, survivor):
        with records.updating(act, duplicate):
            duplicate.status, duplicate.merged_into = duplicate.status_before_merge, None
            Assessment.objects.filter(origin=duplicate).update(patient=duplicate)
            records.settle_colour(duplicate)
        records.settle_colour(survivor)
    act.say(sentence(f"{duplicate} is a separate patient from {survivor} again"))
