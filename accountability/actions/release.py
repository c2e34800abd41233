"""A8: release is a workflow. Each step is a column, and Celery chases the ones that stall."""

from accountability import stays
from accountability.actions.units import OnUnit, turn_back
from accountability.models import PRESENT, Stay
from agencies.errors import Refusal
from agencies.inputs import Count, Flag
from agencies.models import Unit
from agencies.terms import counted
from incidents import authority
from incidents.actions.dispatch import tell_dispatch
from incidents.entities import rfc3339
from incidents.jobs import finishing, job
from incidents.models import Job
from incidents.pipeline import Act, action
from notifications.outbox import notify

WAITING_FOR = {
    "confirm": "to count its crew and confirm its release",
    "return": "to report in or out of service",
}


@action("unit.release", OnUnit)
def release(act: Act, fields: OnUnit) -> None:
    """Starts a unit's release. One that has not arrived is cancelled."""
    stay = stays.existing(act, fields.unit)
    authority.require_command(act.incident, act.actor, f"release {stay}", stay.function)
    if stay.aboard:
        raise Refusal(
            "unit_busy",
            f"A8: {stay} has {counted(stay.aboard, 'patient')} aboard. Release it once they are received.",
        )
    if stay.status == "dispatched":
        turn_back(act, stay)
    elif stay.status in ("on_scene", "transporting"):
        if stay.status == "transporting":
            stay.position = None
        stay.status = "releasing"
        _step(act, stay, "confirm")
        act.say(f"{stay} is released, and is to confirm with its count.")
    else:
        act.warn("already_released", f"{stay} is already {stay.status}.")


@action("unit.recall", OnUnit)
def recall(act: Act, fields: OnUnit) -> None:
    """Takes back a release that the unit has not yet confirmed."""
    stay = stays.existing(act, fields.unit)
    authority.require_command(act.incident, act.actor, f"recall {stay}", stay.function)
    if stay.status != "releasing":
        raise Refusal("not_releasing", f"{stay} is not being released. If it has gone, dispatch it again.")
    stay.status, stay.counted, stay.message = "on_scene", None, "Your release is recalled. Stay on scene."
    _step(act, stay, "")
    act.say(f"The release of {stay} is recalled.")


class Confirmation(OnUnit):
    count: Count


@action("unit.confirm_release", Confirmation, after_close=True)
def confirm(act: Act, fields: Confirmation) -> None:
    """The unit confirms its release with a count of its crew. A short count holds it on scene."""
    stay = stays.existing(act, fields.unit)
    stays.require_speaks_for(act, stay.unit)
    if stay.status == "released" and stay.counted is None:  # Termination released it uncounted.
        stay.counted = fields.count
        act.save(stay)
        act.say(f"{stay} counted {fields.count}.")
        return
    if stay.status != "releasing":
        raise Refusal("not_releasing", f"A8: command has not released {stay}, or it has already confirmed.")
    stay.counted = fields.count
    holders = act.incident.commands.filter(status="active").values("holder")
    leaving = stay.riders.filter(stayed_behind=False).exclude(person__in=holders).count()
    if fields.count < leaving:
        act.save(stay)
        act.warn(
            "count_short", f"A8: {stay} counted {fields.count} of {leaving}. It stays until all are found."
        )
        act.say(f"{stay} counted {fields.count} of {leaving}.")
        return
    act.say(f"{stay} confirmed its release with {fields.count}.")
    stays.drive_off(act, stay)
    send_home(act, stay)


def send_home(act: Act, stay: Stay) -> None:
    stays.end(act, stay, "released")
    _step(act, stay, "tell_home")
    act.owe("release.tell_home", stay=stay.pk)


@job("release.tell_home")
def tell_home(owed: Job) -> None:
    with finishing(owed) as act:
        stay = Stay.objects.select_related("unit__agency").get(pk=owed.arguments["stay"])
        times = {name: getattr(stay, name) for name in ("dispatched_at", "arrived_at", "released_at")}
        facts = {"unit": stay.unit.key} | {name: rfc3339(at) if at else None for name, at in times.items()}
        text = f"{stay} is released from {act.incident.address} and is on its way home."
        notify(act, stay.unit.agency, "release", f"release.{stay.pk}", text, facts, needs_answer=False)
        act.say(f"{stay.unit.agency} is told that {stay} is released.")
        if stay.latest and stay.release_step == "tell_home":
            _step(act, stay, "return")


class Return(OnUnit):
    in_service: Flag


@action("unit.return", Return, after_close=True)
def come_home(act: Act, fields: Return) -> None:
    """The unit is back, in or out of service. With nobody in command, it needs no release first."""
    stay = stays.existing(act, fields.unit)
    stays.require_speaks_for(act, stay.unit)
    commanded = act.incident.commands.filter(status="active").exists()
    if stay.aboard and not act.incident.closed_at:
        raise Refusal("unit_busy", f"A8: {stay} has {counted(stay.aboard, 'patient')} aboard.")
    if commanded and stay.status in (*PRESENT, "transporting"):
        raise Refusal(
            "not_released", f"A8: {stay} goes home once command releases it and it confirms its count."
        )
    stay.returned_at = act.at
    stays.end(act, stay, "returned" if stay.arrived_at else "cancelled")
    set_service(act, stay, in_service=fields.in_service)
    if stay.release_step:
        _step(act, stay, "done")
    act.say(f"{stay} is back {'in' if fields.in_service else 'but out of'} service.")


def set_service(act: Act, stay: Stay, *, in_service: bool) -> None:
    stay.in_service = in_service
    act.save(stay)
    if not act.incident.drill:
        Unit.objects.filter(pk=stay.unit_id).update(in_service=in_service)


def _step(act: Act, stay: Stay, step: str) -> None:
    stay.release_step, stay.release_since, stay.stalled = step, act.now, ""
    act.save(stay)
    if step in WAITING_FOR:
        _owe_chase(act, stay)


def _owe_chase(act: Act, stay: Stay) -> None:
    if not act.incident.closed_at and stay.release_since:
        since = rfc3339(stay.release_since)
        act.owe("release.chase", after_s=act.incident.rules.release_remind_s, stay=stay.pk, since=since)


@job("release.chase")
def chase(owed: Job) -> None:
    """Reminds the crew and, if that does nothing, tells dispatch."""
    with finishing(owed) as act:
        at_step = Stay.on(act.incident).filter(
            pk=owed.arguments["stay"], release_since=owed.arguments["since"]
        )
        stay = at_step.filter(release_step__in=WAITING_FOR).first()
        if stay is None or act.incident.closed_at:
            return
        waiting = f"{stay} has yet {WAITING_FOR[stay.release_step]}."
        act.say(waiting)
        if stay.stalled:
            stay.stalled = "escalated"
            tell_dispatch(act, f"{waiting} Raise it by radio.")
        else:
            stay.stalled = "chased"
            _owe_chase(act, stay)
        act.save(stay)
