"""Who may add a photo, and who may see one (H9)."""

from collections import defaultdict
from collections.abc import Callable, Collection
from typing import Any

from django.db.models import Q, QuerySet

from agencies.errors import NotFound
from agencies.models import Person
from agencies.prepared import prepared
from incidents import audiences, who
from patients.models import Patient, Photo
from patients.photos.entities import PatientPhoto

PrivateReader = Callable[[Collection[str]], dict[str, dict[str, Any]]]
NOT_MEDICAL = "Only the medical side can add or remove a patient's photos. Ask an EMS crew."


def is_medical_responder(person: Person) -> bool:
    return person.role == "responder" and audiences.audience_of(person).medical


MEDICAL_SIDE = who.those(
    lambda standing: is_medical_responder(standing.person),
    who.saying("not_medical", NOT_MEDICAL, "H9"),
    ["responder"],
)


def readable(person: Person, incident_id: int, photo_id: int) -> Photo:
    """The photo, if the person is sent it among its patient's `photos`. Nobody else learns that it exists."""
    incident = audiences.admit(person, incident_id).survivor()
    audience = audiences.audience_of(person)
    photo = Photo.on(incident).filter(pk=photo_id).first() if audience.medical else None
    if photo:
        hospital = (photo.patient.merged_into or photo.patient).hospital
        if audience.hospital in (None, hospital and hospital.code):
            return photo
    raise NotFound("not_found", "There is no such photo, or you may not see it. It may have been removed.")


def with_photos(read_details: PrivateReader) -> PrivateReader:
    """Adds `photos` to each patient's private fields. A duplicate's go to the record that survived."""

    def read(ids: Collection[str]) -> dict[str, dict[str, Any]]:
        found = defaultdict(dict, read_details(ids))
        rows = _photos_of_one(int(*ids)) if len(ids) == 1 else _photos(Q(pk__in=ids) | Q(merged_into__in=ids))
        for own, hospital, survivor, survivors_hospital, *values in rows:
            shown = PatientPhoto(**dict(zip(PatientPhoto.model_fields, values, strict=True)))
            private = found[str(survivor or own)]
            private["hospital"] = survivors_hospital if survivor else hospital
            private.setdefault("photos", []).append(shown.model_dump(mode="json"))
        return found

    return read


def _photos(records: Q) -> QuerySet[Photo, Any]:
    photos = Photo.objects.filter(patient__in=Patient.objects.filter(records)).order_by("at", "pk")
    return photos.values_list(
        "patient",
        "patient__hospital__code",
        "patient__merged_into",
        "patient__merged_into__hospital__code",
        *PatientPhoto.model_fields,
    )


@prepared
def _photos_of_one(patient_id: int) -> QuerySet[Photo, Any]:
    return _photos(Q(pk=patient_id) | Q(merged_into=patient_id))
