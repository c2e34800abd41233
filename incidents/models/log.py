import json
from datetime import datetime

from django.db import models

from agencies.models import Person
from incidents.entities import TimeCorrectionEntity, rfc3339
from incidents.models.incident import Incident, Shown


class ExactTimes(json.JSONEncoder):
    """Django's own encoder drops microseconds, and a clock is matched by its exact start."""

    def default(self, o: object) -> object:
        return o.isoformat() if isinstance(o, datetime) else super().default(o)


class Event(models.Model):
    """One line of the append-only log. It holds names and not keys, so it outlives the directory."""

    ALL_HOSPITALS = "*"  # The key in `hospital_text` of the line that every hospital reads.

    incident = models.ForeignKey(Incident, models.PROTECT, related_name="events")
    seq = models.PositiveIntegerField()
    type = models.CharField(max_length=40)
    at = models.DateTimeField()
    recorded_at = models.DateTimeField()
    actor = models.CharField(max_length=150, blank=True)
    actor_name = models.CharField(max_length=150, blank=True)
    recorded_by = models.CharField(max_length=150, blank=True)
    recorded_by_name = models.CharField(max_length=150, blank=True)
    text = models.TextField()
    hospital_text = models.JSONField(default=dict)
    radio = models.JSONField(default=list)
    override = models.TextField(blank=True)
    warnings = models.JSONField(default=list)
    # How to take this event back, and which earlier one it takes back.
    undo = models.JSONField(null=True, encoder=ExactTimes)
    strikes = models.PositiveIntegerField(null=True)
    changes = models.JSONField(default=list)
    link = models.CharField(max_length=64, default="")  # See incidents.chain.

    class Meta:
        ordering = ["seq"]
        constraints = [models.UniqueConstraint("incident", "seq", name="one_event_per_seq")]

    def ids_of(self, kind: str) -> set[str]:
        """The entities of this kind that it changed."""
        return {change["id"] for change in self.changes if change["kind"] == kind}

    def new_unit_keys(self) -> dict[str, str]:
        """If it corrected a call sign, or undid that, the key that each crew went by and its new one."""
        swap = self.incident.events.get(seq=self.strikes) if self.strikes else self
        if swap.type != "unit.swap" or not swap.undo:
            return {}
        arguments = swap.undo["arguments"]
        one, other = reversed(arguments["keys"]) if self.strikes else arguments["keys"]
        traded = len(arguments["was"]) > 1
        return {one: other, other: one} if traded else {one: other}

    @property
    def routine(self) -> bool:
        """Whether it is one of Muster's own lines, which would bury what people did. A failure is not."""
        if self.type == "notice.deliver":
            notices = (change["data"] for change in self.changes if change["kind"] == "notice")
            attempts = (attempt for notice in notices for attempt in notice["attempts"])
            return all(attempt["ok"] for attempt in attempts if attempt["at"] == rfc3339(self.recorded_at))
        return not self.text or self.type in ("dispatch.acknowledge", "hospital.refresh")


class TimeCorrection(Shown):
    """When an entry really happened. The entry itself keeps the time that it was written with."""

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="time_corrections")
    seq = models.PositiveIntegerField()
    was = models.DateTimeField()
    at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint("incident", "seq", name="one_correction_per_entry")]

    def entity(self) -> TimeCorrectionEntity:
        return self.shaped(TimeCorrectionEntity, id=self.seq)


class Job(models.Model):
    """Work to be done later: the outbox. It is written with the change that causes it."""

    # Null for work that belongs to no one incident. Such a job deletes its own row when it is done.
    incident = models.ForeignKey(Incident, models.CASCADE, null=True, related_name="jobs")
    kind = models.CharField(max_length=40)
    arguments = models.JSONField(default=dict)
    # Jobs that share a lane run one at a time, oldest first.
    lane = models.CharField(max_length=60, blank=True, db_index=True)
    due_at = models.DateTimeField(db_index=True)
    leased_until = models.DateTimeField(null=True)
    claims = models.PositiveIntegerField(default=0)
    set_aside = models.BooleanField(default=False)


class Receipt(models.Model):
    """The first answer to a request that had an Idempotency-Key."""

    person = models.ForeignKey(Person, models.CASCADE, related_name="+")
    key = models.CharField(max_length=200)
    fingerprint = models.CharField(max_length=64)
    status = models.PositiveSmallIntegerField(default=0)
    body = models.JSONField(default=dict)
    created_at = models.DateTimeField(auto_now_add=True, db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint("person", "key", name="one_receipt_per_key")]


class Fact(models.Model):
    """When one fact about one subject was last set. See incidents.facts."""

    incident = models.ForeignKey(Incident, models.CASCADE, null=True, related_name="+")
    subject = models.TextField()
    name = models.CharField(max_length=40)
    at = models.DateTimeField()
    author = models.ForeignKey(Person, models.SET_NULL, null=True, related_name="+")
    by = models.CharField(max_length=150, blank=True)  # The author's name, for messages.
    seq = models.PositiveIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["subject", "name"], name="one_time_per_fact")]


class ClockReading(models.Model):
    """What the server's clock last read. It has one row. See incidents.clock_steps."""

    at = models.DateTimeField()


class Restoration(models.Model):
    """The database was replaced by a backup, so whatever a screen or a feed remembers is void."""

    at = models.DateTimeField()

    class Meta:
        db_table = "hub_restoration"

    @classmethod
    def latest(cls) -> datetime | None:
        return cls.objects.values_list("at", flat=True).last()
