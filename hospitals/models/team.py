import uuid
from typing import Self, get_args

from django.db import models

from agencies.constraints import one_of
from agencies.models import Hospital
from agencies.terms import Team
from hospitals.teams.entities import TEAM_NAMES, PageAnswer, PageDelivery, TeamMember, TeamPageEntity
from incidents.models import Incident, Shown
from patients.models import Patient


class TeamPage(Shown):
    """One call for a team, for one patient. It stands until the team is stood down."""

    RELATED = ("hospital",)

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="+")
    hospital = models.ForeignKey(Hospital, models.PROTECT, related_name="+")
    # It is no foreign key, because the stand-down outlives the record of a mistaken alert.
    patient_id = models.PositiveBigIntegerField()
    team = models.CharField(max_length=10)
    # A drill's page at a hospital that takes no part in drills is shown, and is sent to nobody (S8).
    quiet = models.BooleanField(default=False)
    paged_by = models.CharField(max_length=150)
    created_at = models.DateTimeField()
    last_sent_at = models.DateTimeField()
    stood_down_at = models.DateTimeField(null=True)
    stood_down_by = models.CharField(max_length=150, blank=True)

    class Meta:
        constraints = [
            one_of("team", get_args(Team)),
            models.UniqueConstraint(
                "patient_id",
                "hospital",
                "team",
                condition=models.Q(stood_down_at=None),
                name="one_page_stands",
            ),
        ]

    def __str__(self) -> str:
        return TEAM_NAMES[self.team]

    @classmethod
    def for_snapshot(cls, incident: Incident | int) -> models.QuerySet[Self]:
        return cls.on(incident).prefetch_related("members")

    def expected_patient(self) -> Patient | None:
        """The patient, under whichever record they have now, if they are still this hospital's."""
        record = Patient.objects.select_related("merged_into").filter(pk=self.patient_id).first()
        patient = record and (record.merged_into or record)
        return patient if patient and patient.hospital_id == self.hospital_id else None

    def entity(self) -> TeamPageEntity:
        return self.shaped(
            TeamPageEntity,
            hospital=self.hospital.code,
            patient=self.patient_id,
            members=[member.shown() for member in self.members.all()],
        )


class PagedContact(models.Model):
    """One of the team's contacts, as it was when it was paged."""

    INCIDENT_PATH = "page__incident"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    page = models.ForeignKey(TeamPage, models.CASCADE, related_name="members")
    order = models.PositiveSmallIntegerField()
    label = models.CharField(max_length=120)
    # Loading a directory replaces its contacts' rows, so one is found again by a hash of its address.
    address_key = models.CharField(max_length=64)
    # Counts the pages and the stand-down. A job for any but the latest has nothing left to do.
    message_number = models.PositiveSmallIntegerField(default=0)
    delivery = models.CharField(max_length=10, choices=PageDelivery, default=PageDelivery.NOT_SENT)
    failure = models.TextField(blank=True)
    answer = models.CharField(max_length=10, choices=PageAnswer, blank=True)
    answered_at = models.DateTimeField(null=True)
    recorded_by = models.CharField(max_length=150, blank=True)

    class Meta:
        ordering = ["order"]
        constraints = [
            one_of("delivery", PageDelivery),
            one_of("answer", PageAnswer, blank=True),
            models.UniqueConstraint("page", "address_key", name="one_page_per_address"),
        ]

    def __str__(self) -> str:
        return self.label

    def shown(self) -> TeamMember:
        own = {name: getattr(self, name) for name in TeamMember.model_fields}
        return TeamMember.model_validate(own | {"id": str(self.id), "answer": self.answer or None})
