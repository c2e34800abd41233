"""Prompts for the Rescue Division, its searches and Air Operations."""

from collections.abc import Iterator

from agencies.terms import listed
from incidents.models import Command, Position
from procedure.due.sections import section
from procedure.entities import Prompt
from procedure.models import LandingZone, Rescue, Search
from procedure.situation import Situation
from procedure.statuses import SearchKind


@section(Command, Position, Rescue, Search)
def rescue(situation: Situation) -> Iterator[Prompt]:
    """Prompts for the Rescue Division, its leader and its report, and for the next search (R5, R6)."""
    incident = situation.incident
    if "incident" not in situation.commands or incident.type not in incident.rules.rescue_types:
        return
    division = next((position for position in situation.positions if position.duty == "rescue"), None)
    leader = division.holder.username if division and division.holder and not division.pending else None
    if division is None:
        text = "Set up the Rescue and Medical divisions."
        fields = {"template": "rescue", "function": "incident"}
        yield Prompt(
            code="rescue_division",
            rule="R5",
            text=text,
            button="Set up",
            action="organization.template",
            fields=fields,
        )
    elif not division.filled:
        text, fields = f"{division} has no leader.", {"id": str(division.pk)}
        yield Prompt(
            code="rescue_division",
            rule="R5",
            text=text,
            button="Assign leader",
            action="position.assign",
            fields=fields,
            ask=True,
        )
    elif not Rescue.on(incident).exists():
        text = f"{division} has not reported victims and a plan."
        yield Prompt(
            code="rescue_report",
            rule="R5",
            text=text,
            button="Report",
            action="rescue.report",
            ask=True,
            person=leader,
        )

    done = set(incident.searches.filter(complete=True).values_list("kind", flat=True))
    if kind := next((kind for kind in SearchKind if kind not in done), None):
        least = getattr(incident.rules, f"{kind}_search_ft")
        yield Prompt(
            code=f"{kind}_search",
            text=f"The {kind} search is not complete.{f' Cover at least {least} ft.' if least else ''}",
            rule="R6",
            button=f"Done to {least} ft" if least else "Done",
            action="search.record",
            fields={"kind": kind, "radius_ft": least or None},
            person=leader,
        )


@section(Command, LandingZone)
def air_operations(situation: Situation) -> Iterator[Prompt]:
    """Prompts command to order a requested helicopter, and to finish the landing zone (R8)."""
    for zone in LandingZone.on(situation.incident):
        if not zone.ordered:
            command = next(iter(situation.commands.values()), None)
            text = f"{zone.requested_by} requests a helicopter."
            yield Prompt(
                code="helicopter",
                text=text,
                urgency="alarm",
                button="Order it",
                rule="R8",
                action="helicopter.request",
                person=command.holder.username if command else None,
            )
        if zone.missing:
            text = f"The landing zone checklist still needs: {listed(zone.missing)}."
            yield Prompt(
                code="landing_zone",
                rule="R8",
                text=text,
                button="Checklist",
                action="landing_zone.update",
                ask=True,
            )
