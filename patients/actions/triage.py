"""Records a patient's first triage, and each one after it."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from agencies.errors import BadInput
from agencies.inputs import Flag, Name, invalid
from incidents import who
from incidents.act import Act
from incidents.declarations import action
from incidents.rules.radio import sentence
from patients import details, protocols, records, subjects, tags, triage_conflicts, undoing
from patients.details import Details
from patients.models import LIVING, Patient
from patients.statuses import REFUSED_OR_DECEASED, PatientStatus, TriageMethod


class TagAndDetails(Details):
    tag: Name | None = None
    untagged: Flag = False

    @model_validator(mode="after")
    def _tagged_or_not(self) -> Self:
        if (self.tag is None) != self.untagged:
            raise invalid(
                "Enter the tag number or mark the patient as untagged, but not both.", "tag", "untagged"
            )
        return self


class Triage(TagAndDetails):
    category: protocols.Category | None = None
    protocol: protocols.ProtocolName | None = None
    findings: protocols.Findings | None = None
    area: Annotated[Name | None, Field(description="Where they are, such as a collection point.")] = None

    @model_validator(mode="after")
    def _color_or_findings(self) -> Self:
        if (self.protocol is None) != (self.findings is None) or not (self.category or self.protocol):
            raise invalid(
                "Choose a triage color, or give a triage protocol with its findings.",
                "category",
                "protocol",
                "findings",
            )
        return self


@action(
    "patient.triage",
    Triage,
    who=who.anyone(who.CREWS),
    behalf="named",
    offline=True,
    late=subjects.EACH_PATIENT,
    priority="life_safety",
    undo="triage",
    after_close=True,
)
def triage(act: Act, fields: Triage) -> None:
    """Records a triage. A tag that is already known is triaged again, and never becomes a second patient."""
    category = _resolve_category(act, fields)
    patient = records.find_or_create(act, fields.tag)
    findings = fields.findings.model_dump(exclude_none=True) if fields.findings else {}
    method = TriageMethod(fields.protocol) if fields.protocol else TriageMethod.DIRECT
    was, former = undoing.before(act, patient), patient.category
    with records.updating(act, patient):
        made = records.assess(act, patient, category, method, findings)
        act.undoable(assessment=made.pk, was=was)
        act.say(
            sentence(
                f"{patient} triaged {category}" if category else f"{patient} seen, with no triage color yet"
            )
        )
        if fields.tag and tags.key(fields.tag) != patient.tag_key:
            act.warn(
                "merged",
                f"Tag {fields.tag} was merged into {patient}, so the triage is recorded there.",
                rule="T5",
            )
        details.record_without_asking(act, patient, fields.private())
        if category and patient.category != category:
            act.warn(
                "late_entry", f"There is a newer triage, so {patient} stays {patient.category}.", rule="T4"
            )
        if category in LIVING and patient.status in REFUSED_OR_DECEASED:
            _return_to_queue(act, patient)
        if fields.area:
            _place(act, patient, fields.area)
    if category:
        act.sets(subjects.of_patient(patient), "color")
    triage_conflicts.check(act, fields, patient, category, former)


def _place(act: Act, patient: Patient, area: str) -> None:
    """Puts a waiting patient where they were triaged, unless a newer entry has moved them (S4)."""
    waiting = patient.status == PatientStatus.ON_SCENE and not subjects.moved_since(act, patient)
    if waiting and act.sets(subjects.of_patient(patient), "area") and patient.area != area:
        patient.area = area
        act.say(sentence(f"{patient} is at {area}"))


def _return_to_queue(act: Act, patient: Patient) -> None:
    """Puts a patient who is seen alive after a refusal or a death back on the waiting list (S6)."""
    outcome = "had refused care" if patient.status == PatientStatus.REFUSED else "was marked deceased"
    if subjects.moved_since(act, patient):
        act.warn(
            "late_entry",
            sentence(f"{patient} {outcome} after that triage, and is still shown that way"),
            rule="S4",
        )
        return
    patient.status = PatientStatus.ON_SCENE
    act.say(sentence(f"{patient} {outcome}, and is waiting again"))


def _resolve_category(act: Act, fields: Triage) -> str | None:
    """The color to record. Findings that give none draw a warning, and never a refusal (P2)."""
    if fields.protocol is None or fields.findings is None:
        return fields.category
    slow_is_red = act.incident.medical_rules.slow_breathing_is_red
    try:
        result = protocols.assess(fields.protocol, fields.findings, slow_breathing_is_red=slow_is_red)
    except BadInput as contradiction:
        act.warn(contradiction.code, contradiction.detail, rule=contradiction.rule)
        return fields.category
    act.warnings += result.warnings
    if result.next:
        missing = protocols.FINDING_WORDS[result.next]
        act.warn("triage_incomplete", f"These findings give no triage color yet. Check {missing}.", rule="T3")
    elif fields.category and fields.category != result.category:
        detail = f"The findings indicate {result.category}. Your choice of {fields.category} is recorded."
        act.warn("colour_differs", detail, rule="T4")
    return fields.category or result.category
