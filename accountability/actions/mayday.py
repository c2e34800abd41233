"""Maydays (A5). One is always recorded, whatever is missing or wrong in it (P2)."""

from collections.abc import Iterator
from typing import Annotated

from django.db.models import Q
from pydantic import Field

from accountability import maydays, pars, stays
from accountability.actions import par
from accountability.fields import WithRef
from accountability.models import OPEN_MAYDAY, Mayday
from accountability.statuses import MaydayStatus, ParCoverage, ParCrewState
from agencies.errors import BadInput
from agencies.inputs import Flag, Name, Text
from incidents import authority, hooks, jobs, late, who
from incidents.act import Act
from incidents.actions.dispatch import tell_dispatch
from incidents.authority import Standing
from incidents.declarations import action
from incidents.facts import Subject
from incidents.fields import Fields, OnId
from incidents.models import Incident, Job
from incidents.rules.radio import sentence

DETAILS = ("location", "name", "air", "needs")
# A program may still name a step of the shipped checklist as an earlier release did.
RENAMED_STEPS = {
    "Send the rescue crew": "Deploy the RIT",
    "Ask for more units and an ambulance": "Request more units and an ambulance",
    "Name a new rescue crew": "Assign a backup RIT",
    "Keep the attack going": "Continue fire attack",
}


class Details(Fields):
    unit: Text | None = None
    location: Text | None = None
    name: Text | None = None
    air: Text | None = None
    needs: Text | None = None


class Declaration(Details, WithRef):
    heard: Annotated[Flag, Field(description="It was heard on the radio, and is not your own.")] = False


@action(
    "mayday.declare",
    Declaration,
    who=who.anyone(who.CREWS),
    behalf="named",
    offline=True,
    late=late.ADDS,
    priority="emergency",
    undo=None,
    after_close=True,
)
def declare(act: Act, fields: Declaration) -> None:
    """Declares a mayday and calls a PAR. No field is needed: without `unit`, it is the caller's crew."""
    if (same := Mayday.with_ref(act.incident, fields.ref)) and same.declared_at == act.at:
        return
    mayday = Mayday(incident=act.incident, ref=fields.ref or "", declared_at=act.at, who=str(act.actor))
    if fields.heard or act.actor.role == "dispatcher":
        mayday.who, mayday.anonymous = "Unknown crew", True
    elif not fields.unit:
        mayday.caller = act.actor
        if own := maydays.unit_of(act, act.actor):
            maydays.attach(act, mayday, own)
    said = _set_details(act, mayday, fields)
    act.say(" ".join([f"MAYDAY: {mayday.who}.", *said]))
    if fields.heard and "incident" in act.standing.functions:
        take(act, mayday)
    else:
        act.radio.append(f"Mayday, mayday, mayday. {' '.join([sentence(mayday.who), *said])}")
        act.enqueue("mayday.escalate", after_s=act.incident.rules.mayday_escalate_s, mayday=mayday.pk)
    par.call(act, "mayday", cause=fields, mayday=mayday)


def _the_mayday(act: Act, fields: OnId) -> Subject:
    return late.subject("mayday", act.find(Mayday, fields.id).pk)


class Update(OnId, Details):
    pass


@action(
    "mayday.update",
    Update,
    who=who.anyone(who.CREWS),
    behalf="named",
    offline=True,
    late=late.EachField(_the_mayday, naming=["id"]),
    priority="emergency",
    undo=None,
    after_close=True,
)
def update(act: Act, fields: Update) -> None:
    """Adds a mayday's location, unit, name, air or needs."""
    mayday = act.find(Mayday, fields.id)
    former_unit, former_name = mayday.unit, mayday.who
    said = _set_details(act, mayday, fields)
    whose = f"{mayday.who}, not {former_name}" if former_unit and former_unit != mayday.unit else mayday.who
    act.say(" ".join([f"Mayday update: {whose}.", *said]))
    if mayday.who != former_name:
        act.radio.append(f"The mayday is from {whose}.")
        if mayday.place and mayday.deployments.exists():
            act.radio.append(f"{act.incident.rules.task_for('rescue_crew', 'RIT')}, go to {mayday.place}.")


def _set_details(act: Act, mayday: Mayday, fields: Details) -> list[str]:
    """Saves the details that were given, and returns a sentence for each."""
    if fields.unit:
        _set_unit(act, mayday, fields.unit)
    given = {detail: value for detail in DETAILS if (value := getattr(fields, detail))}
    for detail, value in given.items():
        setattr(mayday, detail, value)
    act.save(mayday)
    return [sentence(f"{detail}: {value}") for detail, value in given.items()]


def _set_unit(act: Act, mayday: Mayday, name: str) -> None:
    """Moves the mayday to the unit with this name. A name that matches none leaves it on its crew (S1)."""
    unit = maydays.find_unit(act, name)
    if unit is None and (mayday.unit or mayday.caller):
        act.say(f'"{name}" was given as the unit.')
        act.warn(
            "unknown_unit", f'"{name}" is not a unit on this incident. The mayday stays with {mayday.who}.'
        )
        return
    if unit is None:
        mayday.who, mayday.anonymous = name[:200], False
    elif unit != mayday.unit:
        mayday.caller, corrected = None, mayday.pk is not None
        maydays.attach(act, mayday, unit)
        if corrected:
            _ask_again(act, mayday)
    # A device's mayday overtakes its queue, where the arrival of the unit that it chose may still be waiting.
    if mayday.stay is None and not (mayday.ref and "/" in name):
        act.warn(
            "unknown_unit", f'"{mayday.who}" is not a unit on this incident. The mayday is still recorded.'
        )


def _ask_again(act: Act, mayday: Mayday) -> None:
    """A count that was taken before anyone knew that this was the crew in trouble does not stand (S1)."""
    crew = mayday.stay
    if crew is None or not crew.present or mayday.resolved_at:
        return
    for called in act.incident.pars.filter(mayday=mayday, crews__unit=crew.unit_id):
        # A count that is newer than a late correction was given in full knowledge of it (S4).
        count = act.facts.last(stays.subject(crew.unit), "count")
        if count and count.at <= act.at and not pars.outstanding(act, crew):
            pars.ask(act, called, crew)


def _commanded_last(standing: Standing) -> bool:
    """Whether they commanded an incident that has closed. A delayed mayday is still theirs to answer."""
    incident = standing.incident
    return bool(incident.closed_at) and incident.commands.filter(holder=standing.person).exists()


def in_charge(deed: str) -> who.Who:
    """Allows command, a stand-in where there is none, and dispatch once a mayday has gone unanswered."""

    def stand_ins(standing: Standing) -> Iterator[who.Scope]:
        dispatcher = standing.person.role == "dispatcher"
        if "incident" not in standing.commands and (dispatcher or standing.functions):
            yield ()
        elif dispatcher:
            yield (who.entity_has(Mayday, "mayday", "escalated", [True]),)

    refuse = who.ask_command(deed)
    commands = who.incident_command(deed) | who.those(_commanded_last, refuse)
    return commands | who.Who(who.FIELD, stand_ins, refuse)


@action(
    "mayday.acknowledge",
    OnId,
    who=in_charge("acknowledge a mayday"),
    behalf="command",
    offline=True,
    late=late.ADDS,
    priority="emergency",
    undo=None,
    after_close=True,
)
def acknowledge(act: Act, fields: OnId) -> None:
    """Acknowledges a mayday, for command or for dispatch in its place. It stays on every board."""
    take(act, act.find(Mayday, fields.id))


def take(act: Act, mayday: Mayday, *, on_radio: bool = True) -> None:
    """Acknowledges the mayday, unless that would tell nobody anything new."""
    is_command = bool(act.standing.functions) or _commanded_last(act.standing)
    nothing_new = mayday.command_has_it or (mayday.acknowledged_by and not is_command)
    if mayday.status == MaydayStatus.RESOLVED or nothing_new:
        return
    mayday.status = MaydayStatus.ACKNOWLEDGED
    mayday.acknowledged_by, mayday.command_has_it = str(act.actor), is_command
    act.save(mayday)
    act.say(
        f"{act.actor} acknowledged the mayday from {mayday.who}.{'' if is_command else ' Command has not.'}"
    )
    if on_radio:
        speaker = authority.designation(act.incident, act.actor)
        act.radio.append(
            f"{called(mayday)} from {speaker}. I copy your mayday. All other units, clear the channel."
        )


def called(mayday: Mayday) -> str:
    """What the crew in trouble is called on the radio."""
    return "Unit calling mayday" if mayday.anonymous else mayday.who


class Check(OnId):
    step: Name
    done: Flag = True


def _step_title(act: Act, fields: Check) -> str:
    """The step's title in this incident's profile."""
    steps = act.incident.rules.mayday_checklist
    title = fields.step if fields.step in steps else RENAMED_STEPS.get(fields.step)
    if title is None or title not in steps:
        detail = f'The mayday checklist has no step "{fields.step}". The choices are: {"; ".join(steps)}.'
        raise BadInput("unknown_step", detail)
    return title


def _the_step(act: Act, fields: Check) -> Subject:
    return step_subject(act.find(Mayday, fields.id), _step_title(act, fields))


def step_subject(mayday: Mayday, title: str) -> Subject:
    return late.subject("mayday_step", mayday.pk, title)


def set_checked(act: Act, mayday: Mayday, title: str, *, done: bool) -> None:
    checked = {*mayday.checked, title} if done else set(mayday.checked) - {title}
    mayday.checked = [step for step in act.incident.rules.mayday_checklist if step in checked]
    act.save(mayday)


@action(
    "mayday.check",
    Check,
    who=in_charge("work the mayday checklist"),
    behalf="command",
    offline=True,
    late=late.Newest("check mark", _the_step, asks=late.never),
    priority="emergency",
    undo=None,
    after_close=True,
)
def check(act: Act, fields: Check) -> None:
    """Checks off a step of the profile's mayday checklist."""
    mayday, title = act.find(Mayday, fields.id), _step_title(act, fields)
    set_checked(act, mayday, title, done=fields.done)
    act.say(f"Mayday checklist: {title}, {'done' if fields.done else 'not done'}.")


class Resolution(OnId):
    outcome: Text = ""


@action(
    "mayday.resolve",
    Resolution,
    who=in_charge("resolve a mayday"),
    behalf="command",
    offline=True,
    late=late.ADDS,
    priority="emergency",
    undo=None,
    after_close=True,
)
def resolve(act: Act, fields: Resolution) -> None:
    """Records that the crew is safe. If the RIT was excused from the PAR, a new PAR counts everyone."""
    mayday = act.find(Mayday, fields.id)
    if mayday.status == MaydayStatus.RESOLVED:
        return
    mayday.status, mayday.resolved_at = MaydayStatus.RESOLVED, act.at
    act.save(mayday)
    act.say(f"The mayday from {mayday.who} is resolved. {fields.outcome}".strip())
    if mayday.stay and (missing := pars.shortfall(act, mayday.stay)):
        act.warn(
            "count_short", f"{mayday.stay} is still short by {missing}, so the PAR stays open.", rule="A4"
        )
    count_the_rescuers(act)


def count_the_rescuers(act: Act) -> None:
    """Calls a PAR once every mayday is resolved, if a RIT was excused or sent in and not asked since (A5)."""
    everyone = act.incident.pars.filter(coverage=ParCoverage.EVERYONE)
    if open_maydays(act.incident):
        return
    for mayday in act.incident.maydays.all():
        its_pars = everyone.filter(Q(mayday=mayday) | Q(mayday=None), for_mayday=True)
        excused = its_pars.filter(started_at__gte=mayday.declared_at, crews__state=ParCrewState.EXCUSED)
        asked_since = everyone.filter(for_mayday=False, started_at__gte=mayday.resolved_at)
        if (excused.exists() or mayday.deployments.exists()) and not asked_since.exists():
            par.call(act, "after the mayday")
            return


@jobs.job("mayday.escalate")
def escalate(job: Job) -> None:
    """Alerts dispatch to a mayday that nobody has acknowledged in time."""
    with jobs.finishing(job) as act:
        for mayday in Mayday.on(act.incident).filter(pk=job.arguments["mayday"], status=MaydayStatus.OPEN):
            mayday.escalated = True
            act.save(mayday)
            act.say(f"Command has not acknowledged the mayday from {mayday.who}. Dispatch is alerted.")
            tell_dispatch(act, f"Unacknowledged MAYDAY: {mayday.who}. Contact command by radio.")


def open_maydays(incident: Incident) -> list[hooks.OpenItem]:
    """Lists the open maydays, which keep command from being terminated (C6)."""
    return [
        hooks.OpenItem.about([pk], "mayday_open", f"The mayday from {who} is open.", overridable=False)
        for pk, who in incident.maydays.filter(OPEN_MAYDAY).values_list("pk", "who")
    ]
