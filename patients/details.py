"""The details that an entry can give of a patient, and how they are saved."""

from typing import Annotated, Any

from pydantic import Field

from agencies.inputs import Flag, Line, Text
from incidents import late
from incidents.act import Act
from incidents.fields import Fields
from incidents.rules.radio import sentence
from patients import identity, subjects
from patients.entities import Sex
from patients.models import PRIVATE_FIELDS, Patient

NAME_DIFFERS = "name_differs"
Age = Annotated[int, Field(strict=True, ge=0, le=130)]


class Details(Fields):
    name: Line | None = None
    age: Age | None = None
    sex: Sex | None = None
    description: Line | None = None
    complaint: Line | None = None
    mechanism: Line | None = None
    injuries: Text | None = None
    signs: Text | None = None
    treatment: Text | None = None
    burns: Flag | None = None

    def private(self) -> dict[str, Any]:
        return self.model_dump(include=set(PRIVATE_FIELDS), exclude_none=True)


def record(act: Act, patient: Patient, details: dict[str, Any]) -> None:
    """Saves details, and first asks about a different name. The question gives neither name (S6, H9)."""
    if identity.replaces_name(patient, details.get("name")):
        detail = f"{sentence(f'{patient} is recorded under a different name')} That name is kept on file."
        act.ask(NAME_DIFFERS, detail, confirm="Change the name", rule="S6")
    identity.write(act, patient, details)


def record_without_asking(act: Act, patient: Patient, details: dict[str, Any]) -> None:
    """Saves details with no question. A different name is kept on file beside the recorded one (P2)."""
    unasked = act.confirmed is not None and NAME_DIFFERS not in act.confirmed
    if not (unasked and identity.replaces_name(patient, details.get("name"))):
        record(act, patient, without_outdated(act, patient, details))
        return
    stands = sentence(f"{patient} is recorded under a different name, which was not changed")
    act.warn(
        "name_kept", f"{stands} Check the tag. To change the name, open the patient's details.", rule="S6"
    )
    others = {field: value for field, value in details.items() if field != "name"}
    identity.write(act, patient, without_outdated(act, patient, others), other_name=details["name"])


def without_outdated(act: Act, patient: Patient, details: dict[str, Any]) -> dict[str, Any]:
    """Leaves out each detail that a newer entry has set, and tells the author (S4)."""
    each_field = late.EachField(lambda act, fields: subjects.of_patient(patient), private=True)
    standing = each_field.what_stands(act, Details(**details))
    return standing.given() if standing else {}
