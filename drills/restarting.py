"""Starting a radio drill again: the old incident is closed, and a fresh one is opened."""

from django.db import transaction

from accountability.models import OPEN_MAYDAY
from agencies.errors import Forbidden, NotFound
from agencies.models import Person
from drills import casting
from drills.models import Drill
from drills.scenario import Scenario
from incidents import audiences, authority
from incidents.act import acting
from incidents.models import Incident
from incidents.pipeline import perform

REASON = "The drill was started again."


@transaction.atomic
def start_again(caller: Person, incident_id: int) -> int:
    """Gives the new incident's id. Asked twice, or from two devices, it starts only one."""
    audiences.require_sight(caller, incident_id)
    with acting(incident_id, "drill.restart") as act:
        drill = Drill.on(act.incident).filter(on_radio=True, players__isnull=False).first()
    if drill is None:
        raise NotFound("no_drill", "This incident is not a radio drill. Start a new one from Drills.")
    player = drill.commander
    if player.trainee and caller != player.person and caller.role != "dispatcher":
        raise Forbidden("not_trainee", f"This drill is for {player.person}. Start your own from Drills.")
    if drill.successor_id is None:
        _close(act.incident)
        script = Scenario.model_validate(drill.scenario)
        new = casting.NewDrill(
            scenario=script.title,
            agency=act.incident.lead.code,
            trainees={player.part: player.person.username} if player.trainee else {},
            speed=drill.speed,
        )
        drill.successor = casting.start(caller, script, new)
        drill.save(update_fields=["successor"])
    assert drill.successor_id is not None
    return drill.successor_id


def _close(incident: Incident) -> None:
    if incident.closed_at:
        return
    command = authority.active_command(incident, "incident")
    closer = command.holder if command else casting.simulated_dispatcher()
    for mayday in incident.maydays.filter(OPEN_MAYDAY):
        perform(incident.pk, "mayday.resolve", {"id": str(mayday.pk)}, closer)
    if command:
        perform(incident.pk, "command.terminate", {"function": "incident", "override_reason": REASON}, closer)
    else:
        perform(incident.pk, "incident.close", {"override_reason": REASON}, closer)
