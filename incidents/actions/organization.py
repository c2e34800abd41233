"""The chart: positions, who holds them, and who reports to whom (C8, J5)."""

from agencies import lookups
from agencies.errors import BadInput, Forbidden, Refusal
from agencies.inputs import Flag, Name
from agencies.models import Person
from agencies.profiles.schema import Duty, PositionKind
from agencies.terms import Function
from incidents import authority, hooks
from incidents.act import Act
from incidents.models import Command, Position
from incidents.pipeline import CREWS, Fields, OnId, action
from incidents.rules import radio

MOST_POSITIONS = 200


class NewPosition(Fields):
    title: Name
    kind: PositionKind
    duty: Duty | None = None
    parent: Name | None = None
    function: Function | None = None


class Rename(OnId):
    title: Name


class Move(OnId):
    parent: Name | None = None
    function: Function | None = None


class Fill(OnId):
    person: Name


class Delegate(OnId):
    speaks: Flag = True


class FromTemplate(Fields):
    template: Name
    function: Function | None = None


@action("position.create", NewPosition)
def create(act: Act, fields: NewPosition) -> None:
    """Adds a position, under another or directly under a command."""
    parent = act.find(Position, fields.parent) if fields.parent else None
    function = _require_over(act, parent, fields.function)
    add(
        act,
        Position(
            title=fields.title, kind=fields.kind, duty=fields.duty or "", parent=parent, function=function
        ),
    )
    act.say(f"{fields.title} added to the chart.")


@action("organization.template", FromTemplate)
def apply_template(act: Act, fields: FromTemplate) -> None:
    """Adds a template's positions. Those already on the chart are kept."""
    incident = act.incident
    function = authority.require_command(incident, act.actor, "organise the incident", fields.function)
    templates = incident.rules_for(function).templates
    if fields.template not in templates:
        raise BadInput(
            "unknown_template", f'No template "{fields.template}". The choices are {", ".join(templates)}.'
        )
    template = templates[fields.template]
    if fields.function is None and authority.active_command(incident, template.function):
        function = authority.require_command(incident, act.actor, "use this template", template.function)
    chart = {position.title.casefold(): position for position in Position.on(incident)}
    for entry in template.positions:
        if entry.title.casefold() not in chart:
            parent = chart.get(entry.under.casefold())
            position = Position(title=entry.title, kind=entry.kind, duty=entry.duty or "", parent=parent)
            position.function = parent.function if parent else function
            chart[entry.title.casefold()] = add(act, position)
    act.say(f"Chart set up from the template: {template.title}.")


@action("position.rename", Rename)
def rename(act: Act, fields: Rename) -> None:
    """Gives a position its local name."""
    position = _managed(act, fields.id)
    _require_free_title(act, fields.title, position)
    act.say(f"{position} is now {fields.title}.")
    position.title = fields.title
    act.save(position)


@action("position.move", Move)
def move(act: Act, fields: Move) -> None:
    """Gives a position, and everything under it, a new supervisor."""
    position = _managed(act, fields.id)
    parent = act.find(Position, fields.parent) if fields.parent else None
    function = _require_over(act, parent, fields.function or position.function)
    branch = branch_of(position)
    if parent in branch:
        raise Refusal("circular", f"C8: {position} cannot report to itself, or to a position under it.")
    position.parent = parent
    for member in branch:
        member.function = function
        member.speaks = member.speaks and function == "ems"
        act.save(member)
    act.say(f"{position} now reports to {parent or authority.TITLES[function]}.")


@action("position.remove", OnId)
def remove(act: Act, fields: OnId) -> None:
    """Closes a position. Whatever reported to it reports to its supervisor."""
    position = _managed(act, fields.id)
    for child in position.children.all():
        child.parent = position.parent
        act.save(child)
    hooks.scene.vacate(act, position)
    act.say(f"{position} closed.")
    act.delete(position)


@action("position.assign", Fill)
def assign(act: Act, fields: Fill) -> None:
    """Gives a person a role. Where the profile asks for a read-back, it is pending until then."""
    incident = act.incident
    position = _managed(act, fields.id)
    person = lookups.person(fields.person)
    authority.require_on_scene(incident, person)
    if held := authority.command_of(incident, person):
        raise Refusal("holds_command", f"C8: {person} has {held}. Transfer it before taking a role.")
    needed = incident.rules.rescue_qualification
    if position.duty == "rescue" and needed and not person.qualified_in(needed):
        raise Refusal(
            "not_qualified", f"R5: {position} is led by someone qualified in {needed}. {person} is not."
        )
    if position.holder == person:
        return
    if (former := incident.positions.filter(holder=person).first()) is not None:
        _require_over(act, former.parent, former.function)

    supervisor, called = authority.designation(incident, act.actor), authority.designation(incident, person)
    if position.holder:
        act.say(f"{position.holder} is relieved of {position}.")
    step_down(act, person)
    position.holder, position.pending = person, incident.rules_for(position.function).read_back
    act.save(position)
    mark_reassigned(act, person)
    act.say(f"{person} is {position}{', pending read-back' if position.pending else ''}.")
    act.radio.append(radio.role_given(supervisor, called, position.title))
    if not position.pending:
        _in_post(act, position)


@action("position.read_back", OnId, roles=CREWS)
def read_back(act: Act, fields: OnId) -> None:
    """The holder repeats the role, and from then on has its name and its authority."""
    position = act.find(Position, fields.id)
    if position.holder != act.actor:
        raise Forbidden("not_holder", f"J5: only the person who was given {position} can read it back.")
    if not position.pending:
        return
    command = authority.active_command(act.incident, position.function)
    rules = act.incident.rules_for(position.function)
    supervisor = (
        radio.command_on_scene(rules, command.designation, command.function) if command else "Command"
    )
    act.radio.append(
        radio.role_read_back(supervisor, authority.designation(act.incident, act.actor), position.title)
    )
    position.pending = False
    act.save(position)
    act.say(f"{act.actor} read back {position}.")
    _in_post(act, position)


@action("position.relieve", OnId)
def relieve(act: Act, fields: OnId) -> None:
    """Relieves the holder, who loses the position's authority and goes by their unit again."""
    position = _managed(act, fields.id)
    if position.holder is None:
        raise Refusal("position_vacant", f"Nobody holds {position}.")
    step_down(act, position.holder)


@action("position.delegate", Delegate)
def delegate(act: Act, fields: Delegate) -> None:
    """Lets one position speak for EMS Command to dispatch and the hospitals."""
    command = authority.require_holder(act.incident, act.actor, "ems", "delegate its voice")
    position = act.find(Position, fields.id)
    for other in (
        Position.on(act.incident).filter(speaks=True).exclude(pk=position.pk) if fields.speaks else ()
    ):
        other.speaks = False
        act.save(other)
    position.speaks = fields.speaks
    act.save(position)
    act.say(f"{position} {'speaks' if fields.speaks else 'no longer speaks'} for {command.name}.")


def add(act: Act, position: Position) -> Position:
    _require_free_title(act, position.title)
    if act.incident.positions.count() >= MOST_POSITIONS:
        raise Refusal("chart_full", f"The chart has {MOST_POSITIONS} positions. Close some first.")
    position.incident = act.incident
    return act.save(position)


def step_down(act: Act, person: Person) -> None:
    for position in Position.on(act.incident).filter(holder=person):
        position.holder, position.pending = None, False
        act.save(position)
        act.say(f"{person} is relieved of {position}.")


def mark_reassigned(act: Act, person: Person) -> None:
    """F6: a relieved commander has been given something to do."""
    for command in Command.on(act.incident).filter(relieved=person):
        command.relieved = None
        act.save(command)


def _in_post(act: Act, position: Position) -> None:
    act.reach("position_filled", position.function)
    if position.duty == "safety":
        act.reach("safety_officer")
    if position.duty == "treatment":
        act.reach("treatment_opened")


def _require_over(act: Act, parent: Position | None, function: str | None) -> str:
    """Checks that the actor may arrange what reports to `parent`, and gives that branch's function."""
    if parent and authority.supervises(act.actor, parent):
        return parent.function
    return authority.require_command(
        act.incident, act.actor, "change this part of the chart", parent.function if parent else function
    )


def _managed(act: Act, key: str) -> Position:
    position = act.find(Position, key)
    _require_over(act, position.parent, position.function)
    return position


def _require_free_title(act: Act, title: str, own: Position | None = None) -> None:
    if any(
        other != own and other.title.casefold() == title.casefold() for other in act.incident.positions.all()
    ):
        raise Refusal("title_taken", f"There is already a {title}. Two would be confused on the radio.")


def branch_of(position: Position) -> list[Position]:
    return [position, *(member for child in position.children.all() for member in branch_of(child))]
