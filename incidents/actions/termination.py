"""Ending a command. The incident ends with incident command (C6)."""

from collections.abc import Collection
from typing import Annotated

from pydantic import Field

from agencies.errors import Forbidden, Refusal
from agencies.inputs import Name, Text
from incidents import authority, hooks, late, who
from incidents.act import Act
from incidents.actions.command import OnCommand
from incidents.actions.dispatch import tell_dispatch
from incidents.authority import Standing
from incidents.declarations import action
from incidents.fields import Fields
from incidents.models import Command, Incident, Position, Seat
from incidents.rules import radio
from incidents.statuses import CommandStatus

# What EMS Command answers for when it ends before the incident does.
MEDICAL_ITEMS = frozenset({"patients_on_scene"})


class Close(Fields):
    override_reason: Text = ""
    shown: Annotated[
        list[str] | None, Field(description="The `keys` of each open item that the reason was given for.")
    ] = None


class Terminate(OnCommand, Close):
    out_of_service: list[Name] = []


def open_items(incident: Incident, function: str) -> list[hooks.OpenItem]:
    items = [item for find in hooks.open_items for item in find(incident)]
    if function == "ems":
        return [item for item in items if item.code in MEDICAL_ITEMS]
    if ems := authority.active_command(incident, "ems"):
        items.append(
            hooks.OpenItem.about(
                [ems.holder.username], "ems_command", f"{ems.name} is active, under {ems.holder}."
            )
        )
    return items


@action(
    "command.terminate",
    Terminate,
    who=who.holder("terminate it"),
    behalf="command",
    offline=False,
    late=late.Newest("holder", late.the("command", "function")),
    priority="routine",
    undo=None,
)
def terminate(act: Act, fields: Terminate) -> None:
    """Ends a command. What is still open must be settled, or overridden with a reason."""
    command = act.standing.commands[fields.function]
    _check_open_items(act, fields.function, fields)
    act.say(f"{command.name} is terminated.", to_hospitals=True)
    if fields.function == "incident":
        departures = close_incident(act, fields.out_of_service)
    else:
        departures = radio.Departures()
        _end(act, command)
    rules = act.incident.rules_for(fields.function)
    tell_dispatch(act, radio.terminated(rules, command.designation, command.name, departures))


def _may_close(standing: Standing) -> bool:
    person = standing.person
    return "incident" not in standing.commands and (
        person.role == "dispatcher" or person.agency == standing.incident.lead
    )


def _refuse_closing(standing: Standing, named: who.Named) -> Forbidden:
    if command := standing.commands.get("incident"):
        return Forbidden(
            "not_commander", f"{command.holder} has {command.name}. Ask them to terminate it.", rule="C5"
        )
    return Forbidden(
        "wrong_agency", f"Only dispatch or {standing.incident.lead} can close this incident. Call dispatch."
    )


@action(
    "incident.close",
    Close,
    who=who.those(_may_close, _refuse_closing),
    behalf="named",
    offline=False,
    late=late.Newest("status"),
    priority="routine",
    undo=None,
)
def close(act: Act, fields: Close) -> None:
    """Closes an incident that has no incident commander, such as a false alarm or a routine call."""
    _check_open_items(act, "incident", fields)
    act.say("The incident is closed.", to_hospitals=True)
    close_incident(act, ())


def _check_open_items(act: Act, function: str, fields: Close) -> None:
    items = open_items(act.incident, function)
    listing = [item.model_dump() for item in items]
    if firm := next((item for item in items if not item.overridable), None):
        raise Refusal(
            firm.code,
            f"{firm.detail} That cannot be overridden, so resolve it first.",
            rule="C6",
            items=listing,
        )
    if not items:
        return
    summary = " ".join(item.detail for item in items)
    if not fields.override_reason:
        raise Refusal(
            "open_items",
            f"{summary} Take care of each, or give a reason to override.",
            rule="C6",
            items=listing,
        )
    late.ask_about_unshown(act, (key for item in items for key in item.keys), fields.shown, summary)
    act.override = fields.override_reason
    act.say(f"Left open: {summary}")


def close_incident(act: Act, out_of_service: Collection[str]) -> radio.Departures:
    incident = act.incident
    for command in Command.on(incident).filter(status=CommandStatus.ACTIVE):
        _end(act, command)
    for seat in Seat.on(incident):
        act.delete(seat)
    incident.closed_at = act.at
    act.save(incident)
    return hooks.units.stand_down(act, out_of_service)


def _end(act: Act, command: Command) -> None:
    command.status = CommandStatus.TERMINATED
    command.requested_by = command.contested_by = command.offered_to = None
    act.save(command)
    act.reach("command_terminated", command.function)
    for position in Position.on(act.incident).filter(function=command.function):
        if position.filled:
            position.holder, position.unit, position.unit_label, position.pending = None, None, "", False
            act.save(position)
