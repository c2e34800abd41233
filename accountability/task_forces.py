"""Rescue task forces: who is in one, and which crews are in danger without one."""

from collections.abc import Iterator
from dataclasses import dataclass

from accountability.models import COMMITTED, Place, Stay
from agencies.profiles.schema import offered
from incidents.models import Incident

ZONES = ("hot_zone", "warm_zone")


@dataclass(frozen=True)
class Exposure:
    """A crew that is not police, in the warm or hot zone."""

    stay: Stay
    hot: bool
    covered: bool


def members(incident: Incident, number: int) -> list[Stay]:
    return list(Stay.on(incident).filter(task_force=number, status__in=COMMITTED))


def cover_with(stay: Stay, crews: list[Stay]) -> list[Stay]:
    """The police of the crew's own task force who are on scene, and in the same place as it."""
    return [
        other
        for other in crews
        if stay.task_force
        and other.task_force == stay.task_force
        and other.police
        and other.present
        and other.place.casefold() == stay.place.casefold()
        and other.headcount() != 0
    ]


def in_listed_zone(incident: Incident, stay: Stay) -> bool:
    places = offered(incident.rules.places, incident.type)
    return any(one.kind in ZONES and one.name.casefold() == stay.place.casefold() for one in places)


def zones(incident: Incident) -> dict[str, bool]:
    """Whether each warm or hot zone is hot, by its name without case."""
    places = [(one.name, one.kind) for one in offered(incident.rules.places, incident.type)]
    added = [(one.name, one.kind) for one in Place.all_on(incident)]
    return {name.casefold(): kind == "hot_zone" for name, kind in (*added, *places) if kind in ZONES}


def exposures(incident: Incident) -> Iterator[Exposure]:
    hot = zones(incident)
    crews = [stay for stay in Stay.all_on(incident) if stay.present]
    for stay in crews:
        if not stay.police and stay.place.casefold() in hot:
            yield Exposure(stay, hot[stay.place.casefold()], bool(cover_with(stay, crews)))
