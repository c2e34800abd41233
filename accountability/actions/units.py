"""A unit's way to the scene."""

from typing import Annotated

from pydantic import Field

from accountability import clocks, latecomers, stays
from accountability.models import COMMITTED, Stay
from agencies import lookups
from agencies.errors import BadInput, Forbidden, Refusal
from agencies.inputs import Count, Flag, Name
from agencies.models import Person, Unit
from agencies.terms import UnitKind, listed
from incidents import authority
from incidents.act import Act
from incidents.actions.dispatch import tell_dispatch
from incidents.pipeline import CREWS, Fields, action, undoer
from incidents.rules import radio


class OnUnit(Fields):
    unit: Name


@action("unit.dispatch", OnUnit)
def dispatch(act: Act, fields: OnUnit) -> None:
    """Sends a unit. Its agency joins the incident."""
    act.undo_by("dispatch", unit=send(act, fields.unit).unit.key)


def send(act: Act, key: str) -> Stay:
    unit = lookups.unit(key)
    stays.require_speaks_for(act, unit)
    if (stay := stays.latest(act, unit)) and stay.status in COMMITTED:
        raise Refusal("unit_committed", f"{stay} is already on this incident.", incident=act.incident.pk)
    stay = stays.begin(act, unit)
    act.say(f"{stay} dispatched.")
    return stay


@undoer("dispatch")
def unsend(act: Act, unit: str) -> None:
    stays.end(act, stays.existing(act, unit), "cancelled")


class NewUnit(Fields):
    callsign: Annotated[Name, Field(max_length=40)]
    kind: UnitKind = "other"
    agency: Name | None = None
    on_scene: Flag = True
    count: Count | None = None


@action("unit.add", NewUnit)
def add(act: Act, fields: NewUnit) -> None:
    """Adds a unit that is not in the directory, by its call sign alone."""
    agency = lookups.agency(fields.agency) if fields.agency else act.incident.lead
    unit = lookups.unit_or_new(agency, fields.callsign, fields.kind)
    if fields.on_scene:
        arrive(act, Arrival(unit=unit.key, crew=[], count=fields.count))
    else:
        dispatch(act, OnUnit(unit=unit.key))
        if fields.count is not None:
            set_count(act, stays.existing(act, unit.key), fields.count)


@action("unit.respond", OnUnit, roles=CREWS)
def respond(act: Act, fields: OnUnit) -> None:
    """The unit is on its way."""
    stay = stays.working(act, fields.unit)
    stays.require_speaks_for(act, stay.unit)
    if stay.responding_at is None:
        stay.responding_at = act.at
        act.save(stay)
        act.say(f"{stay} responding.")


class Arrival(OnUnit):
    crew: Annotated[list[Name], Field(max_length=50)] | None = None
    count: Annotated[Count | None, Field(description="The whole crew, named or not.")] = None


@action("unit.arrive", Arrival, roles=CREWS)
def arrive(act: Act, fields: Arrival) -> None:
    """The unit is on scene, with these people. Without `crew`, they are those who usually ride it."""
    unit = lookups.unit(fields.unit)
    stays.require_speaks_for(act, unit)
    if act.actor.role == "guest" and fields.crew:
        raise Forbidden("wrong_role", "A guest gives a count, and names nobody.")
    people = _usual_crew(act, unit) if fields.crew is None else [lookups.person(name) for name in fields.crew]
    stay = stays.latest(act, unit)
    if stay and _overtaken(act, stay):
        stay.arrived_at = stay.arrived_at or act.at
        act.save(stay)
        act.warn("late_entry", f"{stay} has moved on since then, so its status stands.")
        act.say(f"{stay} was on scene (late entry).")
        return
    if stay is None or stay.status not in COMMITTED:
        if act.actor.role == "guest":
            raise Forbidden("wrong_role", "A guest that was released comes back when command sends for it.")
        stay = stays.begin(act, unit)
    if not stay.present:
        if stay.away:
            _come_back(act, stay)
        stay.status = "releasing" if stay.status == "releasing" else "on_scene"
        stay.task_since = act.at
        stay.arrived_at = stay.arrived_at or act.at
        stay.riders.update(stayed_behind=False)
        rules = act.incident.rules_for(stay.function)
        act.radio.append(radio.arrival(rules, stay.label, act.incident.address, {}))
        clocks.run(act, stay)
        latecomers.ask(act, stay, act.at)
    act.say(f"{stay} on scene{f' with {listed(map(str, people))}' if people else ''}.")
    for person in people:
        stays.board(act, stay, person)
    if fields.count is not None:
        set_count(act, stay, fields.count)


def _come_back(act: Act, stay: Stay) -> None:
    assigned_meanwhile = stay.task_since and stay.moved_at and stay.task_since > stay.moved_at
    stay.task = stay.task if assigned_meanwhile else ""
    stay.away, stay.moved_at = False, act.at


def set_count(act: Act, stay: Stay, count: int) -> None:
    named = stay.riders.count()
    if count < named:
        raise BadInput(
            "invalid", f"count is {count}, and {stay} has {named} by name. Take someone off first."
        )
    stay.unnamed = count - named
    act.save(stay)
    act.say(f"{stay} has a crew of {count}.")


def _overtaken(act: Act, stay: Stay) -> bool:
    """Whether the unit has left the scene since the moment that is being reported."""
    left_at = stay.moved_at if stay.away else stay.released_at
    return left_at is not None and act.at < left_at


def _usual_crew(act: Act, unit: Unit) -> list[Person]:
    riders = unit.riders.filter(is_active=True, role="responder")
    return list(riders.exclude(rides__commits=True).exclude(rides__stay__incident=act.incident))


class ChangeChannel(OnUnit):
    channel: Name


@action("unit.channel", ChangeChannel, roles=CREWS)
def change_channel(act: Act, fields: ChangeChannel) -> None:
    """The unit reports that it is changing its radio channel."""
    stay = stays.working(act, fields.unit)
    stays.require_speaks_for(act, stay.unit)
    stay.channel = fields.channel
    act.save(stay)
    act.say(f"{stay} is on {fields.channel}.")
    rules = act.incident.rules_for(stay.function)
    tell_dispatch(act, radio.to_dispatch(rules, stay.label, f"{stay} is changing to {fields.channel}."))


@action("unit.cancel", OnUnit)
def cancel(act: Act, fields: OnUnit) -> None:
    """Turns back a unit that has not arrived."""
    stay = stays.working(act, fields.unit)
    if act.actor.role != "dispatcher":
        authority.require_command(act.incident, act.actor, f"cancel {stay}", stay.function)
    if stay.status != "dispatched":
        raise Refusal("already_arrived", f"{stay} has arrived. Release it instead.")
    turn_back(act, stay)


def turn_back(act: Act, stay: Stay) -> None:
    incident = act.incident
    chiefs = incident.stays.filter(unit__kind="chief", unit__agency=incident.lead).order_by("pk")
    stay.may_continue = incident.rules.chief_may_continue and stay == chiefs.first()
    stays.end(act, stay, "cancelled")
    act.say(f"{stay} cancelled.")


@action("unit.continue", OnUnit)
def keep_coming(act: Act, fields: OnUnit) -> None:
    """The assigned chief chooses to continue after being cancelled."""
    stay = stays.existing(act, fields.unit)
    stays.require_speaks_for(act, stay.unit)
    if stay.status != "cancelled":
        raise Refusal("not_cancelled", f"{stay} has not been cancelled.")
    if not stay.may_continue:
        raise Forbidden(
            "must_cancel", f"F3: {stay} follows the cancellation. Only dispatch can send it again."
        )
    resumed = stays.begin(act, stay.unit)
    resumed.responding_at = act.at
    act.save(resumed)
    act.say(f"{resumed} is continuing to the scene.")
