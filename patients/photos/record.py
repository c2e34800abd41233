"""Puts a photo on a patient's record, and takes it off again."""

from agencies.errors import Refusal
from incidents import jobs, late
from incidents.act import Act
from incidents.declarations import action
from incidents.fields import OnId
from incidents.models import Job
from incidents.stamps import Retiming
from patients.models import Patient, Photo
from patients.photos import access, files, limits


def require_room(patient: Patient) -> None:
    if Photo.objects.filter(patient=patient).count() >= limits.MOST_FOR_A_PATIENT:
        detail = (
            f"A patient can have {limits.MOST_FOR_A_PATIENT} photos, and {patient} has. Remove one first."
        )
        raise Refusal("too_many_photos", detail)


def add(act: Act, photo: Photo) -> None:
    require_room(photo.patient)
    act.save(photo)
    _announce(act, photo.patient, "added")


@action(
    "photo.remove",
    OnId,
    who=access.MEDICAL_SIDE,
    behalf="named",
    offline=False,
    late=late.ADDS,
    priority="routine",
    undo=None,
    after_close=True,
)
def remove(act: Act, fields: OnId) -> None:
    """Deletes a photo for good, as when it is of the wrong patient."""
    photo = act.find(Photo, fields.id)
    erase(act, photo)
    _announce(act, photo.patient, "removed and deleted")


def erase(act: Act, photo: Photo) -> None:
    """A job deletes the files, so that they outlast a rollback and do not outlast a crash."""
    act.delete(photo)
    act.enqueue("photo.delete_files", name=photo.name)


@jobs.job("photo.delete_files")
def delete_files(job: Job) -> None:
    files.delete(job.arguments["name"])
    with jobs.finishing(job):
        pass


def follow_times(act: Act, retiming: Retiming) -> None:
    for row in retiming.moved:
        if isinstance(row, Photo):
            _show(act, row.patient)


def _announce(act: Act, patient: Patient, happened: str) -> None:
    shown = _show(act, patient)
    act.say(f"A photo of {shown} was {happened}.", to=shown.hospital)


def _show(act: Act, patient: Patient) -> Patient:
    """Puts in the event the record whose `photos` have changed, and gives it."""
    act.show(patient)  # An undo then leaves alone the triage that made them, as it does after any detail.
    return act.show(patient.merged_into or patient)
