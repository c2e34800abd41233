"""Places that command adds to the board, beyond those in the profile."""

from accountability.models import COMMITTED, Place, Stay
from agencies.errors import Refusal
from agencies.inputs import Name
from agencies.profiles.schema import PlaceKind, Side, offered
from agencies.terms import listed
from incidents import late, who
from incidents.act import Act
from incidents.declarations import action, undoer
from incidents.fields import Fields, OnId

MOST_PLACES = 100


class NewPlace(Fields):
    name: Name
    area: Name
    side: Side
    kind: PlaceKind | None = None


@action(
    "place.add",
    NewPlace,
    who=who.incident_command("add a place"),
    behalf="command",
    offline=True,
    late=late.ADDS,
    priority="routine",
    undo="place",
)
def add(act: Act, fields: NewPlace) -> None:
    """Adds a place to the board. One that is already there stays as it is."""
    incident = act.incident
    added = Place.all_on(incident)
    known = [(one.name, one.area) for one in offered(incident.rules.places, incident.type)]
    known += [(one.name, one.area) for one in added]
    if any(name.casefold() == fields.name.casefold() for name, _ in known):
        return
    if len(added) >= MOST_PLACES:
        raise Refusal("board_full", f"The board has {MOST_PLACES} added places. Remove some first.")
    area = next((area for _, area in known if area.casefold() == fields.area.casefold()), fields.area)
    place = act.save(
        Place(incident=incident, name=fields.name, area=area, side=fields.side, kind=fields.kind or "")
    )
    act.say(f"{place.name} was added to the board.")
    act.undoable(place=place.pk)


@action(
    "place.remove",
    OnId,
    who=who.incident_command("remove a place"),
    behalf="command",
    offline=False,
    late=late.ADDS,
    priority="routine",
    undo=None,
)
def remove(act: Act, fields: OnId) -> None:
    """Takes an added place off the board, once no crew is assigned to it."""
    place = act.find(Place, fields.id)
    _delete(act, place)
    act.say(f"{place.name} was taken off the board.")


@undoer("place")
def undo_place(act: Act, place: int) -> None:
    for added in Place.on(act.incident).filter(pk=place):
        _delete(act, added)


def _delete(act: Act, place: Place) -> None:
    crews = Stay.on(act.incident).filter(status__in=COMMITTED)
    if there := [stay.label for stay in crews if stay.place.casefold() == place.name.casefold()]:
        raise Refusal("place_in_use", f"{place.name} still has {listed(there)}. Move them first.", rule="S1")
    act.delete(place)
