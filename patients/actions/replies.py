"""What a hospital and a crew write to each other about one patient. The words stay out of the log (H9)."""

from typing import Annotated, Any

from pydantic import Field

from agencies.errors import Refusal
from agencies.inputs import Words
from incidents import late, who
from incidents.act import Act
from incidents.declarations import action
from patients import identity, notices
from patients.actions.offload import ANY_HOSPITAL, the_patient, with_hospital
from patients.actions.updates import OnPatient
from patients.models import Patient
from patients.statuses import PatientStatus


class Remark(OnPatient):
    text: Annotated[Words, Field(max_length=500)]


def _remark(act: Act, patient: Patient, text: str) -> dict[str, Any]:
    return identity.stamp(act) | {
        "from_hospital": act.actor.role == "hospital",
        "hospital": patient.hospital.code if patient.hospital else None,
        "text": text,
    }


def _answered(act: Act, patient: Patient, seen: int | None) -> list[str]:
    """The other side's waiting replies that the writer had seen. Two that cross answer nothing (S3)."""
    replies = identity.of(patient).get("replies", [])
    done = {key for one in replies for key in one.get("answers", ())}
    unseen = set() if seen is None else {identity.entry_id(act, seq) for seq in range(seen + 1, act.seq)}
    theirs = [one["id"] for one in replies if one["from_hospital"] != (act.actor.role == "hospital")]
    return [key for key in theirs if key not in done and key not in unseen]


@action(
    "patient.reply",
    Remark,
    who=who.anyone(who.EVERYONE),
    behalf="named",
    offline=False,
    late=late.ADDS,
    priority="routine",
    undo=None,
    after_close=True,
)
def reply(act: Act, fields: Remark) -> None:
    """Sends a few words about a patient from the hospital to the crew, or back."""
    patient = with_hospital(act, fields.tag)
    remark = _remark(act, patient, fields.text) | {"answers": _answered(act, patient, fields.seen)}
    identity.add_entry(act, patient, "replies", remark)
    act.save(patient)
    act.say(f"{act.actor} wrote about {patient.carried()}.", to=patient.hospital)
    notices.acknowledge_if_hospital(act, patient, fields.seen)


@action(
    "patient.outcome",
    Remark,
    who=ANY_HOSPITAL,
    behalf="named",
    offline=False,
    late=late.Newest("outcome", the_patient),
    priority="routine",
    undo=None,
    after_close=True,
)
def outcome(act: Act, fields: Remark) -> None:
    """Tells the crew what became of a patient. It replaces any earlier outcome."""
    patient = with_hospital(act, fields.tag)
    if patient.status != PatientStatus.RECEIVED:
        raise Refusal("not_received", "An outcome follows the transfer of care. Send a reply instead.")
    identity.write(act, patient, {"outcome": _remark(act, patient, fields.text)})
    act.save(patient)
    act.say(f"{patient.hospital} sent the outcome for {patient.carried()}.", to=patient.hospital)
