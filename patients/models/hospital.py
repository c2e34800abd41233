from django.db import models

from agencies.models import Hospital
from incidents.models import Incident, Shown
from patients import geography
from patients.entities import EstimateEntity, HospitalEntity, MessageEntity


class Estimate(Shown):
    """The count in the MCI alert. It is never added to the tagged patients (H1, T6)."""

    incident = models.OneToOneField(Incident, models.CASCADE, related_name="+")
    red = models.PositiveIntegerField()
    yellow = models.PositiveIntegerField()
    green = models.PositiveIntegerField()
    by = models.CharField(max_length=150)
    at = models.DateTimeField()

    @property
    def total(self) -> int:
        return self.red + self.yellow + self.green

    def entity(self) -> EstimateEntity:
        return self.shaped(EstimateEntity, id="estimate")


class Capacity(models.Model):
    """What a hospital last reported. Real incidents share one record, and each drill has its own (H3)."""

    INCIDENT_PATH = "drill"

    hospital = models.ForeignKey(Hospital, models.CASCADE, related_name="+")
    drill = models.ForeignKey(Incident, models.CASCADE, null=True, related_name="+")
    reported = models.JSONField(null=True)
    reported_by = models.CharField(max_length=200, blank=True)
    reported_at = models.DateTimeField(null=True)
    disaster_plan = models.BooleanField(default=False)
    diversion_reason = models.TextField(blank=True)
    diversion_by = models.CharField(max_length=200, blank=True)
    diversion_until = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint("hospital", condition=models.Q(drill=None), name="one_real_capacity"),
            models.UniqueConstraint("hospital", "drill", name="one_capacity_per_drill"),
        ]


class Receiver(Shown):
    """A hospital that was told of an incident, with its availability as that incident's log last gave it."""

    RELATED = ("hospital", "incident")

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="receivers")
    hospital = models.ForeignKey(Hospital, models.PROTECT, related_name="+")
    availability = models.JSONField(default=dict, db_column="standing")

    class Meta:
        constraints = [models.UniqueConstraint("incident", "hospital", name="one_receiver_per_hospital")]

    def entity(self) -> HospitalEntity:
        hospital = self.hospital
        return HospitalEntity(
            id=hospital.code,
            name=hospital.name,
            phone=hospital.phone,
            lat=hospital.lat,
            lon=hospital.lon,
            trauma_level=hospital.trauma_level,
            burn=hospital.burn,
            helipad=hospital.helipad,
            travel_minutes=geography.travel_minutes(self.incident, hospital),
            **self.availability,
        )


class Message(Shown):
    """A message between EMS Command and a hospital."""

    RELATED = ("hospital",)

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="messages")
    hospital = models.ForeignKey(Hospital, models.PROTECT, related_name="+")
    from_hospital = models.BooleanField()
    text = models.TextField()
    by = models.CharField(max_length=150)
    at = models.DateTimeField()
    read = models.BooleanField(default=False)

    def entity(self) -> MessageEntity:
        return self.shaped(MessageEntity, hospital=self.hospital.code)
