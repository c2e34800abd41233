"""A8: release is a workflow. Each step is a column, and Celery chases the ones that stall."""

from typing import Annotated
from zoneinfo import ZoneInfo

from pydantic import Field

from accountability import clocks, evacuations, stays
from accountability.actions import par
from accountability.actions.units import OnUnit, send, turn_back
from accountability.models import PRESENT, Stay
from agencies import lookups
from agencies.errors import Forbidden, Refusal
from agencies.inputs import Count, Flag, Name
from agencies.models import Unit
from agencies.terms import listed
from incidents import authority
from incidents.act import Act, acting
from incidents.actions.dispatch import tell_dispatch
from incidents.entities import rfc3339
from incidents.jobs import finishing, job
from incidents.models import Incident, Job
from incidents.pipeline import CREWS, Fields, action, undoer
from notifications.outbox import notify

WAITING_FOR = {
    "sign_off": "to get its sign-offs",
    "confirm": "to count its crew and confirm its release",
    "return": "to report in or out of service",
}


@action("unit.release", OnUnit)
def release(act: Act, fields: OnUnit) -> None:
    """Starts a unit's release. One that has not arrived is cancelled."""
    stay = stays.existing(act, fields.unit)
    if stay.status == "on_scene":
        act.undo_by("release", unit=stay.unit.key)
    _begin(act, stay)


class Several(Fields):
    units: Annotated[
        list[Name] | None, Field(max_length=500, description="Without it, all that are yours.")
    ] = None


@action("unit.release_many", Several)
def release_many(act: Act, fields: Several) -> None:
    """Releases a group of units, or all. One that is busy stays, with a warning."""
    function = authority.require_command(act.incident, act.actor, "release units")
    if fields.units is None:
        chosen = [stay for stay in suggested_order(act.incident) if function in ("incident", stay.function)]
    else:
        chosen = [stays.existing(act, key) for key in dict.fromkeys(fields.units)]
    for stay in chosen:
        try:
            stays.require_free(stay)
        except Refusal as busy:
            act.warn(busy.code, busy.detail)
        else:
            _begin(act, stay)


def suggested_order(incident: Incident) -> list[Stay]:
    """Mutual aid first, then whoever has worked longest. Commanders' own units go last."""
    commanding = set(
        incident.stays.filter(
            riders__person__in=incident.commands.filter(status="active").values("holder")
        ).values_list("pk", flat=True)
    )
    home = (incident.lead_id, incident.ems_agency_id)
    working = Stay.on(incident).filter(status__in=("dispatched", "on_scene", "transporting"))
    return sorted(
        working,
        key=lambda s: (
            s.pk in commanding,
            s.unit.agency_id in home,
            s.work_since is None,
            s.work_since or s.dispatched_at,
        ),
    )


def _begin(act: Act, stay: Stay) -> None:
    authority.require_command(act.incident, act.actor, f"release {stay}", stay.function)
    stays.require_free(stay)
    if stay.status == "dispatched":
        turn_back(act, stay)
    elif stay.status in ("on_scene", "transporting"):
        stay.status, stay.signoffs = "releasing", list(act.incident.rules.release_signoffs)
        _step(act, stay, "sign_off" if stay.signoffs else "confirm")
        act.say(f"{stay} is released, and is {WAITING_FOR[stay.release_step]}.")
    else:
        act.warn("already_released", f"{stay} is already {stay.status}.")


class SignOff(OnUnit):
    signoff: Name


@action("unit.sign_off", SignOff)
def sign_off(act: Act, fields: SignOff) -> None:
    """Gives a sign-off that the profile asks for. Command gives it, or anyone who holds a position."""
    stay = stays.existing(act, fields.unit)
    if not authority.positions_of(act.incident, act.actor).exists():
        authority.require_command(act.incident, act.actor, "sign off a release", stay.function)
    if stay.release_step != "sign_off" or fields.signoff not in stay.signoffs:
        waiting = listed(stay.signoffs) if stay.release_step == "sign_off" else "none"
        raise Refusal(
            "no_such_signoff", f'{stay} is not waiting for "{fields.signoff}". Its sign-offs left: {waiting}.'
        )
    stay.signoffs.remove(fields.signoff)
    _step(act, stay, "sign_off" if stay.signoffs else "confirm")
    act.say(f"{fields.signoff} signed off {stay}.")


@action("unit.reassign", OnUnit)
def reassign(act: Act, fields: OnUnit) -> None:
    """Takes a unit from the incident that it is on, and sends it to this one. Both logs show it."""
    if act.actor.role != "dispatcher":
        raise Forbidden("wrong_role", "A1: only dispatch moves a unit between incidents.")
    unit = lookups.unit(fields.unit)
    elsewhere = unit.stays.filter(commits=True).exclude(incident=act.incident).first()
    if elsewhere and not act.incident.drill:
        with acting(elsewhere.incident_id, act.name) as there:
            there.person = act.actor
            stay = stays.working(there, unit.key)
            stays.require_free(stay)
            stays.drive_off(there, stay)
            stays.end(there, stay, "released" if stay.arrived_at else "cancelled")
            _step(there, stay, "")
            there.say(f"Dispatch reassigned {stay} to {act.incident.address}.")
            if owed := par.still_owed(there, stay):
                there.say(owed)
                act.warn("par_outstanding", owed)
    send(act, unit.key)


@action("unit.recall", OnUnit)
def recall(act: Act, fields: OnUnit) -> None:
    """Takes back a release that the unit has not yet confirmed."""
    stay = stays.existing(act, fields.unit)
    authority.require_command(act.incident, act.actor, f"recall {stay}", stay.function)
    if stay.status != "releasing":
        raise Refusal("not_releasing", f"{stay} is not being released. If it has gone, dispatch it again.")
    unrelease(act, stay.unit.key)
    act.say(f"The release of {stay} is recalled.")


@undoer("release")
def unrelease(act: Act, unit: str) -> None:
    stay = stays.existing(act, unit)
    stay.status, stay.counted, stay.signoffs = "transporting" if stay.away else "on_scene", None, []
    stay.message = f"Your release is recalled. {'Come back to the scene' if stay.away else 'Stay on scene'}."
    _step(act, stay, "")
    clocks.resume(act, stay)


class Confirmation(OnUnit):
    count: Count


@action("unit.confirm_release", Confirmation, roles=CREWS, after_close=True)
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
    if stay.signoffs:
        raise Refusal("signoffs_pending", f"A8: {stay} still needs sign-offs from {listed(stay.signoffs)}.")
    stays.require_free(stay)
    stay.counted = fields.count
    holders = act.incident.commands.filter(status="active").values("holder")
    leaving = stay.riders.filter(stayed_behind=False).exclude(person__in=holders).count() + (
        stay.unnamed or 0
    )
    if fields.count < leaving:
        act.save(stay)
        act.warn(
            "count_short", f"A8: {stay} counted {fields.count} of {leaving}. It stays until all are found."
        )
        act.say(f"{stay} counted {fields.count} of {leaving}.")
        return
    act.say(f"{stay} confirmed its release with {fields.count}.")
    if not (stay.away and stay.riders.filter(stayed_behind=True).exists()):  # It cannot see those it left.
        par.count_out(act, stay)
        evacuations.strike_off(act, stay)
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
        _send_times(act, stay)
        act.say(f"{stay.unit.agency} is told that {stay} is released.")
        if stay.latest and stay.release_step == "tell_home":
            _step(act, stay, "return")


def _send_times(act: Act, stay: Stay) -> None:
    """The home agency needs these to be paid back."""
    times = {step: getattr(stay, f"{step}_at") for step in ("dispatched", "arrived", "released", "returned")}
    zone = ZoneInfo(act.incident.lead.timezone)
    spoken = ", ".join(f"{step} {at.astimezone(zone):%b %d %H:%M}" for step, at in times.items() if at)
    facts = {"unit": stay.unit.key, "crew": stay.counted} | {
        f"{step}_at": rfc3339(at) if at else None for step, at in times.items()
    }
    text = f"{stay} is released from {act.incident.address}: {spoken}."
    notify(act, stay.unit.agency, "release", f"release.{stay.pk}", text, facts, needs_answer=False)


class Return(OnUnit):
    in_service: Flag


@action("unit.return", Return, roles=CREWS, after_close=True)
def come_home(act: Act, fields: Return) -> None:
    """The unit is back, in or out of service. With nobody in command, it needs no release first."""
    stay = stays.existing(act, fields.unit)
    stays.require_speaks_for(act, stay.unit)
    commanded = act.incident.commands.filter(status="active").exists()
    if not act.incident.closed_at:
        stays.require_free(stay)
    if commanded and stay.status in (*PRESENT, "transporting"):
        raise Refusal(
            "not_released", f"A8: {stay} goes home once command releases it and it confirms its count."
        )
    stay.returned_at = act.at
    stays.end(act, stay, "returned" if stay.arrived_at else "cancelled")
    set_service(act, stay, in_service=fields.in_service)
    if owed := par.still_owed(act, stay):
        act.warn("par_outstanding", owed)
    if stay.release_step == "return":  # Before that step, the job that tells home has yet to run.
        _send_times(act, stay)
    if stay.release_step:
        _step(act, stay, "done")
    act.say(f"{stay} is back {'in' if fields.in_service else 'but out of'} service.")


def set_service(act: Act, stay: Stay, *, in_service: bool) -> None:
    stay.in_service = in_service
    act.save(stay)
    # Word of how it ended this job says nothing of a unit that is already on its next.
    if not (act.incident.drill or Stay.objects.filter(unit=stay.unit_id, commits=True).exists()):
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
