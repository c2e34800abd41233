from datetime import datetime

from django.db.models import TextChoices

from agencies.shapes import Shape
from incidents.entities import Entity


class PhotoLabel(TextChoices):
    ECG = "ecg", "ECG"
    INJURY = "injury"
    SCENE = "scene"
    MEDICATIONS = "medications"
    OTHER = "other"


class PhotoEntity(Entity):
    """What the log keeps of a photo. It says nothing of what the photo shows (H9)."""

    KIND = "photo"

    patient: str
    sha256: str
    thumbnail_sha256: str


class PatientPhoto(Shape):
    """One of a patient's `photos`, which only those who may know the patient's name are sent (H9)."""

    id: int
    label: PhotoLabel
    width: int
    height: int
    by: str
    at: datetime
