"""P3: who may do what on an incident. A refusal names the rule and the way forward."""

from collections.abc import Iterator
from datetime import datetime

from django.db.models import QuerySet

from agencies.errors import Forbidden, Refusal
from agencies.models import Person
from agencies.prepared import first, prepared
from incidents import hooks
from incidents.models import Command, Incident, Position

TITLES = {"incident": "incident command", "ems": "EMS Command"}


@prepared
def active_commands(incident_id: int) -> QuerySet[Command]:
    active = Command.objects.filter(incident=incident_id, status="active")
    return active.select_related("holder").order_by("-function")


def active_command(incident: Incident, function: str) -> Command | None:
    return first([command for command in active_commands(incident.pk) if command.function == function])


def command_of(incident: Incident, person: Person) -> Command | None:
    """The command that the person holds. With both, it is incident command."""
    return incident.commands.filter(holder=person, status="active").order_by("-function").first()


def functions_of(incident: Incident, person: Person) -> list[str]:
    """The functions that the person commands, incident command first. A unified seat counts (C7)."""
    held = set(_commanded(incident.pk, person.pk))
    if "incident" not in held and incident.seats.filter(holder=person).exists():
        held.add("incident")
    return [function for function in TITLES if function in held]


@prepared
def _commanded(incident_id: int, person_id: int) -> QuerySet[Command, str]:
    held = Command.objects.filter(incident=incident_id, holder=person_id, status="active")
    return held.values_list("function", flat=True)


def positions_of(incident: Incident, person: Person) -> QuerySet[Position]:
    """J5: a role carries authority from its read-back until its holder is relieved."""
    return incident.positions.filter(holder=person, pending=False)


def not_commander(incident: Incident, function: str, deed: str) -> Forbidden:
    command = active_command(incident, function)
    way = f"Ask {command.holder}, or take command by a transfer." if command else "Establish it first."
    return Forbidden("not_commander", f"Only {TITLES[function]} can {deed}. {way}")


def require_holder(incident: Incident, person: Person, function: str, deed: str) -> Command:
    """C5: some things are for the one holder, even in a unified command."""
    command = active_command(incident, function)
    if command is None or command.holder != person:
        raise not_commander(incident, function, deed)
    return command


def require_command(incident: Incident, person: Person, deed: str, function: str | None = None) -> str:
    """Incident command is over everything, and EMS Command over the medical function (E1)."""
    held = functions_of(incident, person)
    if held and (function is None or function in held or "incident" in held):
        return function or held[0]
    raise not_commander(incident, function or "incident", deed)


def supervises(person: Person, position: Position | None) -> bool:
    """Whether the person holds this position or one above it."""
    return any(one.holder_id == person.pk and not one.pending for one in chain_of_command(position))


def chain_of_command(position: Position | None) -> Iterator[Position]:
    """The position, then each one above it."""
    while position is not None:
        yield position
        position = position.parent


def speaks_for_ems(incident: Incident, person: Person) -> bool:
    """E9: EMS Command and the position that it names."""
    command = active_command(incident, "ems")
    return command is not None and (
        command.holder == person or positions_of(incident, person).filter(speaks=True).exists()
    )


def records_for_others(incident: Incident, person: Person) -> bool:
    return (
        person.role == "dispatcher"
        or bool(functions_of(incident, person))
        or positions_of(incident, person).filter(duty="aide").exists()
    )


def relays_for_hospitals(incident: Incident, person: Person) -> bool:
    return records_for_others(incident, person) or speaks_for_ems(incident, person)


def require_recorder_for(incident: Incident, recorder: Person, person: Person) -> None:
    """Recording for someone is no way up the chain: nobody borrows the authority of those above them."""
    if recorder.role == "dispatcher":
        return
    command = active_command(incident, "incident")
    outranks = person.role == "dispatcher" or (
        command is not None
        and command.holder == person
        and not positions_of(incident, recorder).filter(duty="aide", function="incident").exists()
    )
    if outranks:
        raise Forbidden("not_recorder", f"P1: you cannot record for {person}. Ask them, or dispatch.")


def require_on_scene(incident: Incident, person: Person) -> hooks.Presence:
    if presence := hooks.scene.locate(incident, person):
        return presence
    raise Refusal("not_on_scene", f"C1: {person} is not on scene. Record their arrival with a unit first.")


def require_not_sent_home(incident: Incident, person: Person, at: datetime) -> None:
    """A8: an agency that has been released still reads and reports, and no longer decides anything."""
    assisting = person.role == "responder" and person.agency_id != incident.lead_id and not incident.closed_at
    if (
        assisting
        and hooks.scene.sent_home(incident, person.agency_id or 0, at)
        and hooks.scene.locate(incident, person) is None
    ):
        raise Forbidden(
            "released", f"A8: {person.agency} has been released. Tell command or dispatch instead."
        )


def designation(incident: Incident, person: Person) -> str:
    """J5: known by command, else by role, else by unit."""
    if command := command_of(incident, person):
        return command.designation
    if position := positions_of(incident, person).first():
        return position.title
    presence = hooks.scene.locate(incident, person)
    return presence.designation if presence else str(person)
