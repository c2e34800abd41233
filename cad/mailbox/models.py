from typing import NamedTuple

from django.db import models

from agencies.constraints import one_of
from agencies.models import Agency


class Security(models.TextChoices):
    TLS = "tls", "TLS"
    STARTTLS = "starttls", "STARTTLS"
    NONE = "none", "None"


class Account(NamedTuple):
    """Everything that it takes to open the folder."""

    host: str
    port: int
    security: str
    username: str
    password: str
    folder: str


class Mailbox(models.Model):
    agency = models.OneToOneField(Agency, models.CASCADE, related_name="+")
    host = models.CharField("server", max_length=253, blank=True)
    port = models.PositiveIntegerField(default=993)
    security = models.CharField("encryption", max_length=10, choices=Security, default=Security.TLS)
    username = models.CharField(max_length=200, blank=True)
    password = models.CharField(max_length=500, blank=True)
    folder = models.CharField(max_length=200, default="INBOX")

    # Who may open calls. See cad.mailbox.senders.
    senders = models.JSONField("allowed senders", default=list)
    secret_word = models.CharField(max_length=64, blank=True)
    verifier = models.CharField("verifying server", max_length=253, blank=True)

    on_since = models.DateTimeField(null=True)  # Null while it is off. Earlier mail opens no call.
    # Every message up to this one has been dealt with. It only saves work: `Mail` is what stops a repeat.
    uid_validity = models.BigIntegerField(default=0)
    last_uid = models.BigIntegerField(default=0)

    # The worker that reads it.
    leased_to = models.CharField(max_length=32, blank=True)
    leased_until = models.DateTimeField(null=True)

    checked_at = models.DateTimeField(null=True)  # When no mail was last known to be waiting.
    last_page_at = models.DateTimeField(null=True)
    problem = models.TextField(blank=True)
    outage_paged = models.BooleanField(default=False)

    class Meta:
        constraints = [one_of("security", Security)]

    @property
    def account(self) -> Account:
        return Account(*(getattr(self, name) for name in Account._fields))


class Outcome(models.TextChoices):
    TAKEN = "taken", "It was taken as a page."
    NO_SENDER = "no_sender", "It does not name exactly one sender."
    STRANGER = "stranger", "The sender was not on the allowed list."
    NEW_SENDER = "new_sender", "It reads as a dispatch page, but its sender was not on the allowed list."
    AUTOMATIC = "automatic", "It is an automatic reply, a bounce or one of Muster's own messages."
    NO_SECRET = "no_secret", "It was not sent to the address with the secret word."
    UNVERIFIED = "unverified", "Your mail server did not verify the sender."
    LATE = "late", "It was too old to page anyone for."
    FAULT = "fault", "Muster could not take it. Read it in the mailbox, and tell the server's operator."


# Each of these may be a real call that nobody heard of.
MISSED = (Outcome.NEW_SENDER, Outcome.NO_SECRET, Outcome.UNVERIFIED, Outcome.LATE, Outcome.FAULT)


class Mail(models.Model):
    """A message that has been dealt with. It commits with its call, so none is taken twice."""

    mailbox = models.ForeignKey(Mailbox, models.CASCADE, related_name="mail")
    fingerprint = models.CharField(max_length=64)
    outcome = models.CharField(max_length=12, choices=Outcome)
    received_at = models.DateTimeField()
    read_at = models.DateTimeField(db_index=True)
    # These are kept only of mail that was turned away, and only for a few days, since they may name a caller.
    sender = models.CharField(max_length=254, blank=True)
    subject = models.TextField(blank=True)
    text = models.TextField(blank=True)
    listed = models.BooleanField(default=False)
    paged = models.BooleanField(default=False)  # Whether administrators were told that it was missed.

    class Meta:
        constraints = [
            models.UniqueConstraint("mailbox", "fingerprint", name="each_message_once"),
            one_of("outcome", Outcome),
        ]
        indexes = [models.Index("mailbox", condition=models.Q(listed=True), name="listed_mail")]
