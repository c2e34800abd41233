"""Keeps each PAR's crews and their rosters true as people arrive, move and leave (S1)."""

from datetime import datetime, timedelta
from typing import Any, NamedTuple

from django.db.models import Count, Q, QuerySet

from accountability import stays
from accountability.models import ON_SCENE, OPEN_MAYDAY, Deployment, Par, ParCrew, Stay
from accountability.models.stay import crew_size
from accountability.statuses import Duty, ParCoverage, ParCrewState, ParStatus
from agencies.prepared import prepared
from agencies.terms import counted
from incidents import authority
from incidents.act import Act
from incidents.models import Incident, Position

QUEUE_GRACE_S = 20


def still_open(incident_id: int) -> QuerySet[Par]:
    return Par.on(incident_id).filter(closed_at=None)


@prepared
def _entries(incident_id: int, unit_id: int) -> QuerySet[ParCrew]:
    asked = ParCrew.objects.filter(par__incident=incident_id, par__closed_at=None, unit=unit_id)
    return asked.select_related("par")


def _outstanding_entries(incident_id: int) -> QuerySet[ParCrew]:
    return ParCrew.objects.filter(
        par__incident=incident_id, par__closed_at=None, state=ParCrewState.OUTSTANDING
    )


@prepared
def miscounted_or_overdue(incident_id: int) -> QuerySet[ParCrew]:
    """The crews that gave a wrong count, or have not answered in time."""
    return _outstanding_entries(incident_id).filter(
        Q(missing__isnull=False) | Q(par__status=ParStatus.OVERDUE)
    )


def entries(act: Act, stay: Stay) -> list[ParCrew]:
    """The crew's line in each PAR that is still open."""
    return _entries(act.incident.pk, stay.unit_id)


def outstanding(act: Act, stay: Stay) -> list[ParCrew]:
    """The crew's line in each open PAR that is still waiting for it."""
    return [entry for entry in entries(act, stay) if entry.state == ParCrewState.OUTSTANDING]


def shortfall(act: Act, stay: Stay) -> int:
    """How many of the crew an open PAR is missing."""
    return max((entry.short_by for entry in outstanding(act, stay)), default=0)


def describe_miscount(count: int, roster: int | None) -> str:
    return f"counted {count} of {roster}" if roster else f"counted {count}, and has no roster"


def outstanding_warning(act: Act, stay: Stay) -> str | None:
    """The warning for a unit that leaves while a PAR waits for it. Leaving is not a count (A4)."""
    return f"{stay} has not given its count, so the PAR stays open." if outstanding(act, stay) else None


class CrewToAsk(NamedTuple):
    unit_id: int
    size: int | None
    is_rit: bool = False


@prepared
def _on_scene(incident_id: int) -> QuerySet[Stay, Any]:
    """Every crew that is on scene, and every commander whose unit has left without them (A4)."""
    crews = Stay.objects.filter(incident=incident_id, latest=True).values_list(
        "unit", "position", "duty", "duty_unsure", "unnamed"
    )
    counted_crews = crews.annotate(
        named=Count("riders"), behind=Count("riders", filter=Q(riders__stayed_behind=True) & ~ON_SCENE)
    )
    return counted_crews.filter(ON_SCENE | Q(behind__gt=0)).order_by("pk")


def crews_to_ask(incident: Incident, under: Position | None = None) -> list[CrewToAsk]:
    """Each crew that must answer. A rig that is known to have nobody with it is left out."""
    branch = {position.pk for position in authority.branch_of(under)} if under else None
    crews = (
        CrewToAsk(unit_id, behind or crew_size(named, unnamed), duty == Duty.RIT and not unsure)
        for unit_id, position_id, duty, unsure, unnamed, named, behind in _on_scene(incident.pk)
        if branch is None or position_id in branch
    )
    return [crew for crew in crews if crew.size != 0]


@prepared
def _outstanding_rosters(incident_id: int) -> QuerySet[ParCrew, tuple[int, int | None]]:
    return _outstanding_entries(incident_id).values_list("unit", "roster")


def crews_on_scene_at(act: Act, when: datetime, under: Position | None, seen: int | None) -> list[CrewToAsk]:
    """Each crew that must answer a PAR that was called earlier than the server heard of it."""
    crews = {crew.unit_id: crew for crew in crews_to_ask(act.incident, under)}
    since = Q(arrived_at__gt=when) | Q(moved_at__gt=when) | Q(released_at__gt=when)
    for stay in Stay.on(act.incident).filter(since).exclude(arrived_at=None):
        if stay.arrived_at and stay.arrived_at <= when:
            # One that has since been counted out has given its count. Any other that left has not (A4).
            uncounted = stay.counted is None and stay.headcount() != 0
            if uncounted and not stay.present and not under:
                crews.setdefault(stay.unit_id, CrewToAsk(stay.unit_id, stay.headcount()))
        elif _came_later(act, stay, seen):
            crews.pop(stay.unit_id, None)
    return list(crews.values())


def _came_later(act: Act, stay: Stay, seen: int | None) -> bool:
    """Whether nobody on a crew that arrived after a PAR can have been there. In doubt, it is asked (S1)."""
    arrival = act.facts.last(stays.subject(stay.unit), "return to duty")
    # A device whose clock is slow dates a PAR before an arrival that it was already showing.
    shown = arrival is None or (seen is not None and arrival.seq <= seen)
    joined = act.facts.last(stays.subject(stay.unit), "transfer")
    return not (shown or joined or stay.split_from_id or stay.earlier_stays)


def begin(act: Act, par: Par, crews: list[CrewToAsk], called_at: datetime | None = None) -> None:
    """Saves a new PAR. A crew must count at least as many as an earlier PAR still expects of it."""
    earlier = dict(_outstanding_rosters(act.incident.pk))
    par.started_at = called_at or act.now
    par.due_at = par.started_at + timedelta(seconds=act.incident.rules.par_answer_s)
    par.save()
    rits = [crew.unit_id for crew in crews if par.for_mayday and crew.is_rit]
    excused = {
        stay.unit_id
        for stay in Stay.on(act.incident).filter(unit__in=rits)
        if _may_be_excused(act, stay, par)
    }
    ParCrew.add_all(
        par,
        (
            (unit_id, max(size or 0, earlier.get(unit_id) or 0) or None, unit_id in excused)
            for unit_id, size, _ in crews
        ),
    )
    if par.started_at < act.now:
        later = ParCrew.objects.filter(par__incident=act.incident, par__started_at__gt=par.started_at)
        counted_since = later.filter(state=ParCrewState.ANSWERED).values("unit")
        miscounted = _outstanding_entries(act.incident.pk).exclude(missing=None).values("unit")
        settled = par.crews.filter(unit__in=counted_since).exclude(unit__in=miscounted)
        settled.update(state=ParCrewState.ANSWERED)
    update_status(act, par)
    if not par.closed_at:
        act.enqueue("par.overdue", after_s=wait_s(act, par.due_at), par=par.pk)


def wait_s(act: Act, due_at: datetime) -> float:
    """How long a job waits. One that a late entry makes due at once lets the rest of the queue arrive."""
    left_s = (due_at - act.now).total_seconds()
    return left_s if left_s > 0 else min(QUEUE_GRACE_S, (act.now - act.at).total_seconds())


def record(act: Act, entry: ParCrew, state: ParCrewState, missing: int | None = None) -> None:
    """Sets one crew's state in a PAR, which may complete or reopen the PAR."""
    entry.state, entry.missing = state, missing
    if entry.short_by and not entry.missing_from:
        stay = Stay.on(act.incident).filter(unit=entry.unit_id).first()
        entry.missing_from = stay.whereabouts() if stay else ""
    entry.save()
    update_status(act, entry.par)


@prepared
def _state_counts(par_id: int) -> QuerySet[ParCrew, tuple[str, int]]:
    return ParCrew.objects.filter(par=par_id).values_list("state").annotate(Count("pk")).order_by()


def update_status(act: Act, par: Par) -> None:
    """Completes the PAR once no crew is outstanding, and reopens it if one is outstanding again."""
    states = dict(_state_counts(par.pk))
    if ParCrewState.OUTSTANDING not in states and not par.closed_at:
        par.status, par.closed_at = ParStatus.COMPLETE, max(act.at, par.started_at) if par.ref else act.now
        act.say(f"{_name(par)} is complete: {counted(states.get(ParCrewState.ANSWERED, 0), 'crew')}.")
    elif ParCrewState.OUTSTANDING in states and par.status == ParStatus.COMPLETE:
        par.status, par.closed_at = ParStatus.OPEN if act.now < par.due_at else ParStatus.OVERDUE, None
        act.say("The PAR is reopened.")
    act.save(par)


def _name(par: Par) -> str:
    """Names the PAR in words that cannot be taken for another that is still open."""
    later = any(other.order > par.order for other in still_open(par.incident_id))
    which = "An earlier PAR" if later else "The PAR"
    return which if par.coverage == ParCoverage.EVERYONE else f"{which} of {par.scope}"


def ask(act: Act, par: Par, stay: Stay, *, missing: int = 0) -> None:
    """Makes the PAR wait for a crew, even if it has answered."""
    entry = par.crews.filter(unit=stay.unit_id).first() or ParCrew(par=par, unit_id=stay.unit_id)
    expected = entry.roster if entry.state == ParCrewState.OUTSTANDING else None
    entry.roster = max(expected or 0, stay.headcount() or 0) or None
    record(act, entry, ParCrewState.OUTSTANDING, (entry.short_by + missing) or None)


def crew_grew(act: Act, stay: Stay, since: datetime) -> None:
    """Raises the crew's rosters, and asks it again in any PAR since then that left the newcomers out."""
    size = stay.headcount() or 0
    for entry in entries(act, stay):
        if size > (entry.roster or 0):
            left_out = entry.state != ParCrewState.EXCUSED and since < entry.par.started_at
            entry.roster = size
            state = ParCrewState.OUTSTANDING if left_out else ParCrewState(entry.state)
            record(act, entry, state, entry.short_by or None)


def people_moved(act: Act, source: Stay, target: Stay | None, people: int) -> None:
    """Moves people from one crew's rosters to another's. With no target, they were counted out."""
    for entry in entries(act, target) if target else ():
        entry.roster = (entry.roster or 0) + people
        entry.save()
        act.save(entry.par)
    for entry in entries(act, source):
        waiting, missing = entry.state == ParCrewState.OUTSTANDING, entry.short_by
        if entry.roster is not None:
            entry.roster = max(0, entry.roster - people)
        stays_missing = min(missing, entry.roster or 0)
        if waiting and target:
            ask(act, entry.par, target, missing=missing - stays_missing)
        emptied = waiting and entry.roster == 0
        record(act, entry, ParCrewState.GONE if emptied else ParCrewState(entry.state), stays_missing or None)


def crew_reduced(act: Act, stay: Stay, size: int) -> None:
    """Lowers the crew's rosters to a size that command set. It still answers for those who are left."""
    for entry in entries(act, stay):
        entry.roster = size
        record(act, entry, ParCrewState(entry.state) if size else ParCrewState.GONE)


def counted_out(act: Act, stay: Stay, count: int) -> None:
    """Takes a leaving crew's count as its answer to each PAR whose whole roster it covers."""
    for entry in outstanding(act, stay):
        if count >= (entry.roster or 1):
            record(act, entry, ParCrewState.ANSWERED)


def _may_be_excused(act: Act, stay: Stay, par: Par) -> bool:
    """Whether a mayday's PAR may skip this crew: it is the RIT, and is neither short nor in trouble (A5)."""
    sent_in = Deployment.objects.filter(unit=stay.unit_id, mayday__incident=act.incident)
    sent_in = sent_in.filter(mayday=par.mayday_id) if par.mayday_id else sent_in
    return (
        (stay.is_rit or (stay.rit_deployed and sent_in.exists()))
        and act.incident.maydays.filter(OPEN_MAYDAY | Q(resolved_at__gt=act.at)).exists()
        and not stay.in_mayday()
        and all(entry.missing is None for entry in entries(act, stay))
    )


def update_rit_excuse(act: Act, stay: Stay) -> None:
    """Excuses a new RIT from a mayday's PAR, and asks a crew that is the RIT no longer."""
    for entry in entries(act, stay):
        if entry.par.for_mayday and entry.state in (ParCrewState.EXCUSED, ParCrewState.OUTSTANDING):
            state = (
                ParCrewState.EXCUSED if _may_be_excused(act, stay, entry.par) else ParCrewState.OUTSTANDING
            )
            if state != entry.state:
                record(act, entry, state)


def revoke_rit_excuse(act: Act, stay: Stay) -> None:
    """Asks a crew that was made the RIT by mistake, even if the mayday's PAR is now complete."""
    if not (stay.is_rit or stay.rit_deployed) and act.incident.maydays.filter(OPEN_MAYDAY).exists():
        excused = ParCrew.objects.filter(
            par__incident=act.incident, unit=stay.unit_id, state=ParCrewState.EXCUSED
        )
        if entry := excused.filter(par__status=ParStatus.COMPLETE).last():
            record(act, entry, ParCrewState.OUTSTANDING)
    update_rit_excuse(act, stay)
