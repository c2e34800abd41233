"""What each unit is doing, where and under whom."""

from collections.abc import Sequence
from typing import Annotated, Any

from pydantic import AfterValidator, Field

from accountability import clocks, evacuations, maydays, pars, permissions, stays, task_forces
from accountability.actions.mayday import count_the_rescuers
from accountability.fields import OnUnit
from accountability.models import ASSIGNMENT, COMMITTED, Stay
from accountability.statuses import Duty, StayStatus
from agencies.errors import Refusal
from agencies.inputs import Flag, Line, Name
from agencies.profiles.schema import CrewDuty
from agencies.terms import listed
from incidents import late
from incidents.act import Act
from incidents.actions.organization import mark_reassigned, undo_reassigned
from incidents.declarations import action, undoer
from incidents.models import Position

# How the log gives the answer to "inside or outside?".
SIDES: dict[str, str] = {Duty.INTERIOR: ", inside", Duty.WORK: ", outside"}
COVER_TASK = "Police cover"
# The kinds of position that imply a duty.
DUTY_UNDER = {"staging": Duty.STAGING, "rehab": Duty.REHAB}


class Assignment(OnUnit):
    task: Name | None = None
    place: Line | None = None
    position: Annotated[Line | None, Field(description='Its supervisor. "" is command.')] = None
    duty: Annotated[CrewDuty | None, Field(description="Without it, the profile gives the task's.")] = None
    on_air: Annotated[
        Annotated[Flag, AfterValidator(lambda on_air: on_air or None)] | None,
        Field(description="True keeps or puts the crew on air, whatever the duty. False says nothing."),
    ] = None


@action(
    "unit.assign",
    Assignment,
    who=permissions.ASSIGNER,
    behalf="command",
    offline=True,
    late=late.EachField(
        stays.the_unit, naming=["unit"], part_of={"duty": "task", "position": "supervisor", "on_air": "air"}
    ),
    priority="routine",
    undo="assignment",
)
def assign(act: Act, fields: Assignment) -> None:
    """Gives a unit its task, place or supervisor. A part that is left out stays as it is."""
    fields.given_some("unit")
    stay = require_assignable(act, fields.unit)
    supervised = stay.position_id is not None
    cover = _cover_that_follows(act, stay, fields)
    moved = give(act, stay, fields)
    act.undoable(**moved, **({"cover": [keep_with(act, one, stay) for one in cover]} if cover else {}))
    assigned = (
        f"assigned to {stay.whereabouts()}" if stay.task or stay.place or stay.position else "has no task"
    )
    # A crew in the warm zone is not on air, but "outside" would read as if it were safe.
    side = "" if task_forces.in_listed_zone(act.incident, stay) else SIDES.get(fields.duty or "", "")
    act.say(f"{stay} {assigned}{side}{', on air' if fields.on_air else ''}.")
    if supervised and not stay.position:
        act.say("It now reports to command.")
    if cover:
        act.say(f"Its cover goes with it: {listed(map(str, cover))}.")


def _cover_that_follows(act: Act, stay: Stay, fields: Assignment) -> list[Stay]:
    """The police who are with a task force's crew. An order to the police moves only the police."""
    if not stay.task_force or stay.police or not stay.present or fields.place is None:
        return []
    cover = task_forces.cover_with(stay, task_forces.members(act.incident, stay.task_force))
    working = (one for one in cover if one.status == StayStatus.ON_SCENE)
    return [one for one in working if act.sets(stays.subject(one.unit), "place")]


def keep_with(act: Act, cover: Stay, crew: Stay) -> dict[str, Any]:
    """Puts police where the crew that they cover is. Returns the arguments for `undo_assignment`."""
    resting = crew.duty in (Duty.STAGING, Duty.ON_DECK, Duty.REHAB) and not crew.duty_unsure
    for fact in ("task", "place"):
        act.sets(stays.subject(cover.unit), fact)
    order = {
        "unit": cover.unit.key,
        "task": crew.task if resting and crew.task else COVER_TASK,
        "duty": crew.duty if resting else Duty.WORK,
        "place": crew.place,
        "on_air": bool(cover.air_since) and not resting,
    }
    return give(act, cover, Assignment.model_validate(order))


def require_assignable(act: Act, key: str) -> Stay:
    stay = stays.require_committed(act, key)
    if stay.status == StayStatus.RELEASING:
        raise Refusal("unit_releasing", f"{stay} is being released. Recall it first.", rule="A8")
    return stay


def give(act: Act, stay: Stay, fields: Assignment, *, rit_deployed: bool = False) -> dict[str, Any]:
    """Changes the unit's assignment and clocks. Returns the arguments for `undo_assignment`."""
    was = {field: getattr(stay, field) for field in ASSIGNMENT}
    if fields.position is not None:
        stay.position = act.find(Position, fields.position) if fields.position else None
    elif fields.place is not None and fields.place != stay.place:
        _report_to_place(act, stay, fields.place)
    if fields.place is not None:
        stay.place = fields.place
    same_work = fields.task in (None, stay.task) and fields.duty in (None, Duty.INTERIOR)
    stay.rit_deployed = rit_deployed or (stay.rit_deployed and same_work)
    _set_task(act, stay, fields)
    if fields.on_air:
        clocks.go_on_air(act, stay)
    pars.update_rit_excuse(act, stay)
    maydays.attach_open(act, stay)
    if (stay.is_rit or stay.rit_deployed) and act.incident.maydays.filter(resolved_at__gte=act.at).exists():
        count_the_rescuers(act)
    relieved = [command for rider in stay.crew() for command in mark_reassigned(act, rider.person)]
    act.reach("unit_assigned", next(iter(act.standing.functions), None) or _function_of(stay))
    return {"stay": stay.pk, "was": was, "relieved": relieved}


def _report_to_place(act: Act, stay: Stay, place: str) -> None:
    """Puts a crew that command moves under the role for its new place, and takes it from its old one's."""
    if "incident" not in act.standing.functions or (stay.position and not stay.position.place):
        return
    posts = (post for post in Position.all_on(act.incident) if post.unit_id != stay.unit_id)
    there = next((post for post in posts if place and post.place.casefold() == place.casefold()), None)
    if there != stay.position and act.sets(stays.subject(stay.unit), "supervisor"):
        stay.position = there


def _function_of(stay: Stay) -> str:
    return stay.position.function if stay.position else stay.function


def _set_task(act: Act, stay: Stay, fields: Assignment) -> None:
    """Sets the task, with the duty that was stated or that the profile lists. It never guesses one (S2)."""
    post, task = stay.position, fields.task
    known = act.incident.rules.task_named(task) if task else None
    stated = fields.duty or (known.duty_at(act.incident.type) if known else None)
    duty = Duty(stated) if stated else None
    if post and task == post.title and not duty:  # The first release's screens named the task for the post.
        duty = DUTY_UNDER.get(post.kind)
        task = task if duty or not stay.task else None
    order = evacuations.current(act) if duty == Duty.INTERIOR and stay.present else None
    # An evacuation order overtakes a device's queue, and has no bearing on what was assigned before it.
    if order and not (order.ref and act.at < order.ordered_at):
        detail = f"An evacuation is under way, and this sends {stay} inside."
        act.ask("evacuation_open", detail, confirm="Send them in anyway")
    if task == stay.task and evacuations.ordered_since(act, stay.task_since):
        stay.task_since = act.at  # The same task is a new order, now that the crew has been called out.
    if task and task != stay.task:
        stay.task, stay.task_since = task, act.at
        if not duty:
            stay.duty_unsure = True
            stay.work_since = stay.work_since or (act.at if stay.present else None)
    stay.match_task_to_position()
    if duty:
        outside = fields.duty is not None and duty == Duty.WORK
        clocks.change_duty(act, stay, duty, outside=outside, on_air=bool(fields.on_air))
    else:
        clocks.resume(act, stay)


@undoer("assignment")
def undo_assignment(
    act: Act,
    stay: int,
    was: dict[str, Any],
    relieved: Sequence[tuple[int, int]] = (),
    cover: Sequence[dict[str, Any]] = (),
) -> None:
    """Puts back the unit's earlier assignment and clocks."""
    restored = stays.restore(act, stay, was)
    if restored.position_id != was["position_id"]:
        act.warn(
            "not_restored",
            f"The position that {restored} was under has closed. It reports to command.",
            rule="S7",
        )
    clocks.resume(act, restored)
    pars.revoke_rit_excuse(act, restored)
    undo_reassigned(act, relieved)
    for moved in cover:
        undo_assignment(act, **moved)


def update_duties(act: Act, former_type: str) -> None:
    """Marks crews as inside when a new incident type makes their task interior work (S2)."""
    crews = Stay.on(act.incident).filter(status__in=COMMITTED, duty_unsure=False)
    for stay in crews.exclude(duty=Duty.INTERIOR):
        task = act.incident.rules.task_named(stay.task)
        if task is None or stay.duty != task.duty_at(former_type):
            continue
        if Duty(task.duty_at(act.incident.type)) == Duty.INTERIOR:
            clocks.change_duty(act, stay, Duty.INTERIOR)
            act.say(f"{stay} is now shown as working inside.")
