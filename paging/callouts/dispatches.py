"""Pages an agency when one of its units is dispatched, or when a call is opened for it with none."""

from collections import defaultdict
from datetime import datetime, timedelta

from accountability.models import COMMITTED, Alarm, Stay
from accountability.riding import today
from accountability.statuses import StayStatus
from agencies.models import Agency, Person, Unit
from agencies.terms import listed, ordinal
from incidents.act import Act
from paging.callouts import messages, people, roster, too_few
from paging.message import Message
from paging.models import Callout, CalloutMember
from paging.statuses import Scope, Stage

# A dispatch that is entered later than this is paperwork.
LONG_AFTER = timedelta(minutes=15)


def follow(act: Act) -> None:
    """Finds the action's dispatches by their rows, so it misses none of the ways to make one."""
    sent = defaultdict(list)
    for stay in act.shown(Stay):
        if _was_just_sent(act, stay):
            sent[stay.unit.agency].append(stay)
    for agency, stays in sent.items():
        if people.can_be_paged(agency) and _is_news(act, max(stay.dispatched_at for stay in stays)):
            _page_for_units(act, agency, stays)


def _was_just_sent(act: Act, stay: Stay) -> bool:
    if stay.status != StayStatus.DISPATCHED or stay.responding_at or act.incident.drill:
        return False
    if stay.dispatched_at != act.at and act.name != "unit.swap":
        return False
    # One that is added by call sign alone, such as the gas company, is filed under an agency but is not its.
    if act.name == "unit.add" and not stay.unit.listed:
        return False
    # An ambulance crew that starts its own run is already in the ambulance.
    return not (stay.unit.kind == "ambulance" and act.person and today.unit_of(act.person) == stay.unit)


def _is_news(act: Act, happened_at: datetime) -> bool:
    if act.now - happened_at <= LONG_AFTER:
        return True
    minutes = round((act.now - happened_at).total_seconds() / 60)
    detail = f"Nobody was paged, because that was {minutes} min ago."
    if not any(warning["code"] == "not_paged" for warning in act.warnings):
        act.say(detail)
        act.warn("not_paged", f"{detail} If people are still needed, use Page.")
    return False


def _page_for_units(act: Act, agency: Agency, stays: list[Stay]) -> None:
    callout, setting = roster.callout_of(act, agency), roster.rules_of(act.incident, agency).dispatch_pages
    wanted: dict[Person, Unit | None] = {}
    scope = Scope.AGENCY if setting == "everyone" else Scope.CREWS
    for stay in stays:
        crew, staffed = _crew_of(act, stay.unit, assume_usual=setting == "crews")
        wanted |= dict.fromkeys([*crew, *people.tablets_on([stay.unit_id])], stay.unit)
        if not staffed and setting == "members_if_unstaffed":
            scope = Scope.SEATS
    if scope != Scope.CREWS:
        wanted = _free_members(act, agency) | wanted
    members, news = roster.enroll(act, callout, wanted), ""
    is_later = callout.paged_at and act.now - callout.paged_at > roster.SAME_DISPATCH
    if is_later and (level := _higher_alarm(act)):
        members += [one for one in roster.silent(callout) if one not in members and one.person in wanted]
        news = f"{ordinal(level)} alarm"
    why = f"{listed(map(str, stays))} dispatched."
    _send(act, callout, scope, members, messages.asking(act.incident, why, news=news))


def _crew_of(act: Act, unit: Unit, *, assume_usual: bool) -> tuple[list[Person], bool]:
    """Who rides the unit, and whether it is staffed. A volunteer's usual unit does not make it so."""
    crew = list(people.free_for(act.incident, people.riding([unit.pk])))
    if act.name == "unit.reassign":
        former = unit.stays.filter(next_incident=act.incident).order_by("pk").last()
        if former and (former.responding_at or former.arrived_at):
            aboard = Person.objects.filter(rides__stay=former, rides__commits=False, listed=True)
            return [*crew, *aboard.filter(agency=unit.agency_id)], True
    if not crew and (assume_usual or unit.kind == "chief"):
        return list(people.free_for(act.incident, people.usual_crew(unit))), True
    return crew, bool(crew)


def _free_members(act: Act, agency: Agency) -> dict[Person, Unit | None]:
    return dict.fromkeys(people.free_for(act.incident, people.members_of(agency)))


def _higher_alarm(act: Act) -> int:
    return max((alarm.level for alarm in act.shown(Alarm) if alarm.level > 1), default=0)


def call_out(act: Act, agency: Agency) -> None:
    """Pages an agency's members for a call that names none of its units. A second call changes nothing."""
    incident = act.incident
    if incident.drill or incident.closed_at or not people.can_be_paged(agency):
        return
    callout = roster.callout_of(act, agency)
    crews_only = callout.scope == Scope.CREWS and callout.stage != Stage.OVER
    # The scope also narrows to the crews when the members are stood down, and they stay so.
    never_paged = crews_only and not any(member.stood_down for member in callout.members())
    if never_paged and _is_news(act, incident.opened_at):
        members = roster.enroll(act, callout, _free_members(act, agency))
        _send(act, callout, Scope.CALL, members, messages.asking(incident, f"{agency} is paged."))


def page_everyone(act: Act, callout: Callout) -> None:
    """Pages every free member who has not answered, because someone asked for that."""
    agency, again = callout.agency, callout.paged_at is not None and callout.stage != Stage.OVER
    members = roster.enroll(act, callout, _free_members(act, agency))
    members += [member for member in roster.silent(callout) if member not in members]
    has_units = Stay.on(act.incident).filter(unit__agency=agency, status__in=COMMITTED).exists()
    message = messages.asking(act.incident, f"{agency} is paged.", news="Paged again" if again else "")
    if again and not members:
        act.warn("all_answered", f"Everyone at {agency} who is free has answered, so nobody was paged.")
    else:
        _send(act, callout, Scope.AGENCY if has_units else Scope.CALL, members, message)
    if callout.stage == Stage.TOO_FEW and callout.paged_at == act.now:
        # This deals with the alarm. If it brings too few as well, there is another.
        too_few.settle(act, callout, Stage.REPEATED, "Paged again.")
        too_few.wait(act, callout, Stage.REPEATED)


def _send(act: Act, callout: Callout, scope: Scope, members: list[CalloutMember], message: Message) -> None:
    fresh = callout.paged_at is None or callout.stage == Stage.OVER
    widest = scope if fresh else max(scope, Scope(callout.scope), key=list(Scope).index)
    if not (fresh or members or widest != callout.scope):
        return
    callout.scope, callout.ended_at = widest, None
    paged = roster.page(act, members, message)
    if paged:
        act.say(f"Paged {paged} at {callout.agency}.")
    elif (fresh or members) and not any(one.unit_id and one.person == act.person for one in members):
        some_were = not fresh and any(one.paged_at for one in callout.members())
        detail = f"Nobody {'else ' if some_were else ''}at {callout.agency} could be paged."
        act.say(detail)
        act.warn("nobody_paged", f"{detail} Use the radio or the phone.")
    if fresh or paged:
        callout.paged_at = act.now
        # One more unit must not put off the moment when dispatch is told, or take back its alarm.
        if callout.stage in (Stage.UNTIMED, Stage.ENOUGH, Stage.OVER):
            too_few.wait(act, callout, Stage.PAGED)
    act.save(callout)
