from typing import Self

from django.db import models

from accountability.entities import UnitEntity
from agencies.models import Person, Unit
from agencies.prepared import prepared
from incidents.models import Incident, Position, Shown

PRESENT = ("on_scene", "releasing")
COMMITTED = ("dispatched", "transporting", *PRESENT)
# `Stay.present`, for a query.
ON_SCENE = models.Q(status__in=PRESENT, away=False)
# The columns that say what a unit is doing.
ASSIGNMENT = (
    "task", "task_since", "position_id", "duty", "work_since", "air_since", "rest_since", "clock_alert",
)  # fmt: skip
MEDICAL = models.Q(unit__agency__kind="ems") | models.Q(unit__kind="ambulance")
# `Stay.function`, for a query.
FUNCTION = models.Case(models.When(MEDICAL, then=models.Value("ems")), default=models.Value("incident"))


class Stay(Shown):
    """One unit's time on one incident. A unit that comes back has a second stay."""

    RELATED = ("unit__agency",)

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="stays")
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="stays")
    label = models.CharField(max_length=200)
    latest = models.BooleanField(default=True)
    # Whether this stay keeps the unit from other incidents. A drill's never does.
    commits = models.BooleanField()
    status = models.CharField(max_length=12, default="dispatched")
    # It left with a patient and has not come back. That stays true while it is released at the hospital.
    away = models.BooleanField(default=False)
    # When it last left with a patient, or came back. An entry from before then does not move it.
    moved_at = models.DateTimeField(null=True)

    task = models.CharField(max_length=120, blank=True)
    task_since = models.DateTimeField(null=True)
    position = models.ForeignKey(Position, models.SET_NULL, null=True, related_name="stays")
    channel = models.CharField(max_length=120, blank=True)
    message = models.CharField(max_length=400, blank=True)
    aboard = models.PositiveIntegerField(default=0)
    # Those on the crew who were counted and not named. Null until anyone has been counted.
    unnamed = models.PositiveIntegerField(null=True)
    split_from = models.CharField(max_length=70, blank=True)
    earlier_stays = models.JSONField(default=list)
    may_continue = models.BooleanField(default=False)

    duty = models.CharField(max_length=12, blank=True)
    work_since = models.DateTimeField(null=True)
    air_since = models.DateTimeField(null=True)
    rest_since = models.DateTimeField(null=True)
    clock_alert = models.CharField(max_length=6, blank=True)

    dispatched_at = models.DateTimeField()
    responding_at = models.DateTimeField(null=True)
    arrived_at = models.DateTimeField(null=True)
    released_at = models.DateTimeField(null=True)
    returned_at = models.DateTimeField(null=True)
    in_service = models.BooleanField(null=True)

    release_step = models.CharField(max_length=10, blank=True)
    release_since = models.DateTimeField(null=True)
    signoffs = models.JSONField(default=list)
    stalled = models.CharField(max_length=10, blank=True)
    counted = models.PositiveIntegerField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint("unit", condition=models.Q(commits=True), name="one_incident_per_unit"),
            models.UniqueConstraint(
                "incident", "unit", condition=models.Q(latest=True), name="one_latest_stay"
            ),
        ]

    def __str__(self) -> str:
        return self.label

    @classmethod
    def on(cls, incident: Incident | int) -> models.QuerySet[Self]:
        return super().on(incident).filter(latest=True)

    @classmethod
    def for_snapshot(cls, incident: Incident | int) -> models.QuerySet[Self]:
        return cls.on(incident).prefetch_related("riders__person")

    @property
    def function(self) -> str:
        """Whose unit it is to assign, besides incident command's."""
        return "ems" if self.unit.agency.kind == "ems" or self.unit.kind == "ambulance" else "incident"

    @property
    def present(self) -> bool:
        return self.status in PRESENT and not self.away

    def crew(self) -> list["Rider"]:
        cached = "riders" in getattr(self, "_prefetched_objects_cache", ())
        return list(self.riders.all()) if cached else _crew(self.pk)

    def headcount(self, crew: list["Rider"] | None = None) -> int | None:
        """How many it should count. P4: a crew that was never counted is unknown, and not zero."""
        crew = self.crew() if crew is None else crew
        if not self.present and (behind := sum(rider.stayed_behind for rider in crew)):
            return behind
        return len(crew) + (self.unnamed or 0) if crew or self.unnamed is not None else None

    def whereabouts(self) -> str:
        under = f", under {self.position}" if self.position and self.position.title != self.task else ""
        return f"{self.task or 'none'}{under}"

    def entity(self) -> UnitEntity:
        crew = self.crew()
        release = {"step": self.release_step, "since": self.release_since, "stalled": self.stalled}
        return self.shaped(
            UnitEntity,
            id=self.unit.key,
            agency=self.unit.agency.code,
            kind=self.unit.kind,
            task=self.task or None,
            duty=self.duty or None,
            split_from=self.split_from or None,
            headcount=self.headcount(crew),
            position=self.position_id,
            release=release | {"counted": self.counted, "signoffs": self.signoffs}
            if self.release_step
            else None,
            crew=[
                {
                    "username": rider.person.username,
                    "name": str(rider.person),
                    "rank": rider.person.rank,
                    "on_scene": rider.stayed_behind or self.present,
                }
                for rider in crew
            ],
        )


class Rider(models.Model):
    """One person on one crew."""

    stay = models.ForeignKey(Stay, models.CASCADE, related_name="riders")
    person = models.ForeignKey(Person, models.PROTECT, related_name="rides")
    commits = models.BooleanField()
    # C1: someone who holds command does not leave with their unit.
    stayed_behind = models.BooleanField(default=False)
    reported_to_post = models.BooleanField(default=False)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint("person", condition=models.Q(commits=True), name="one_crew_per_person"),
            models.UniqueConstraint("stay", "person", name="once_on_a_crew"),
        ]

    @classmethod
    def on_scene(cls, incident: Incident) -> "models.QuerySet[Rider]":
        """Everyone who is there, in order of arrival."""
        here = models.Q(stay__status__in=PRESENT, stay__away=False) | models.Q(stayed_behind=True)
        riders = cls.objects.filter(here, stay__incident=incident, stay__latest=True)
        return riders.select_related("person", "stay__unit").order_by("stay__arrived_at", "pk")


@prepared
def _crew(stay_id: int) -> models.QuerySet[Rider]:
    return Rider.objects.filter(stay=stay_id).select_related("person")
