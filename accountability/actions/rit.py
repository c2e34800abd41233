"""Sending a crew in for a mayday (A5)."""

from typing import Any

from accountability import release_steps, stays
from accountability.actions import assignments
from accountability.actions import mayday as mayday_actions
from accountability.fields import OnUnit
from accountability.models import Mayday, Stay
from accountability.statuses import StayStatus
from agencies.errors import Refusal
from incidents import late
from incidents.act import Act
from incidents.declarations import action, undoer
from incidents.fields import OnId


class Deploy(OnId, OnUnit):
    pass


def _record_only(act: Act, fields: Deploy) -> None:
    """Keeps the fact that the crew went in, though it has had a newer task since."""
    mayday, stay = act.find(Mayday, fields.id), stays.require_on_incident(act, fields.unit)
    if mayday.unit_id != stay.unit_id and not _over(act, mayday) and _record(act, mayday, stay):
        act.say(f"{stay} had been deployed for the mayday from {mayday.who}.")
        mayday_actions.count_the_rescuers(act)


@action(
    "mayday.deploy",
    Deploy,
    who=mayday_actions.in_charge("deploy the RIT"),
    behalf="command",
    offline=True,
    late=late.Newest("task", stays.the_unit, instead=_record_only, asks=late.never),
    priority="life_safety",
    undo="deployment",
)
def deploy(act: Act, fields: Deploy) -> None:
    """Sends a crew in to the mayday crew's place, on air. It is no longer the RIT that stands by."""
    act.confirmed = None  # No question holds up a rescue (P2).
    mayday, stay = act.find(Mayday, fields.id), stays.require_committed(act, fields.unit)
    if _over(act, mayday):
        raise Refusal("mayday_resolved", f"That mayday is resolved. Give {stay} an assignment instead.")
    if mayday.unit_id == stay.unit_id:
        raise Refusal("same_crew", f"{stay} is the crew in trouble. Send another crew.", rule="A5")
    recorded = _record(act, mayday, stay)
    if stay.rit_deployed and not recorded:
        return
    recalled = stay.status == StayStatus.RELEASING
    if recalled:
        release_steps.cancel(act, stay)
    rit, had_it = act.incident.rules.task_for("rescue_crew", "RIT"), mayday.command_has_it
    place = mayday.place if act.sets(stays.subject(stay.unit), "place") else None
    order = assignments.Assignment(
        unit=fields.unit, task=f"{rit} deployed"[:120], place=place, duty="interior"
    )
    assignment = assignments.give(act, stay, order, rit_deployed=True)
    act.say(f"{stay} deployed as the {rit} for {mayday.who}{f', to {stay.place}' if stay.place else ''}.")
    mayday_actions.take(act, mayday, on_radio=False)
    speaker = "Command" if act.standing.functions else act.incident.rules.dispatch_name
    act.radio.append(f"{mayday_actions.called(mayday)}, {speaker}. {rit} is on the way to you.")
    stands = [
        *(["The mayday stays acknowledged."] if mayday.command_has_it and not had_it else []),
        *([f"{stay} is no longer being released."] if recalled else []),
    ]
    act.undoable(
        mayday=mayday.pk,
        assignment=assignment,
        recorded=recorded,
        step=_check_off(act, mayday),
        stands=stands,
    )


def _over(act: Act, mayday: Mayday) -> bool:
    """Word that a mayday is resolved overtakes its deployment in a device's queue, so the times decide."""
    return mayday.resolved_at is not None and mayday.resolved_at < act.at


def _record(act: Act, mayday: Mayday, stay: Stay) -> bool:
    """Lists the crew as deployed, and says whether that is news."""
    _, new = mayday.deployments.get_or_create(unit=stay.unit, defaults={"at": act.at})
    if new:
        act.show(mayday)
    return new


def _check_off(act: Act, mayday: Mayday) -> str | None:
    """Checks off the checklist's step for this, and gives its title if it was open."""
    rules = act.incident.rules
    for step in rules.mayday_checklist:
        matches = rules.mayday_deploy_step in (step, mayday_actions.RENAMED_STEPS.get(step))
        if (
            matches
            and step not in mayday.checked
            and act.sets(mayday_actions.step_subject(mayday, step), "check mark")
        ):
            mayday_actions.set_checked(act, mayday, step, done=True)
            return step
    return None


@undoer("deployment")
def undo_deployment(
    act: Act, mayday: int, assignment: dict[str, Any], recorded: bool, step: str | None, stands: list[str]
) -> None:
    """Puts the crew back where it was."""
    called = act.show(Mayday.on(act.incident).get(pk=mayday))
    if recorded:
        called.deployments.filter(unit__stays=assignment["stay"]).delete()
    if step and not called.deployments.exists():
        mayday_actions.set_checked(act, called, step, done=False)
    assignments.undo_assignment(act, **assignment)
    for what in stands:
        act.warn("not_restored", what, rule="S7")
