"""The unit that carries a patient: sending it off, and bringing it back if that was a slip."""

from collections.abc import Sequence
from typing import Any

from accountability import clocks, latecomers, stays
from accountability.models import ASSIGNMENT, COMMITTED, Stay
from agencies.errors import Refusal
from agencies.models import Hospital, Unit
from incidents.act import Act
from incidents.models import Position

RESTORED = ("status", "away", "moved_at", "arrived_at", "release_step", *ASSIGNMENT)


def send(act: Act, unit: Unit, hospital: Hospital) -> tuple[Stay | None, dict[str, Any] | None]:
    """Gives its stay, and what `bring_back` needs. P2: a unit that cannot be had stops no transport."""
    stay = stays.latest(act, unit)
    if stay and _overtaken(act, stay):
        act.warn("late_entry", f"{stay} has moved on since then, so its status stands.")
        return None, None
    if stay and stay.status in COMMITTED:
        was = {field: getattr(stay, field) for field in RESTORED}
    elif act.incident.closed_at:
        return None, None
    else:
        try:
            stay, was = stays.begin(act, unit), {}
        except Refusal as refusal:
            act.warn(refusal.code, refusal.detail)
            return None, None
    roles = act.incident.positions.filter(holder__rides__stay=stay).values("pk", "holder_id", "pending")
    way_back = {"pk": stay.pk, "was": was, "roles": list(roles)}
    if not stay.away:
        way_back["lost"], stay.away = stays.drive_off(act, stay), True
    stay.status, stay.task, stay.task_since = "transporting", f"To {hospital}"[:120], act.at
    stay.arrived_at, stay.position, stay.release_step = stay.arrived_at or act.at, None, ""
    stay.duty = stay.clock_alert = ""
    stay.moved_at = max(act.at, stay.moved_at or act.at)
    return act.save(stay), way_back


def _overtaken(act: Act, stay: Stay) -> bool:
    """Whether the unit has come back, or been released, since the departure that is being reported."""
    since = None if stay.away or not stay.arrived_at else stay.released_at or stay.moved_at
    return since is not None and act.at < since


def bring_back(
    act: Act, pk: int, was: dict[str, Any], roles: list[dict[str, Any]], lost: Sequence[str] = ()
) -> None:
    """With no `was`, the transport is what put the unit on the incident."""
    stay = Stay.on(act.incident).get(pk=pk)
    left_at = stay.moved_at or act.now
    if not was:
        stay.arrived_at, stay.task, stay.task_since = None, "", None
        stays.end(act, stay, "cancelled")
        return
    stay = stays.restore(act, pk, was)
    if stay.present:
        stay.riders.update(stayed_behind=False)
        latecomers.ask(act, stay, left_at)
    clocks.resume(act, stay)
    for role in roles:
        for vacant in Position.on(act.incident).filter(pk=role["pk"], holder=None):
            vacant.holder_id, vacant.pending = role["holder_id"], role["pending"]
            act.save(vacant)
    for part in lost:  # Only command grants these, and whoever undoes a transport need not be command.
        act.warn("not_restored", f"{part} lapsed when {stay} left, and is not back. Tell command.")
