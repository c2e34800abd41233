"""Vitals and key facts. They are kept beside the log, which says only that they were recorded (H9)."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from agencies.errors import BadInput
from agencies.inputs import Line, Name, invalid
from agencies.terms import listed
from incidents import late, who
from incidents.act import Act
from incidents.declarations import action
from patients import identity, records, subjects
from patients.actions.updates import OnPatient
from patients.alerts import key_facts, vitals

Reading = Annotated[int, Field(strict=True, ge=0, le=9999)]


class VitalsSet(OnPatient):
    systolic: Reading | None = None
    diastolic: Reading | None = None
    pulse: Reading | None = None
    respirations: Reading | None = None
    spo2: Reading | None = None
    gcs: Reading | None = None
    glucose: Reading | None = None
    etco2: Reading | None = None
    temperature: Annotated[float, Field(strict=True, ge=0, le=9999, description="In °F.")] | None = None

    def readings(self) -> dict[str, float]:
        return self.model_dump(include={vital.key for vital in vitals.VITALS}, exclude_none=True)

    @model_validator(mode="after")
    def _has_a_reading(self) -> Self:
        if not self.readings():
            raise invalid("A set of vitals needs at least one reading.")
        return self


@action(
    "patient.vitals",
    VitalsSet,
    who=who.anyone(),
    behalf="named",
    offline=True,
    late=late.ADDS,
    priority="routine",
    undo=None,
    after_close=True,
)
def record_vitals(act: Act, fields: VitalsSet) -> None:
    """Adds a set of vitals, taken at the entry's time. Only a reading that is impossible is questioned."""
    patient = records.existing(act.incident, fields.tag)
    if doubts := list(vitals.impossible(fields.readings())):
        act.ask(
            "impossible_vitals", f"{' '.join(doubts)} Check the numbers.", confirm="Send them as they are"
        )
    with records.updating(act, patient):
        identity.add_entry(act, patient, "vitals", identity.stamp(act) | fields.readings())
    act.say(f"Vitals of {patient} recorded.")


class StrikeVitals(OnPatient):
    set: Annotated[Name, Field(description="The `id` of the set.")]


@action(
    "patient.strike_vitals",
    StrikeVitals,
    who=who.anyone(),
    behalf="named",
    offline=False,
    late=late.ADDS,
    priority="routine",
    undo=None,
    after_close=True,
)
def strike_vitals(act: Act, fields: StrikeVitals) -> None:
    """Takes a set of vitals that was a mistake out of the trend."""
    patient = records.existing(act.incident, fields.tag)
    if any(taken["id"] == fields.set for taken in identity.of(patient).get("vitals", ())):
        with records.updating(act, patient):
            identity.remove_entry(patient, "vitals", fields.set)
        act.say(f"A set of vitals of {patient} was struck out.")


class KeyFacts(OnPatient):
    facts: Annotated[
        dict[Name, Annotated[int, Field(strict=True)] | Line],
        Field(min_length=1, max_length=30, description="By the profile's key. Blank takes an answer back."),
    ]


@action(
    "patient.key_facts",
    KeyFacts,
    who=who.anyone(),
    behalf="named",
    offline=True,
    late=subjects.EACH_PATIENT,
    priority="routine",
    undo=None,
    after_close=True,
)
def record_key_facts(act: Act, fields: KeyFacts) -> None:
    """Answers some of the key facts that the profile lists for a patient's kind of alert."""
    patient = records.existing(act.incident, fields.tag)
    about, asked = subjects.of_patient(patient), key_facts.asked_of(act, patient)
    if unknown := [key for key in fields.facts if key not in asked]:
        detail = f'The profile has no key fact "{unknown[0]}". It has {listed(asked) or "none"}.'
        raise BadInput("invalid", detail, fields=["facts"])
    known = {answer["key"]: answer for answer in identity.of(patient).get("key_facts", ())}
    for key, given in fields.facts.items():
        answer = None if given == "" else key_facts.answer(act, asked[key], given)
        if act.sets(about, f"key fact {key}"):
            known[key] = answer
        else:
            act.warn("late_entry", "A key fact has a newer answer, which stands.", rule="S4")
    with records.updating(act, patient):
        identity.write(act, patient, {"key_facts": [known[key] for key in asked if known.get(key)]})
    act.say(f"Key facts of {patient} recorded.")
