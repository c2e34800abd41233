"""Roles that are unfilled or not read back, and supervisors with too many reports."""

from collections import Counter
from collections.abc import Iterator

from django.db.models import Count, Q, QuerySet

from accountability.models import FUNCTION, Rider, Stay
from accountability.statuses import Duty, StayStatus
from agencies.prepared import prepared
from agencies.profiles.schema import offered
from incidents.models import Command, Position
from incidents.statuses import CommandStatus
from procedure.due.sections import section
from procedure.entities import Prompt
from procedure.situation import Situation

CREWS_FOR_A_SAFETY_OFFICER = 3


@section(Position)
def read_backs(situation: Situation) -> Iterator[Prompt]:
    """Prompts each new holder of a position to read it back (J5)."""
    for position in situation.positions:
        if position.filled and position.pending:
            yield Prompt(
                code="read_back",
                text=f"{position.holder_name} has not read back the assignment to {position}.",
                rule="J5",
                function=position.function,
                button="Read back",
                action="position.read_back",
                fields={"id": str(position.pk)},
                person=position.holder.username if position.holder else None,
            )


@section(Position, Stay, Command)
def safety_officer(situation: Situation) -> Iterator[Prompt]:
    """Suggests a safety officer once several crews are at work."""
    incident = situation.incident
    working = sum(situation.units(present=True, duty=duty) for duty in (Duty.WORK, Duty.INTERIOR))
    if working < CREWS_FOR_A_SAFETY_OFFICER or "incident" not in situation.commands:
        return
    usual = [role.title for role in offered(incident.rules.roles, incident.type) if role.duty == "safety"]
    posts = [position for position in situation.positions if position.duty == "safety"]
    if usual and not any(post.filled for post in posts):
        yield Prompt(
            code="no_safety_officer",
            text="No safety officer.",
            urgency="suggested",
            button="Name",
            action="unit.role",
            fields={"title": posts[0].title if posts else usual[0]},
            ask=True,
        )


@section(Position, Stay, Command)
def span(situation: Situation) -> Iterator[Prompt]:
    """Warns of each supervisor who has more direct reports than the profile allows (C8)."""
    for supervisor, reports in _direct_reports(situation).items():
        limit = situation.incident.rules_for(supervisor.function).span_of_control
        if reports > limit:
            yield Prompt(
                code="span_of_control",
                warns=True,
                cause=f"{supervisor._meta.model_name}/{supervisor.pk}/{reports}",
                text=f"{supervisor} has {reports} direct reports. The span of control limit is {limit}.",
                rule="C8",
                function=supervisor.function,
                button="Add a division",
                action="position.create",
                fields={"function": supervisor.function},
                ask=True,
            )


def _direct_reports(situation: Situation) -> Counter[Command | Position]:
    """Counts each supervisor's reports. What is under a vacant position falls to whoever is above it."""
    positions = {position.pk: position for position in situation.positions}
    commands = situation.commands

    def supervisor(position_id: int | None, function: str) -> Command | Position | None:
        while position_id and not (position := positions[position_id]).filled:
            position_id, function = position.parent_id, position.function
        return positions[position_id] if position_id else commands.get(function) or commands.get("incident")

    lines = [
        (supervisor(position.parent_id, position.function), 1)
        for position in positions.values()
        if position.filled
    ]
    for position_id, function, number in _crews(situation.incident.pk):
        lines.append((supervisor(position_id, function), number))
    if "ems" in commands:
        lines.append((commands.get("incident"), 1))

    reports: Counter[Command | Position] = Counter()
    for above, number in lines:
        if above:
            reports[above] += number
    return reports


@prepared
def _crews(incident_id: int) -> QuerySet[Stay, tuple[int | None, str, int]]:
    """How many units are under each position. A supervisor's own unit is not a report."""
    commanders = Command.objects.filter(incident=incident_id, status=CommandStatus.ACTIVE).values("holder")
    officers = Position.objects.filter(incident=incident_id).values("holder")
    leading = Rider.objects.filter(
        Q(person__in=commanders) | Q(person__in=officers), stay__incident=incident_id
    )
    crews = Stay.objects.filter(incident=incident_id, status=StayStatus.ON_SCENE).exclude(
        pk__in=leading.values("stay")
    )
    crews = crews.exclude(
        unit__in=Position.objects.filter(incident=incident_id, unit__isnull=False).values("unit")
    )
    counted = crews.annotate(whose=FUNCTION).values_list("position", "whose").annotate(Count("pk"))
    return counted.order_by("position_id", "whose")
