"""Triage, and the upkeep of a patient's record on scene."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from agencies.errors import BadInput, Refusal
from agencies.inputs import Flag, Line, Name, Text
from incidents.pipeline import CREWS, Act, Fields, action, undoer
from incidents.rules.radio import sentence
from patients import protocols, records, tags
from patients.entities import Sex
from patients.models import PRIVATE_FIELDS, Assessment, Patient


class Details(Fields):
    name: Line | None = None
    age: Annotated[int, Field(strict=True, ge=0, le=130)] | None = None
    sex: Sex | None = None
    description: Line | None = None
    mechanism: Line | None = None
    injuries: Text | None = None
    signs: Text | None = None
    treatment: Text | None = None
    burns: Flag | None = None

    def private(self) -> dict[str, Any]:
        return self.model_dump(include=set(PRIVATE_FIELDS), exclude_none=True)


class Sighting(Details):
    tag: Name | None = None
    untagged: Flag = False

    @model_validator(mode="after")
    def _tagged_or_not(self) -> Self:
        if (self.tag is None) != self.untagged:
            raise ValueError("tag is required, unless untagged is true")
        return self


class Triage(Sighting):
    category: protocols.Category | None = None
    protocol: protocols.ProtocolName | None = None
    findings: protocols.Findings | None = None

    @model_validator(mode="after")
    def _colour_or_findings(self) -> Self:
        if (self.protocol is None) != (self.findings is None) or not (self.category or self.protocol):
            raise ValueError("give a category, or a protocol with its findings")
        return self


@action("patient.triage", Triage, roles=CREWS, after_close=True)
def triage(act: Act, fields: Triage) -> None:
    """Records a triage. A tag that is already known gets a second assessment, and never a second patient."""
    category = _colour(act, fields)
    patient = records.find_or_open(act, fields.tag)
    findings = fields.findings.model_dump(exclude_none=True) if fields.findings else {}
    with records.updating(act, patient):
        made = records.assess(act, patient, category, fields.protocol or "direct", findings)
        act.undo_by("triage", assessment=made.pk)
        records.describe(act, patient, fields.private())
    if category and patient.category != category:
        act.warn("late_entry", f"T4: a later triage stands, so {patient} stays {patient.category}.")
    act.say(sentence(f"{patient} triaged {category}" if category else f"{patient} seen, with no colour yet"))


@undoer("triage")
def untriage(act: Act, assessment: int) -> None:
    """Strikes the assessment. A patient who was nothing but that slip goes with it."""
    patient = Patient.on(act.incident).get(assessments=assessment)
    with records.updating(act, patient):
        Assessment.objects.filter(pk=assessment).delete()
        records.settle_colour(patient)
    records.drop_if_empty(act, patient)


def _colour(act: Act, fields: Triage) -> str | None:
    """P2: findings that give no colour draw a warning, and the patient is recorded all the same."""
    if fields.protocol is None or fields.findings is None:
        return fields.category
    slow_is_red = act.incident.medical_rules.slow_breathing_is_red
    try:
        result = protocols.assess(fields.protocol, fields.findings, slow_breathing_is_red=slow_is_red)
    except BadInput as contradiction:
        act.warn(contradiction.code, contradiction.detail)
        return fields.category
    for code, detail in result.warnings.items():
        act.warn(code, detail)
    if result.next:
        act.warn("triage_incomplete", f"T3: the findings give no colour without {result.next}.")
    elif fields.category and fields.category != result.category:
        act.warn("colour_differs", f"T4: the findings give {result.category}. Your {fields.category} stands.")
    return fields.category or result.category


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
    area: Line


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
    with records.updating(act, patient):
        patient.status, patient.moved_at, patient.vehicle = fields.outcome, act.at, ""
        patient.hospital = patient.stay = patient.departed_at = patient.eta = None
        if fields.outcome == "deceased" and patient.category != "black":
            records.assess(act, patient, "black", "direct", {})
    act.say(sentence(f"{patient} {OUTCOMES[fields.outcome]}"))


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
