from agencies.errors import Refusal
from drills.models import Drill
from incidents import late, who
from incidents.act import Act
from incidents.declarations import action
from incidents.fields import Fields


def _running(act: Act) -> Drill:
    if drill := Drill.on(act.incident).filter(running=True).first():
        return drill
    raise Refusal("no_drill", "No drill's script is running on this incident. Start one from Drills.")


@action(
    "drill.stand_in",
    Fields,
    who=who.still_assigned(),
    behalf="named",
    offline=False,
    late=late.ADDS,
    priority="routine",
    undo=None,
    after_close=True,
)
def stand_in(act: Act, fields: Fields) -> None:
    """Has the simulation play the step that a trainee is holding up."""
    drill = _running(act)
    if drill.on_radio:
        if drill.call:
            act.enqueue("drill.play", turn=drill.turn)
        return
    act.enqueue("drill.step", step=drill.step, stand_in=True)
    act.say("The simulation is asked to play the next step.")


@action(
    "drill.stop",
    Fields,
    who=who.still_assigned(),
    behalf="named",
    offline=False,
    late=late.ADDS,
    priority="routine",
    undo=None,
    after_close=True,
)
def stop(act: Act, fields: Fields) -> None:
    """Stops the simulated crews. The incident stays open for people to carry on."""
    drill = _running(act)
    drill.running, drill.waiting_for, drill.cue = False, "", ""
    act.save(drill)
    act.say("The drill's script was stopped.")
