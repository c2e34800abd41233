"""Takes a photo in chunks, so that a bad link loses only the chunk that was on its way.

The raw file's length is the offset, and a lock on that file orders the writers. So a chunk takes no lock in
the database, and any web process that shares the data folder can take the next one.
"""

import fcntl
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime, timedelta
from typing import IO, Annotated

from django.conf import settings
from django.utils import timezone
from pydantic import Field

from agencies.errors import BadInput, NotFound, Refusal, TooLarge, TooMany
from agencies.inputs import AnyMoment, Input, Name
from agencies.models import Person
from agencies.shapes import Shape
from incidents import idempotency
from incidents.act import acting_on_survivor
from incidents.models import Incident
from incidents.pipeline import backdate
from patients import merge_rules, records
from patients.models import Patient, Photo, Upload
from patients.photos import cleaning, files, limits, record
from patients.photos.entities import PhotoLabel
from patients.scenes import moving

WAIT_WHEN_OVER_LIMIT_S = 60


class NewUpload(Input):
    tag: Name
    patient: Annotated[
        Name | None, Field(description="The patient's id. It is used in place of the tag, which can change.")
    ] = None
    label: PhotoLabel
    size: Annotated[int, Field(strict=True, ge=0, description="The length of the whole file, in bytes.")]
    at: Annotated[AnyMoment | None, Field(description="When the photo was taken.")] = None


class Progress(Shape):
    offset: int = Field(description="How many bytes the server has. Send the next chunk from here.")
    done: bool = Field(description="Whether the photo has been put on the patient's record.")
    photo: int | None = Field(description="Its id, from when it is done until it is removed.")


def begin(person: Person, incident: Incident, key: str, new: NewUpload) -> Upload:
    """Starts an upload, or finds the one that this person started under this key."""
    upload = Upload.objects.filter(person=person, key=key).first()
    if upload is None:
        patient = _patient(incident, new)
        _require_allowed(person, new.size)
        record.require_room(patient)
        begun = {"patient": patient, "label": new.label, "size": new.size, "at": new.at}
        upload, _ = Upload.objects.get_or_create(person=person, key=key, defaults=begun)
    if upload.size != new.size or incident.survivor().pk not in moving.scenes_ever_at(upload.patient):
        raise Refusal("key_reused", "This key was used for a different photo. Use a new one.")
    return upload


def find(person: Person, incident: Incident, key: str) -> Upload:
    upload = Upload.objects.filter(person=person, key=key).first()
    if upload and incident.survivor().pk in moving.scenes_ever_at(upload.patient):
        return upload
    raise _unknown()


def _unknown() -> NotFound:
    return NotFound("unknown_upload", "There is no such upload, or it was abandoned. Start it again.")


def _patient(incident: Incident, new: NewUpload) -> Patient:
    """A merged duplicate's own record is used, so that the photo goes with it if the merge is undone."""
    if moved := moving.moved_from(incident, new.patient, new.tag):
        return moved
    if new.patient:
        return Patient.find(incident.survivor(), new.patient)
    tag = new.tag
    if incident.merged_into_id:
        with acting_on_survivor(incident.pk, "photo.add") as act:
            tag, incident = merge_rules.forward_tags(act, incident, {"tag": tag})["tag"], act.incident
    return records.own_record(incident, tag) or records.existing(incident, tag)


def _require_allowed(person: Person, size: int) -> None:
    if size == 0:
        raise BadInput("not_a_photo", f"This file is empty. {limits.IN_WORDS}")
    if size > limits.MOST_BYTES:
        raise TooLarge("photo_too_large", f"This file is over {limits.MOST_MEGABYTES} MB. {limits.IN_WORDS}")
    theirs = Upload.objects.filter(person=person)
    if theirs.filter(ended=False).count() >= limits.MOST_UNFINISHED:
        detail = f"You have {limits.MOST_UNFINISHED} photos half sent. Finish or discard one of those first."
        raise TooMany("too_many_uploads", detail, WAIT_WHEN_OVER_LIMIT_S)
    if theirs.filter(began_at__gt=timezone.now() - timedelta(days=1)).count() >= limits.MOST_IN_A_DAY:
        detail = (
            f"One person can send {limits.MOST_IN_A_DAY} photos in 24 hours. Ask someone else to send it."
        )
        raise TooMany("too_many_uploads", detail, WAIT_WHEN_OVER_LIMIT_S)
    if shutil.disk_usage(settings.MUSTER_DATA).free - size < limits.DISK_RESERVE_BYTES:
        raise Refusal(
            "no_room_for_photos", "The server's disk is too full for photos. Tell the administrator."
        )


def progress(upload: Upload) -> Progress:
    """How far the upload has come. One that was refused gets the same refusal again."""
    if upload.refusal:
        raise BadInput(**upload.refusal)
    if upload.ended:
        return Progress(offset=upload.size, done=True, photo=upload.photo_id)
    try:
        return Progress(offset=files.raw(upload.name).stat().st_size, done=False, photo=None)
    except FileNotFoundError:
        return Progress(offset=0, done=False, photo=None)


def append(upload: Upload, offset: int, chunk: bytes) -> None:
    """Adds whatever part of the chunk comes next. The last one makes the photo."""
    if offset + len(chunk) > upload.size:
        raise BadInput("past_the_end", f"This chunk ends past the {upload.size} bytes that the file has.")
    # If another request has the file, the sender learns the offset and tries again.
    with suppress(BlockingIOError), _locked(upload) as raw:
        if upload.ended:
            return
        if offset <= (have := raw.seek(0, os.SEEK_END)):
            raw.write(chunk[have - offset :])
            raw.flush()
            os.fsync(raw.fileno())
        if raw.tell() == upload.size:
            _finish(upload)


@contextmanager
def _locked(upload: Upload, *, wait: bool = False) -> Iterator[IO[bytes]]:
    """Holds the raw file, and reads the row afresh. The raw file goes as soon as the upload is over."""
    with files.created(files.raw(upload.name)).open("ab") as raw:
        fcntl.flock(raw, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))
        try:
            upload.refresh_from_db()
            yield raw
        except (Upload.DoesNotExist, Patient.DoesNotExist):
            raise _unknown() from None
        finally:
            if not Upload.objects.filter(pk=upload.pk, ended=False).exists():
                _delete_leftovers(upload.name)


def _delete_leftovers(name: str) -> None:
    files.raw(name).unlink(missing_ok=True)
    if not Photo.objects.filter(name=name).exists():
        files.delete(name)


def _finish(upload: Upload) -> None:
    try:
        width, height = cleaning.clean(files.raw(upload.name), upload.name)
        hashes = [files.sha256(path) for path in files.both(upload.name)]
        with moving.acting_on_patient(upload.patient_id, "photo.add") as act:
            act.person = upload.person
            backdate(act, upload.at)
            photo = Photo(
                incident=act.incident, patient=Patient.on(act.incident).get(pk=upload.patient_id),
                name=upload.name, label=upload.label, width=width, height=height, sha256=hashes[0],
                thumbnail_sha256=hashes[1], by=str(upload.person), at=act.at,
            )  # fmt: skip
            record.add(act, photo)
            _end(upload, photo=photo)
    except Refusal as refusal:
        _end(upload, refusal={"code": refusal.code, "detail": refusal.detail})


def _end(upload: Upload, *, photo: Photo | None = None, refusal: dict[str, str] | None = None) -> None:
    """The row stays to answer repeats. Its label goes, since the photo may be erased before the row is."""
    upload.ended, upload.photo, upload.refusal, upload.label = True, photo, refusal, ""
    upload.save(update_fields=["ended", "photo", "refusal", "label"])


def discard(upload: Upload) -> None:
    """Ends an unfinished upload. Its key stays spent, so that another tab cannot start it again."""
    with _locked(upload, wait=True):
        if not upload.ended:
            _end(upload, refusal={"code": "discarded", "detail": "This photo was discarded."})


def clear_abandoned(now: datetime) -> None:
    """Deletes each upload that has had no chunk for a day. Its sender can still start it again."""
    idle_since = now - limits.ABANDONED_AFTER
    for raw in files.uploads_folder().glob("*"):
        with suppress(FileNotFoundError):
            if raw.stat().st_mtime < idle_since.timestamp():
                raw.unlink()
    for upload in Upload.objects.filter(ended=False, began_at__lt=idle_since):
        if not files.raw(upload.name).exists():
            _delete_leftovers(upload.name)
            upload.delete()
    Upload.objects.filter(ended=True, began_at__lt=now - idempotency.REMEMBERED_FOR).delete()
