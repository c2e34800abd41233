"""What a merge does with units, crews, clocks and emergencies. See incidents.merges."""

from collections import defaultdict

from django.db.models import F, Max, Model

from accountability import clocks, evacuations, labels, maydays, pars, release_steps, stay_order, stays
from accountability.models import (
    COMMITTED,
    OPEN_MAYDAY,
    AidRequest,
    Alarm,
    Clocks,
    Evacuation,
    Guest,
    Mayday,
    Par,
    Pass,
    Place,
    Rider,
    Stay,
)
from accountability.statuses import MaydayStatus, ParCoverage, StayStatus
from incidents import authority, rewrites
from incidents.merges import Merge, Rule, move, move_unless_there


def _stays(merge: Merge, model: type[Stay]) -> None:
    """Every stay moves. A unit that was on both incidents ends up with one tile."""
    # Each incident numbered its task forces from 1, and one's police must not pass for the other's cover.
    if highest := merge.ours(model).aggregate(number=Max("task_force"))["number"]:
        for stay in merge.theirs(model).filter(status__in=COMMITTED).exclude(task_force=None):
            merge.say(f"{stay} is now in Rescue Task Force {highest + (stay.task_force or 0)}.")
        merge.theirs(model).update(task_force=F("task_force") + highest)
    units = set(merge.theirs(model).values_list("unit", flat=True))
    for theirs in merge.theirs(model).filter(status__in=COMMITTED):
        if ours := merge.ours(model).filter(unit=theirs.unit_id, status__in=COMMITTED).first():
            _absorb(*sorted((ours, theirs), key=_progress, reverse=True))
    merge.take(merge.theirs(model), latest=False)
    for unit_id in units:
        stay_order.restack(merge.target.incident, unit_id)


def _progress(stay: Stay) -> tuple[bool, ...]:
    return stay.inside, stay.present, stay.arrived_at is not None


def _absorb(kept: Stay, other: Stay) -> None:
    """Makes one stay of two, with the larger count and the earlier clocks (S1, S2)."""
    size = max(kept.headcount() or 0, other.headcount() or 0)
    twice = other.riders.filter(person__in=kept.riders.values("person"))
    committed = list(twice.filter(commits=True).values_list("person", flat=True))
    twice.delete()
    kept.riders.filter(person__in=committed).update(commits=True)
    rewrites.repoint(other, kept)
    for column in ("dispatched_at", "responding_at", "arrived_at", "work_since", "air_since"):
        setattr(
            kept, column, min(filter(None, (getattr(kept, column), getattr(other, column))), default=None)
        )
    kept.unnamed = max(0, size - kept.riders.count()) if size else kept.unnamed
    kept.commits, kept.aboard = kept.commits or other.commits, kept.aboard + other.aboard
    kept.task_force = kept.task_force or other.task_force
    other.delete()
    kept.save()


def _clocks(merge: Merge, model: type[Clocks]) -> None:
    """The timed PAR comes when the sooner of the two would have. Its job has moved with the rest."""
    theirs, ours = merge.theirs(model).first(), merge.ours(model).first()
    if theirs and not (ours and ours.running):
        merge.ours(model).delete()
        move(merge, model)
    elif theirs and ours:
        if ours.next_par_at and theirs.next_par_at:
            ours.next_par_at = min(ours.next_par_at, theirs.next_par_at)
        ours.strategy = ours.strategy or theirs.strategy
        ours.save()
        if theirs.strategy and theirs.strategy != ours.strategy:
            detail = f"The two incidents had different strategies. It is now {ours.strategy} for every crew."
            merge.say(detail)
            merge.source.warn("strategies_differ", detail)


def _evacuations(merge: Merge, model: type[Evacuation]) -> None:
    """One order is under way at a time. It waits for every crew that either incident's order waited for."""
    theirs, ours = evacuations.current(merge.source), evacuations.current(merge.target)
    if theirs and ours:
        ours.waiting.add(*theirs.waiting.all())
        theirs.waiting.clear()
        theirs.ended_at = merge.source.at
        theirs.save()
    elif order := theirs or ours:
        came = merge.ours(Stay).filter(pk__in=merge.moved[Stay])
        not_told = merge.ours(Stay).exclude(pk__in=came) if theirs else came
        order.waiting.add(*(stay.unit_id for stay in not_told if stay.present))
    move(merge, model)


def _maydays(merge: Merge, model: type[Mayday]) -> None:
    """A mayday sounds again for a commander who has not acknowledged it (S5)."""
    if merge.commander_changes:
        _sound_again(merge, list(merge.theirs(model).filter(OPEN_MAYDAY)))
    move(merge, model)


def _sound_again(merge: Merge, heard: list[Mayday]) -> None:
    for mayday in heard:
        if mayday.status == MaydayStatus.ACKNOWLEDGED:
            mayday.status, mayday.acknowledged_by, mayday.command_has_it = MaydayStatus.OPEN, "", False
            mayday.escalated = False
            mayday.save()
            after_s = merge.target.incident.rules.mayday_escalate_s
            merge.target.enqueue("mayday.escalate", after_s=after_s, mayday=mayday.pk)


RULES: dict[type[Model], Rule] = {
    Stay: _stays,
    Clocks: _clocks,
    Evacuation: _evacuations,
    Mayday: _maydays,
    Place: move_unless_there("name"),
    Alarm: move_unless_there(replace_if=lambda theirs, ours: theirs.level > ours.level),
    Par: move,
    AidRequest: move,
    Pass: move,
    Guest: move,
}


def settle(merge: Merge) -> None:
    act = merge.target
    act.touched |= {Stay, Rider}
    _keep_one_crew_each(merge)
    for key in list(Stay.on(act.incident).values_list("pk", flat=True)):
        stay = Stay.on(act.incident).get(pk=key)  # Afresh, since a namesake may have been relabeled.
        if stay.next_incident_id in (merge.source.incident.pk, act.incident.pk):
            _cancel_move(merge, stay)
        if not (stay.label_has_agency or stay.split_from_id or stay.pov_driver_id):
            labels.distinguish(act, stay)
            labels.relabel(act, stay)
        if stay.status in COMMITTED:
            clocks.resume(act, stay)
    for mayday in Mayday.on(act.incident).filter(OPEN_MAYDAY, stay=None).exclude(unit=None):
        if mayday.unit and stays.latest(act, mayday.unit):
            maydays.attach(act, mayday, mayday.unit)
    _extend_pars(merge)
    _tell_crews(merge)


def _keep_one_crew_each(merge: Merge) -> None:
    """A person who was listed on both incidents stays on the crew that they are with now (A1)."""
    rides = defaultdict(list)
    for rider in Rider.objects.filter(stay__incident=merge.target.incident, stay__latest=True):
        rides[rider.person_id].append(rider)
    for own in rides.values():
        own.sort(key=lambda rider: (rider.stayed_behind or rider.stay.present, rider.commits, rider.pk))
        for rider in own[:-1]:
            stay = Stay.objects.get(pk=rider.stay_id)
            stay.unnamed = (stay.unnamed or 0) + 1  # Its count stands until someone counts it again (S1).
            stay.save()
            rider.delete()


def _cancel_move(merge: Merge, stay: Stay) -> None:
    """Dispatch had reassigned it from one of the two incidents to the other, so it is not leaving."""
    going_on = stay.commits or merge.target.incident.drill
    stay.next_incident, stay.reassigned_to = None, ""
    if stay.status == StayStatus.RELEASING and going_on:
        stay.riders.exclude(person__rides__commits=True).update(commits=stay.commits)
        release_steps.cancel(merge.target, stay)
    stay.save()


def _extend_pars(merge: Merge) -> None:
    """A PAR of everyone that is still open now covers the other incident's crews too (A4)."""
    act, came = merge.target, set(merge.moved[Stay])
    crews = Stay.on(act.incident).filter(unit__in=[crew.unit_id for crew in pars.crews_to_ask(act.incident)])
    for par in pars.still_open(act.incident.pk).filter(coverage=ParCoverage.EVERYONE):
        for stay in crews.exclude(unit__in=par.crews.values("unit")):
            if (stay.pk in came) != (par.pk in merge.moved[Par]):
                pars.ask(act, par, stay)
                pars.update_rit_excuse(act, stay)


def _tell_crews(merge: Merge) -> None:
    act = merge.target
    command = authority.active_command(act.incident, "incident")
    news = f"Your incident was merged into {act.incident.label}."
    news += f" {command.holder} has {command.name}." if command else ""
    for stay in Stay.on(act.incident).filter(pk__in=merge.moved[Stay], status__in=COMMITTED, message=""):
        stays.send_message(act, stay, news[:400])
        act.save(stay)
