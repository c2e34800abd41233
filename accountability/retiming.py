"""Keeps clocks, alarms and PARs true when the time of an entry is corrected."""

from datetime import timedelta

from django.db.models import F

from accountability import clocks, pars, stay_order
from accountability.models import Stay
from accountability.statuses import ClockAlert, ParCoverage
from incidents.act import Act
from incidents.stamps import Retiming, clock_time


def follow(act: Act, retiming: Retiming) -> None:
    if "opened_at" in retiming.moved.get(act.incident, ()):
        elapsed_notices = act.incident.jobs.filter(kind="clock.elapsed")
        elapsed_notices.update(due_at=F("due_at") + (retiming.new - retiming.old))
    for stay, columns in retiming.moved.items():
        if isinstance(stay, Stay) and not stay.latest:
            stay_order.restack(act.incident, stay.unit_id)
        elif isinstance(stay, Stay) and not act.incident.closed_at:
            _follow_clocks(act, stay, columns, retiming)
            if "arrived_at" in columns and stay.present:
                _join_missed_pars(act, stay, retiming)
    # Undoing a later entry would bring back the wrong time. A unit that has changed since stops that (S7).
    named = retiming.entry.ids_of("unit")
    for stay in Stay.on(act.incident):
        if stay.unit.key in named:
            act.show(stay)


def _follow_clocks(act: Act, stay: Stay, columns: list[str], retiming: Retiming) -> None:
    old, new = retiming.old, retiming.new
    if "air_since" in columns and new > old:
        detail = (
            f"{stay} is on air. This starts its air clock at {clock_time(act.incident, new, old)} instead "
            f"of {clock_time(act.incident, old, new)}, so it shows more air and its alarm comes later."
        )
        act.ask("air_clock_shorter", detail, confirm="They went on air later", rule="S2")
    for clock, (column, limit, _) in clocks.CLOCKS.items():
        if column in columns:
            time_left = new + timedelta(seconds=getattr(act.incident.rules, limit)) > act.now
            if stay.clock_alert == clock and time_left:
                stay.clock_alert = ClockAlert.NONE
    if any(column in columns for column, _, _ in clocks.CLOCKS.values()):
        clocks.resume(act, stay)  # An alarm that was set for the old time finds no clock, and does nothing.


def _join_missed_pars(act: Act, stay: Stay, retiming: Retiming) -> None:
    """A crew that was on scene earlier than was thought belongs in an open PAR from that time (A4)."""
    missed = pars.still_open(act.incident.pk).filter(
        coverage=ParCoverage.EVERYONE, started_at__gte=retiming.new
    )
    for par in missed.exclude(crews__unit=stay.unit_id):
        pars.ask(act, par, stay)
        act.say(f"{stay} was on scene when the PAR was called, so the PAR is waiting for it.")
