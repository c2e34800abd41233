"""How a unit leaves an incident, from command's release until it is back in quarters (A8)."""

from typing import Annotated

from pydantic import Field

from accountability import departures, evacuations, maydays, pars, permissions, release_steps, stays
from accountability.actions import par
from accountability.actions.units import cancel_response
from accountability.fields import CrewCount, OnUnit
from accountability.models import PRESENT, Stay
from accountability.statuses import ReleaseStep, StayStatus
from agencies.errors import Refusal
from agencies.inputs import Flag, Name
from agencies.models import Unit
from agencies.terms import listed
from incidents import late, who
from incidents.act import Act
from incidents.declarations import action, undoer
from incidents.fields import Fields
from incidents.models import Incident
from incidents.statuses import CommandStatus


@action(
    "unit.release",
    OnUnit,
    who=permissions.command_of_unit("release that unit"),
    behalf="command",
    offline=False,
    late=late.Newest("orders", stays.the_unit),
    priority="routine",
    undo="release",
)
def release(act: Act, fields: OnUnit) -> None:
    """Starts a unit's release. One that has not arrived is canceled."""
    stay = stays.require_on_incident(act, fields.unit)
    if stay.status == StayStatus.ON_SCENE:
        act.undoable(unit=stay.unit.key)
    maydays.ask_before_leaving(act, [stay])
    _ask_about_crews_at_risk(act, [stay])
    _begin(act, stay)


def _ask_about_crews_at_risk(act: Act, chosen: list[Stay]) -> None:
    """Whoever releases a crew may not be looking at the board, where it is short or inside (S1, S2)."""
    crews = [stay for stay in chosen if stay.status == StayStatus.ON_SCENE and not stay.in_mayday()]
    short = [f"{stay} is short by {missing}." for stay in crews if (missing := pars.shortfall(act, stay))]
    inside = listed(f"{stay} ({stay.whereabouts()})" for stay in crews if stay.inside)
    # A program that cannot answer a question already sees both in the unit and the PAR.
    if act.confirmed is not None and (short or inside):
        detail = " ".join([*short, *([f"Still inside or on air: {inside}."] if inside else [])])
        act.ask_last("crew_at_risk", detail, confirm="Release anyway", rule="A8")


class ReleaseMany(Fields):
    units: Annotated[
        list[Name] | None, Field(max_length=500, description="Without it, all that are yours.")
    ] = None


@action(
    "unit.release_many",
    ReleaseMany,
    who=who.command("release units"),
    behalf="command",
    offline=False,
    late=late.ADDS,
    priority="routine",
    undo=None,
)
def release_many(act: Act, fields: ReleaseMany) -> None:
    """Releases a group of units, or all. One that is busy stays, with a warning."""
    function = act.standing.functions[0]
    if fields.units is None:
        chosen = [stay for stay in suggested_order(act.incident) if function in ("incident", stay.function)]
    else:
        chosen = [stays.require_on_incident(act, key) for key in dict.fromkeys(fields.units)]
    maydays.ask_before_leaving(act, chosen)
    _ask_about_crews_at_risk(act, chosen)
    for stay in chosen:
        try:
            stays.require_free_to_leave(stay)
        except Refusal as busy:
            act.warn(busy.code, busy.detail, rule=busy.rule)
        else:
            if act.sets(stays.subject(stay.unit), "orders"):
                _begin(act, stay)
            else:
                act.warn("late_entry", f"{stay} has newer orders, so it was not released.", rule="S4")


def suggested_order(incident: Incident) -> list[Stay]:
    """Orders units for release: mutual aid first, then the longest at work, and commanders' own last."""
    commanding = set(
        incident.stays.filter(
            riders__person__in=incident.commands.filter(status=CommandStatus.ACTIVE).values("holder")
        ).values_list("pk", flat=True)
    )
    home = (incident.lead_id, incident.ems_agency_id)
    working = Stay.on(incident).filter(
        status__in=(StayStatus.DISPATCHED, StayStatus.ON_SCENE, StayStatus.TRANSPORTING)
    )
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
    permissions.command_of_unit(f"release {stay}").require(act.standing, {"unit": stay.unit.key})
    stays.require_free_to_leave(stay)
    if stay.status == StayStatus.DISPATCHED:
        cancel_response(act, stay)
    elif stay.status in (StayStatus.ON_SCENE, StayStatus.TRANSPORTING):
        stay.status, stay.signoffs = StayStatus.RELEASING, list(act.incident.rules.release_signoffs)
        act.sets(stays.subject(stay.unit), "release")
        departures.warn_of_teams(act, stay)
        release_steps.set_step(act, stay, ReleaseStep.SIGN_OFF if stay.signoffs else ReleaseStep.CONFIRM)
        act.say(f"{stay} is released, and needs {release_steps.WAITING_FOR[stay.release_step]}.")
    else:
        act.warn("already_released", f"{stay} has already been released or canceled.")


class SignOff(OnUnit):
    signoff: Name


@action(
    "unit.sign_off",
    SignOff,
    who=permissions.command_of_unit("sign off a release") | who.supervisor(lambda branch: ()),
    behalf="command",
    offline=False,
    late=late.Answers("release", stays.the_unit),
    priority="routine",
    undo=None,
)
def sign_off(act: Act, fields: SignOff) -> None:
    """Gives a sign-off that the profile asks for. Command gives it, or anyone who holds a position."""
    stay = stays.require_on_incident(act, fields.unit)
    if stay.release_step != ReleaseStep.SIGN_OFF or fields.signoff not in stay.signoffs:
        left = listed(stay.signoffs) if stay.release_step == ReleaseStep.SIGN_OFF else ""
        needed = f"It still needs {left}." if left else "It is not waiting for any."
        raise Refusal(
            "no_such_signoff", f"{stay} does not need a sign-off from {fields.signoff}. {needed}", rule="A8"
        )
    stay.signoffs.remove(fields.signoff)
    release_steps.set_step(act, stay, ReleaseStep.SIGN_OFF if stay.signoffs else ReleaseStep.CONFIRM)
    act.say(f"{fields.signoff} signed off {stay}.")


@action(
    "unit.recall",
    OnUnit,
    who=permissions.command_of_unit("recall that unit"),
    behalf="command",
    offline=False,
    late=late.Newest("orders", stays.the_unit),
    priority="routine",
    undo=None,
)
def recall(act: Act, fields: OnUnit) -> None:
    """Cancels a release that the unit has not yet confirmed."""
    stay = stays.require_on_incident(act, fields.unit)
    if stay.status != StayStatus.RELEASING:
        raise Refusal("not_releasing", f"{stay} is not being released. If it has left, dispatch it again.")
    undo_release(act, stay.unit.key)
    act.say(f"{stay} is recalled. Its release is canceled.")


@undoer("release")
def undo_release(act: Act, unit: str) -> None:
    """Keeps the unit on the incident. If it had counted short, a PAR takes that over."""
    stay = stays.require_on_incident(act, unit)
    missing = None if stay.counted is None else _number_leaving(act, stay) - stay.counted
    release_steps.cancel(act, stay)
    if missing is not None and stay.present:
        par.call_for_missing(act, stay, max(0, missing))


class Confirmation(OnUnit):
    count: CrewCount


@action(
    "unit.confirm_release",
    Confirmation,
    who=permissions.OWN_CREW,
    behalf="named",
    offline=False,
    late=late.Newest("count", stays.the_unit, yields_to=("count", "recall")),
    priority="routine",
    undo=None,
    after_close=True,
)
def confirm(act: Act, fields: Confirmation) -> None:
    """Confirms a unit's release with a count of its crew. A short count holds it on scene."""
    stay = stays.require_on_incident(act, fields.unit)
    if stay.status == StayStatus.RELEASED and stay.counted is None:  # Termination released it uncounted.
        stay.counted = fields.count
        act.save(stay)
        act.say(f"{stay} counted {fields.count}.")
        return
    if stay.status != StayStatus.RELEASING:
        raise Refusal(
            "not_releasing",
            f"{stay} has no release to confirm. If it is still on scene, ask command to release it.",
            rule="A8",
        )
    if stay.signoffs:
        raise Refusal(
            "signoffs_pending",
            f"{stay} still needs a sign-off from {listed(stay.signoffs)}. Get that first.",
            rule="A8",
        )
    stays.require_free_to_leave(stay)
    maydays.ask_before_leaving(act, [stay])
    if stay.counted is not None or pars.shortfall(act, stay):
        permissions.require_known_crew(act, stay)
    stay.counted, leaving = fields.count, _number_leaving(act, stay)
    if fields.count < leaving or not (fields.count or stay.headcount() is not None):
        act.save(stay)
        miscount = f"{stay} {pars.describe_miscount(fields.count, leaving)}."
        act.warn("count_short", f"{miscount} It stays until everyone is accounted for.", rule="A8")
        act.say(miscount)
        return
    act.say(f"{stay} left the scene with a crew of {fields.count}.")
    if not (stay.away and stay.riders.filter(stayed_behind=True).exists()):  # It cannot see those it left.
        staying = (stay.headcount() or 0) - leaving
        pars.counted_out(act, stay, fields.count + staying)
        evacuations.stop_waiting_for(act, stay)
    if outstanding := pars.outstanding_warning(act, stay):
        act.warn("par_outstanding", outstanding, rule="A4")
    departures.unit_leaves(act, stay)
    release_steps.finish(act, stay)


def _number_leaving(act: Act, stay: Stay) -> int:
    """How many go with the unit. Whoever holds command does not."""
    return stays.riders_not_in_command(act, stay).filter(stayed_behind=False).count() + (stay.unnamed or 0)


class Return(OnUnit):
    in_service: Flag


@action(
    "unit.return",
    Return,
    who=permissions.own_agency(who.CREWS),
    behalf="named",
    offline=False,
    late=late.Newest("departure", stays.the_unit, yields_to=("departure", "return to duty")),
    priority="routine",
    undo=None,
    after_close=True,
)
def return_to_quarters(act: Act, fields: Return) -> None:
    """Reports a unit back, in or out of service. With nobody in command, it needs no release first."""
    stay = stays.require_on_incident(act, fields.unit)
    commanded = act.incident.commands.filter(status=CommandStatus.ACTIVE).exists()
    if not act.incident.closed_at:
        stays.require_free_to_leave(stay)
        maydays.ask_before_leaving(act, [stay])
    if commanded and stay.status in (*PRESENT, StayStatus.TRANSPORTING):
        raise Refusal(
            "not_released",
            f"{stay} is still on this incident. Ask command to release it, then confirm its crew count.",
            rule="A8",
        )
    if stay.present:
        if stay.counted is not None:
            raise Refusal(
                "count_short",
                f"{stay} counted only {stay.counted}. It stays until everyone is accounted for.",
                rule="A8",
            )
        departures.unit_leaves(act, stay)
    stay.returned_at = act.at
    stays.end(act, stay, StayStatus.RETURNED if stay.arrived_at else StayStatus.CANCELED)
    set_service(act, stay, in_service=fields.in_service)
    if outstanding := pars.outstanding_warning(act, stay):
        act.warn("par_outstanding", outstanding, rule="A4")
    if stay.release_step == ReleaseStep.RETURN:  # Before that step, the job that tells home has yet to run.
        release_steps.send_times(act, stay)
    if stay.release_step:
        release_steps.set_step(act, stay, ReleaseStep.DONE)
    act.say(f"{stay} is back {'in service' if fields.in_service else 'in quarters, out of service'}.")


def set_service(act: Act, stay: Stay, *, in_service: bool) -> None:
    """Records whether the unit is in service, on its stay and in the directory."""
    stay.in_service = in_service
    act.save(stay)
    # Word of how it ended this job says nothing of a unit that is already on its next.
    if not (act.incident.drill or Stay.objects.filter(unit=stay.unit_id, commits=True).exists()):
        Unit.objects.filter(pk=stay.unit_id).update(in_service=in_service)
