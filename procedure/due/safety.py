"""Accountability: PARs, the rescue crew, the crews' clocks, release and guests."""

from collections.abc import Iterator

from accountability.actions.par import unfinished
from accountability.models import PRESENT, Clocks, Guest, Par, Stay
from agencies.terms import counted
from procedure.due.sections import section
from procedure.entities import Prompt
from procedure.picture import Picture

MOST_NAMED = 3


@section(Par, Stay)
def pars(picture: Picture) -> Iterator[Prompt]:
    """A4: a short count or a late answer is an alarm, with the crew's last assignment."""
    open_pars = unfinished(picture.incident.pk)
    counts = {key: count for par in open_pars for key, count in par.miscounts.items()}
    late = [key for par in open_pars if par.status == "overdue" for key in par.outstanding]
    for key in list(dict.fromkeys([*counts, *late]))[:MOST_NAMED]:
        code, _, callsign = key.partition("/")
        for stay in Stay.on(picture.incident).filter(unit__agency__code=code, unit__callsign=callsign):
            fault = (
                f"counted {counts[key]} of {stay.headcount()}"
                if key in counts
                else "has not answered the PAR"
            )
            yield Prompt(
                code="par_miscount" if key in counts else "par_overdue",
                text=f"{stay} {fault}. Last assignment: {stay.whereabouts()}.",
                urgency="alarm",
                button="Take its count",
                action="par.answer",
                fields={"unit": key},
                ask=True,
            )


@section(Stay)
def interior_work(picture: Picture) -> Iterator[Prompt]:
    """A6."""
    if not picture.units(duty="interior"):
        return
    crews = list(
        Stay.for_snapshot(picture.incident).filter(status="on_scene", duty__in=("interior", "rescue_crew"))
    )
    inside = [stay for stay in crews if stay.duty == "interior"]
    if not inside:
        return
    standing_by = [stay for stay in crews if stay.duty == "rescue_crew"]
    ready = sum(stay.headcount() or 0 for stay in standing_by)
    if ready < 2:
        fault = (
            f"the rescue crew is {ready or 'not counted'}, not two"
            if standing_by
            else "there is no rescue crew"
        )
        text = f"A6: crews are inside and {fault}."
        yield Prompt(
            code="two_out",
            text=text,
            warns=True,
            button="Name one",
            action="unit.assign",
            fields={"task": "Rescue crew"},
            ask=True,
        )
    if sum(stay.headcount() or 0 for stay in inside) < 2:
        text = f"A6: {inside[0]} is inside with fewer than two counted."
        yield Prompt(
            code="two_in",
            text=text,
            warns=True,
            button="Correct the count",
            action="unit.count",
            fields={"unit": inside[0].unit.key},
            ask=True,
        )


@section(Stay, Clocks)
def clocks(picture: Picture) -> Iterator[Prompt]:
    """A2 and A7."""
    for clock in [clock for clock in Clocks.all_on(picture.incident) if not clock.elapsed_heard]:
        text = f"The incident clock is at {counted(clock.elapsed_minutes, 'minute')}."
        yield Prompt(code="elapsed", text=text, button="Heard", action="clock.heard")
    if picture.units(clock_alert="") == picture.units():
        return
    for stay in Stay.on(picture.incident).filter(status="on_scene").exclude(clock_alert="")[:MOST_NAMED]:
        unit = {"unit": stay.unit.key}
        if stay.clock_alert == "rested":
            yield Prompt(
                code="rested",
                text=f"{stay} has rested.",
                urgency="suggested",
                button="Assign",
                action="unit.assign",
                fields=unit,
                ask=True,
            )
        else:
            text = f"{stay} needs rehab: its {stay.clock_alert} time is up."
            yield Prompt(
                code="rehab",
                text=text,
                button="To rehab",
                action="unit.assign",
                fields=unit | {"task": "Rehab", "position": ""},
            )


@section(Stay)
def releases(picture: Picture) -> Iterator[Prompt]:
    """A8."""
    if not picture.units(status="releasing"):
        return
    for stay in (
        Stay.on(picture.incident)
        .filter(status__in=PRESENT)
        .exclude(release_step="")
        .exclude(stalled="", counted=None)
    ):
        unit = {"unit": stay.unit.key}
        if stay.signoffs:
            text = f"The release of {stay} is waiting for {stay.signoffs[0]}."
            yield Prompt(
                code="release_stalled",
                text=text,
                button="Sign off",
                action="unit.sign_off",
                fields=unit | {"signoff": stay.signoffs[0]},
            )
            continue
        short = stay.counted is not None
        yield Prompt(
            code="count_short" if short else "release_stalled",
            text=f"{stay} counted only {stay.counted}."
            if short
            else f"{stay} has not confirmed its release.",
            urgency="alarm" if short else "due",
            button="Take its count",
            action="unit.confirm_release",
            fields=unit,
            ask=True,
        )


@section(Guest)
def guests(picture: Picture) -> Iterator[Prompt]:
    for guest in Guest.on(picture.incident).filter(status="waiting"):
        text = f"{guest} asks to join, with a crew of {guest.count}."
        yield Prompt(
            code="guest",
            text=text,
            urgency="alarm",
            button="Admit",
            action="guest.admit",
            fields={"id": str(guest.pk)},
        )
