"""Puts one call at a time on the commander's screen, and takes it off once the board shows it dealt with.

Each job belongs to one `turn` of the drill, and does nothing once the drill has moved on.
"""

from django.db import transaction

from agencies.errors import Refusal
from agencies.models import Person
from drills.models import Drill, Player
from drills.radio import traffic
from drills.radio.fireground import Call, Fireground
from drills.radio.script import Transmission
from drills.scenario import Scenario
from incidents import authority, reading
from incidents.act import Act, acting
from incidents.audiences import Audience
from incidents.jobs import finishing, job
from incidents.models import Incident, Job
from incidents.pipeline import perform

REPEAT_AFTER_S = 30
SIMULATED_COMMAND_TAKES_S = 5


def solo_trainee(incident: Incident) -> str | None:
    players = Player.objects.filter(drill__incident=incident, drill__on_radio=True, trainee=True)
    return players.values_list("person__username", flat=True).first()


def follow_command(act: Act) -> None:
    """After any change to a drill's board, looks again at what the radio should say."""
    if not act.incident.drill or act.name.startswith("drill."):
        return
    if Drill.on(act.incident).filter(running=True, on_radio=True).exists():
        act.enqueue("drill.listen", after_undo=act.strikes is not None)


@job("drill.listen")
def listen(queued: Job) -> None:
    with finishing(queued) as act:
        if not (drill := _running(act, queued)):
            return
        ground, script = _fireground(drill), _script(drill)
        if queued.arguments["after_undo"]:
            _go_back(drill, ground, script)
        call = traffic.next_call(ground, script, drill.step)
        if act.incident.closed_at or (drill.call and (call is None or call.key != drill.call)):
            _pause(act, drill, call)


@job("drill.transmit")
def transmit(queued: Job) -> None:
    with finishing(queued) as act:
        if not (drill := _running(act, queued)):
            return
        call = _due(drill)
        if call is None or act.incident.closed_at:
            _pause(act, drill, None)
            return
        if call.step is not None and call.step != drill.step:
            drill.last_step, drill.step = drill.step, call.step
        drill.call, drill.speaker, drill.words, drill.cue = call.key, call.speaker, call.words, call.cue
        act.save(drill)
        act.say(f"Radio, {call.speaker}: {call.words}" if call.speaker else f"Drill: {call.words}")
        if drill.commander.trainee:
            act.enqueue("drill.repeat", after_s=REPEAT_AFTER_S, turn=drill.turn)
        else:
            act.enqueue("drill.play", after_s=SIMULATED_COMMAND_TAKES_S / drill.speed, turn=drill.turn)


@job("drill.repeat")
def repeat(queued: Job) -> None:
    """Nudges a commander who has stalled, once for each call."""
    with finishing(queued) as act:
        if drill := _running(act, queued):
            drill.repeated = True
            act.save(drill)
            act.say("Radio: Command, did you copy?")


@job("drill.play")
@transaction.atomic
def play(queued: Job) -> None:
    """Deals with the call in the commander's name. One that is refused is passed over."""
    with finishing(queued) as act:
        drill = _running(act, queued)
    if drill is None or (call := _due(drill)) is None or call.key != drill.call:
        return
    refused = ""
    try:
        for action, fields in _with_own_arrival(drill, call):
            perform(drill.incident_id, action, fields, _in_command(drill))
    except Refusal as refusal:
        refused = refusal.detail
    with acting(drill.incident_id, "drill.step") as act:
        drill.incident = act.incident
        if refused:
            act.say(f"Drill: that could not be played. {refused}")
        if call.step is not None and (following := _due(drill)) and following.key == call.key:
            drill.step = call.step + 1
        _pause(act, drill, _due(drill))


def _with_own_arrival(drill: Drill, call: Call) -> list[tuple[str, dict[str, object]]]:
    own = drill.commander
    takes_command = any(action == "command.establish" for action, _ in call.answer)
    arrival: dict[str, object] = {"unit": own.unit.key, "crew": [own.person.username]}
    return [("unit.arrive", arrival), *call.answer] if takes_command else call.answer


def _in_command(drill: Drill) -> Person:
    command = authority.active_command(drill.incident, "incident")
    return command.holder if command else drill.commander.person


def _running(act: Act, queued: Job) -> Drill | None:
    drill = Drill.on(act.incident).filter(running=True, players__isnull=False).first()
    if drill is None or queued.arguments.get("turn", drill.turn) != drill.turn:
        return None
    drill.incident = act.incident
    return drill


def _pause(act: Act, drill: Drill, following: Call | None) -> None:
    """Ends this turn. The last words stay on the screen until the next ones come."""
    drill.turn += 1
    drill.call, drill.cue, drill.repeated = "", "", False
    if following is None or act.incident.closed_at:
        drill.running = False
        act.say("The drill's radio traffic has ended.")
    else:
        act.enqueue("drill.transmit", after_s=following.wait / drill.speed, turn=drill.turn)
    act.save(drill)


def _go_back(drill: Drill, ground: Fireground, script: list[Transmission]) -> None:
    """Asks again for the last thing that command did, if that is what it has undone."""
    again = next(traffic.scripted(ground, script, drill.last_step), None)
    if again and again.step == drill.last_step:
        drill.step = drill.last_step
        drill.save()


def _due(drill: Drill) -> Call | None:
    return traffic.next_call(_fireground(drill), _script(drill), drill.step)


def _script(drill: Drill) -> list[Transmission]:
    return Scenario.model_validate(drill.scenario).traffic


def _fireground(drill: Drill) -> Fireground:
    own = drill.commander.unit
    return Fireground(reading.snapshot(drill.incident, Audience())["state"], own.key, own.spoken)
