"""A hospital reads its own report. Dispatch and EMS supervisors read each hospital's."""

from agencies.errors import Forbidden, NotFound
from agencies.models import Hospital, Person
from hospitals.access import Reader


def reads_any(person: Person) -> bool:
    if person.role == "responder":
        return Reader.of(person).supervises_all
    return person.role in ("dispatcher", "hospital")


def admit(person: Person, code: str) -> Hospital:
    reader = Reader.of(person)
    if not (reader.supervises_all or reader.hospital == code):
        detail = "Only dispatch, EMS supervisors and a hospital's own staff can read its report. Ask them."
        raise Forbidden("wrong_role", detail)
    if hospital := Hospital.objects.filter(code=code).first() if code.isprintable() else None:
        return hospital
    raise NotFound("unknown_hospital", "There is no hospital with that code. Check the directory.")
