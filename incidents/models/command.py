from django.db import models
from django.db.models.functions import Upper

from agencies.constraints import one_of
from agencies.models import Agency, Person, Unit
from incidents.entities import CommandEntity, PositionEntity, SeatEntity
from incidents.models.incident import Incident, Shown
from incidents.statuses import CommandStatus


def _candidate(person: Person | None) -> dict[str, str] | None:
    return {"username": person.username, "name": str(person)} if person else None


class Command(Shown):
    RELATED = ("holder", "requested_by", "offered_to", "report_writer")

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="commands")
    function = models.CharField(max_length=10)
    drill = models.BooleanField()
    status = models.CharField(max_length=10, choices=CommandStatus, default=CommandStatus.ACTIVE)
    name = models.CharField(max_length=240)
    place = models.CharField(max_length=240, default="")  # What the name is made from, such as "Oak Street".
    mode = models.CharField(max_length=10, default="formal")
    # The unit that the holder came with, and what it is called on the radio.
    unit = models.ForeignKey(Unit, models.PROTECT, null=True, related_name="+")
    call_sign = models.CharField(max_length=200)
    single_company = models.BooleanField(default=False)
    post = models.CharField(max_length=200, blank=True)
    report = models.JSONField(default=dict)

    holder = models.ForeignKey(Person, models.PROTECT, related_name="+")
    since = models.DateTimeField()
    spoke_at = models.DateTimeField(null=True)
    vest_on = models.BooleanField(default=False)
    takeover_reason = models.TextField(blank=True)
    first_holder = models.ForeignKey(Person, models.PROTECT, related_name="+")
    relieved = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+")
    report_writer = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+")
    transfers = models.PositiveIntegerField(default=0)

    requested_by = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+")
    contested_by = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+")
    offered_to = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+")
    face_to_face = models.BooleanField(default=False)
    briefing = models.JSONField(default=dict)

    class Meta:
        constraints = [
            models.UniqueConstraint("incident", "function", name="one_holder_per_command"),
            models.UniqueConstraint(
                Upper("name"),
                "drill",
                condition=models.Q(status=CommandStatus.ACTIVE),
                name="one_open_command_per_name",
            ),
            one_of("status", CommandStatus),
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def designation(self) -> str:
        """What the holder is called on the radio. A working commander keeps the company's call sign."""
        return self.call_sign if self.mode == "combative" else self.name

    def entity(self) -> CommandEntity:
        offer = {
            "to": _candidate(self.offered_to),
            "face_to_face": self.face_to_face,
            "briefing": self.briefing,
        }
        return self.shaped(
            CommandEntity,
            id=self.function,
            holder=self.holder.username,
            holder_name=str(self.holder),
            requested_by=_candidate(self.requested_by),
            offer=offer if self.offered_to else None,
            report_writer=str(self.report_writer) if self.report_writer else None,
        )


class Seat(Shown):
    """One agency's place in a unified command (C7)."""

    RELATED = ("agency", "holder")

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="seats")
    agency = models.ForeignKey(Agency, models.PROTECT, related_name="+")
    holder = models.ForeignKey(Person, models.PROTECT, related_name="+")
    spokesperson = models.BooleanField(default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint("incident", "agency", name="one_seat_per_agency"),
            models.UniqueConstraint(
                "incident", condition=models.Q(spokesperson=True), name="one_spokesperson"
            ),
        ]

    def entity(self) -> SeatEntity:
        return self.shaped(
            SeatEntity,
            id=self.agency.code,
            agency_name=self.agency.name,
            holder=self.holder.username,
            holder_name=str(self.holder),
        )


class Position(Shown):
    """A box on the org chart. With no parent, it reports to its function's command."""

    RELATED = ("holder", "unit__agency")

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="positions")
    function = models.CharField(max_length=10)
    parent = models.ForeignKey("self", models.PROTECT, null=True, related_name="children")
    title = models.CharField(max_length=120)
    kind = models.CharField(max_length=10)
    duty = models.CharField(max_length=20, blank=True)
    holder = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+")
    # A role goes to a person or to a unit, whose officer may have no account.
    unit = models.ForeignKey(Unit, models.PROTECT, null=True, related_name="+")
    unit_label = models.CharField(max_length=200, blank=True, default="")
    place = models.CharField(max_length=200, blank=True)
    pending = models.BooleanField(default=False)
    speaks = models.BooleanField(default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint("incident", "holder", name="one_position_per_person"),
            models.UniqueConstraint("incident", "unit", name="one_position_per_unit"),
        ]

    def __str__(self) -> str:
        return self.title

    @property
    def filled(self) -> bool:
        return self.holder_id is not None or self.unit_id is not None

    @property
    def holder_name(self) -> str | None:
        """The person or the unit that holds it."""
        return str(self.holder) if self.holder else self.unit_label if self.unit_id else None

    def entity(self) -> PositionEntity:
        return self.shaped(
            PositionEntity,
            duty=self.duty or None,
            parent=self.parent_id,
            unit=self.unit.key if self.unit else None,
            holder=self.holder.username if self.holder else None,
        )
