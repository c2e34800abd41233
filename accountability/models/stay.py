"""Units on an incident, and the people on them."""

from typing import Any, Self

from django.db import models

from accountability.entities import UnitEntity
from accountability.statuses import ClockAlert, Duty, MaydayStatus, ReleaseStep, StalledRelease, StayStatus
from agencies.constraints import one_of
from agencies.models import Person, Unit
from agencies.prepared import prepared
from incidents.models import Incident, Position, Shown

PRESENT = (StayStatus.ON_SCENE, StayStatus.RELEASING)
COMMITTED = (StayStatus.DISPATCHED, StayStatus.TRANSPORTING, *PRESENT)
# `Stay.present`, for a query.
ON_SCENE = models.Q(status__in=PRESENT, away=False)
OPEN_MAYDAY = ~models.Q(status=MaydayStatus.RESOLVED)
# The columns that say what a unit is doing.
ASSIGNMENT = (
    "task", "task_since", "place", "position_id", "task_is_position", "duty", "duty_unsure", "work_since",
    "air_since", "rest_since", "clock_alert", "air_ordered", "rit_deployed",
)  # fmt: skip
MEDICAL = models.Q(unit__agency__kind="ems") | models.Q(unit__kind="ambulance")
# `Stay.function`, for a query.
FUNCTION = models.Case(models.When(MEDICAL, then=models.Value("ems")), default=models.Value("incident"))


def crew_size(named: int, unnamed: int | None) -> int | None:
    """A crew's size, or None if it has never been counted."""
    return named + (unnamed or 0) if named or unnamed is not None else None


class Stay(Shown):
    """One unit's time on one incident. A unit that comes back has a second stay."""

    RELATED = ("unit__agency",)
    _as_read: tuple[object, ...] = ()

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="stays")
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="stays")
    # What it is called on the radio. It is only ever shown.
    label = models.CharField(max_length=200)
    # The label begins with the agency's name, as a guest's does, and those of two units with one call sign.
    label_has_agency = models.BooleanField(default=False)
    # For a POV (privately owned vehicle) arrival, the person who came in it.
    pov_driver = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+")
    latest = models.BooleanField(default=True)
    # Whether this stay keeps the unit from other incidents. A drill's never does.
    commits = models.BooleanField()
    status = models.CharField(max_length=12, choices=StayStatus, default=StayStatus.DISPATCHED)
    # It left with a patient and has not come back. That stays true while it is released at the hospital.
    away = models.BooleanField(default=False)
    # When it last left with a patient, or came back. An entry from before then does not move it.
    moved_at = models.DateTimeField(null=True)

    task = models.CharField(max_length=120, blank=True)
    task_since = models.DateTimeField(null=True)
    place = models.CharField(max_length=200, blank=True)
    position = models.ForeignKey(Position, models.SET_NULL, null=True, related_name="stays")
    # The task is just the position's title, so it is renamed and cleared along with the position.
    task_is_position = models.BooleanField(default=False)
    channel = models.CharField(max_length=120, blank=True)
    message = models.CharField(max_length=400, blank=True)
    aboard = models.PositiveIntegerField(default=0)
    # Those on the crew who were counted and not named. Null until anyone has been counted.
    unnamed = models.PositiveIntegerField(null=True)
    split_from = models.ForeignKey(Unit, models.PROTECT, null=True, related_name="+")
    # The number of the rescue task force that it is part of, as its medical crew or as police cover.
    task_force = models.PositiveSmallIntegerField(null=True)
    # The keys that the unit had before it was renamed. An entry that was waiting for signal still has one.
    former_keys = models.JSONField(default=list)
    # Where dispatch has reassigned it, and the address to show. It stays on this count until counted out.
    next_incident = models.ForeignKey(Incident, models.PROTECT, null=True, related_name="+")
    reassigned_to = models.CharField(max_length=200, blank=True)
    earlier_stays = models.JSONField(default=list)
    may_continue = models.BooleanField(default=False)

    duty = models.CharField(max_length=12, choices=Duty, blank=True)
    # Its task is not on the profile's list, and nobody has said whether it is inside.
    duty_unsure = models.BooleanField(default=False)
    work_since = models.DateTimeField(null=True)
    air_since = models.DateTimeField(null=True)
    # It was told to go on air before it arrived, so its air clock starts when it does.
    air_ordered = models.BooleanField(default=False)
    # It was sent in for a mayday, and has had no other task since.
    rit_deployed = models.BooleanField(default=False)
    rest_since = models.DateTimeField(null=True)
    clock_alert = models.CharField(max_length=6, choices=ClockAlert, blank=True)

    dispatched_at = models.DateTimeField()
    responding_at = models.DateTimeField(null=True)
    arrived_at = models.DateTimeField(null=True)
    released_at = models.DateTimeField(null=True)
    returned_at = models.DateTimeField(null=True)
    in_service = models.BooleanField(null=True)

    release_step = models.CharField(max_length=10, choices=ReleaseStep, blank=True)
    release_since = models.DateTimeField(null=True)
    signoffs = models.JSONField(default=list)
    stalled = models.CharField(max_length=10, choices=StalledRelease, blank=True)
    counted = models.PositiveIntegerField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint("unit", condition=models.Q(commits=True), name="one_incident_per_unit"),
            models.UniqueConstraint(
                "incident", "unit", condition=models.Q(latest=True), name="one_latest_stay"
            ),
            one_of("status", StayStatus),
            one_of("clock_alert", ClockAlert),
            one_of("stalled", StalledRelease),
            one_of("duty", Duty, blank=True),
            one_of("release_step", ReleaseStep, blank=True),
        ]

    def __str__(self) -> str:
        return self.label

    @classmethod
    def from_db(cls, *row: Any, **options: Any) -> Self:
        stay = super().from_db(*row, **options)
        stay._as_read = stay._presence()
        return stay

    def _presence(self) -> tuple[object, ...]:
        return self.status, self.away, self.label, self.channel

    def touches(self) -> set[type[models.Model]]:
        """Counts as a change to Rider only if presence changed, which spares most of the due list."""
        return {Stay} if self._presence() == self._as_read else {Stay, Rider}

    @classmethod
    def on(cls, incident: Incident | int) -> models.QuerySet[Self]:
        return super().on(incident).filter(latest=True)

    @classmethod
    def for_snapshot(cls, incident: Incident | int) -> models.QuerySet[Self]:
        return cls.on(incident).prefetch_related("riders__person")

    def current_label(self) -> str:
        """The label that its call sign gives it now. A team's and a POV's do not come from a call sign."""
        if self.label_has_agency:
            return f"{self.unit.agency.radio_name or self.unit.agency.name} {self.unit.spoken}"
        return self.label if self.split_from_id or self.pov_driver_id else self.unit.spoken

    @property
    def function(self) -> str:
        """The command function that may assign it. Incident command may assign any unit."""
        return "ems" if self.unit.agency.kind == "ems" or self.unit.kind == "ambulance" else "incident"

    @property
    def police(self) -> bool:
        return self.unit.kind == "police" or self.unit.agency.kind == "police"

    @property
    def present(self) -> bool:
        return self.status in PRESENT and not self.away

    @property
    def inside(self) -> bool:
        """Whether it is shown inside or on air, and nobody has reported it out (S2)."""
        return self.present and bool(self.air_since or self.duty == Duty.INTERIOR)

    def crew(self) -> list["Rider"]:
        cached = "riders" in getattr(self, "_prefetched_objects_cache", ())
        return list(self.riders.all()) if cached else _crew(self.pk)

    def headcount(self, crew: list["Rider"] | None = None) -> int | None:
        """How many it should count. A crew that was never counted is unknown, and not zero (P4)."""
        crew = self.crew() if crew is None else crew
        behind = 0 if self.present else sum(rider.stayed_behind for rider in crew)
        return behind or crew_size(len(crew), self.unnamed)

    def names(self) -> list[str]:
        unnamed = [f"{self.unnamed} not named"] if self.unnamed else []
        return [*(str(rider.person) for rider in self.crew()), *unnamed]

    @property
    def is_rit(self) -> bool:
        return self.duty == Duty.RIT and not self.duty_unsure

    def in_mayday(self) -> bool:
        """Whether it has an open mayday, or one from someone who may be among its unnamed members."""
        whose = models.Q(unit=self.unit_id)
        if self.unnamed or self.headcount() is None:
            whose |= models.Q(stay=None, caller__agency=self.unit.agency_id)
        return self.incident.maydays.filter(whose, OPEN_MAYDAY).exists()

    def match_task_to_position(self) -> None:
        """Notes whether the task that was given is only the title of the unit's position."""
        self.task_is_position = self.position is not None and self.task == self.position.title

    def whereabouts(self) -> str:
        """Its task, place and supervisor, in words."""
        parts = [part for part in (self.task, self.place) if part]
        if self.position and not self.task_is_position:
            parts.append(f"under {self.position}" if parts else str(self.position))
        return ", ".join(parts) or "none"

    def entity(self) -> UnitEntity:
        crew = self.crew()
        release = {"step": self.release_step, "since": self.release_since, "stalled": self.stalled}
        return self.shaped(
            UnitEntity,
            id=self.unit.key,
            agency=self.unit.agency.code,
            kind=self.unit.kind,
            staffing=self.unit.staffing,
            task=self.task or None,
            place=self.place or None,
            duty=self.duty or None,
            split_from=self.split_from.key if self.split_from else None,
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
    # Someone who holds command does not leave with their unit (C1).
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
