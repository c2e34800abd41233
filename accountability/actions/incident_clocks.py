"""The incident's own clocks, for the timed PAR and the elapsed-time notice (A2)."""

from datetime import datetime, timedelta
from typing import Annotated, Any

from django.db.models import Q
from pydantic import Field

from accountability import pars
from accountability.actions import par
from accountability.models import Clocks, Par
from accountability.statuses import ParCoverage
from agencies.errors import Refusal
from agencies.inputs import Flag, explained
from agencies.terms import counted
from incidents import jobs, late, who
from incidents.act import Act
from incidents.declarations import action, undoer
from incidents.fields import Fields
from incidents.models import Incident, Job

# `Clocks.running`, for a query.
RUNNING = Q(par_paused=True) | Q(next_par_at__isnull=False)


@jobs.job("par.timed")
def call_timed_par(job: Job) -> None:
    """Calls the timed PAR, or postpones it while one is open or nobody is on scene."""
    with jobs.finishing(job) as act:
        for clocks in Clocks.on(act.incident).filter(next_par_at=job.arguments["due"]):
            of_everyone = pars.still_open(act.incident.pk).filter(coverage=ParCoverage.EVERYONE)
            if pars.crews_to_ask(act.incident) and not of_everyone.exists():
                par.call(act, "timed", timed=True)
            else:
                par.schedule_timed_par(act, clocks)
                act.say("The timed PAR is postponed, because a PAR is still open or nobody is on scene.")


@jobs.job("clock.elapsed")
def announce_elapsed_time(job: Job) -> None:
    """Tells command how long the incident has run, and schedules the next notice."""
    with jobs.finishing(job) as act:
        for clocks in Clocks.on(act.incident).filter(RUNNING):
            clocks.elapsed_minutes = round((act.now - act.incident.opened_at).total_seconds() / 60)
            clocks.elapsed_heard = False
            act.sets(late.INCIDENT, "time notice")
            act.save(clocks)
            act.say(f"The incident clock is at {counted(clocks.elapsed_minutes, 'minute')}.")
            _schedule_elapsed_notice(act)


def _schedule_elapsed_notice(act: Act) -> None:
    interval_s = act.incident.rules.elapsed_notice_s
    so_far_s = (act.now - act.incident.opened_at).total_seconds()
    act.enqueue("clock.elapsed", after_s=interval_s - so_far_s % interval_s)


@action(
    "clock.heard",
    Fields,
    who=who.command("acknowledge the incident clock"),
    behalf="command",
    offline=False,
    late=late.Answers("time notice"),
    priority="routine",
    undo=None,
)
def acknowledge_elapsed_time(act: Act, fields: Fields) -> None:
    """Records that command has heard the elapsed-time notice."""
    for clocks in Clocks.on(act.incident).filter(elapsed_heard=False):
        clocks.elapsed_heard = True
        act.save(clocks)
        act.say(f"Command copied the {clocks.elapsed_minutes}-minute notice.")


_INTERVAL_RANGE = "The time between PARs is from 1 minute to 2 hours."
Interval = Annotated[
    float,
    Field(strict=True, ge=60, le=7200),
    explained(greater_than_equal=_INTERVAL_RANGE, less_than_equal=_INTERVAL_RANGE),
]


class ParClock(Fields):
    interval_s: Interval | None = None
    paused: Flag | None = None


@action(
    "par.clock",
    ParClock,
    who=who.incident_command("change the PAR clock"),
    behalf="command",
    offline=True,
    late=late.EachField(late.the("PAR_clock"), part_of={"interval_s": "interval", "paused": "pause"}),
    priority="routine",
    undo="par_clock",
)
def set_par_clock(act: Act, fields: ParClock) -> None:
    """Changes the time between PARs, or pauses them. A clock that is resumed starts a whole interval."""
    fields.given_some()
    clocks = Clocks.on(act.incident).get()
    was, since = _setting(clocks), _counting_from(clocks)
    if fields.interval_s not in (None, clocks.par_interval_s):
        clocks.chosen_interval_s = fields.interval_s
        act.say(f"A PAR is now due every {clocks.par_interval_s / 60:g} min.")
    if fields.paused is not None and fields.paused != clocks.par_paused:
        clocks.par_paused = fields.paused
        act.say(f"The PAR clock is {'paused' if fields.paused else 'running again'}.")
    if _setting(clocks) != was:
        act.undoable(was=was, became=_setting(clocks), since=since)
        _reset(act, clocks, since or act.at)


@undoer("par_clock")
def undo_par_clock(act: Act, was: list[Any], became: list[Any], since: str | None) -> None:
    """Puts the clock back as if it had never been changed, so that a PAR may be due at once."""
    clocks = Clocks.on(act.incident).get()
    if _setting(clocks) != became:
        raise Refusal("overtaken", "The PAR clock has been changed again since. Set it as you want it.")
    start = _counting_from(clocks) or (datetime.fromisoformat(since) if since else act.at)
    clocks.chosen_interval_s, clocks.par_paused = was
    _reset(act, clocks, start)


def _setting(clocks: Clocks) -> list[Any]:
    return [clocks.chosen_interval_s, clocks.par_paused]


def _counting_from(clocks: Clocks) -> datetime | None:
    return clocks.next_par_at and clocks.next_par_at - timedelta(seconds=clocks.par_interval_s)


def _reset(act: Act, clocks: Clocks, since: datetime) -> None:
    if clocks.par_paused:
        clocks.next_par_at = None
        act.save(clocks)
    else:
        par.schedule_timed_par(act, clocks, par.clock_start(act, since))


def start_or_stop(act: Act) -> None:
    """Starts the clocks with command, calls a PAR at "under control", and stops them at the close (A3)."""
    incident, reached = act.incident, {milestone for milestone, _ in act.milestones}
    if "command_established" in reached:
        clocks = Clocks.on(incident).first() or Clocks(incident=incident)
        if not clocks.running:
            par.schedule_timed_par(act, clocks)
            _schedule_elapsed_notice(act)
    if "under_control" in reached and Par not in act.touched:  # A benchmark has called its own.
        par.call(act, "under control")
    if Incident in act.touched and incident.closed_at:
        for open_par in pars.still_open(incident.pk):
            par.close_incomplete(act, open_par)
        for clocks in Clocks.on(incident).filter(RUNNING):
            clocks.next_par_at, clocks.par_paused, clocks.elapsed_heard = None, False, True
            act.save(clocks)
        incident.jobs.filter(
            Q(kind__startswith="par.") | Q(kind__startswith="clock.") | Q(kind="release.chase")
        ).delete()
