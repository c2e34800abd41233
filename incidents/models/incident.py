from collections.abc import Callable, Iterable
from functools import cache, cached_property
from typing import Any, ClassVar, Self, TypeVar

from django.db import models

from agencies import terms
from agencies.errors import BadInput
from agencies.models import Agency, Hospital, Unit
from agencies.prepared import prepared
from agencies.profiles.schema import Profile
from agencies.shapes import Shape
from incidents.entities import Change, Entity, IncidentEntity
from incidents.models.stored_rules import RulesField, profile_of
from incidents.statuses import IncidentStatus

E = TypeVar("E", bound=Shape)


class Shown(models.Model):
    """A row that readers see as an entity. A snapshot is made of every such model."""

    RELATED: ClassVar[tuple[str, ...]] = ()

    class Meta:
        abstract = True

    @classmethod
    def on(cls, incident: "Incident | int") -> models.QuerySet[Self]:
        """The incident's rows, with everything that `entity` reads."""
        rows = cls._default_manager.filter(incident=incident).order_by("pk")
        return rows.select_related(*cls.RELATED) if cls.RELATED else rows

    @classmethod
    def find(cls, incident: "Incident", key: str) -> Self:
        """The incident's row that a request names by its id."""
        rows = cls.on(incident)
        if key.isascii() and key.isdigit() and len(key) < 18 and (row := rows.filter(pk=key).first()):
            return row
        noun = str(cls._meta.verbose_name)
        raise BadInput(
            f"unknown_{noun.replace(' ', '_')}",
            f"This incident has no such {noun}. It may have been removed.",
        )

    @classmethod
    def all_on(cls, incident: "Incident") -> list[Self]:
        """The same rows, by a prepared query."""
        return _prepared(cls.on)(incident.pk)

    @classmethod
    def snapshot_of(cls, incident: "Incident") -> list[Self]:
        return _prepared(cls.for_snapshot)(incident.pk)

    @classmethod
    def for_snapshot(cls, incident: "Incident | int") -> models.QuerySet[Self]:
        """The place to prefetch what an action, which changes rows as it goes, must read afresh."""
        return cls.on(incident)

    def touches(self) -> set[type[models.Model]]:
        """The models whose readers must look again, now that this row is saved."""
        return {type(self)}

    def entity(self) -> Entity:
        raise NotImplementedError

    def change(self) -> Change:
        return self.entity().change()

    def shaped(self, shape: type[E], **fields: Any) -> E:
        """An entity whose other fields are this row's attributes of the same names."""
        own: Iterable[str] = (name for name in shape.model_fields if name not in fields)
        return shape.model_validate({name: getattr(self, name) for name in own} | fields)


_prepared: Callable[[Any], Callable[[int], list[Any]]] = cache(prepared)


class Incident(Shown):
    lead = models.ForeignKey(Agency, models.PROTECT, related_name="+")
    ems_agency = models.ForeignKey(Agency, models.PROTECT, null=True, related_name="+")
    agencies = models.ManyToManyField(Agency, related_name="incidents")
    hospitals = models.ManyToManyField(Hospital, related_name="incidents")
    # Copies of the profiles, so that editing one never changes an incident under way (P5).
    lead_rules = RulesField()
    ems_rules = RulesField(null=True)

    # What people call it. Two CAD systems may use the same one, so only the id is unique.
    number = models.CharField(max_length=120, default="", db_index=True)
    type = models.CharField(max_length=20, choices=terms.choices(terms.IncidentType))
    address = models.CharField(max_length=200)
    cross_streets = models.CharField(max_length=200, blank=True, default="")
    place_name = models.CharField(max_length=200, blank=True, default="")
    nature = models.CharField(max_length=200, blank=True, default="")  # The CAD's own words for the call.
    district = models.CharField(max_length=200, blank=True)
    lat = models.FloatField(null=True)
    lon = models.FloatField(null=True)
    drill = models.BooleanField(default=False)
    vehicles = models.PositiveIntegerField(null=True)
    extrication = models.BooleanField(default=False)
    trauma = models.BooleanField(default=False)
    complex = models.BooleanField(default=False)
    # The unit that passed command, and what it was called then.
    passed_by_unit = models.ForeignKey(Unit, models.PROTECT, null=True, related_name="+")
    passed_by = models.CharField(max_length=200, blank=True)
    site_agency = models.ForeignKey(Agency, models.PROTECT, null=True, related_name="+")

    opened_at = models.DateTimeField()
    stabilized_at = models.DateTimeField(null=True)
    under_control_at = models.DateTimeField(null=True)
    closed_at = models.DateTimeField(null=True, db_index=True)
    merged_into = models.ForeignKey("self", models.PROTECT, null=True, related_name="merged")
    # A replay's clock read `opened_at` at the real time `pace_from`, and runs `pace` times as fast.
    pace = models.FloatField(default=1)
    pace_from = models.DateTimeField(null=True)

    seq = models.PositiveIntegerField(default=0)
    chain = models.CharField(max_length=64, default="")  # The link of the last event.
    touched_at = models.DateTimeField(auto_now_add=True, db_index=True)

    def __str__(self) -> str:
        return f"{self.get_type_display()} at {self.address} (#{self.number})"

    @classmethod
    def on(cls, incident: "Incident | int") -> "models.QuerySet[Incident]":
        return cls.objects.filter(
            pk=incident.pk if isinstance(incident, Incident) else incident
        ).select_related("lead")

    @property
    def label(self) -> str:
        """How a message about something else names this incident."""
        return f"#{self.number} at {self.address}"

    @property
    def status(self) -> IncidentStatus:
        return IncidentStatus.CLOSED if self.closed_at else IncidentStatus.OPEN

    def survivor(self) -> "Incident":
        """The incident that this one goes on as: itself, unless it was merged into another."""
        return self.merged_into.survivor() if self.merged_into else self

    def with_merged(self) -> list["Incident"]:
        """This incident, and then each one that was merged into it."""
        return [self, *(one for merged in self.merged.order_by("pk") for one in merged.with_merged())]

    @cached_property
    def rules(self) -> Profile:
        return profile_of(self.lead_rules)

    @cached_property
    def medical_rules(self) -> Profile:
        return profile_of(self.ems_rules) if self.ems_rules else self.rules

    def rules_for(self, function: str) -> Profile:
        return self.medical_rules if function == "ems" else self.rules

    def entity(self) -> IncidentEntity:
        return self.shaped(
            IncidentEntity,
            agency=self.lead.code,
            timezone=self.lead.timezone,
            site_command=self.site_agency.code if self.site_agency else "",
            agencies=list(self.agencies.all()),
            merged_into=self.merged_into_id,
            merged_into_number=self.merged_into.number if self.merged_into else None,
            merged_from=list(self.merged.order_by("pk")),
            tasks=[
                {
                    "name": task.name,
                    "duty": task.duty_at(self.type),
                    "also": task.also,
                    "offered": task.offered_at is None or self.type in task.offered_at,
                }
                for task in self.rules.tasks
            ],
        )


class Serial(models.Model):
    """The last number that was given out in one series, such as "26" or "D26". See incidents.numbering."""

    series = models.CharField(max_length=10, primary_key=True)
    last = models.PositiveIntegerField(default=0)


class Digest(Shown):
    """An entity that is worked out from other rows, as it was last sent."""

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="+")
    kind = models.CharField(max_length=20)
    key = models.CharField(max_length=40)
    data = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint("incident", "kind", "key", name="one_digest_per_entity")]

    def change(self) -> Change:
        return {"kind": self.kind, "id": self.key, "data": self.data}
