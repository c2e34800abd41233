import uuid
from typing import Self

from django.db import models

from agencies.models import Agency, Contact, Hospital
from incidents.models import Incident, Shown
from notifications.entities import NoticeEntity


class Notice(Shown):
    """Something that one hospital or agency must hear. Its id is the same in every attempt."""

    RELATED = ("hospital", "agency")

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    incident = models.ForeignKey(Incident, models.CASCADE, related_name="notices")
    hospital = models.ForeignKey(Hospital, models.PROTECT, null=True, related_name="+")
    agency = models.ForeignKey(Agency, models.PROTECT, null=True, related_name="+")
    kind = models.CharField(max_length=12)
    # A newer notice on the same topic takes an older one's place.
    topic = models.CharField(max_length=60)
    superseded = models.BooleanField(default=False)
    # H9: neither of these holds an identity or a clinical note.
    text = models.TextField()
    facts = models.JSONField(default=dict)
    # A drill's notice to someone who has not opted in is shown, and pages nobody.
    quiet = models.BooleanField(default=False)

    status = models.CharField(max_length=12, default="pending")
    created_at = models.DateTimeField()
    # How many of the recipient's contacts have been brought in, and when the next one will be.
    rung = models.PositiveSmallIntegerField(default=1)
    escalate_at = models.DateTimeField(null=True)
    attempts = models.JSONField(default=list)
    acknowledged_at = models.DateTimeField(null=True)
    acknowledged_by = models.CharField(max_length=150, blank=True)

    class Meta:
        indexes = [models.Index(fields=["incident", "topic"]), models.Index(fields=["incident", "status"])]

    @property
    def recipient(self) -> Hospital | Agency:
        recipient = self.hospital or self.agency
        assert recipient is not None
        return recipient

    def contacts(self) -> list[Contact]:
        contacts = [] if self.quiet else self.recipient.contacts.all()
        about_a_patient = self.kind in ("patient", "cancellation")
        return [contact for contact in contacts if contact.kind != "hl7" or about_a_patient]

    def outstanding(self) -> models.QuerySet[Self]:
        """Everything that this notice's recipient has yet to acknowledge."""
        return self.to_same_recipient().filter(superseded=False).exclude(status="acknowledged")

    def to_same_recipient(self) -> models.QuerySet[Self]:
        return (
            self.on(self.incident).filter(hospital=self.hospital, agency=self.agency).order_by("created_at")
        )

    def predecessors(self) -> models.QuerySet[Self]:
        """The older notices on this topic that nobody has acknowledged."""
        older = self.to_same_recipient().filter(topic=self.topic, created_at__lte=self.created_at)
        return older.exclude(pk=self.pk).exclude(status="acknowledged")

    def entity(self) -> NoticeEntity:
        return self.shaped(
            NoticeEntity,
            id=str(self.id),
            hospital=self.hospital.code if self.hospital else None,
            agency=self.agency.code if self.agency else None,
            recipient=self.recipient.name,
            phone=self.hospital.phone if self.hospital else "",
        )


class LastText(models.Model):
    """When a contact was last emailed or texted about an incident."""

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="+")
    contact = models.ForeignKey(Contact, models.CASCADE, related_name="+")
    at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint("incident", "contact", name="one_last_text")]
