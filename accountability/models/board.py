"""What command adds to the board: places, and the alarm level."""

from django.db import models

from accountability.entities import AlarmEntity, PlaceEntity
from incidents.models import Incident, Shown


class Place(Shown):
    """A place that command added to those in the profile."""

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="places")
    name = models.CharField(max_length=120)
    area = models.CharField(max_length=120)
    side = models.CharField(max_length=10)
    kind = models.CharField(max_length=20, blank=True, default="")

    def entity(self) -> PlaceEntity:
        return self.shaped(PlaceEntity, kind=self.kind or None)


class Alarm(Shown):
    """The highest alarm that has been struck."""

    incident = models.OneToOneField(Incident, models.CASCADE, related_name="+")
    level = models.PositiveSmallIntegerField(default=0)
    struck_at = models.DateTimeField()
    # The levels whose run cards have been sent, so that striking one again sends nobody.
    sent = models.JSONField(default=list)

    def entity(self) -> AlarmEntity:
        return self.shaped(AlarmEntity, id="alarm")
