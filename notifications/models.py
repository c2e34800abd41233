import uuid
from typing import Self

from django.db import models

from agencies.constraints import one_of
from agencies.models import Agency, Contact, Hospital
from agencies.prepared import prepared
from incidents.models import Incident, Shown
from notifications.channels import CHANNELS, Channel
from notifications.entities import NoticeEntity
from notifications.statuses import ABOUT_A_PATIENT, NoticeKind, NoticeStatus


class Notice(Shown):
    """Something that one hospital or agency must hear. Its id is the same in every attempt."""

    RELATED = ("hospital", "agency")

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    incident = models.ForeignKey(Incident, models.CASCADE, related_name="notices")
    hospital = models.ForeignKey(Hospital, models.PROTECT, null=True, related_name="+")
    agency = models.ForeignKey(Agency, models.PROTECT, null=True, related_name="+")
    kind = models.CharField(max_length=12, choices=NoticeKind)
    # The id of the patient, message, aid request or stay that `kind` implies, or the incident's for an MCI
    # alert. It is no foreign key, because those tables belong to packages that import this one.
    about_id = models.PositiveBigIntegerField()
    # A newer notice about the same thing has taken its place.
    superseded = models.BooleanField(default=False)
    moot = models.BooleanField(default=False)  # See notifications.outdated.
    # None of these holds an identity or a clinical note (H9).
    text = models.TextField()
    # The text without whatever is true only as it is written, such as an ETA in minutes.
    lasting_text = models.TextField(blank=True)
    facts = models.JSONField(default=dict)
    drill = models.BooleanField(default=False)  # The incident's, so that showing a notice needs no join.
    # A drill's notice to someone who has not opted in is shown, and pages nobody.
    quiet = models.BooleanField(default=False)
    # Whether any contact can be given its words (S5).
    reachable = models.BooleanField(default=True)

    # The event that made it, which says whether the author of an answer had seen it (S3).
    seq = models.PositiveIntegerField(default=0)
    status = models.CharField(max_length=12, choices=NoticeStatus, default=NoticeStatus.PENDING)
    created_at = models.DateTimeField()
    # How many of the recipient's contacts have been brought in, and when the next one will be.
    escalation_level = models.PositiveSmallIntegerField(default=1, db_column="rung")
    escalate_at = models.DateTimeField(null=True)
    attempts = models.JSONField(default=list)
    displayed_at = models.DateTimeField(null=True)  # When a screen at the hospital said that it showed it.
    acknowledged_at = models.DateTimeField(null=True)
    acknowledged_by = models.CharField(max_length=150, blank=True)

    class Meta:
        indexes = [
            models.Index(fields=["incident", "about_id"]),
            models.Index(fields=["incident", "status"]),
            models.Index(fields=["hospital", "about_id"]),  # A patient may move to another incident.
        ]
        constraints = [one_of("kind", NoticeKind), one_of("status", NoticeStatus)]

    @property
    def recipient(self) -> Hospital | Agency:
        recipient = self.hospital or self.agency
        assert recipient is not None
        return recipient

    @property
    def wants_answer(self) -> bool:
        return self.escalate_at is not None or self.status == NoticeStatus.UNANSWERED

    @property
    def is_outstanding(self) -> bool:
        return not self.superseded and self.status != NoticeStatus.ACKNOWLEDGED

    @property
    def words_withheld(self) -> bool:
        """Whether email, SMS and the answer page leave its words out. People type names in messages (H9)."""
        return self.kind == NoticeKind.MESSAGE

    @property
    def heading(self) -> str:
        """A medical call's address is usually the patient's home, so email and its link omit it (H9)."""
        if self.hospital and self.incident.type == "medical":
            return f"Medical call (#{self.incident.number})"
        return str(self.incident)

    def can_be_read(self) -> bool:
        """Whether any contact can be given the notice's words (S5)."""
        return any(CHANNELS[one.kind].carries_messages or not self.words_withheld for one in self.contacts())

    def contacts(self) -> list[Contact]:
        """The recipient's contacts that can take this kind of notice, in the order that they are tried."""
        contacts = [] if self.quiet else _contacts(self.hospital_id or 0, self.agency_id or 0)
        return [one for one in contacts if one.kind in CHANNELS and self._goes_by(CHANNELS[one.kind])]

    def _goes_by(self, channel: Channel) -> bool:
        if self.kind == NoticeKind.FOLLOW_UP:
            return not channel.read_by_people
        return self.kind in ABOUT_A_PATIENT or not channel.only_patients

    def contact_at(self, level: int) -> Contact | None:
        """The contact at an escalation level, which counts from 1."""
        return next(iter(self.contacts()[level - 1 : level]), None)

    def with_drill_prefix(self, text: str) -> str:
        """Puts DRILL in front of whatever a drill sends or shows (H9)."""
        return f"DRILL: {text}" if self.drill else text

    def call_prompt(self) -> str:
        """Tells command to call the recipient, and why."""
        phone = self.hospital.phone if self.hospital else ""
        call = f"Call {phone or 'them'}"
        if self.status == NoticeStatus.UNANSWERED:
            return f"{self.recipient} has not answered. {call}."
        if self.words_withheld:
            return f"{self.recipient} can read your message only by signing in. {call} and read it to them."
        return f"{self.recipient} cannot be paged, and may not have seen this. {call}."

    def outstanding(self) -> models.QuerySet[Self]:
        """Everything that this notice's recipient has yet to acknowledge."""
        current = self.to_same_recipient().filter(superseded=False).exclude(kind=NoticeKind.FOLLOW_UP)
        return current.exclude(status=NoticeStatus.ACKNOWLEDGED)

    def to_same_recipient(self) -> models.QuerySet[Self]:
        return (
            self.on(self.incident).filter(hospital=self.hospital, agency=self.agency).order_by("created_at")
        )

    @property
    def kinds_on_topic(self) -> tuple[str, ...]:
        """The kinds that replace one another. An inbound patient and their cancellation are one topic."""
        return ABOUT_A_PATIENT if self.kind in ABOUT_A_PATIENT else (self.kind,)

    def on_same_topic(self) -> models.QuerySet[Self]:
        return self.to_same_recipient().filter(kind__in=self.kinds_on_topic, about_id=self.about_id)

    def predecessors(self) -> list["Notice"]:
        """The older notices on this topic that nobody has acknowledged."""
        return [
            older
            for older in _unacknowledged(self.incident_id, self.about_id, *self.kinds_on_topic)
            if older != self and older.recipient == self.recipient and older.created_at <= self.created_at
        ]

    def outdated(self) -> bool:
        """Whether a newer notice has replaced it. An acknowledged one is never marked `superseded`."""
        if self.superseded or self.status != NoticeStatus.ACKNOWLEDGED:
            return self.superseded
        return self.on_same_topic().filter(created_at__gt=self.created_at).exists()

    def entity(self) -> NoticeEntity:
        return self.shaped(
            NoticeEntity,
            id=str(self.id),
            hospital=self.hospital.code if self.hospital else None,
            agency=self.agency.code if self.agency else None,
            recipient=self.recipient.name,
            text=self.with_drill_prefix(self.text),
            summary=self.with_drill_prefix(self.facts["summary"]) if "summary" in self.facts else None,
            message=self.about_id if self.kind == NoticeKind.MESSAGE else None,
            patient=self.about_id if self.kind in (*ABOUT_A_PATIENT, NoticeKind.FOLLOW_UP) else None,
            alert=next((about.get("alert") for about in self.facts.get("patients", ())), None),
            phone=self.hospital.phone if self.hospital else "",
        )


@prepared
def _unacknowledged(incident_id: int, about_id: int, *kinds: str) -> models.QuerySet[Notice]:
    return (
        Notice.on(incident_id)
        .filter(kind__in=kinds, about_id=about_id)
        .exclude(status=NoticeStatus.ACKNOWLEDGED)
        .order_by("created_at")
    )


@prepared
def _contacts(hospital_id: int, agency_id: int) -> models.QuerySet[Contact]:
    return Contact.objects.filter(models.Q(hospital=hospital_id) | models.Q(agency=agency_id), team="")


class LastText(models.Model):
    """When a contact was last emailed or texted about an incident."""

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="+")
    contact = models.ForeignKey(Contact, models.CASCADE, related_name="+")
    at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint("incident", "contact", name="one_last_text")]
