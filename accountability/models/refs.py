"""Lets a device with no signal name a row before the server has given it an id."""

from typing import Self

from django.db import models

from incidents.models import Incident, Shown


class FoundByRef(Shown):
    ref = models.CharField(max_length=120, blank=True, default="")

    class Meta:
        abstract = True

    @classmethod
    def with_ref(cls, incident: Incident, ref: str | None) -> Self | None:
        return cls.on(incident).filter(ref=ref).last() if ref and not ref.isdigit() else None

    @classmethod
    def find(cls, incident: Incident, key: str) -> Self:
        return cls.with_ref(incident, key) or super().find(incident, key)
