"""Calling, answering and closing personnel accountability reports (A3, A4)."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Annotated

from django.db.models import Q, QuerySet
from pydantic import Field

from accountability import pars, permissions, stays
from accountability.fields import CrewCount, OnUnit, WithRef
from accountability.models import Clocks, Mayday, Par, ParCrew, Stay
from accountability.statuses import ParCoverage, ParCrewState, ParStatus
from agencies.errors import Refusal
from agencies.inputs import Line, Name, Text
from agencies.terms import listed
from incidents import discrepancies, hooks, jobs, late, who
from incidents.act import Act
from incidents.declarations import action, undoer
from incidents.entities import rfc3339
from incidents.fields import OnId
from incidents.models import Incident, Job, Position

# An entry that is older than this waited for signal, so its author ran their own PAR.
JUST_NOW = timedelta(seconds=10)


def call(
    act: Act,
    reason: str,
    *,
    cause: WithRef | None = None,
    position: Position | None = None,
    mayday: Mayday | None = None,
    timed: bool = False,
) -> None:
    """Calls a PAR of everyone, which restarts the PAR clock, or of one position and all under it."""
    incident = act.incident
    if incident.closed_at:
        return
    act.say(f"PAR called{f' for {position}' if position else ''}: {reason}.")
    # A crew's mayday or hazard calls a PAR too, and it is not that crew who announces it.
    announces = not act.person or MAY_CALL.allows(act.standing, {"position": position and str(position.pk)})
    if announces:
        act.radio.append(f"{position or 'All units'}, stand by for a PAR.")
    par = Par(
        incident=incident,
        ref=(cause and cause.ref) or "",
        reason=reason,
        coverage=_coverage(position),
        scope=str(position or ""),
        position=position,
        for_mayday=mayday is not None,
        mayday=mayday,
        timed=timed,
    )
    # A PAR began at its entry's time only if its author ran it by radio then. Any other begins now.
    called_at = act.at if announces and (par.ref or isinstance(cause, Start)) else act.now
    if cause and called_at < act.now:
        crews = pars.crews_on_scene_at(act, called_at, position, cause.seen)
    else:
        crews = pars.crews_to_ask(incident, position)
    if position and not crews:
        act.warn("nobody_asked", f"No crew reports to {position}, so this PAR counted nobody.")
    pars.begin(act, par, crews, called_at)
    if position is None and (clocks := Clocks.on(incident).exclude(next_par_at=None).first()):
        schedule_timed_par(act, clocks, clock_start(act, called_at))


def clock_start(act: Act, since: datetime) -> datetime:
    """What the PAR clock counts from: `since`, or a later PAR. A timed one counts only once complete."""
    if since >= act.now:
        return since
    later = act.incident.pars.filter(coverage=ParCoverage.EVERYONE, started_at__gt=since)
    counting = later.filter(Q(timed=False) | Q(status=ParStatus.COMPLETE))
    return max(counting.values_list("started_at", flat=True), default=since)


def _coverage(position: Position | None) -> ParCoverage:
    return ParCoverage.POSITION if position else ParCoverage.EVERYONE


def call_for_missing(act: Act, stay: Stay, missing: int) -> None:
    """Opens a PAR for a crew that was found short, to keep that on the board until it is settled (S1)."""
    if not pars.outstanding(act, stay):
        act.say(f"PAR called for {stay}: short count.")
        par = Par(incident=act.incident, reason="short count", coverage=ParCoverage.CREW, scope=stay.label)
        pars.begin(act, par, [pars.CrewToAsk(stay.unit_id, stay.headcount())])
    for entry in pars.outstanding(act, stay):
        pars.record(act, entry, ParCrewState.OUTSTANDING, max(missing, entry.short_by))


class Start(WithRef):
    position: Name | None = None
    reason: Line = ""


MAY_CALL = (
    who.command("call a PAR")
    | who.dispatch()
    | who.responsible_for("safety", "aide")
    | who.supervisor(lambda branch: (who.Condition("position", branch),))
)


@action(
    "par.start",
    Start,
    who=MAY_CALL,
    behalf="command",
    offline=True,
    late=late.ADDS,
    priority="routine",
    undo=None,
)
def start(act: Act, fields: Start) -> None:
    """Calls a PAR of everyone on scene, or of one position and all under it."""
    position = act.find(Position, fields.position) if fields.position else None
    if (same := Par.with_ref(act.incident, fields.ref)) and (same.started_at == act.at or not same.closed_at):
        return
    if _called_meanwhile(act, position, fields.seen):
        act.warn("already_called", "Someone else just called that PAR, and it is under way.")
        return
    call(act, fields.reason or f"ordered by {act.actor}", cause=fields, position=position)


def _called_meanwhile(act: Act, position: Position | None, seen: int | None) -> bool:
    """Whether someone else called the same PAR since the author last saw the board (S10)."""
    if seen is None or act.now - act.at > JUST_NOW:
        return False
    last_seen = act.incident.events.filter(seq=seen).values("recorded_at")
    same = act.incident.pars.filter(position=position, coverage=_coverage(position), status=ParStatus.OPEN)
    return same.filter(started_at__gt=last_seen).exists()


class Answer(OnUnit):
    count: CrewCount
    par: Annotated[
        Name | None, Field(description="An id or a ref. Without it, those that had been called by `at`.")
    ] = None


def _log_late_count(act: Act, fields: Answer) -> None:
    """Logs a late count, and raises an alarm if it was short and the newer count was not (S1)."""
    act.say(f"It had counted {fields.count}.")
    stay = stays.require_on_incident(act, fields.unit)
    about, size = stays.subject(stay.unit), stay.headcount() or 0
    newer = act.facts.last(about, "count")
    overruled = newer and newer.author_id != act.actor.pk and not pars.shortfall(act, stay)
    if newer and overruled and stay.present and fields.count < size:
        text = f"{stay} {pars.describe_miscount(fields.count, size)}, before the count from {newer.by}."
        discrepancies.report(act, "incident", about, "count", f"{text} Get its count.", stay.unit)


def _finds_the_missing(act: Act, fields: Answer) -> bool:
    """Whether the count is higher than an earlier short one. Only such good news is ever questioned."""
    outstanding = pars.outstanding(act, stays.require_on_incident(act, fields.unit))
    return any(
        entry.short_by and fields.count > (entry.roster or 0) - entry.short_by for entry in outstanding
    )


@action(
    "par.answer",
    Answer,
    who=permissions.OWN_CREW,
    behalf="named",
    offline=True,
    late=late.Newest("count", stays.the_unit, instead=_log_late_count, asks=_finds_the_missing),
    priority="life_safety",
    undo="par_count",
)
def answer(act: Act, fields: Answer) -> None:
    """Records a crew's count. The crew stays outstanding until its count matches its roster."""
    stay, count = stays.require_on_incident(act, fields.unit), fields.count
    if not stays.may_answer_for_crew(act, stay):
        return
    if _finds_the_missing(act, fields):
        permissions.require_known_crew(act, stay)
    named = _named_par(act, fields.par)
    asked = [
        entry
        for entry in pars.entries(act, stay)
        if entry.state != ParCrewState.GONE and _answers(act, entry.par, named)
    ]
    missing = (stay.headcount() or 0) - count
    if asked:
        _take_count(act, stay, count, asked)
    elif missing > 0 and stay.present and act.incident.pars.filter(started_at__lte=act.at).exists():
        _report_miscount(act, stay, count, stay.headcount())
        call_for_missing(act, stay, missing)
    elif discrepancies.about(act, stays.subject(stay.unit), "count"):
        act.say(f"{stay} counted {count}.")
    elif fields.par or pars.still_open(act.incident.pk).exists():
        act.warn("par_not_waiting", f"No PAR was waiting for {stay} at that time.", rule="S3")
        act.say(f"{stay} counted {count}.")
    else:
        raise Refusal(
            "no_par", "No PAR is open, so no count is needed. If the crew has changed, set its size."
        )


def _named_par(act: Act, key: str | None) -> Par | None:
    """A ref may name no PAR, as when someone else had just called the same one. Then its time decides."""
    return act.find(Par, key) if key and key.isdigit() else Par.with_ref(act.incident, key)


def _answers(act: Act, par: Par, named: Par | None) -> bool:
    """Whether a count serves this PAR: the one that its author saw or an earlier one, and no later one (S3).

    The exception is a timed PAR that the server called while the author was running their own with no signal.
    """
    called_by_then = par.started_at <= act.at
    if named is None:
        return called_by_then
    if named.ref:
        return par == named or (called_by_then and (par.timed or par.order < named.order))
    return par.order <= named.order


def _take_count(act: Act, stay: Stay, count: int, asked: list[ParCrew]) -> None:
    roster = max(entry.roster or 0 for entry in asked) or None
    # A crew that has answered may since have lost people by being counted out, and may answer as it is now.
    settled = all(entry.state != ParCrewState.OUTSTANDING for entry in asked) and count == stay.headcount()
    matches = count > 0 and (settled or roster in (None, count))
    if not matches:
        _report_miscount(act, stay, count, roster)
    elif roster:
        act.say(f"{stay} has PAR: {count}.")
    else:
        act.say(f"{stay} counted {count}, with no roster to check it against.")
        act.warn("no_roster", f"{stay} had no roster, so its count of {count} could not be checked.")
        stay.unnamed = count
        act.save(stay)
    waiting = [entry for entry in asked if entry.state == ParCrewState.OUTSTANDING]
    if matches and roster and waiting:  # Bad news is never undone. It is answered with a new count (S1).
        act.undoable(stay=stay.pk, missing=[(entry.pk, entry.short_by) for entry in waiting])
    for entry in asked:
        entry.no_roster |= matches and roster is None
        entry.roster = count if matches else roster
        if matches:
            pars.record(act, entry, ParCrewState.ANSWERED)
        else:
            pars.record(act, entry, ParCrewState.OUTSTANDING, (roster or 0) - count)
    if matches and roster is None:
        pars.crew_grew(act, stay, since=act.now)


@undoer("par_count")
def undo_count(act: Act, stay: int, missing: list[tuple[int, int]]) -> None:
    """Makes each PAR wait again for a crew whose tile was tapped by mistake, and as short as it was."""
    crew = Stay.on(act.incident).filter(pk=stay).first()
    answered = ParCrew.objects.filter(pk__in=dict(missing), state=ParCrewState.ANSWERED)
    if crew is None or not crew.present or len(answered) < len(missing):
        raise Refusal("overtaken", "More has happened to it since. Record what is true now instead.")
    for entry in answered:
        pars.ask(act, entry.par, crew, missing=dict(missing)[entry.pk])


def _report_miscount(act: Act, stay: Stay, count: int, roster: int | None) -> None:
    act.say(f"{stay} {pars.describe_miscount(count, roster)}.")
    if count > (roster or 0):
        act.warn(
            "count_over",
            f"{stay} counted more people than are on its roster. Correct the roster, then answer again.",
            rule="A4",
        )
    else:
        act.warn(
            "count_short", f"{stay} does not have PAR. Last assignment: {stay.whereabouts()}.", rule="A4"
        )


class Close(OnId):
    override_reason: Text = ""
    shown: Annotated[list[Name] | None, Field(description="The units that the reason was given for.")] = None


@action(
    "par.close",
    Close,
    who=who.command("close a PAR"),
    behalf="command",
    offline=False,
    late=late.ADDS,
    priority="routine",
    undo=None,
)
def close(act: Act, fields: Close) -> None:
    """Closes a PAR incomplete, with a reason. It is never marked complete while anyone is outstanding."""
    par = act.find(Par, fields.id)
    if par.closed_at:
        return
    waiting = list(_outstanding_stays(act.incident, par))
    missing = listed(map(str, waiting))
    if not fields.override_reason:
        raise Refusal(
            "par_outstanding",
            f"Not accounted for: {missing}. Get a matching count, or give a reason to close the PAR anyway.",
            rule="A4",
        )
    late.ask_about_unshown(
        act, (stay.unit.key for stay in waiting), fields.shown, f"Not accounted for: {missing}."
    )
    act.override = fields.override_reason
    close_incomplete(act, par)
    act.say(f"PAR closed incomplete. Not accounted for: {missing}.")


def close_incomplete(act: Act, par: Par) -> None:
    par.status, par.closed_at = ParStatus.OVERDUE, act.now
    act.save(par)


def _outstanding_stays(incident: Incident, *waited_on: Par) -> QuerySet[Stay]:
    units = ParCrew.objects.filter(par__in=waited_on, state=ParCrewState.OUTSTANDING).values("unit")
    return Stay.on(incident).filter(unit__in=units).select_related("position")


@jobs.job("par.overdue")
def mark_overdue(job: Job) -> None:
    """Marks a PAR overdue if it is still open, and logs who has not answered."""
    with jobs.finishing(job) as act:
        for par in Par.on(act.incident).filter(pk=job.arguments["par"], closed_at=None):
            par.status = ParStatus.OVERDUE
            act.save(par)
            late = [f"{stay} ({stay.whereabouts()})" for stay in _outstanding_stays(act.incident, par)]
            act.say(f"The PAR is overdue: {listed(late)}.")


def schedule_timed_par(act: Act, clocks: Clocks, counting_from: datetime | None = None) -> None:
    """Sets the next timed PAR for one interval on, and no earlier than this entry."""
    clocks.incident = act.incident  # It has the rules loaded.
    due_at = (counting_from or act.now) + timedelta(seconds=clocks.par_interval_s)
    clocks.next_par_at = max(due_at, act.at)
    act.save(clocks)
    act.enqueue("par.timed", after_s=pars.wait_s(act, clocks.next_par_at), due=rfc3339(clocks.next_par_at))


def open_pars(incident: Incident) -> Iterator[hooks.OpenItem]:
    """Lists the crews that a PAR is waiting for, for termination to ask about (C6)."""
    if waiting := list(_outstanding_stays(incident, *pars.still_open(incident.pk))):
        short = [entry for entry in pars.miscounted_or_overdue(incident.pk) if entry.short_by]
        missing = listed(
            dict.fromkeys(
                f"{entry.short_by} from {stay}"
                for stay in waiting
                for entry in short
                if entry.unit_id == stay.unit_id
            )
        )
        detail = f"A PAR is waiting for {listed(map(str, waiting))}."
        detail = f"NOT ACCOUNTED FOR: {missing}. {detail}" if missing else detail
        yield hooks.OpenItem.about((stay.pk for stay in waiting), "par_open", detail)
