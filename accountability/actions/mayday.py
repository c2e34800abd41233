"""A5. P2: a mayday is always recorded, whatever is missing or wrong in it."""

from contextlib import suppress

from accountability import stays
from accountability.actions import par
from accountability.models import Mayday, Stay
from agencies.errors import BadInput, Refusal
from agencies.inputs import Flag, Name, Text
from incidents import authority, hooks
from incidents.act import Act
from incidents.actions.dispatch import tell_dispatch
from incidents.jobs import finishing, job
from incidents.models import Incident, Job
from incidents.pipeline import CREWS, Fields, OnId, action
from incidents.rules.radio import sentence

DETAILS = ("location", "name", "air", "needs")


class Details(Fields):
    unit: Text | None = None
    location: Text | None = None
    name: Text | None = None
    air: Text | None = None
    needs: Text | None = None


@action("mayday.declare", Details, roles=CREWS, after_close=True)
def declare(act: Act, fields: Details) -> None:
    """Someone is in trouble. No field is needed: without `unit`, it is the caller's own crew."""
    mayday = Mayday(incident=act.incident, declared_at=act.at, who=str(act.actor))
    if own := Stay.on(act.incident).filter(riders__person=act.actor).first():
        _attach(mayday, own)
    elif act.actor.role == "dispatcher":
        mayday.who = "Unknown crew"
    said = _fill(act, mayday, fields)
    act.say(" ".join([f"MAYDAY: {mayday.who}.", *said]))
    act.radio.append(f"Mayday, mayday, mayday. {' '.join([sentence(mayday.who), *said])}")
    act.owe("mayday.escalate", after_s=act.incident.rules.mayday_escalate_s, mayday=mayday.pk)
    par.call(act, "mayday", for_mayday=True)


class Update(OnId, Details):
    pass


@action("mayday.update", Update, roles=CREWS, after_close=True)
def update(act: Act, fields: Update) -> None:
    """Adds the location, unit, name, air or needs."""
    mayday = act.find(Mayday, fields.id)
    said = _fill(act, mayday, fields)
    act.say(" ".join([f"Mayday update: {mayday.who}.", *said]))


def _fill(act: Act, mayday: Mayday, fields: Details) -> list[str]:
    if fields.unit and not (mayday.stay and mayday.stay.unit.key == fields.unit):
        mayday.stay, mayday.who, mayday.crew, mayday.last_assignment = None, fields.unit[:200], [], ""
        with suppress(Refusal):
            _attach(mayday, stays.existing(act, fields.unit))
        if mayday.stay is None:
            act.warn("unknown_unit", f'"{mayday.who}" is not a unit on this incident. The mayday stands.')
    given = {detail: value for detail in DETAILS if (value := getattr(fields, detail))}
    for detail, value in given.items():
        setattr(mayday, detail, value)
    act.save(mayday)
    return [sentence(f"{detail}: {value}") for detail, value in given.items()]


def _attach(mayday: Mayday, stay: Stay) -> None:
    mayday.stay, mayday.who, mayday.last_assignment = stay, stay.label, stay.whereabouts()
    mayday.crew = [str(rider.person) for rider in stay.crew()]
    if stay.unnamed:
        mayday.crew.append(f"{stay.unnamed} not named")


def _in_charge(act: Act, key: str, deed: str) -> Mayday:
    """Command. Dispatch stands in where there is no commander, or once a mayday has gone unanswered."""
    mayday = act.find(Mayday, key)
    vacant = authority.active_command(act.incident, "incident") is None
    if not (act.actor.role == "dispatcher" and (vacant or mayday.escalated)):
        authority.require_command(act.incident, act.actor, deed, None if vacant else "incident")
    return mayday


@action("mayday.acknowledge", OnId, after_close=True)
def acknowledge(act: Act, fields: OnId) -> None:
    """Command has the mayday. The sound stops, and the mayday stays on every board."""
    mayday = _in_charge(act, fields.id, "acknowledge a mayday")
    if mayday.status == "open":
        mayday.status = "acknowledged"
        act.save(mayday)
        act.say(f"{act.actor} acknowledged the mayday of {mayday.who}.")
        speaker = authority.designation(act.incident, act.actor)
        act.radio.append(
            f"{mayday.who} from {speaker}. I have your mayday. All other units, clear the channel."
        )


class Check(OnId):
    step: Name
    done: Flag = True


@action("mayday.check", Check, after_close=True)
def check(act: Act, fields: Check) -> None:
    """Ticks a step of the profile's mayday checklist."""
    mayday, steps = (
        _in_charge(act, fields.id, "work the mayday checklist"),
        act.incident.rules.mayday_checklist,
    )
    if fields.step not in steps:
        raise BadInput("unknown_step", f'No step "{fields.step}". The choices are: {"; ".join(steps)}.')
    mayday.checked = [
        step for step in steps if (fields.done if step == fields.step else step in mayday.checked)
    ]
    act.save(mayday)
    act.say(f"Mayday checklist: {fields.step}, {'done' if fields.done else 'not done'}.")


class Resolution(OnId):
    outcome: Text = ""


@action("mayday.resolve", Resolution, after_close=True)
def resolve(act: Act, fields: Resolution) -> None:
    """The crew is safe. A rescue crew that was excused from the PAR is now counted with everyone else."""
    mayday = _in_charge(act, fields.id, "resolve a mayday")
    if mayday.status == "resolved":
        return
    mayday.status, mayday.resolved_at = "resolved", act.at
    act.save(mayday)
    act.say(f"The mayday of {mayday.who} is resolved. {fields.outcome}".strip())
    pars = act.incident.pars.filter(for_mayday=True, started_at__gte=mayday.declared_at)
    if not open_maydays(act.incident) and any(one.excused for one in pars):
        par.call(act, "after the mayday")


@job("mayday.escalate")
def escalate(owed: Job) -> None:
    with finishing(owed) as act:
        for mayday in Mayday.on(act.incident).filter(pk=owed.arguments["mayday"], status="open"):
            mayday.escalated = True
            act.save(mayday)
            act.say(f"Command has not acknowledged the mayday of {mayday.who}. It goes to dispatch.")
            tell_dispatch(act, f"Unacknowledged MAYDAY: {mayday.who}. Raise command by radio.")


def open_maydays(incident: Incident) -> list[hooks.OpenItem]:
    return [
        hooks.OpenItem(code="mayday_open", detail=f"The mayday of {who} is open.", overridable=False)
        for who in incident.maydays.exclude(status="resolved").values_list("who", flat=True)
    ]


hooks.open_items.append(open_maydays)
