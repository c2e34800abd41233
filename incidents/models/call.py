"""Who called, and the running notes. Their words stay in these rows, and out of the log."""

from typing import Self

from django.db import models

from incidents.entities import CallerEntity, CallNoteEntity
from incidents.models.incident import Incident, Shown


class CallNote(Shown):
    incident = models.ForeignKey(Incident, models.CASCADE, related_name="call_notes")
    at = models.DateTimeField()
    author = models.CharField(max_length=150)
    author_name = models.CharField(max_length=150)
    text = models.TextField()  # Empty once retention has erased it.
    struck = models.BooleanField(default=False)  # It is off the boards, and its line in the log still reads.

    @classmethod
    def for_snapshot(cls, incident: Incident | int) -> models.QuerySet[Self]:
        return cls.on(incident).filter(struck=False)

    def entity(self) -> CallNoteEntity:
        return self.shaped(CallNoteEntity, text=None)


class Caller(Shown):
    incident = models.OneToOneField(Incident, models.CASCADE, related_name="+")
    name = models.CharField(max_length=200, blank=True)
    phone = models.CharField(max_length=200, blank=True)

    @property
    def in_words(self) -> str:
        return ", ".join(filter(None, (self.name, self.phone)))

    def entity(self) -> CallerEntity:
        return CallerEntity(id=str(self.pk))
