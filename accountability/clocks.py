"""Each crew's clocks for work, air and rest (A7)."""

from datetime import timedelta

from django.db.models import Q

from accountability import stays
from accountability.models import ON_SCENE, Stay
from accountability.statuses import ClockAlert, Duty
from incidents import jobs
from incidents.act import Act
from incidents.entities import rfc3339
from incidents.models import Job

# Each clock: the column that it counts from, the profile's limit, and what the log says when it runs out.
CLOCKS = {
    ClockAlert.WORK: ("work_since", "work_s", "has reached its work time limit and needs rehab"),
    ClockAlert.AIR: ("air_since", "air_s", "has reached its time limit on air and needs rehab"),
    ClockAlert.RESTED: ("rest_since", "rest_s", "has finished rehab and is available"),
}


WAITING = (Duty.STAGING, Duty.ON_DECK)


def change_duty(act: Act, stay: Stay, duty: Duty, *, outside: bool = False, on_air: bool = False) -> None:
    """Sets the crew's duty and clocks. The air clock stops only if the crew is said to be out (S2)."""
    rest = timedelta(seconds=act.incident.rules.rest_s)
    if stay.rest_since and duty != Duty.REHAB:
        if act.at - stay.rest_since >= rest:
            stay.work_since = None
        elif duty not in WAITING:  # Its work clock carries on from before.
            detail = f"{stay} has not had its full {rest.total_seconds() / 60:g} min in rehab."
            act.warn("rest_cut_short", detail, rule="A7")
        stay.rest_since, stay.clock_alert = None, ClockAlert.NONE
    stay.duty, stay.duty_unsure, stay.air_ordered = duty, False, False
    comes_out = not on_air and (outside or duty in (*WAITING, Duty.REHAB))
    if comes_out and act.sets(stays.subject(stay.unit), "air"):
        stop_air(act, stay)
        if stay.clock_alert == ClockAlert.AIR:
            stay.clock_alert = ClockAlert.WORK  # Coming outside does not cancel the call for rehab.
    if stay.air_since and duty != Duty.INTERIOR and not on_air:
        act.warn(
            "still_on_air", f"{stay} is still on air. Its clock runs until it is reported off air.", rule="S2"
        )
    start(act, stay)


def start(act: Act, stay: Stay) -> None:
    """Starts whichever clocks the unit's duty calls for. None runs until it is on scene."""
    if stay.present:
        if stay.duty == Duty.REHAB:
            stay.rest_since = stay.rest_since or act.at
            if stay.clock_alert == ClockAlert.WORK:
                stay.clock_alert = ClockAlert.NONE
        elif stay.duty in (Duty.WORK, Duty.INTERIOR) or stay.duty_unsure:
            stay.work_since = stay.work_since or act.at
        if (stay.duty == Duty.INTERIOR or stay.air_ordered) and act.sets(stays.subject(stay.unit), "air"):
            stay.air_since = stay.air_since or act.at
        stay.air_ordered = False
    resume(act, stay)


def go_on_air(act: Act, stay: Stay) -> None:
    """Starts the air clock now or, for a unit that is not on scene, when it arrives."""
    stay.air_ordered = not stay.present
    if stay.present:
        stay.air_since = stay.air_since or act.at
        if stay.clock_alert == ClockAlert.RESTED:
            stay.clock_alert = ClockAlert.NONE
    act.save(stay)
    schedule(act, stay, ClockAlert.AIR)


def stop_air(act: Act, stay: Stay) -> None:
    """Stops the air clock. Late word that the crew came out in time takes back the alert."""
    in_time = stay.air_since and (act.at - stay.air_since).total_seconds() < act.incident.rules.air_s
    if in_time and stay.clock_alert == ClockAlert.AIR:
        stay.clock_alert = ClockAlert.NONE
        schedule(act, stay, ClockAlert.WORK)  # The air alert may have hidden this one.
    stay.air_since, stay.air_ordered = None, False


def inherit_air_clock(act: Act, source: Stay, target: Stay) -> None:
    """Gives a crew the earlier of two air clocks, when people who are on air join it (S2)."""
    if source.air_since and not (target.air_since and target.air_since <= source.air_since):
        target.air_since = source.air_since
        act.sets(stays.subject(target.unit), "air")
        act.save(target)
        schedule(act, target, ClockAlert.AIR)


def resume(act: Act, stay: Stay) -> None:
    """Saves the unit, and schedules the alert of each clock that is already running."""
    act.save(stay)
    for clock in CLOCKS:
        schedule(act, stay, clock)


def schedule(act: Act, stay: Stay, clock: ClockAlert) -> None:
    """Enqueues the alert for when this clock runs out, if it is running."""
    column, limit, _ = CLOCKS[clock]
    if since := getattr(stay, column):
        left_s = getattr(act.incident.rules, limit) - (act.now - since).total_seconds()
        act.enqueue("clock.crew", after_s=left_s, stay=stay.pk, clock=clock, since=rfc3339(since))


@jobs.job("clock.crew")
def raise_alert(job: Job) -> None:
    """Flags a crew whose clock has run out, unless the clock was stopped or restarted meanwhile."""
    clock = ClockAlert(job.arguments["clock"])
    column, _, news = CLOCKS[clock]
    with jobs.finishing(job) as act:
        # A crew that is on air is somewhere dangerous, whether or not its arrival was recorded (S2).
        where = Q() if clock == ClockAlert.AIR else ON_SCENE
        running = Stay.on(act.incident).filter(
            where, pk=job.arguments["stay"], **{column: job.arguments["since"]}
        )
        for stay in running.exclude(clock_alert=clock):
            low_on_air = stay.clock_alert == ClockAlert.AIR and stay.air_since
            fits_duty = (stay.duty == Duty.REHAB) == (clock == ClockAlert.RESTED)
            if clock == ClockAlert.AIR or (fits_duty and not low_on_air):
                stay.clock_alert = clock
                act.save(stay)
                act.say(f"{stay} {news}.")
