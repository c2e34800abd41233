"""What each unit is doing."""

from typing import Any

from accountability import clocks, stays
from accountability.actions import par
from accountability.actions.units import OnUnit
from accountability.duties import Duty, duty_of
from accountability.models import ASSIGNMENT, Stay
from agencies.errors import Refusal
from agencies.inputs import Flag, Line, Name
from incidents import authority
from incidents.act import Act
from incidents.actions.organization import mark_reassigned
from incidents.models import Position
from incidents.pipeline import CREWS, action, undoer


class Assignment(OnUnit):
    task: Name
    position: Line | None = None
    duty: Duty | None = None


@action("unit.assign", Assignment)
def assign(act: Act, fields: Assignment) -> None:
    """Gives a unit its task. `position` is its supervisor: "" is command, and none keeps the present one."""
    stay = stays.working(act, fields.unit)
    position = stay.position if fields.position is None else None
    if fields.position:
        position = act.find(Position, fields.position)
    function = _require_assigner(act, stay, position)
    if stay.status == "releasing":
        raise Refusal("unit_releasing", f"{stay} is being released. Recall it first.")
    act.undo_by("assignment", stay=stay.pk, was={field: getattr(stay, field) for field in ASSIGNMENT})
    stay.task, stay.task_since, stay.position = fields.task, act.at, position
    duty = fields.duty or duty_of(fields.task, position.kind if position else "", act.incident.type)
    clocks.take_up(act, stay, duty)
    for rider in stay.crew():
        mark_reassigned(act, rider.person)
    if duty == "rescue_crew":
        par.excuse(act, stay, mayday_only=True)
    act.reach("unit_assigned", function)
    act.say(f"{stay} assigned to {stay.whereabouts()}.")


@undoer("assignment")
def unassign(act: Act, stay: int, was: dict[str, Any]) -> None:
    clocks.resume(act, stays.restore(act, stay, was))


def _require_assigner(act: Act, stay: Stay, position: Position | None) -> str:
    """Command assigns any unit. A supervisor moves only their own, and only within their own branch."""
    if (
        position
        and authority.supervises(act.actor, stay.position)
        and authority.supervises(act.actor, position)
    ):
        return position.function
    function = stay.position.function if stay.position else stay.function
    held = authority.functions_of(act.incident, act.actor)
    if "ems" in held and function == "ems" and (position is None or position.function == "ems"):
        return "ems"
    return authority.require_command(act.incident, act.actor, f"assign {stay}", "incident")


class Air(OnUnit):
    on_air: Flag


@action("unit.air", Air, roles=CREWS)
def air(act: Act, fields: Air) -> None:
    """The crew goes on or off air. Interior work starts this clock by itself."""
    stay = stays.working(act, fields.unit)
    stays.require_speaks_for(act, stay.unit)
    stay.air_since = act.at if fields.on_air else None
    act.save(stay)
    clocks.wind(act, stay, "air")
    act.say(f"{stay} is {'on' if fields.on_air else 'off'} air.")
