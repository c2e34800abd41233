"""Maydays and evacuations."""

from django.db import models

from accountability.entities import EvacuationEntity, MaydayEntity
from accountability.models.refs import FoundByRef
from accountability.models.stay import Stay
from accountability.statuses import MaydayStatus
from agencies.constraints import one_of
from agencies.models import Person, Unit
from agencies.prepared import prepared
from incidents.models import Incident


class Mayday(FoundByRef):
    """A call from someone in trouble. It keeps their crew and assignment as they were at the call."""

    RELATED = ("unit__agency",)

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="maydays")
    stay = models.ForeignKey(Stay, models.PROTECT, null=True, related_name="maydays")
    # The unit may be known before it has a stay, and the caller before their unit.
    unit = models.ForeignKey(Unit, models.PROTECT, null=True, related_name="+")
    caller = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+")
    who = models.CharField(max_length=200)
    # Dispatch heard it on the radio, and nobody has yet said whose it is.
    anonymous = models.BooleanField(default=False)
    crew = models.JSONField(default=list)
    last_assignment = models.TextField(blank=True)
    place = models.CharField(max_length=200, blank=True, default="")
    task = models.CharField(max_length=120, blank=True, default="")
    air_since = models.DateTimeField(null=True)
    location = models.TextField(blank=True)
    name = models.TextField(blank=True)
    air = models.TextField(blank=True)
    needs = models.TextField(blank=True)
    status = models.CharField(max_length=12, choices=MaydayStatus, default=MaydayStatus.OPEN)
    acknowledged_by = models.CharField(max_length=150, blank=True)
    command_has_it = models.BooleanField(default=False)  # Dispatch may have acknowledged it instead (S5).
    escalated = models.BooleanField(default=False)
    checked = models.JSONField(default=list)
    declared_at = models.DateTimeField()
    resolved_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [one_of("status", MaydayStatus)]

    def entity(self) -> MaydayEntity:
        deployed = [{"unit": one.unit.key, "at": one.at} for one in _deployments(self.pk)]
        return self.shaped(MaydayEntity, unit=self.unit.key if self.unit else None, deployed=deployed)


class Deployment(models.Model):
    """A crew that was sent in for a mayday."""

    INCIDENT_PATH = "mayday__incident"

    mayday = models.ForeignKey(Mayday, models.CASCADE, related_name="deployments")
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+")
    at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint("mayday", "unit", name="deployed_once")]


@prepared
def _deployments(mayday_id: int) -> models.QuerySet[Deployment]:
    return Deployment.objects.filter(mayday=mayday_id).select_related("unit__agency").order_by("at", "pk")


class Evacuation(FoundByRef):
    """An order for everyone to get out, and the units that have yet to acknowledge it."""

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="evacuations")
    reason = models.TextField(blank=True)
    by = models.CharField(max_length=150)
    ordered_at = models.DateTimeField()
    ended_at = models.DateTimeField(null=True)
    waiting = models.ManyToManyField(Unit, related_name="+")

    @property
    def outstanding(self) -> list[str]:
        """The keys of the units that have yet to acknowledge it, in the order that they were asked."""
        asked = Evacuation.waiting.through.objects.filter(evacuation=self).order_by("pk")
        return ["/".join(key) for key in asked.values_list("unit__agency__code", "unit__callsign")]

    def entity(self) -> EvacuationEntity:
        return self.shaped(EvacuationEntity)
