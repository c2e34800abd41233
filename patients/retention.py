"""Erases identities, photos, callers and call notes after the retention period. The log never held them."""

from datetime import datetime

from django.db import connection, transaction

from agencies.terms import counted
from incidents.act import Act, acting
from incidents.models import Caller, CallNote, Incident
from patients.models import Identity, Patient, Photo
from patients.photos import record

NOTES = CallNote.objects.exclude(text="")
CALLERS = Caller.objects.exclude(name="", phone="")


def erase_identities(*, closed_before: datetime) -> None:
    identities = Identity.objects.filter(patient__incident__closed_at__lt=closed_before)
    others = (rows.filter(incident__closed_at__lt=closed_before) for rows in (Photo.objects, NOTES, CALLERS))
    incident_ids = {
        *identities.values_list("patient__incident", flat=True),
        *(incident for rows in others for incident in rows.values_list("incident", flat=True)),
    }
    for incident_id in sorted(incident_ids):
        _erase(incident_id)
    if incident_ids and connection.vendor == "sqlite" and not connection.in_atomic_block:
        connection.cursor().execute("PRAGMA wal_checkpoint(TRUNCATE)")  # Old pages linger in the WAL.


@transaction.atomic
def _erase(incident_id: int) -> None:
    with acting(incident_id, "patient.erase_identities") as act:
        touched_at = act.incident.touched_at
        changed = _erase_details(act) | _erase_photos(act)
        _erase_call(act)
        for patient in Patient.for_snapshot(act.incident):
            if patient.pk in changed:
                act.save(patient)  # So that a screen that is still open forgets them too.
    # This is not news, and must not bring an old incident back to the boards.
    Incident.objects.filter(pk=incident_id).update(touched_at=touched_at)


def _erase_details(act: Act) -> set[int]:
    """Gives the patients whose records showed them, as `_erase_photos` does."""
    identities = Identity.objects.filter(patient__incident=act.incident)
    named = {pk for pair in identities.values_list("patient", "patient__merged_into") for pk in pair}
    if erased := identities.delete()[0]:
        act.say(f"The retention period ended, so the details of {counted(erased, 'patient')} were erased.")
    return named


def _erase_photos(act: Act) -> set[int]:
    photos = list(Photo.on(act.incident).select_related("patient"))
    for photo in photos:
        record.erase(act, photo)
    if photos:
        act.say(f"Muster erased {counted(len(photos), 'photo')} at the end of the retention period.")
    return {photo.patient.merged_into_id or photo.patient_id for photo in photos}


def _erase_call(act: Act) -> None:
    """The rows stay, so that no later one takes an id that the log names."""
    notes = NOTES.filter(incident=act.incident).update(text="")
    callers = CALLERS.filter(incident=act.incident).update(name="", phone="")
    if notes or callers:
        for row in [*CallNote.for_snapshot(act.incident), *Caller.for_snapshot(act.incident)]:
            act.show(row)
        act.say("The retention period ended, so the caller and the call notes were erased.")
