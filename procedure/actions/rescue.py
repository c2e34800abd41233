"""The Rescue and Air Operations divisions (R5, R6, R8)."""

from typing import Annotated, Literal

from agencies.errors import Refusal
from agencies.inputs import Count, Flag, Latitude, Line, Longitude, Text, explained
from agencies.profiles.schema import Responsibility
from incidents import authority, late, who
from incidents.act import Act
from incidents.actions import organization
from incidents.actions.dispatch import announce, command_spoken_for
from incidents.declarations import action
from incidents.fields import Fields
from incidents.models import Position
from incidents.rules.radio import sentence
from procedure import benchmarks
from procedure.models import LandingZone, Rescue, Search
from procedure.statuses import SearchKind

AIR_OPERATIONS = "Air Operations Division"

Feet = Annotated[
    Count,
    explained(
        greater_than_equal="A distance cannot be less than 0 ft.",
        less_than_equal="A distance is no more than 10,000 ft.",
        int_type="Give the distance in whole feet.",
    ),
]
Victims = Annotated[Count, explained(greater_than_equal="The number of victims cannot be less than 0.")]


def _officer(responsibility: Responsibility, deed: str) -> who.Who:
    return who.command(deed) | who.responsible_for(responsibility)


class RescueReport(Fields):
    victims: Victims | None = None
    location: Text | None = None
    condition: Text | None = None
    plan: Text | None = None
    resources: Text | None = None
    progress: Text | None = None


@action(
    "rescue.report",
    RescueReport,
    who=_officer("rescue", "report for the Rescue Division"),
    behalf="command",
    offline=False,
    late=late.EachField(late.the("rescue_report")),
    priority="routine",
    undo=None,
)
def report(act: Act, fields: RescueReport) -> None:
    """Reports the Rescue Division's victims, plan, needs or progress. Parts left out stay as they were."""
    rescue = Rescue.on(act.incident).first() or Rescue(incident=act.incident)
    act.say("Rescue report.")
    for part, value in fields.given_some().items():
        if getattr(rescue, part) != value:
            setattr(rescue, part, value)
            act.say(sentence(f"{part}: {value}"))
    rescue.by, rescue.at = str(act.actor), act.at
    act.save(rescue)


class SearchResult(Fields):
    kind: Literal["primary", "secondary"]
    radius_ft: Feet | None = None


@action(
    "search.record",
    SearchResult,
    who=who.still_assigned(),
    behalf="named",
    offline=False,
    late=late.ADDS,
    priority="routine",
    undo=None,
)
def record_search(act: Act, fields: SearchResult) -> None:
    """Records a search. One smaller than the profile's radius is kept, and is not complete."""
    incident, primary = act.incident, SearchKind(fields.kind) == SearchKind.PRIMARY
    least = incident.rules.primary_search_ft if primary else incident.rules.secondary_search_ft
    search = Search.on(incident).filter(kind=fields.kind).first() or Search(
        incident=incident, kind=fields.kind
    )
    enough = (fields.radius_ft or 0) >= least
    if (fields.radius_ft or 0) >= (search.radius_ft or 0):
        search.radius_ft, search.complete = fields.radius_ft, enough or search.complete
        search.by, search.at = str(act.actor), act.at
        act.save(search)
    if search.complete:
        act.sets(benchmarks.subject(f"{fields.kind}_search"), "check mark")
        act.reach("primary_search" if primary else "secondary_search")
    else:
        act.warn(
            "search_too_small",
            f"A {fields.kind} search must cover at least {least} ft, so this one is not complete.",
            rule="R6",
        )
    extent = f" to {fields.radius_ft} ft" if fields.radius_ft else ""
    act.say(
        f"{fields.kind.capitalize()} search{extent}: {'complete' if search.complete else 'not complete'}."
    )


@action(
    "helicopter.request",
    Fields,
    who=who.still_assigned(),
    behalf="named",
    offline=False,
    late=late.ADDS,
    priority="routine",
    undo=None,
)
def request_helicopter(act: Act, fields: Fields) -> None:
    """Requests a helicopter and opens Air Operations. Command's own request goes on to dispatch."""
    incident = act.incident
    zone = LandingZone.on(incident).first() or LandingZone(incident=incident, requested_by=str(act.actor))
    if not any(
        p.duty == "air_operations" or p.title.casefold() == AIR_OPERATIONS.casefold()
        for p in incident.positions.all()
    ):
        organization.add(
            act, Position(title=AIR_OPERATIONS, kind="division", duty="air_operations", function="incident")
        )
    act.say(f"{act.actor} requested a helicopter.")
    if authority.functions_of(incident, act.actor):
        zone.ordered = True
        announce(act, command_spoken_for(act), "Requesting a helicopter.", "helicopter")
    act.save(zone)


class Checklist(Fields):
    length_ft: Feet | None = None
    width_ft: Feet | None = None
    slope_ok: Flag | None = None
    obstacles: Line | None = None
    wind: Line | None = None
    officer: Line | None = None
    channel: Line | None = None
    lat: Latitude | None = None
    lon: Longitude | None = None


@action(
    "landing_zone.update",
    Checklist,
    who=_officer("air_operations", "set up the landing zone"),
    behalf="command",
    offline=False,
    late=late.EachField(late.the("landing_zone"), part_of={"lat": "location", "lon": "location"}),
    priority="routine",
    undo=None,
)
def update_landing_zone(act: Act, fields: Checklist) -> None:
    """Fills in the landing zone's checklist."""
    zone = LandingZone.on(act.incident).first()
    if zone is None:
        raise Refusal("no_helicopter", "There is no landing zone yet. Request a helicopter first.", rule="R8")
    for check, value in fields.given_some().items():
        setattr(zone, check, value)
    act.save(zone)
    side = act.incident.rules.landing_zone_ft
    if any(length is not None and length < side for length in (zone.length_ft, zone.width_ft)):
        act.warn("landing_zone_too_small", f"A landing zone must be at least {side} x {side} ft.", rule="R8")
    if zone.missing:
        act.say("Landing zone checklist updated.")
        return
    act.say(f"The landing zone is ready at {zone.coordinates}.")
    act.radio.append(
        f"Landing zone is at {zone.coordinates}, {zone.length_ft} by {zone.width_ft} feet. "
        f"Obstacles: {sentence(zone.obstacles)} Wind: {sentence(zone.wind)} "
        f"Contact {zone.officer} on {zone.channel}."
    )
