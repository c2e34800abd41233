"""A3 and A4: personnel accountability reports."""

from datetime import timedelta

from django.db.models import Q, QuerySet

from accountability import stays
from accountability.actions.units import OnUnit
from accountability.models import ON_SCENE, Clocks, Par, Stay
from agencies.errors import Refusal
from agencies.inputs import Count, Line, Name, Text
from agencies.prepared import prepared
from agencies.terms import counted, listed
from incidents import authority, hooks
from incidents.act import Act
from incidents.actions.organization import branch_of
from incidents.entities import rfc3339
from incidents.jobs import finishing, job
from incidents.models import Incident, Job, Position
from incidents.pipeline import CREWS, Fields, OnId, action


@prepared
def unfinished(incident_id: int) -> QuerySet[Par]:
    return Par.on(incident_id).filter(closed_at=None)


@prepared
def _on_scene(incident_id: int) -> QuerySet[Stay, tuple[str, str, str, int | None]]:
    """A4: every crew that is there, and every commander whose unit has left without them."""
    left_behind = Stay.objects.filter(incident=incident_id, riders__stayed_behind=True).values("pk")
    crews = Stay.on(incident_id).filter(ON_SCENE | Q(pk__in=left_behind))
    return crews.values_list("unit__agency__code", "unit__callsign", "duty", "position")


def roll(incident: Incident, under: Position | None = None) -> dict[str, str]:
    """The key of each unit that must answer, with its duty."""
    branch = {position.pk for position in branch_of(under)} if under else None
    return {
        f"{code}/{callsign}": duty
        for code, callsign, duty, position_id in _on_scene(incident.pk)
        if branch is None or position_id in branch
    }


def call(act: Act, reason: str, *, position: Position | None = None, for_mayday: bool = False) -> None:
    incident = act.incident
    if incident.closed_at:
        return
    par = Par(
        incident=incident, reason=reason, scope=str(position or ""), for_mayday=for_mayday, started_at=act.now
    )
    par.due_at = act.now + timedelta(seconds=incident.rules.par_answer_s)
    for key, duty in roll(incident, position).items():  # A5: the rescue crew has better things to do.
        (par.excused if for_mayday and duty == "rescue_crew" else par.outstanding).append(key)
    act.say(f"PAR called{f' for {position}' if position else ''}: {reason}.")
    act.radio.append(f"{position or 'All units'}, stand by for a PAR.")
    _keep(act, par)
    if par.outstanding:
        act.owe("par.overdue", after_s=incident.rules.par_answer_s, par=par.pk)
    if position is None and (clocks := Clocks.on(incident).exclude(next_par_at=None).first()):
        wind_clock(act, clocks)


class Start(Fields):
    position: Name | None = None
    reason: Line = ""


@action("par.start", Start)
def start(act: Act, fields: Start) -> None:
    """Calls a PAR of everyone on scene, or of one position and all under it."""
    position = act.find(Position, fields.position) if fields.position else None
    safety = authority.positions_of(act.incident, act.actor).filter(duty__in=("safety", "aide")).exists()
    if not (safety or act.actor.role == "dispatcher" or authority.supervises(act.actor, position)):
        authority.require_command(act.incident, act.actor, "call a PAR")
    call(act, fields.reason or f"ordered by {act.actor}", position=position)


class Answer(OnUnit):
    count: Count


@action("par.answer", Answer, roles=CREWS)
def answer(act: Act, fields: Answer) -> None:
    """A crew gives its count. It stays outstanding until the count matches its roster."""
    stay = stays.existing(act, fields.unit)
    stays.require_speaks_for(act, stay.unit)
    if not unfinished(act.incident.pk):
        raise Refusal("no_par", "No PAR is open.")
    if stays.can_see_crew(act, stay) and not take_count(act, stay, fields.count):
        act.warn("par_not_waiting", f"No PAR that was open at that time is waiting for {stay}.")
        act.say(f"{stay} counted {fields.count}.")


def take_count(act: Act, stay: Stay, count: int) -> bool:
    """One answer serves every PAR that had been called by the time it was given."""
    key, expected = stay.unit.key, stay.headcount()
    pars = [par for par in _waiting_for(act, stay) if par.started_at <= act.at + timedelta(seconds=2)]
    if not pars:
        return False
    matches = expected in (None, count)
    act.say(f"{stay} has PAR: {count}." if matches else f"{stay} counted {count} of {expected}.")
    if expected is None:
        stay.unnamed = count
        act.save(stay)
    elif count < expected:
        act.warn("count_short", f"A4: {stay} is short. Last assignment: {stay.whereabouts()}.")
    elif count > expected:
        act.warn("count_over", f"A4: {stay} has more than its roster. Correct the roster, then answer again.")
    for par in pars:
        if matches:
            _strike_off(par, key, par.answered)
        else:
            par.miscounts[key] = count
        _keep(act, par)
    return True


def _waiting_for(act: Act, stay: Stay) -> list[Par]:
    return [par for par in unfinished(act.incident.pk) if stay.unit.key in par.outstanding]


def count_out(act: Act, stay: Stay) -> None:
    """A crew that has counted itself off the scene has answered."""
    for par in _waiting_for(act, stay):
        _strike_off(par, stay.unit.key, par.answered)
        _keep(act, par)


def excuse(act: Act, stay: Stay, *, mayday_only: bool = False) -> None:
    for par in _waiting_for(act, stay):
        if par.for_mayday or not mayday_only:
            _strike_off(par, stay.unit.key, par.excused)
            _keep(act, par)


def still_owed(act: Act, stay: Stay) -> str | None:
    """A4: leaving is not a count. This says so, if a PAR is waiting for the unit."""
    return f"A4: {stay} has not given its count. The PAR waits for it." if _waiting_for(act, stay) else None


def inherit(act: Act, source: Stay, target: Stay) -> None:
    """People who had yet to be counted have moved, so their new crew must answer for them."""
    for par in _waiting_for(act, source):
        par.wait_for(target.unit.key)
        act.save(par)


def _strike_off(par: Par, key: str, into: list[str]) -> None:
    par.outstanding.remove(key)
    par.miscounts.pop(key, None)
    into.append(key)


def _keep(act: Act, par: Par) -> None:
    if not par.outstanding:
        par.status, par.closed_at = "complete", act.now
        act.say(f"The PAR is complete: {counted(len(par.answered), 'crew')}.")
    act.save(par)


class Close(OnId):
    override_reason: Text = ""


@action("par.close", Close)
def close(act: Act, fields: Close) -> None:
    """Gives up on a PAR, with a reason. It is never marked complete while anyone is outstanding."""
    authority.require_command(act.incident, act.actor, "close a PAR")
    par = act.find(Par, fields.id)
    if par.closed_at:
        return
    missing = _labels(act.incident, par.outstanding)
    if not fields.override_reason:
        raise Refusal(
            "par_outstanding", f"A4: no count from {missing}. Get it, or give a reason to close without."
        )
    act.override = fields.override_reason
    abandon(act, par)
    act.say(f"PAR closed incomplete, without {missing}.")


def abandon(act: Act, par: Par) -> None:
    par.status, par.closed_at = "overdue", act.now
    act.save(par)


def _labels(incident: Incident, unit_keys: list[str]) -> str:
    return listed(stay.label for stay in Stay.on(incident) if stay.unit.key in unit_keys)


@job("par.overdue")
def go_overdue(owed: Job) -> None:
    with finishing(owed) as act:
        for par in Par.on(act.incident).filter(pk=owed.arguments["par"], closed_at=None):
            par.status = "overdue"
            act.save(par)
            late = [
                f"{stay} ({stay.whereabouts()})"
                for stay in Stay.on(act.incident).select_related("position")
                if stay.unit.key in par.outstanding
            ]
            act.say(f"The PAR is overdue: {listed(late)}.")


def wind_clock(act: Act, clocks: Clocks) -> None:
    interval_s = act.incident.rules.par_interval_s
    clocks.next_par_at = act.now + timedelta(seconds=interval_s)
    act.save(clocks)
    act.owe("par.timed", after_s=interval_s, due=rfc3339(clocks.next_par_at))


def open_pars(incident: Incident) -> list[hooks.OpenItem]:
    waiting = [key for par in unfinished(incident.pk) for key in par.outstanding]
    return (
        [hooks.OpenItem(code="par_open", detail=f"A PAR is waiting for {_labels(incident, waiting)}.")]
        if waiting
        else []
    )


hooks.open_items.append(open_pars)
