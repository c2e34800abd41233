"""C6: ending a command, and with incident command the incident."""

from collections.abc import Collection

from agencies.errors import Forbidden, Refusal
from agencies.inputs import Name, Text
from incidents import authority, hooks
from incidents.act import Act
from incidents.actions.command import OnCommand
from incidents.actions.dispatch import tell_dispatch
from incidents.models import Command, Incident, Position, Seat
from incidents.pipeline import Fields, action
from incidents.rules import radio

# What EMS Command answers for when it ends before the incident does.
MEDICAL_ITEMS = frozenset({"patients_on_scene"})


class Close(Fields):
    override_reason: Text = ""


class Terminate(OnCommand, Close):
    out_of_service: list[Name] = []


def open_items(incident: Incident, function: str) -> list[hooks.OpenItem]:
    items = [item for find in hooks.open_items for item in find(incident)]
    if function == "ems":
        return [item for item in items if item.code in MEDICAL_ITEMS]
    if ems := authority.active_command(incident, "ems"):
        items.append(hooks.OpenItem(code="ems_command", detail=f"{ems.name} is active, under {ems.holder}."))
    return items


@action("command.terminate", Terminate)
def terminate(act: Act, fields: Terminate) -> None:
    """Ends a command. What is still open must be settled, or overridden with a reason."""
    command = authority.require_holder(act.incident, act.actor, fields.function, "terminate it")
    _settle(act, fields.function, fields.override_reason)
    act.say(f"{command.name} is terminated.", to_hospitals=True)
    if fields.function == "incident":
        departures = _close(act, fields.out_of_service)
    else:
        departures = radio.Departures()
        _end(act, command)
    rules = act.incident.rules_for(fields.function)
    tell_dispatch(act, radio.terminated(rules, command.designation, command.name, departures))


@action("incident.close", Close)
def close(act: Act, fields: Close) -> None:
    """Closes an incident that has no incident commander, such as a false alarm or a routine call."""
    if command := authority.active_command(act.incident, "incident"):
        raise Forbidden("not_commander", f"C5: {command.holder} has {command.name}, and must terminate it.")
    if act.actor.role != "dispatcher" and act.actor.agency != act.incident.lead:
        raise Forbidden("wrong_agency", f"Only dispatch or {act.incident.lead} can close this incident.")
    _settle(act, "incident", fields.override_reason)
    act.say("The incident is closed.", to_hospitals=True)
    _close(act, ())


def _settle(act: Act, function: str, reason: str) -> None:
    items = open_items(act.incident, function)
    listing = [item.model_dump() for item in items]
    if firm := next((item for item in items if not item.overridable), None):
        raise Refusal(firm.code, f"C6: {firm.detail} That cannot be overridden.", items=listing)
    if not items:
        return
    summary = " ".join(item.detail for item in items)
    if not reason:
        raise Refusal(
            "open_items", f"C6: {summary} Settle each, or give a reason to override.", items=listing
        )
    act.override = reason
    act.say(f"Left open: {summary}")


def _close(act: Act, out_of_service: Collection[str]) -> radio.Departures:
    incident = act.incident
    for command in Command.on(incident).filter(status="active"):
        _end(act, command)
    for seat in Seat.on(incident):
        act.delete(seat)
    incident.closed_at = act.at
    act.save(incident)
    return hooks.scene.stand_down(act, out_of_service)


def _end(act: Act, command: Command) -> None:
    command.status = "terminated"
    command.requested_by = command.contested_by = command.offered_to = None
    act.save(command)
    act.reach("command_terminated", command.function)
    for position in Position.on(act.incident).filter(function=command.function).exclude(holder=None):
        position.holder, position.pending = None, False
        act.save(position)
