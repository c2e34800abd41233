from django.db import models

from agencies.constraints import one_of
from agencies.models import Person
from incidents.models import Incident, Shown
from patients.models.patient import Patient
from patients.photos import files
from patients.photos.entities import PhotoEntity, PhotoLabel


class Photo(Shown):
    """A photo of a patient. Its files are in the data folder, and the log has only their hashes (H9)."""

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="+")
    patient = models.ForeignKey(Patient, models.PROTECT, related_name="+")
    name = models.CharField(max_length=32, unique=True)  # Of its files.
    label = models.CharField(max_length=12, choices=PhotoLabel)
    width = models.PositiveIntegerField()
    height = models.PositiveIntegerField()
    sha256 = models.CharField(max_length=64)
    thumbnail_sha256 = models.CharField(max_length=64)
    by = models.CharField(max_length=150)
    at = models.DateTimeField()

    class Meta:
        constraints = [one_of("label", PhotoLabel)]

    def entity(self) -> PhotoEntity:
        return self.shaped(PhotoEntity, patient=self.patient_id)


class Upload(models.Model):
    """A photo on its way in. Once it has ended, it is kept for a while to answer repeats."""

    person = models.ForeignKey(Person, models.CASCADE, related_name="+")
    key = models.CharField(max_length=64)
    patient = models.ForeignKey(Patient, models.CASCADE, related_name="+")
    name = models.CharField(max_length=32, default=files.new_name)  # Of its raw file, and then of the photo.
    label = models.CharField(max_length=12, choices=PhotoLabel, blank=True)
    size = models.PositiveIntegerField()
    at = models.DateTimeField(null=True)  # When it was taken, if its sender said.
    began_at = models.DateTimeField(auto_now_add=True)
    ended = models.BooleanField(default=False)
    photo = models.ForeignKey(Photo, models.SET_NULL, null=True, related_name="+")
    refusal = models.JSONField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint("person", "key", name="one_upload_per_key"),
            one_of("label", PhotoLabel, blank=True),
        ]
