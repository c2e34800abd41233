"""An entry that waits for a new commander's decision. See incidents.held_entries."""

from datetime import datetime
from typing import Any

from django.db import models

from agencies.constraints import one_of
from agencies.models import Person
from incidents.entities import Entity
from incidents.models.incident import Incident, Shown


class HeldStatus(models.TextChoices):
    WAITING = "waiting"
    APPLIED = "applied"
    DISMISSED = "dismissed"


class HeldEntryEntity(Entity):
    KIND = "held_entry"

    action: str
    fields: dict[str, Any]
    at: datetime
    author: str
    author_name: str
    text: str
    status: HeldStatus


class HeldEntry(Shown):
    RELATED = ("author",)

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="held_entries")
    action = models.CharField(max_length=40)
    fields = models.JSONField()
    at = models.DateTimeField()
    seen = models.PositiveIntegerField()
    author = models.ForeignKey(Person, models.PROTECT, related_name="+")
    text = models.TextField()
    status = models.CharField(max_length=10, choices=HeldStatus, default=HeldStatus.WAITING)

    class Meta:
        constraints = [one_of("status", HeldStatus)]

    def entity(self) -> HeldEntryEntity:
        return self.shaped(HeldEntryEntity, author=self.author.username, author_name=str(self.author))
