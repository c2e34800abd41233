"""The places on an incident's map and in its briefing."""

from agencies.inputs import Count, Latitude, Line, Longitude, require_both_or_neither
from agencies.terms import words
from incidents import authority
from incidents.act import Act
from incidents.entities import MarkerKind
from incidents.models import Marker
from incidents.pipeline import Fields, OnId, action


class Spot(Fields):
    lat: Latitude | None = None
    lon: Longitude | None = None


class NewMarker(Spot):
    kind: MarkerKind
    label: Line = ""
    radius_ft: Count | None = None


class Move(OnId):
    lat: Latitude
    lon: Longitude


@action("marker.place", NewMarker)
def place(act: Act, fields: NewMarker) -> None:
    """Marks a place: in words, on the map, or both."""
    authority.require_command(act.incident, act.actor, "mark the map")
    require_both_or_neither(fields.lat, fields.lon)
    marker = act.save(Marker(incident=act.incident, **fields.given()))
    if fields.kind == "command_post":
        act.reach("command_post", authority.functions_of(act.incident, act.actor)[0])
    act.say(f"Marked: {_name(marker)}.")


@action("marker.move", Move)
def move(act: Act, fields: Move) -> None:
    """Moves a marker."""
    authority.require_command(act.incident, act.actor, "mark the map")
    marker = act.find(Marker, fields.id)
    marker.lat, marker.lon = fields.lat, fields.lon
    act.say(f"Moved on the map: {_name(act.save(marker))}.")


@action("marker.remove", OnId)
def remove(act: Act, fields: OnId) -> None:
    """Takes a marker away."""
    authority.require_command(act.incident, act.actor, "mark the map")
    marker = act.find(Marker, fields.id)
    act.say(f"No longer marked: {_name(marker)}.")
    act.delete(marker)


def _name(marker: Marker) -> str:
    return f"{words(marker.kind)}, {marker.label}" if marker.label else words(marker.kind)
