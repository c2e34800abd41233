"""Establishing and running a command."""

from agencies.errors import Refusal
from agencies.inputs import Input, Name, Text
from agencies.models import Person
from agencies.terms import Function, Mode, listed
from incidents import authority, late, on_scene, who
from incidents.act import Act
from incidents.actions.dispatch import announce, check_language, tell_dispatch
from incidents.actions.organization import step_down, unit_steps_down
from incidents.declarations import action
from incidents.fields import Fields
from incidents.models import Command
from incidents.on_scene import Presence
from incidents.rules import naming, radio, reports
from incidents.statuses import CommandStatus


class Report(Input):
    description: Text = ""
    conditions: Text = ""
    hazards: Text = ""
    actions: Text = ""
    fire: Text = ""
    smoke: Text = ""
    structure: Text = ""
    occupancy: Text = ""
    resources: Text = ""

    def parts(self) -> dict[str, str]:
        return self.model_dump(exclude_defaults=True)


class OnCommand(Fields):
    function: Function


class Establish(OnCommand):
    report: Report
    name: Name | None = None
    mode: Mode | None = None


def require_command(act: Act, function: str) -> Command:
    if command := authority.active_command(act.incident, function):
        return command
    raise Refusal("no_command", f"Nobody holds {authority.TITLES[function]}. Establish it instead.")


@action(
    "command.establish",
    Establish,
    who=who.anyone(),
    behalf="named",
    offline=False,
    late=late.Newest("holder", late.the("command", "function")),
    priority="routine",
    undo=None,
)
def establish(act: Act, fields: Establish) -> None:
    """Gives the size-up and takes command."""
    incident, function = act.incident, fields.function
    rules = incident.rules_for(function)
    presence = authority.require_on_scene(incident, act.actor)
    command = Command.on(incident).filter(function=function).first()
    if command and command.status == CommandStatus.ACTIVE:
        way, rule = (
            ("Meet with them to settle it", "N8")
            if rules.meet_on_double_claim
            else ("Ask for a transfer", "C1")
        )
        raise Refusal("command_taken", f"{command.holder} already has {command.name}. {way}.", rule=rule)
    if command is None:
        name = _free_name(act, function, fields.name)
        command = Command(
            incident=incident,
            function=function,
            drill=incident.drill,
            name=name,
            place=naming.place_of(name),
            first_holder=act.actor,
        )
    elif _name_is_taken(act, command):  # Another incident took it while this command was terminated.
        command.name = _free_name(act, function, fields.name)
        command.place = naming.place_of(command.name)

    alone = rules.single_company_call_sign and on_scene.finder.company_count(incident) == 1
    command.single_company = alone and fields.mode != "formal"
    command.mode = "combative" if command.single_company else _allowed_mode(act, function, fields.mode)
    command.status, command.report = CommandStatus.ACTIVE, fields.report.parts()
    give_command(act, command, act.actor, presence)
    if function == "incident" and incident.passed_by:
        incident.passed_by, incident.passed_by_unit = "", None
        act.save(incident)

    needed = rules.ems_command_qualification
    if function == "ems" and needed and not act.actor.qualified_in(needed):
        act.warn(
            "not_qualified",
            f"EMS Command is for the first {needed}. Transfer it when one arrives.",
            rule="E1",
        )
    act.reach("command_established", function)
    act.say(f"{act.actor} established {command.name}.")
    _give_report(
        act,
        function,
        presence,
        fields.report,
        radio.assumption(command.call_sign, command.name, command.mode),
    )


def give_command(act: Act, command: Command, person: Person, presence: Presence) -> None:
    """Makes the person the holder, and clears whatever was pending under the last one."""
    act.sets(late.subject("command", command.function), "holder")
    command.holder, command.since = person, act.at
    command.unit_id, command.call_sign = presence.unit_id, presence.unit_label
    command.vest_on = presence.unit_kind == "ambulance"  # An ambulance crew is not asked to wear one (N8).
    command.requested_by = command.contested_by = command.offered_to = None
    command.briefing, command.takeover_reason, command.spoke_at = {}, "", None
    if act.incident.rules_for(command.function).name_report_writer and _writes_report(command, person):
        command.report_writer = person
    act.save(command)
    step_down(act, person)
    unit_steps_down(act, presence.unit_id)


def _writes_report(command: Command, person: Person) -> bool:
    """Whether the report falls to this holder. Handing command back does not hand the report back (F10)."""
    return command.report_writer is None or person != command.first_holder


def _name_is_taken(act: Act, command: Command) -> bool:
    live = Command.objects.filter(status=CommandStatus.ACTIVE, drill=act.incident.drill)
    return live.filter(name__iexact=command.name).exists()


def _free_name(act: Act, function: str, wanted: str | None) -> str:
    """A name that no open incident uses. Both of an incident's commands are named for one place (C3)."""
    live = Command.objects.filter(status=CommandStatus.ACTIVE, drill=act.incident.drill).only(
        "incident", "name", "place"
    )
    names = {command.name.casefold() for command in live}
    taken = {command.place.casefold() for command in live if command.incident_id != act.incident.pk}
    if wanted:
        name = naming.command_name(wanted, function)
        if name.casefold() in names:
            raise Refusal("name_taken", f"{name} is in use. Choose another name.", rule="C3")
        return name
    own = act.incident.commands.values_list("place", flat=True)
    places = (place for source in (own, naming.places(act.incident.address)) for place in source if place)
    candidates = (naming.command_name(place, function) for place in places if place.casefold() not in taken)
    return next(name for name in candidates if name.casefold() not in names)


def _allowed_mode(act: Act, function: str, wanted: Mode | None) -> Mode:
    rules = act.incident.rules_for(function)
    if wanted in rules.command_modes:
        return wanted
    if wanted:
        act.warn(
            "mode_not_used", f"{rules.title} has no {wanted} command, so yours is {rules.command_modes[0]}."
        )
    return rules.command_modes[0]


def _give_report(act: Act, function: str, presence: Presence, report: Report, closing: str) -> None:
    rules, parts = act.incident.rules_for(function), report.parts()
    if missing := reports.missing_parts(rules, parts):
        act.warn("report_incomplete", f"The size-up leaves out {listed(missing)}.")
    check_language(act, rules, parts.values())
    if parts:
        act.reach("size_up", function)
        act.say(radio.size_up(parts))
    tell_dispatch(act, radio.arrival(rules, presence.unit_label, act.incident.address, parts, closing))


class Pass(Fields):
    report: Report


@action(
    "command.pass",
    Pass,
    who=who.anyone(),
    behalf="named",
    offline=False,
    late=late.ADDS,
    priority="routine",
    undo=None,
)
def pass_command(act: Act, fields: Pass) -> None:
    """Gives the size-up, and leaves command for the next officer to arrive."""
    incident = act.incident
    presence = authority.require_on_scene(incident, act.actor)
    if command := authority.active_command(incident, "incident"):
        raise Refusal(
            "command_taken", f"{command.holder} already has {command.name}. Report to them.", rule="C1"
        )
    if not incident.rules.may_pass_command:
        raise Refusal(
            "cannot_pass", f"Under {incident.rules.title}, the first officer takes command. Establish it."
        )
    if incident.passed_by:
        raise Refusal(
            "cannot_pass",
            f"{incident.passed_by} already passed command, and it is passed only once. Establish it.",
            rule="J2",
        )
    incident.passed_by, incident.passed_by_unit_id = presence.unit_label, presence.unit_id
    act.save(incident)
    act.say(f"{presence.unit_label} passed command. Nobody holds it yet.")
    _give_report(act, "incident", presence, fields.report, radio.passing(presence.unit_label))


class ChangeMode(OnCommand):
    mode: Mode


@action(
    "command.mode",
    ChangeMode,
    who=who.holder("change its mode"),
    behalf="command",
    offline=False,
    late=late.Newest("mode", late.the("command", "function"), yields_to=("mode", "holder")),
    priority="routine",
    undo=None,
)
def change_mode(act: Act, fields: ChangeMode) -> None:
    """Chooses between working with the company and commanding from a fixed post."""
    command = act.standing.commands[fields.function]
    if fields.mode == "combative" and command.mode == "formal":
        raise Refusal(
            "stays_formal",
            "Once command is formal, it stays formal. Transfer it if you must go to work.",
            rule="F4",
        )
    command.mode, command.single_company = fields.mode, False
    act.save(command)
    act.say(f"{command.name} is {command.mode}.")
    rules = act.incident.rules_for(fields.function)
    words = radio.assumption(command.call_sign, command.name, command.mode)
    tell_dispatch(act, radio.to_dispatch(rules, command.call_sign, words))


class Post(OnCommand):
    location: Name


@action(
    "command.post",
    Post,
    who=who.command("place the command post"),
    behalf="command",
    offline=False,
    late=late.Newest("post", late.the("command", "function")),
    priority="routine",
    undo=None,
)
def post(act: Act, fields: Post) -> None:
    """Records where the command post is."""
    command = require_command(act, fields.function)
    command.post = fields.location
    act.save(command)
    act.reach("command_post", fields.function)
    act.say(f"The command post for {command.name} is at {radio.sentence(fields.location)}")
    announce(act, command, f"Command post location: {radio.sentence(fields.location)}")


@action(
    "command.vest",
    OnCommand,
    who=who.holder("wear the vest"),
    behalf="command",
    offline=False,
    late=late.ADDS,
    priority="routine",
    undo=None,
)
def vest(act: Act, fields: OnCommand) -> None:
    """Records that the holder has put on the command vest."""
    command = act.standing.commands[fields.function]
    command.vest_on = True
    act.save(command)
    act.say(f"{act.actor} has the vest on.")


@action(
    "command.contest",
    OnCommand,
    who=who.anyone(),
    behalf="named",
    offline=False,
    late=late.Newest("claim", late.the("command", "function")),
    priority="routine",
    undo=None,
)
def contest(act: Act, fields: OnCommand) -> None:
    """Tells the holder that someone else also claimed command, so that the two meet."""
    authority.require_on_scene(act.incident, act.actor)
    command = require_command(act, fields.function)
    if command.holder == act.actor:
        raise Refusal("already_holder", f"You already have {command.name}, so there is nothing to settle.")
    command.contested_by = act.actor
    act.save(command)
    act.say(f"{act.actor} also claimed command. {command.holder} has it, and the two need to meet.")


@action(
    "command.met",
    OnCommand,
    who=who.anyone(),
    behalf="named",
    offline=False,
    late=late.Newest("claim", late.the("command", "function")),
    priority="routine",
    undo=None,
)
def met(act: Act, fields: OnCommand) -> None:
    """Records that the two who claimed command have met."""
    command = require_command(act, fields.function)
    if command.contested_by is None or act.actor not in (command.holder, command.contested_by):
        raise Refusal("no_contest", "Nobody is disputing command with you, so there is nothing to settle.")
    act.say(f"{command.holder} and {command.contested_by} have met. {command.holder} has {command.name}.")
    command.contested_by = None
    act.save(command)
