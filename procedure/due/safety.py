"""Prompts about crews' safety: PARs, interior work and clocks."""

from collections.abc import Iterator

from accountability.models import (
    ON_SCENE,
    Clocks,
    Par,
    ParCrew,
    Stay,
)
from accountability.pars import describe_miscount, miscounted_or_overdue
from accountability.statuses import ClockAlert, Duty, StayStatus
from agencies.terms import counted
from incidents.discrepancies import unsettled
from incidents.models import Discrepancy
from procedure.due.sections import section
from procedure.entities import Prompt, Urgency
from procedure.situation import Situation

MAX_PROMPTS = 3


@section(Par, Stay)
def pars(situation: Situation) -> Iterator[Prompt]:
    """Raises an alarm, with the last assignment, for each crew that miscounted or is overdue (A4)."""
    alarms: dict[int, ParCrew] = {}
    for entry in sorted(
        miscounted_or_overdue(situation.incident.pk), key=lambda entry: entry.missing is None
    ):
        alarms.setdefault(entry.unit_id, entry)
    # Every short crew is named. Silence from many crews at once is more likely the radio.
    short = sum(entry.missing is not None for entry in alarms.values())
    for entry in list(alarms.values())[: max(short, MAX_PROMPTS)]:
        stay = Stay.on(situation.incident).get(unit=entry.unit_id)
        fault, where = (
            "has not answered the PAR",
            (entry.short_by and entry.missing_from) or stay.whereabouts(),
        )
        if entry.missing is not None:
            fault = describe_miscount((entry.roster or 0) - entry.missing, entry.roster)
        yield Prompt(
            code="par_overdue" if entry.missing is None else "par_miscount",
            text=f"{stay} {fault}. Last assignment: {where}.",
            urgency="alarm",
            rule="A4",
            button="Enter count",
            action="par.answer",
            fields={"unit": stay.unit.key},
            ask=True,
        )


@section(Discrepancy, after_close=True)
def discrepancies(situation: Situation) -> Iterator[Prompt]:
    """Raises an alarm for each piece of bad news that a newer entry overruled (S4)."""
    for one in unsettled(situation.incident.pk):
        unit = None if situation.incident.closed_at else one.unit
        yield Prompt(
            code="discrepancy",
            text=one.text,
            urgency="alarm",
            function=one.function,
            button="Enter count" if unit else "Check it",
            action="par.answer" if unit else "discrepancy.check",
            fields={"unit": unit.key} if unit else {"id": str(one.pk)},
            ask=True,
        )


@section(Stay)
def unlisted_tasks(situation: Situation) -> Iterator[Prompt]:
    """Asks whether a crew is inside when its task is not on the profile's list (S2)."""
    if not situation.units(duty_unsure=True):
        return
    for stay in Stay.on(situation.incident).filter(status=StayStatus.ON_SCENE, duty_unsure=True)[
        :MAX_PROMPTS
    ]:
        assigned = f"is assigned to {stay.task}" if stay.task else "has no task"
        yield Prompt(
            code="inside_or_outside",
            text=f"{stay} {assigned}. Inside or outside?",
            rule="S2",
            function=stay.function,
            button="Answer",
            action="unit.assign",
            fields={"unit": stay.unit.key, "task": stay.task} if stay.task else {"unit": stay.unit.key},
            ask=True,
        )


@section(Stay)
def interior_work(situation: Situation) -> Iterator[Prompt]:
    """Warns when crews work inside with no RIT, or with fewer than two in or two out (A6)."""
    if not situation.units(duty=Duty.INTERIOR):
        return
    crews = list(Stay.for_snapshot(situation.incident).filter(ON_SCENE, duty__in=(Duty.INTERIOR, Duty.RIT)))
    inside = [stay for stay in crews if stay.duty == Duty.INTERIOR]
    if not inside:
        return
    standing_by = [stay for stay in crews if stay.is_rit and stay.status == StayStatus.ON_SCENE]
    ready = sum(stay.headcount() or 0 for stay in standing_by)
    if ready < 2:
        rit = situation.incident.rules.task_for("rescue_crew", "RIT")
        text = f"Crews are inside with no {rit} assigned."
        if standing_by:
            size = "only 1 person" if ready else "no crew count"
            text = f"Crews are inside, and the {rit} has {size}. It needs at least 2."
        yield Prompt(
            code="two_out",
            cause=f"{ready}" if standing_by else "none",
            text=text,
            warns=True,
            rule="A6",
            button=f"Assign {rit}",
            action="unit.assign",
            fields={"task": rit, "duty": Duty.RIT},
            ask=True,
        )
    if sum(stay.headcount() or 0 for stay in inside) < 2:
        text = f"{inside[0]} is inside with fewer than 2 people counted."
        yield Prompt(
            code="two_in",
            cause=f"{inside[0].pk}",
            text=text,
            warns=True,
            rule="A6",
            button="Correct the count",
            action="unit.count",
            fields={"unit": inside[0].unit.key},
            ask=True,
        )


@section(Stay, Clocks)
def clocks(situation: Situation) -> Iterator[Prompt]:
    """Shows the elapsed-time notice, and each crew that needs rehab or has finished it (A2, A7)."""
    for clock in [clock for clock in Clocks.all_on(situation.incident) if not clock.elapsed_heard]:
        text = f"The incident clock is at {counted(clock.elapsed_minutes, 'minute')}."
        yield Prompt(code="elapsed", text=text, rule="A2", button="Copy", action="clock.heard")
    if situation.units(clock_alert=ClockAlert.NONE) == situation.units():
        return
    alerts = Stay.on(situation.incident).exclude(clock_alert=ClockAlert.NONE)
    out_of_air = [stay for stay in alerts if stay.clock_alert == ClockAlert.AIR and stay.air_since]
    others = [stay for stay in alerts if stay not in out_of_air and stay.status == StayStatus.ON_SCENE]
    for stay in [*out_of_air, *others[:MAX_PROMPTS]]:
        unit = {"unit": stay.unit.key}
        if stay.status != StayStatus.ON_SCENE:
            text = f"{stay} is still on air, and its time is up."
            off_air = unit | {"on_air": False}
            yield Prompt(
                code="air",
                rule="A7",
                text=text,
                urgency="alarm",
                button="Off air",
                action="unit.air",
                fields=off_air,
            )
        elif stay.clock_alert == ClockAlert.RESTED:
            yield Prompt(
                code="rested",
                text=f"{stay} has finished rehab and is available.",
                rule="A7",
                urgency="suggested",
                button="Assign",
                action="unit.assign",
                fields=unit,
                ask=True,
            )
        else:
            yield _rehab_prompt(situation, stay, "alarm" if stay in out_of_air else "due")


def _rehab_prompt(situation: Situation, stay: Stay, urgency: Urgency) -> Prompt:
    """Offers to relieve the crew if another is on deck, and otherwise to send it to rehab."""
    button, action, fields = "Relieve", "unit.relieve", {"unit": stay.unit.key}
    at_work = stay.duty in (Duty.WORK, Duty.INTERIOR, Duty.RIT) or stay.duty_unsure
    if not (at_work and situation.units(status=StayStatus.ON_SCENE, duty=Duty.ON_DECK, duty_unsure=False)):
        rehab = situation.incident.rules.task_for("rehab", "Rehab")
        button, action = "To rehab", "unit.assign"
        fields |= {"task": rehab, "duty": Duty.REHAB, "place": "", "position": ""}
    text = f"{stay} needs rehab: its {stay.clock_alert} time is up."
    return Prompt(
        code="rehab", rule="A7", text=text, urgency=urgency, button=button, action=action, fields=fields
    )
