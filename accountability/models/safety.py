from django.db import models

from accountability.entities import ClocksEntity, EvacuationEntity, MaydayEntity, ParEntity
from accountability.models.stay import Stay
from incidents.models import Incident, Shown


class Clocks(Shown):
    """A2: the server's two clocks, and the strategy that they run under."""

    incident = models.OneToOneField(Incident, models.CASCADE, related_name="+")
    next_par_at = models.DateTimeField(null=True)
    elapsed_minutes = models.PositiveIntegerField(default=0)
    elapsed_heard = models.BooleanField(default=True)
    strategy = models.CharField(max_length=12, blank=True)

    def entity(self) -> ClocksEntity:
        return self.shaped(ClocksEntity, id="clocks")


class Par(Shown):
    """A personnel accountability report. It is one row, so calling one costs the same on any incident."""

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="pars")
    reason = models.CharField(max_length=200)
    scope = models.CharField(max_length=120, blank=True)
    for_mayday = models.BooleanField(default=False)
    status = models.CharField(max_length=10, default="open")
    started_at = models.DateTimeField()
    due_at = models.DateTimeField()
    closed_at = models.DateTimeField(null=True)
    # Lists of unit keys. `miscounts` has the last count of each outstanding unit that gave a wrong one.
    outstanding = models.JSONField(default=list)
    answered = models.JSONField(default=list)
    excused = models.JSONField(default=list)
    miscounts = models.JSONField(default=dict)

    def wait_for(self, key: str) -> None:
        """Asks a unit, even if it has answered."""
        if key not in self.outstanding:
            self.outstanding.append(key)
            self.answered = [other for other in self.answered if other != key]

    def entity(self) -> ParEntity:
        return self.shaped(ParEntity)


class Mayday(Shown):
    RELATED = ("stay__unit__agency",)

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="maydays")
    stay = models.ForeignKey(Stay, models.PROTECT, null=True, related_name="maydays")
    who = models.CharField(max_length=200)
    crew = models.JSONField(default=list)
    last_assignment = models.CharField(max_length=260, blank=True)
    location = models.TextField(blank=True)
    name = models.TextField(blank=True)
    air = models.TextField(blank=True)
    needs = models.TextField(blank=True)
    status = models.CharField(max_length=12, default="open")
    escalated = models.BooleanField(default=False)
    checked = models.JSONField(default=list)
    declared_at = models.DateTimeField()
    resolved_at = models.DateTimeField(null=True)

    def entity(self) -> MaydayEntity:
        return self.shaped(MaydayEntity, unit=self.stay.unit.key if self.stay else None)


class Evacuation(Shown):
    incident = models.ForeignKey(Incident, models.CASCADE, related_name="evacuations")
    reason = models.TextField(blank=True)
    by = models.CharField(max_length=150)
    ordered_at = models.DateTimeField()
    ended_at = models.DateTimeField(null=True)
    outstanding = models.JSONField(default=list)

    def entity(self) -> EvacuationEntity:
        return self.shaped(EvacuationEntity)
