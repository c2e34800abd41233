"""The chart: positions, who holds them, and who reports to whom (C8, J5)."""

from collections.abc import Iterable, Iterator, Sequence

from agencies.errors import BadInput, Refusal
from agencies.inputs import Flag, Name
from agencies.models import Person
from agencies.profiles.schema import PositionKind, Responsibility
from agencies.terms import Function, listed
from incidents import authority, hooks, late, who
from incidents.act import Act
from incidents.declarations import action
from incidents.fields import Fields, OnId
from incidents.models import Command, Position
from incidents.rules import radio

MOST_POSITIONS = 200

_DEED = "change this part of the org chart"
MANAGES = who.command(_DEED, medical=(who.position_has("function", ["ems"]),)) | who.supervisor(
    lambda branch: (who.position_has("parent", branch),)
)
ADDS_TO_CHART = (
    who.command(_DEED, medical=(who.Condition("parent", [None]), who.Condition("function", ["ems", None])))
    | who.command(_DEED, medical=(who.position_has("function", ["ems"], field="parent"),))
    | who.supervisor(lambda branch: (who.Condition("parent", branch),))
)


def _own_roles(standing: authority.Standing) -> Iterator[who.Scope]:
    yield (who.position_has("holder", [standing.person.username]),)
    if standing.records_for_others:  # A unit reads back by radio, and has no account to be named by.
        yield (who.position_has("holder", [None]),)
    elif standing.crew:
        yield (who.position_has("unit", [standing.crew]),)


READS_BACK = who.Who(
    who.CREWS,
    _own_roles,
    who.saying("not_holder", "Only the person who was given a role can read it back. Ask them to.", "J5"),
)


class NewPosition(Fields):
    title: Name
    kind: PositionKind
    duty: Responsibility | None = None
    parent: Name | None = None
    function: Function | None = None


class Rename(OnId):
    title: Name


class Move(OnId):
    parent: Name | None = None
    function: Function | None = None


class Delegate(OnId):
    speaks: Flag = True


class FromTemplate(Fields):
    template: Name
    function: Function | None = None


@action(
    "position.create",
    NewPosition,
    who=ADDS_TO_CHART,
    behalf="command",
    offline=False,
    late=late.ADDS,
    priority="routine",
    undo=None,
)
def create(act: Act, fields: NewPosition) -> None:
    """Adds a position, under another or directly under a command."""
    parent = act.find(Position, fields.parent) if fields.parent else None
    function = function_under(act, parent, fields.function)
    add(
        act,
        Position(
            title=fields.title, kind=fields.kind, duty=fields.duty or "", parent=parent, function=function
        ),
    )
    act.say(f"{fields.title} was added to the org chart.")


@action(
    "organization.template",
    FromTemplate,
    who=who.command("organize the incident"),
    behalf="command",
    offline=False,
    late=late.ADDS,
    priority="routine",
    undo=None,
)
def apply_template(act: Act, fields: FromTemplate) -> None:
    """Adds a template's positions. Those already on the chart are kept."""
    incident = act.incident
    function = function_under(act, None, fields.function)
    templates = incident.rules_for(function).templates
    if fields.template not in templates:
        raise BadInput(
            "unknown_template", f'There is no template "{fields.template}". Choose {listed(templates, "or")}.'
        )
    template = templates[fields.template]
    if fields.function is None and authority.active_command(incident, template.function):
        function = function_under(act, None, template.function)
    chart = {position.title.casefold(): position for position in Position.on(incident)}
    for entry in template.positions:
        if entry.title.casefold() not in chart:
            parent = chart.get(entry.under.casefold())
            position = Position(title=entry.title, kind=entry.kind, duty=entry.duty or "", parent=parent)
            position.function = parent.function if parent else function
            chart[entry.title.casefold()] = add(act, position)
    act.say(f"The org chart was set up from the {template.title} template.")


@action(
    "position.rename",
    Rename,
    who=MANAGES,
    behalf="command",
    offline=False,
    late=late.Newest("name", late.the("position", "id")),
    priority="routine",
    undo=None,
)
def rename(act: Act, fields: Rename) -> None:
    """Gives a position its local name."""
    position = act.find(Position, fields.id)
    _require_free_title(act, fields.title, position)
    act.say(f"{position} is now {fields.title}.")
    position.title = fields.title
    act.save(position)
    hooks.units.retitle(act, position)


@action(
    "position.move",
    Move,
    who=MANAGES,
    behalf="command",
    offline=False,
    late=late.Newest("supervisor", late.the("position", "id")),
    priority="routine",
    undo=None,
)
def move(act: Act, fields: Move) -> None:
    """Gives a position, and everything under it, a new supervisor."""
    position = act.find(Position, fields.id)
    parent = act.find(Position, fields.parent) if fields.parent else None
    function = function_under(act, parent, fields.function or position.function)
    branch = authority.branch_of(position)
    if parent in branch:
        raise Refusal(
            "circular",
            f"{position} cannot report to itself or to a position under it. Choose another supervisor.",
            rule="C8",
        )
    position.parent = parent
    for member in branch:
        member.function = function
        member.speaks = member.speaks and function == "ems"
        act.save(member)
    act.say(f"{position} now reports to {parent or authority.TITLES[function]}.")


@action(
    "position.remove",
    OnId,
    who=MANAGES,
    behalf="command",
    offline=False,
    late=late.Newest("role", late.the("position", "id")),
    priority="routine",
    undo=None,
)
def remove(act: Act, fields: OnId) -> None:
    """Closes a position. Whatever reported to it reports to its supervisor."""
    position = act.find(Position, fields.id)
    for child in position.children.all():
        child.parent = position.parent
        act.save(child)
    hooks.units.vacate(act, position)
    act.say(f"{position} was taken off the org chart.")
    act.delete(position)


def give_to_person(act: Act, position: Position, person: Person) -> None:
    """Gives a person a role. Where the profile asks for a read-back, it is pending until then."""
    incident = act.incident
    authority.require_on_scene(incident, person)
    if held := authority.command_of(incident, person):
        raise Refusal(
            "holds_command", f"{person} has {held}, and must transfer it before taking a role.", rule="C8"
        )
    needed = incident.rules.rescue_qualification
    if position.duty == "rescue" and needed and not person.qualified_in(needed):
        raise Refusal(
            "not_qualified",
            f"{person} is not qualified in {needed}. Give {position} to someone who is.",
            rule="R5",
        )
    if position.holder == person:
        return
    if (former := incident.positions.filter(holder=person).first()) is not None:
        function_under(act, former.parent, former.function)

    supervisor, called = authority.designation(incident, act.actor), authority.designation(incident, person)
    vacate(act, position)
    step_down(act, person)
    position.holder, position.pending = person, incident.rules_for(position.function).read_back
    act.save(position)
    mark_reassigned(act, person)
    act.say(f"{person} is {position}{', pending read-back' if position.pending else ''}.")
    act.radio.append(radio.role_given(supervisor, called, position.title))
    if not position.pending:
        mark_filled(act, position)


@action(
    "position.read_back",
    OnId,
    who=READS_BACK,
    behalf="named",
    offline=False,
    late=late.Answers("role", late.the("position", "id")),
    priority="routine",
    undo=None,
)
def read_back(act: Act, fields: OnId) -> None:
    """The holder repeats the role, and from then on has its name and its authority."""
    position = act.find(Position, fields.id)
    if not position.pending:
        return
    command = authority.active_command(act.incident, position.function)
    rules = act.incident.rules_for(position.function)
    supervisor = (
        radio.command_on_scene(rules, command.designation, command.function, command.mode)
        if command
        else "Command"
    )
    speaker = position.unit_label if position.unit_id else authority.designation(act.incident, act.actor)
    act.radio.append(radio.role_read_back(supervisor, speaker, position.title))
    position.pending = False
    act.save(position)
    act.say(f"{position.holder_name} read back {position}.")
    mark_filled(act, position)


@action(
    "position.relieve",
    OnId,
    who=MANAGES,
    behalf="command",
    offline=False,
    late=late.Newest("role", late.the("position", "id")),
    priority="routine",
    undo=None,
)
def relieve(act: Act, fields: OnId) -> None:
    """Relieves the holder, who loses the position's authority and goes by their unit again."""
    position = act.find(Position, fields.id)
    if not position.filled:
        raise Refusal("position_vacant", f"Nobody holds {position}, so there is nobody to relieve.")
    vacate(act, position)


@action(
    "position.delegate",
    Delegate,
    who=who.holder("delegate its voice", "ems"),
    behalf="command",
    offline=False,
    late=late.Newest("voice of EMS Command"),
    priority="routine",
    undo=None,
)
def delegate(act: Act, fields: Delegate) -> None:
    """Lets one position speak for EMS Command to dispatch and the hospitals."""
    command = act.standing.commands["ems"]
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
        raise Refusal("chart_full", f"The org chart has {MOST_POSITIONS} positions. Close some first.")
    position.incident = act.incident
    return act.save(position)


def step_down(act: Act, person: Person) -> None:
    for position in Position.on(act.incident).filter(holder=person):
        vacate(act, position)


def unit_steps_down(act: Act, unit_id: int) -> list[str]:
    """Relieves a unit of its role, and gives the title of any that it had."""
    held = [position for position in Position.all_on(act.incident) if position.unit_id == unit_id]
    for position in held:
        vacate(act, position)
    return [position.title for position in held]


def vacate(act: Act, position: Position) -> None:
    if position.filled:
        act.say(f"{position.holder_name} is relieved of {position}.")
        position.holder, position.unit, position.unit_label, position.pending = None, None, "", False
        act.save(position)


def mark_reassigned(act: Act, person: Person) -> list[tuple[int, int]]:
    """Notes that a relieved commander has a job again (F6). Gives each command's id, with theirs."""
    commands = list(Command.on(act.incident).filter(relieved=person))
    for command in commands:
        command.relieved = None
        act.save(command)
    return [(command.pk, person.pk) for command in commands]


def undo_reassigned(act: Act, relieved: Iterable[Sequence[int]]) -> None:
    """Takes back `mark_reassigned`, given what it returned."""
    for command_id, person_id in relieved:
        for command in Command.on(act.incident).filter(pk=command_id, relieved=None):
            command.relieved_id = person_id
            act.save(command)


def mark_filled(act: Act, position: Position) -> None:
    act.reach("position_filled", position.function)
    if position.duty == "safety":
        act.reach("safety_officer")
    if position.duty == "treatment":
        act.reach("treatment_opened")


def function_under(act: Act, parent: Position | None, function: str | None) -> str:
    """Checks that the actor may arrange what reports to `parent`, and gives that branch's function."""
    ADDS_TO_CHART.require(act.standing, {"parent": parent and str(parent.pk), "function": function})
    return parent.function if parent else function or act.standing.functions[0]


def _require_free_title(act: Act, title: str, own: Position | None = None) -> None:
    if any(
        other != own and other.title.casefold() == title.casefold() for other in act.incident.positions.all()
    ):
        raise Refusal("title_taken", f"The org chart already has {title}. Choose another name for the radio.")
