"""The steps of a release, and the jobs that follow up on one that stalls (A8)."""

from zoneinfo import ZoneInfo

from accountability import clocks, stays
from accountability.models import Stay
from accountability.statuses import ReleaseStep, StalledRelease, StayStatus
from incidents import jobs
from incidents.act import Act
from incidents.actions.dispatch import tell_dispatch
from incidents.entities import rfc3339
from incidents.models import Job
from notifications.outbox import notify
from notifications.statuses import NoticeKind

WAITING_FOR: dict[str, str] = {
    ReleaseStep.SIGN_OFF: "to get its sign-offs",
    ReleaseStep.CONFIRM: "to count its crew and confirm its release",
    ReleaseStep.RETURN: "to report in or out of service",
}


def set_step(act: Act, stay: Stay, step: ReleaseStep | None) -> None:
    """Moves the release to a step, or ends it with None. A step that waits for someone gets a reminder."""
    stay.release_step, stay.release_since, stay.stalled = step or "", act.now, StalledRelease.NONE
    act.save(stay)
    if step in WAITING_FOR:
        _schedule_reminder(act, stay)


def _schedule_reminder(act: Act, stay: Stay) -> None:
    if not act.incident.closed_at and stay.release_since:
        since = rfc3339(stay.release_since)
        act.enqueue("release.chase", after_s=act.incident.rules.release_remind_s, stay=stay.pk, since=since)


@jobs.job("release.chase")
def remind(job: Job) -> None:
    """Reminds the crew and, if that does nothing, tells dispatch."""
    with jobs.finishing(job) as act:
        at_step = Stay.on(act.incident).filter(pk=job.arguments["stay"], release_since=job.arguments["since"])
        stay = at_step.filter(release_step__in=WAITING_FOR).first()
        if stay is None or act.incident.closed_at:
            return
        waiting = f"{stay} still needs {WAITING_FOR[stay.release_step]}."
        act.say(waiting)
        if stay.stalled:
            stay.stalled = StalledRelease.ESCALATED
            tell_dispatch(act, f"{waiting} Contact the crew by radio.")
        else:
            stay.stalled = StalledRelease.REMINDED
            _schedule_reminder(act, stay)
        act.save(stay)


def cancel(act: Act, stay: Stay) -> None:
    """Cancels a release or a reassignment, so that the unit stays on this incident."""
    if stay.next_incident_id:
        stays.cancel_reassignment(act, stay)
    stay.status = StayStatus.TRANSPORTING if stay.away else StayStatus.ON_SCENE
    stay.counted, stay.signoffs = None, []
    what_now = "Return to the scene" if stay.away else "Stay on scene"
    stays.send_message(act, stay, f"Your release is canceled. {what_now}.")
    act.sets(stays.subject(stay.unit), "recall")
    set_step(act, stay, None)
    clocks.resume(act, stay)


def finish(act: Act, stay: Stay) -> None:
    """Releases the unit, and has its home agency notified unless it is going to another incident."""
    stays.end(act, stay, StayStatus.RELEASED)
    if stay.next_incident_id:  # It is going to another incident, and not home.
        set_step(act, stay, None)
        return
    set_step(act, stay, ReleaseStep.NOTIFY_HOME)
    act.enqueue("release.tell_home", stay=stay.pk)


@jobs.job("release.tell_home")
def notify_home_agency(job: Job) -> None:
    """Tells a released unit's agency, and then waits for the unit to report back."""
    with jobs.finishing(job) as act:
        stay = Stay.objects.select_related("unit__agency").get(pk=job.arguments["stay"])
        send_times(act, stay)
        agency = stay.unit.agency
        if agency.contacts.exists() and not act.incident.drill:
            act.say(f"Notifying {agency} that {stay} is released.")
        else:
            act.say(f"No notice was sent to {agency} that {stay} is released.")
        if stay.latest and stay.release_step == ReleaseStep.NOTIFY_HOME:
            set_step(act, stay, ReleaseStep.RETURN)


def send_times(act: Act, stay: Stay) -> None:
    """Sends the unit's times to its home agency, which needs them to be reimbursed."""
    times = {step: getattr(stay, f"{step}_at") for step in ("dispatched", "arrived", "released", "returned")}
    zone = ZoneInfo(act.incident.lead.timezone)
    spoken = ", ".join(f"{step} {at.astimezone(zone):%b %d %H:%M}" for step, at in times.items() if at)
    facts = {"unit": stay.unit.key, "crew": stay.counted} | {
        f"{step}_at": rfc3339(at) if at else None for step, at in times.items()
    }
    text = f"{stay} is released from {act.incident.label}: {spoken}."
    notify(act, stay.unit.agency, NoticeKind.RELEASE, stay.pk, text, facts, needs_answer=False)
