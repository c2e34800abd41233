"""Striking an alarm, which brings the units on that level's run card (R1)."""

from typing import Annotated, Any

from pydantic import Field

from accountability import permissions, stays
from accountability.actions import units
from accountability.models import COMMITTED, Alarm
from agencies import run_cards
from agencies.errors import Refusal
from agencies.inputs import Line, explained
from agencies.models import HIGHEST_ALARM, RunCard, Unit
from agencies.terms import listed, ordinal
from incidents import authority, late, who
from incidents.act import Act
from incidents.actions.dispatch import announce, tell_dispatch
from incidents.declarations import action, undoer
from incidents.entities import RequestKind
from incidents.fields import Fields
from incidents.rules import radio

_LEVELS = f"An alarm level is a whole number from 1 to {HIGHEST_ALARM}."


class Strike(Fields):
    level: Annotated[
        int,
        Field(strict=True, ge=1, le=HIGHEST_ALARM),
        explained(greater_than_equal=_LEVELS, less_than_equal=_LEVELS, int_type=_LEVELS),
    ]
    district: Annotated[Line, Field(description="For an incident that has none yet.")] = ""


@action(
    "incident.alarm",
    Strike,
    who=who.incident_command("strike an alarm") | who.dispatch() | permissions.LEAD_BEFORE_COMMAND,
    behalf="command",
    offline=True,
    late=late.ADDS,
    priority="routine",
    undo="alarm",
)
def strike(act: Act, fields: Strike) -> None:
    """Strikes an alarm, and dispatches the units on its run card that are free to come."""
    incident, name = act.incident, f"{ordinal(fields.level)} alarm"
    alarm = Alarm.on(incident).first() or Alarm(incident=incident, struck_at=act.at)
    if fields.level in alarm.sent:
        return
    was = {"level": alarm.level, "struck_at": alarm.struck_at, "sent": alarm.sent}
    district = _set_district(act, fields.district)
    card = run_cards.covering(incident.lead, incident.type, incident.district).get(fields.level)
    if card is None:
        call = run_cards.describe_call(incident.type, incident.district)
        act.warn("no_run_card", f"No run card covers a {name} for {call}. Add the units yourself.", rule="R1")
        if fields.level <= alarm.level and not district:
            return
    if fields.level > alarm.level:
        alarm.level, alarm.struck_at = fields.level, act.at
    alarm.sent = [*alarm.sent, fields.level] if card else alarm.sent
    act.save(alarm)
    sent = _send(act, card) if card else []
    coming = listed(str(stays.require_on_incident(act, one["unit"])) for one in sent)
    act.say(f"{name} struck{f': {coming} dispatched' if coming else ''}.")
    if card is None:
        act.say("No run card covers it.")
    _tell_dispatch(act, f"Strike a {name}{f': {coming}' if coming else ''}.", None if card else "resources")
    act.undoable(level=fields.level, was=was, became=[alarm.level, alarm.sent], sent=sent, district=district)


def _set_district(act: Act, district: str) -> str:
    """Gives the incident a district if it has none, and returns it if so."""
    if not district or act.incident.district or not act.sets(late.INCIDENT, "district"):
        return ""
    act.incident.district = district
    act.save(act.incident)
    act.say(f"District: {district}.")
    return district


def _send(act: Act, card: RunCard) -> list[dict[str, Any]]:
    """Dispatches the card's units. Returns the arguments that undo each one's dispatch."""
    sent, skipped = [], []
    for unit in card.units.all():
        if (stay := stays.latest(act, unit)) and stay.status in COMMITTED:
            continue
        joining = not act.incident.agencies.filter(pk=unit.agency_id).exists()
        if why_not := _dispatch(act, unit):
            owner = (
                "" if unit.agency_id == act.incident.lead_id else f"{unit.agency.radio_name or unit.agency} "
            )
            skipped.append(f"{owner}{unit.spoken} ({why_not})")
        else:
            sent.append({"unit": unit.key, "joined": joining})
    if skipped:
        act.warn("units_skipped", f"Not sent: {listed(skipped)}. Add other units in their place.", rule="A1")
    return sent


def _dispatch(act: Act, unit: Unit) -> str | None:
    """Puts the unit on the incident, or says why not."""
    orders = act.facts.last(stays.subject(unit), "orders")
    if units.left_since(act, unit) or (orders and orders.at > act.at):
        return "it has newer orders"
    if not (unit.in_service or act.incident.drill):
        return "out of service"
    try:
        stays.begin(act, unit)
    except Refusal:
        return f"on #{unit.stays.get(commits=True).incident.number}"
    act.sets(stays.subject(unit), "orders")
    return None


def _tell_dispatch(act: Act, message: str, request: RequestKind | None = None) -> None:
    if act.actor.role == "dispatcher":
        return
    if command := authority.active_command(act.incident, "incident"):
        announce(act, command, message, request)
    else:
        speaker = authority.designation(act.incident, act.actor)
        tell_dispatch(act, radio.to_dispatch(act.incident.rules, speaker, message), request)


@undoer("alarm")
def undo_alarm(
    act: Act, level: int, was: dict[str, Any], became: list[Any], sent: list[dict[str, Any]], district: str
) -> None:
    """Cancels the units that the alarm brought, and tells dispatch."""
    alarms = Alarm.on(act.incident)
    if [[alarm.level, alarm.sent] for alarm in alarms] != [became]:
        raise Refusal("overtaken", "Another alarm has been struck since. Undo that one first.")
    for one in sent:
        units.undo_dispatch(act, **one)
    if was["level"]:
        alarms.update(**was)
        act.show(Alarm.on(act.incident).get())
    else:
        act.delete(alarms.get())
    if district and act.incident.district == district:
        act.incident.district = ""
        act.save(act.incident)
    _tell_dispatch(act, f"Cancel the {ordinal(level)} alarm.")
