"""A medical crew and its police cover work in the warm zone as one rescue task force (RTF)."""

from typing import Annotated, Any

from django.db.models import Max
from pydantic import Field

from accountability import permissions, police, stays, task_forces
from accountability.actions import assignments
from accountability.fields import CrewCount, OnUnit
from accountability.models import Stay
from agencies.errors import BadInput, Refusal
from agencies.inputs import Name
from agencies.terms import listed
from incidents import authority, late
from incidents.act import Act
from incidents.declarations import action, undoer


class Forming(OnUnit):
    cover: Annotated[list[Name], Field(max_length=10, description="Police units that are on scene.")] = []
    officers: Annotated[CrewCount, Field(description="How many more officers, who have no unit here.")] = 0


@action(
    "task_force.form",
    Forming,
    who=permissions.command_of_unit("form a rescue task force"),
    behalf="command",
    offline=True,
    late=late.Newest("task force", stays.the_unit),
    priority="routine",
    undo="task_force",
)
def form(act: Act, fields: Forming) -> None:
    """Gives a crew police cover, which joins it where it is. A crew that has a task force gets more cover."""
    if not (fields.cover or fields.officers):
        raise BadInput("invalid", "Choose a police unit, or give the number of officers.")
    crew = _at_work(act, fields.unit)
    if crew.police:
        raise BadInput("not_medical", f"{crew} is a police unit. Choose the fire or EMS crew that it covers.")
    cover = list({stay.pk: stay for stay in (_free_police(act, key, crew) for key in fields.cover)}.values())
    if fields.officers:
        cover.append(
            police.bring(act, police.on_incident(act) or act.incident.lead, "Cover", fields.officers)
        )
    was = [[stay.pk, stay.task_force] for stay in (crew, *cover)]
    highest = act.incident.stays.aggregate(number=Max("task_force"))["number"] or 0
    crew.task_force = crew.task_force or highest + 1
    act.save(crew)
    moves = []
    for stay in cover:
        stay.task_force = crew.task_force
        moves.append(assignments.keep_with(act, stay, crew))
        act.save(stay)
    covering = [stay for stay in task_forces.members(act.incident, crew.task_force) if stay.police]
    words = f"Rescue Task Force {crew.task_force} is {crew}, covered by {listed(map(str, covering))}."
    act.say(words)
    act.radio.append(f"{crew} from {authority.designation(act.incident, act.actor)}. {words}")
    act.undoable(was=was, moves=moves, added=cover[-1].label if fields.officers else "")


def _at_work(act: Act, key: str) -> Stay:
    stays.require_on_scene(act, key)
    return assignments.require_assignable(act, key)


def _free_police(act: Act, key: str, crew: Stay) -> Stay:
    stay = _at_work(act, key)
    if not stay.police:
        raise BadInput("not_police", f"{stay} is not a police unit, so it cannot give cover.")
    if stay.headcount() == 0:
        raise Refusal("no_crew", f"{stay} has nobody with it. Choose another unit.")
    seat = act.incident.seats.filter(holder__in=stay.riders.values("person")).first()
    if seat and not stay.task_force:
        detail = f"{seat.holder} holds the police seat, and would leave the command post with {stay}."
        act.ask("cover_has_seat", detail, confirm="Send them as cover")
    if stay.task_force and stay.task_force != crew.task_force:
        for other in task_forces.members(act.incident, stay.task_force):
            if other.present and not other.police:
                detail = f"{stay} is covering {other}, and this takes it away."
                act.ask("cover_taken", detail, confirm="Move the cover")
    return stay


@action(
    "task_force.disband",
    OnUnit,
    who=permissions.command_of_unit("disband a rescue task force"),
    behalf="command",
    offline=False,
    late=late.Newest("task force", stays.the_unit),
    priority="routine",
    undo="task_force",
)
def disband(act: Act, fields: OnUnit) -> None:
    """Ends the task force that this unit is in. Its units stay where they are, and on the count."""
    stay = stays.require_committed(act, fields.unit)
    if not stay.task_force:
        raise Refusal("no_task_force", f"{stay} is not in a rescue task force.")
    members = task_forces.members(act.incident, stay.task_force)
    act.say(f"Rescue Task Force {stay.task_force} is disbanded: {listed(map(str, members))}.")
    act.undoable(was=[[member.pk, member.task_force] for member in members], moves=[], added="")
    for member in members:
        member.task_force = None
        act.save(member)


@undoer("task_force")
def undo_task_force(act: Act, was: list[list[Any]], moves: list[dict[str, Any]], added: str) -> None:
    """Officers who were added stay on the count, since only a count takes anyone off it (S1)."""
    for move in moves:
        assignments.undo_assignment(act, **move)
    for pk, number in was:
        stay = Stay.on(act.incident).get(pk=pk)
        stay.task_force = number
        act.save(stay)
    if added:
        act.warn("not_restored", f"{added} is still on scene. If it is not, release it.", rule="S7")
