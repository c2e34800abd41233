from django.db import models

from agencies.models import Unit
from incidents.entities import DiscrepancyEntity
from incidents.models.incident import Incident, Shown


class Discrepancy(Shown):
    """Two entries disagree about one fact, and the one that stands is the better news."""

    RELATED = ("unit__agency",)

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="discrepancies")
    function = models.CharField(max_length=10)
    subject = models.TextField()
    fact = models.CharField(max_length=40)
    # The crew whose count is in doubt. A new count is then the way to check.
    unit = models.ForeignKey(Unit, models.PROTECT, null=True, related_name="+")
    text = models.TextField()
    raised_at = models.DateTimeField()
    # Each is an event's `seq`, so that undoing that event can put this back too.
    raised_in = models.PositiveIntegerField()
    settled_in = models.PositiveIntegerField(null=True)

    def entity(self) -> DiscrepancyEntity:
        unit = self.unit.key if self.unit else None
        return self.shaped(DiscrepancyEntity, unit=unit, settled=self.settled_in is not None)
