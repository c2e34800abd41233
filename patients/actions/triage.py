"""Triage: the first record of a patient, and each later colour."""

from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from agencies.errors import BadInput
from agencies.inputs import Flag, Line, Name, Text
from incidents.act import Act
from incidents.pipeline import CREWS, Fields, action, undoer
from incidents.rules.radio import sentence
from patients import protocols, records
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
