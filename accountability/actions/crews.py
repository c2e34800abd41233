"""The people on each unit."""

import secrets

from django.utils.text import slugify

from accountability import clocks, evacuations, stays
from accountability.actions import par
from accountability.actions.units import Arrival, OnUnit, arrive, set_count
from accountability.models import ASSIGNMENT, Rider, Stay
from agencies import lookups
from agencies.errors import BadInput, Refusal
from agencies.inputs import Count, Name
from agencies.models import Person
from agencies.terms import Rank
from incidents import authority
from incidents.act import Act
from incidents.actions.organization import mark_reassigned
from incidents.pipeline import CREWS, Fields, action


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
    _inherit(act, rider.stay, stay)
    _fold_if_empty(act, rider.stay)
    mark_reassigned(act, rider.person)
    caller = authority.designation(act.incident, act.actor)
    act.radio.append(f"{stay} from {caller}. {stay.message}")


class Headcount(OnUnit):
    count: Count


@action("unit.count", Headcount, roles=CREWS)
def count(act: Act, fields: Headcount) -> None:
    """Sets the size of a crew, named or not. A PAR expects this number."""
    stay = _present(act, fields.unit)
    stays.require_speaks_for(act, stay.unit)
    set_count(act, stay, fields.count)


@action("crew.check_in", OnPerson)
def check_in(act: Act, fields: OnPerson) -> None:
    """Someone who came in their own car is on scene, as a crew of one."""
    person = lookups.person(fields.person)
    if person.agency is None or Rider.on_scene(act.incident).filter(person=person).exists():
        raise Refusal("cannot_check_in", f"{person} is already on scene, or is not with an agency.")
    unit = lookups.unit_or_new(person.agency, f"POV {person.username}"[:40], "other")
    arrive(act, Arrival(unit=unit.key, crew=[person.username]))
    stay = stays.existing(act, unit.key)
    stay.label = str(person)
    act.save(stay)


class Split(OnUnit):
    people: list[Name] = []
    unnamed: Count = 0


@action("crew.split", Split)
def split(act: Act, fields: Split) -> None:
    """Makes a second team from part of a crew. It is assigned and counted by itself until it rejoins."""
    stay = _present(act, fields.unit)
    stays.require_speaks_for(act, stay.unit)
    named = {rider.person.username: rider.person for rider in stay.crew()}
    for stranger in set(fields.people) - named.keys():
        raise BadInput("invalid", f'"{stranger}" is not on the crew of {stay}.')
    going = len(set(fields.people)) + fields.unnamed
    if fields.unnamed > (stay.unnamed or 0) or not 0 < going < (stay.headcount() or 0):
        raise BadInput("invalid", f"A split takes some of the crew of {stay}, and leaves some.")
    letter = chr(ord("B") + Stay.on(act.incident).filter(split_from=stay.unit.key).count())
    team = stays.begin(
        act, lookups.unit_or_new(stay.unit.agency, f"{stay.unit.callsign[:37]}-{letter}", "other")
    )
    team.label, team.split_from, team.status = f"{stay} {letter}", stay.unit.key, "on_scene"
    team.arrived_at = act.at
    for field in ASSIGNMENT:
        setattr(team, field, getattr(stay, field))
    team.unnamed, stay.unnamed = fields.unnamed, (stay.unnamed or 0) - fields.unnamed
    act.say(f"{stay} split. {team} has {going}.")
    act.save(stay)
    for username in fields.people:
        stays.board(act, team, named[username])
    clocks.resume(act, team)
    _inherit(act, stay, team)


@action("crew.rejoin", OnUnit)
def rejoin(act: Act, fields: OnUnit) -> None:
    """Puts a team that was split off back with its crew."""
    team = _present(act, fields.unit)
    stays.require_speaks_for(act, team.unit)
    if not team.split_from:
        raise Refusal("not_split", f"{team} was not split from a crew.")
    stay = _present(act, team.split_from)
    stay.unnamed, team.unnamed = (stay.unnamed or 0) + (team.unnamed or 0), 0
    act.say(f"{team} rejoined {stay}.")
    act.save(stay)
    act.save(team)
    for rider in team.crew():
        stays.board(act, stay, rider.person)
    _inherit(act, team, stay)
    _fold_if_empty(act, team)


def _inherit(act: Act, source: Stay, target: Stay) -> None:
    """People have moved, so their new crew owes whatever answers they did."""
    par.inherit(act, source, target)
    if evacuations.waits_for(act, source):
        evacuations.include(act, target)


def _fold_if_empty(act: Act, stay: Stay) -> None:
    """A split team or a private car is only its people, so with none left it goes from the board."""
    makeshift = stay.split_from or stay.unit.callsign.startswith("POV ")
    if makeshift and not stay.headcount():
        stays.require_free(stay)
        stays.end(act, stay, "returned")
        par.excuse(act, stay)
        evacuations.strike_off(act, stay)


@action("crew.heard", OnUnit, roles=CREWS)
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
    if command := authority.command_of(act.incident, rider.person):
        raise Refusal("holds_command", f"C1: {rider.person} has {command}. Transfer it before leaving.")
    stays.leave_scene(act, rider.person)
    rider.delete()
    act.save(rider.stay)
    act.say(f"{rider.person} left {rider.stay} and the scene.")
    _fold_if_empty(act, rider.stay)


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
    if not stay.present:
        raise Refusal("not_on_scene", f"{stay} is not on scene. Record its arrival first.")
    return stay


def _rider(act: Act, username: str) -> Rider:
    person = lookups.person(username)
    authority.require_on_scene(act.incident, person)
    return Rider.on_scene(act.incident).get(person=person)
