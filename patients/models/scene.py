from django.db import models

from agencies.models import Hospital
from incidents.models import Incident, Shown
from patients.models.patient import Patient
from patients.scenes.entities import RaisedAlertEntity


class SceneGroup(models.Model):
    """What users call an event: one attack or disaster, with an incident for each of its scenes."""

    name = models.CharField(max_length=120)


class Scene(models.Model):
    """An incident's place in an event. It changes only under that incident's lock."""

    incident = models.OneToOneField(Incident, models.CASCADE, primary_key=True, related_name="+")
    group = models.ForeignKey(SceneGroup, models.CASCADE, related_name="scenes")


class Relocation(models.Model):
    """What a patient leaves behind at a scene, so that an entry that is made there still reaches them."""

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="+")
    patient = models.ForeignKey(Patient, models.CASCADE, related_name="+")
    tag = models.CharField(max_length=120)
    tag_key = models.TextField()
    at = models.DateTimeField()
    seq = models.PositiveIntegerField()

    class Meta:
        constraints = [models.UniqueConstraint("incident", "tag_key", name="one_relocation_per_tag")]


class DifferentPatients(models.Model):
    """Someone has checked two records that have one tag, and they are two people (S6)."""

    first = models.ForeignKey(Patient, models.CASCADE, related_name="+")
    second = models.ForeignKey(Patient, models.CASCADE, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint("first", "second", name="one_answer_per_pair")]


class RaisedCall(models.Model):
    """Marks an incident that Muster opened for a hospital's MCI alert, with no address."""

    incident = models.OneToOneField(Incident, models.CASCADE, primary_key=True, related_name="+")


class RaisedAlert(Shown):
    """The MCI alert that one hospital raised, or added its own arrivals to."""

    RELATED = ("hospital",)

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="raised_alerts")
    hospital = models.ForeignKey(Hospital, models.PROTECT, related_name="+")
    count = models.JSONField(null=True)
    origin = models.CharField(max_length=200, blank=True)
    by = models.CharField(max_length=150)
    raised_at = models.DateTimeField()
    updated_at = models.DateTimeField()
    called_off_at = models.DateTimeField(null=True)
    dispatch_acknowledged_by = models.CharField(max_length=150, blank=True)
    ems_acknowledged_by = models.CharField(max_length=150, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint("incident", "hospital", name="one_raised_alert_per_hospital")]

    def entity(self) -> RaisedAlertEntity:
        return self.shaped(RaisedAlertEntity, hospital=self.hospital.code, hospital_name=self.hospital.name)
