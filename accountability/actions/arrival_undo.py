"""Takes back an arrival that was tapped by mistake, as long as nothing has relied on it (S1, S7)."""

from datetime import timedelta
from typing import Any

from accountability import clocks, evacuations, maydays, rosters, stays
from accountability.models import ASSIGNMENT, COMMITTED, Rider, Stay
from accountability.statuses import StayStatus
from agencies.errors import Refusal
from agencies.models import Unit
from incidents import authority
from incidents.act import Act
from incidents.declarations import undoer

COLUMNS = (*ASSIGNMENT, "status", "arrived_at", "unnamed")
# A slip of the finger is noticed within this time.
A_SLIP = timedelta(minutes=1)


def remember(act: Act, unit: Unit, crew: list[str] | None) -> dict[str, Any] | None:
    """What `undo_arrival` will need. None where the unit has been here, or someone is changing crews."""
    stay = stays.latest(act, unit)
    if stay and stay.status in COMMITTED and stay.status != StayStatus.DISPATCHED:
        return None
    riders = Rider.objects.filter(stay__incident=act.incident, stay__latest=True)
    if crew and riders.filter(person__username__in=crew).exclude(stay__unit=unit).exists():
        return None
    if stay and stay.crew():
        return None
    dispatched = stay if stay and stay.status == StayStatus.DISPATCHED else None
    return {
        "unit": unit.key,
        "was": {column: getattr(dispatched or Stay(), column) for column in COLUMNS},
        "dispatched": dispatched is not None,
        "was_in_service": unit.in_service,
        "joined": not act.incident.agencies.filter(pk=unit.agency_id).exists(),
    }


@undoer("arrival")
def undo_arrival(
    act: Act, unit: str, was: dict[str, Any], dispatched: bool, was_in_service: bool, joined: bool
) -> None:
    """Shows the unit en route again or, if it had not been dispatched, canceled."""
    stay = stays.require_on_scene(act, unit)
    stays.require_free_to_leave(stay)
    if reason := _relied_on(act, stay):
        raise Refusal(
            "arrival_relied_on",
            f"{reason}, so its arrival cannot be undone. Release it, or have command set its crew to 0.",
            rule="S1",
        )
    maydays.ask_before_leaving(act, [stay])
    if stay.air_since and act.now - stay.air_since > A_SLIP:
        detail = f"{stay} is shown on air, and this takes it off the scene."
        act.ask("crew_inside", detail, confirm="It has not arrived", rule="S2")
    if evacuations.is_waiting_for(act, stay):
        evacuations.stop_waiting_for(act, stay)
    stay.riders.all().delete()
    restored = stays.restore(act, stay.pk, was)
    if dispatched:
        clocks.resume(act, restored)
    else:
        stays.undo_begin(act, restored, was_in_service=was_in_service, joined=joined)


def _relied_on(act: Act, stay: Stay) -> str | None:
    incident, people = act.incident, [rider.person for rider in stay.crew()]
    if rosters.par_lines(act, stay).exists():
        return f"A PAR has asked for {stay}"
    if evacuations.ordered_since(act, stay.arrived_at):
        return f"{stay} was on scene for an evacuation order"
    roles = incident.positions.filter(unit=stay.unit_id) | incident.positions.filter(holder__in=people)
    claims = [
        claimant
        for command in authority.active_commands(incident.pk)
        for claimant in (command.offered_to, command.requested_by, command.contested_by)
    ]
    if roles.exists() or any(one in claims or authority.functions_of(incident, one) for one in people):
        return f"{stay} has a role or a part in command"
    if incident.passed_by_unit_id == stay.unit_id:
        return f"{stay} has passed command"
    return None
