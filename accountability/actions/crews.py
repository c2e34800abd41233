"""The people on each unit."""

import secrets

from django.utils.text import slugify

from accountability import stays
from accountability.actions.units import OnUnit
from accountability.models import PRESENT, Rider, Stay
from agencies import lookups
from agencies.errors import Refusal
from agencies.inputs import Name
from agencies.models import Person
from agencies.terms import Rank
from incidents import authority
from incidents.actions.organization import mark_reassigned
from incidents.pipeline import Act, Fields, action


class OnPerson(Fields):
    person: Name


class MovePerson(OnPerson, OnUnit):
    pass


class NewPerson(OnUnit):
    callsign: Name
    rank: Rank = "member"


@action("crew.add", NewPerson)
def add(act: Act, fields: NewPerson) -> None:
    """Adds a person who is not in the directory to a crew, by call sign or name alone."""
    stay = _present(act, fields.unit)
    stays.require_speaks_for(act, stay.unit)
    username = f"{slugify(fields.callsign) or 'person'}.{secrets.token_hex(3)}"
    person = Person.objects.create_user(
        username,
        name=fields.callsign,
        role="responder",
        agency=stay.unit.agency,
        rank=fields.rank,
        listed=False,
    )
    stays.board(act, stay, person)
    act.say(f"{person} added to {stay}.")


@action("crew.move", MovePerson)
def move(act: Act, fields: MovePerson) -> None:
    """Moves a person to another crew, which is told."""
    stay, rider = _present(act, fields.unit), _rider(act, fields.person)
    if act.actor != rider.person:
        authority.require_command(act.incident, act.actor, "move people between crews", rider.stay.function)
    if rider.stay == stay:
        raise Refusal("same_crew", f"{rider.person} is already with {stay}.")
    stay.message = f"{rider.person} joins your crew from {rider.stay}."
    stays.board(act, stay, rider.person)
    mark_reassigned(act, rider.person)
    caller = authority.designation(act.incident, act.actor)
    act.radio.append(f"{stay} from {caller}. {stay.message}")


@action("crew.heard", OnUnit)
def heard(act: Act, fields: OnUnit) -> None:
    """The crew has read its message."""
    stay = stays.existing(act, fields.unit)
    stays.require_speaks_for(act, stay.unit)
    if stay.message:
        act.say(f'{stay} heard "{stay.message}"')
        stay.message = ""
        act.save(stay)


@action("crew.leave", OnPerson)
def leave(act: Act, fields: OnPerson) -> None:
    """One person leaves the scene without their unit."""
    rider = _rider(act, fields.person)
    stays.require_speaks_for(act, rider.stay.unit)
    if command := act.incident.commands.filter(holder=rider.person, status="active").first():
        raise Refusal("holds_command", f"C1: {rider.person} has {command}. Transfer it before leaving.")
    stays.leave_scene(act, rider.person)
    rider.delete()
    act.save(rider.stay)
    act.say(f"{rider.person} left {rider.stay} and the scene.")


@action("crew.report_to_post", Fields)
def report_to_post(act: Act, fields: Fields) -> None:
    """An arriving command officer has made contact with the command post."""
    rider = _rider(act, act.actor.username)
    rider.reported_to_post = True
    rider.save()
    act.save(rider.stay)
    act.say(f"{act.actor} made contact with the command post.")


def _present(act: Act, key: str) -> Stay:
    stay = stays.working(act, key)
    if stay.status not in PRESENT:
        raise Refusal("not_on_scene", f"{stay} is not on scene. Record its arrival first.")
    return stay


def _rider(act: Act, username: str) -> Rider:
    person = lookups.person(username)
    authority.require_on_scene(act.incident, person)
    return Rider.on_scene(act.incident).get(person=person)
