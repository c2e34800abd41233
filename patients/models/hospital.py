from typing import get_args

from django.db import models

from agencies.constraints import one_of
from agencies.models import Hospital
from agencies.terms import Service
from incidents.models import Incident, Shown
from patients import geography
from patients.entities import EstimateEntity, HospitalEntity, MessageEntity
from patients.statuses import StatusTopic


class Estimate(Shown):
    """The count in the MCI alert. It is never added to the tagged patients (H1, T6)."""

    incident = models.OneToOneField(Incident, models.CASCADE, related_name="+")
    red = models.PositiveIntegerField()
    yellow = models.PositiveIntegerField()
    green = models.PositiveIntegerField()
    by = models.CharField(max_length=150)
    at = models.DateTimeField()
    # It adds up the arrivals at hospitals that raised the alert, because no scene has counted yet.
    from_hospitals = models.BooleanField(default=False)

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
    disaster_plan_by = models.CharField(max_length=200, blank=True)
    disaster_plan_at = models.DateTimeField(null=True)
    # Where the hospital's own log ends. A drill has none.
    log_seq = models.PositiveIntegerField(default=0)
    log_link = models.CharField(max_length=64, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint("hospital", condition=models.Q(drill=None), name="one_real_capacity"),
            models.UniqueConstraint("hospital", "drill", name="one_capacity_per_drill"),
        ]


class Diversion(models.Model):
    """The last diversion of one service. Its time may have run out (H7)."""

    INCIDENT_PATH = "capacity__drill"

    capacity = models.ForeignKey(Capacity, models.CASCADE, related_name="diversions")
    service = models.CharField(max_length=12)
    reason = models.TextField(blank=True)
    by = models.CharField(max_length=200, blank=True)
    reported_at = models.DateTimeField()
    until = models.DateTimeField()

    class Meta:
        constraints = [
            models.UniqueConstraint("capacity", "service", name="one_diversion_per_service"),
            one_of("service", get_args(Service)),
        ]


class StatusEntry(models.Model):
    """One line of a hospital's own append-only log. It holds people's names, so it outlives the directory."""

    # Stored logs depend on this list. See incidents.chain.
    HASHED = (
        "hospital_id", "seq", "topic", "part", "at", "recorded_at", "actor", "actor_name", "recorded_by_name",
        "text", "details", "applied",
    )  # fmt: skip

    hospital = models.ForeignKey(Hospital, models.PROTECT, related_name="+")
    seq = models.PositiveIntegerField()
    topic = models.CharField(max_length=15, choices=StatusTopic)
    part = models.CharField(max_length=30, blank=True)  # The service, or the name of the setting.
    at = models.DateTimeField()
    recorded_at = models.DateTimeField()
    actor = models.CharField(max_length=150, blank=True)
    actor_name = models.CharField(max_length=200, blank=True)
    recorded_by_name = models.CharField(max_length=150, blank=True)
    text = models.TextField()
    details = models.JSONField(default=dict)
    applied = models.BooleanField(default=True)  # A late entry is kept, and changes nothing (S4).
    link = models.CharField(max_length=64)

    class Meta:
        ordering = ["seq"]
        verbose_name_plural = "status entries"
        constraints = [
            models.UniqueConstraint("hospital", "seq", name="one_status_entry_per_seq"),
            one_of("topic", StatusTopic),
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
            services=hospital.offered(),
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
