from django.db import models

from agencies.constraints import one_of
from incidents.models import Incident, Shown
from procedure.entities import BenchmarkEntity, LandingZoneEntity, RescueEntity, SearchEntity
from procedure.rules.coordinates import degrees_and_minutes
from procedure.statuses import SearchKind


class Tick(models.Model):
    """A milestone that the log has shown, or a worksheet line that command checked off."""

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="ticks")
    # Blank where it counts for both commands.
    function = models.CharField(max_length=10, blank=True)
    key = models.CharField(max_length=130)
    at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint("incident", "function", "key", name="one_tick_per_key")]


class BenchmarkMark(Shown):
    """One of the profile's benchmarks that has been reached."""

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="benchmarks")
    key = models.CharField(max_length=40)
    at = models.DateTimeField()
    by = models.CharField(max_length=150, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint("incident", "key", name="one_mark_per_benchmark")]

    def entity(self) -> BenchmarkEntity:
        return self.shaped(BenchmarkEntity, id=self.key)


class Rescue(Shown):
    """The Rescue Division's situation, as last reported (R5)."""

    incident = models.OneToOneField(Incident, models.CASCADE, related_name="+")
    victims = models.PositiveIntegerField(null=True)
    location = models.TextField(blank=True)
    condition = models.TextField(blank=True)
    plan = models.TextField(blank=True)
    resources = models.TextField(blank=True)
    progress = models.TextField(blank=True)
    by = models.CharField(max_length=150)
    at = models.DateTimeField()

    def entity(self) -> RescueEntity:
        return self.shaped(RescueEntity, id="rescue")


class Search(Shown):
    """The widest primary or secondary search so far (R6)."""

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="searches")
    kind = models.CharField(max_length=10, choices=SearchKind)
    radius_ft = models.PositiveIntegerField(null=True)
    complete = models.BooleanField(default=False)
    by = models.CharField(max_length=150)
    at = models.DateTimeField()

    class Meta:
        constraints = [
            models.UniqueConstraint("incident", "kind", name="one_search_per_kind"),
            one_of("kind", SearchKind),
        ]

    def entity(self) -> SearchEntity:
        return self.shaped(SearchEntity, id=self.kind)


class LandingZone(Shown):
    """A helicopter request, and its landing zone's checklist (R8)."""

    RELATED = ("incident",)

    incident = models.OneToOneField(Incident, models.CASCADE, related_name="+")
    requested_by = models.CharField(max_length=150)
    ordered = models.BooleanField(default=False)
    length_ft = models.PositiveIntegerField(null=True)
    width_ft = models.PositiveIntegerField(null=True)
    slope_ok = models.BooleanField(default=False)
    obstacles = models.CharField(max_length=200, blank=True)
    wind = models.CharField(max_length=200, blank=True)
    officer = models.CharField(max_length=200, blank=True)
    channel = models.CharField(max_length=200, blank=True)
    lat = models.FloatField(null=True)
    lon = models.FloatField(null=True)

    @property
    def coordinates(self) -> str | None:
        return None if self.lat is None or self.lon is None else degrees_and_minutes(self.lat, self.lon)

    @property
    def missing(self) -> list[str]:
        """What the checklist still needs."""
        side = self.incident.rules.landing_zone_ft
        checks = {
            f"{side} x {side} ft": min(self.length_ft or 0, self.width_ft or 0) >= side,
            "slope": self.slope_ok,
            "wires and obstacles": self.obstacles,
            "wind": self.wind,
            "LZ officer": self.officer,
            "channel": self.channel,
            "coordinates": self.coordinates,
        }
        return [check for check, passed in checks.items() if not passed]

    def entity(self) -> LandingZoneEntity:
        return self.shaped(LandingZoneEntity, id="landing_zone")
