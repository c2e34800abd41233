"""A fresh crew takes over from a tired one, which goes to rehab (A7)."""

from typing import Annotated, Any

from django.db.models import QuerySet
from pydantic import Field

from accountability import permissions, stays
from accountability.actions import assignments
from accountability.actions.assignments import Assignment
from accountability.fields import OnUnit
from accountability.models import Stay
from accountability.statuses import Duty, StayStatus
from agencies.errors import Refusal
from agencies.inputs import Name
from incidents import late
from incidents.act import Act
from incidents.declarations import action, undoer
from incidents.models import Incident


class Relief(OnUnit):
    relief: Annotated[Name | None, Field(description="Without it, the crew that is longest on deck.")] = None


def on_deck(incident: Incident) -> QuerySet[Stay]:
    """The crews that are ready to go in, with the one that has waited longest first."""
    ready = Stay.on(incident).filter(status=StayStatus.ON_SCENE, duty=Duty.ON_DECK, duty_unsure=False)
    return ready.order_by("task_since", "pk")


@action(
    "unit.relieve",
    Relief,
    who=permissions.ASSIGNER,
    behalf="command",
    offline=True,
    late=late.Newest("task", stays.the_unit),
    priority="routine",
    undo="relief",
)
def relieve(act: Act, fields: Relief) -> None:
    """Sends a crew to rehab, and gives its task, place, supervisor and duty to another."""
    stays.require_on_scene(act, fields.unit)
    tired = assignments.require_assignable(act, fields.unit)
    if tired.duty == Duty.REHAB and not tired.duty_unsure:
        act.warn("already_in_rehab", f"{tired} is already in rehab.")
        return
    if tired.maydays.filter(resolved_at=None, declared_at__lte=act.at).exists():
        detail = f"{tired} has an open mayday, and this shows it out and off air."
        act.ask("crew_in_mayday", detail, confirm="They are out", rule="S2")
    changes = []
    if fresh := _relief_crew(act, tired, fields.relief):
        changes.append(_order(act, fresh, _same_work(tired)))
        act.say(f"{fresh} relieves {tired}: {fresh.whereabouts()}.")
    rehab = act.incident.rules.task_for("rehab", "Rehab")
    changes.append(_order(act, tired, {"task": rehab, "duty": "rehab", "place": "", "position": ""}))
    act.say(f"{tired} goes to rehab{'' if fresh else ', with no relief'}.")
    act.undoable(changes=changes)


def _relief_crew(act: Act, tired: Stay, key: str | None) -> Stay | None:
    if key:
        stays.require_on_scene(act, key)
        candidates = [assignments.require_assignable(act, key)]
        if tired in candidates:
            raise Refusal("same_crew", f"{tired} cannot relieve itself. Choose another crew.")
    else:
        candidates = [stay for stay in on_deck(act.incident).exclude(pk=tired.pk) if not stay.in_mayday()]
    if not (tired.task or tired.duty):
        act.warn("no_relief", f"{tired} had no task, so no crew takes its place.", rule="A7")
        return None
    for stay in candidates:
        permissions.ASSIGNER.require(act.standing, {"unit": stay.unit.key})
        if act.sets(stays.subject(stay.unit), "task"):
            return stay
    why = f"{candidates[0]} has a newer assignment" if candidates else "No crew is on deck"
    act.warn("no_relief", f"{why}, so nobody has taken over from {tired}: {tired.whereabouts()}.", rule="A7")
    return None


def _same_work(tired: Stay) -> dict[str, Any]:
    return {
        "task": tired.task or "Relief",
        "place": tired.place,
        "position": str(tired.position_id or ""),
        "duty": None if tired.duty_unsure else tired.duty or None,
    }


def _order(act: Act, stay: Stay, parts: dict[str, Any]) -> dict[str, Any]:
    """Assigns the crew, and leaves out a place or a supervisor that a newer entry has set (S4)."""
    for part, fact in (("place", "place"), ("position", "supervisor")):
        if not act.sets(stays.subject(stay.unit), fact):
            del parts[part]
    return assignments.give(act, stay, Assignment(unit=stay.unit.key, **parts))


@undoer("relief")
def undo_relief(act: Act, changes: list[dict[str, Any]]) -> None:
    """Puts both crews back, with their clocks."""
    for change in changes:
        assignments.undo_assignment(act, **change)
