"""Prompts for the police seat in unified command, and for crews that have no police cover."""

from collections.abc import Iterator

from accountability import task_forces
from accountability.models import Place, Stay
from agencies.profiles.schema import offered
from incidents.models import Command, Seat
from procedure.due.sections import section
from procedure.entities import Prompt
from procedure.situation import Situation


@section(Command, Seat)
def police_seat(situation: Situation) -> Iterator[Prompt]:
    """Asks command to seat police, unless they have a seat or have command themselves (C7)."""
    incident, rules = situation.incident, situation.incident.rules
    if incident.type not in rules.police_seat_types or not (command := situation.commands.get("incident")):
        return
    agencies = [command.holder.agency, *(seat.agency for seat in Seat.all_on(incident))]
    if not any(agency and agency.kind == "police" for agency in agencies):
        yield Prompt(
            code="police_seat",
            text="Police have no seat in unified command.",
            urgency="due" if incident.type in rules.police_cover_types else "suggested",
            rule="C7",
            button="Seat police",
            action="unified.seat_police",
            ask=True,
        )


@section(Stay, Place)
def police_cover(situation: Situation) -> Iterator[Prompt]:
    """Warns of each fire or EMS crew in the hot zone, and of each in the warm zone with no police (A6)."""
    incident = situation.incident
    if incident.type not in incident.rules.police_cover_types and not situation.units(in_task_force=True):
        return
    for one in task_forces.exposures(incident):
        stay, unit = one.stay, {"unit": one.stay.unit.key}
        if one.hot:
            danger = "where only police should be" if one.covered else "with no police cover"
            yield Prompt(
                code="hot_zone",
                cause=f"{stay.pk}/{one.covered}",
                text=f"{stay} is in the hot zone, {danger}.",
                urgency="due" if one.covered else "alarm",
                warns=True,
                rule="A6",
                button="Pull back",
                action="unit.assign",
                fields=unit | _retreat(situation),
                ask=not _retreat(situation),
            )
        elif not one.covered:
            yield Prompt(
                code="no_cover",
                cause=f"{stay.pk}",
                text=f"{stay} is in the warm zone with no police cover.",
                warns=True,
                rule="A6",
                button="Add cover",
                action="task_force.form",
                fields=unit,
                ask=True,
            )


def _retreat(situation: Situation) -> dict[str, str]:
    """The cold zone: the outside place that the profile draws along with the hot zone."""
    places = offered(situation.incident.rules.places, situation.incident.type)
    areas = {place.area for place in places if place.kind == "hot_zone"}
    cold = (place for place in places if place.area in areas and place.side == "outside" and not place.kind)
    return next(({"place": place.name} for place in cold), {})
