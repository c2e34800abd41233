"""Keeps each callout in step with its incident, and tells those on their way of what has changed."""

from accountability.models import COMMITTED, Rider, Stay
from accountability.statuses import StayStatus
from incidents.act import Act
from incidents.models import Incident
from paging.callouts import dispatches, messages, roster, too_few
from paging.message import Message
from paging.models import Callout, CalloutMember
from paging.statuses import Scope, Stage

READS = {Incident, Stay, Rider, Callout, CalloutMember}


def follow(act: Act) -> None:
    """An action on an incident that has no callout costs at most one prepared query."""
    if not act.touched & READS:
        return
    dispatches.follow(act)
    for callout in Callout.all_on(act.incident):
        if callout.stage != Stage.OVER:
            callout.incident = act.incident
            _bring_up_to_date(act, callout)


def relay_cancellation(act: Act) -> None:
    """Passes on a center's word that a call is over, where only a person may release the units on it."""
    news = "The dispatch center has canceled or cleared this call. Check by radio."
    for callout in Callout.all_on(act.incident):
        if callout.stage != Stage.OVER:
            roster.tell(act, callout.members(), messages.to_members(act.incident, news, news="Canceled"))
            too_few.settle(act, callout, Stage.UNTIMED, "The dispatch center canceled the call.")
            act.say(f"Those on their way from {callout.agency} are being told of the cancellation.")


def _bring_up_to_date(act: Act, callout: Callout) -> None:
    members = callout.members()
    stays = {one.unit_id: one for one in Stay.all_on(act.incident) if one.unit.agency_id == callout.agency_id}
    if act.incident.closed_at:
        worked = any(stay.arrived_at for stay in stays.values())
        _end(act, callout, members, "Call is over" if worked else "Canceled")
        return
    _follow_crews(act, members, stays)
    _stand_down_unwanted(act, callout, members, stays)
    _correct_address(act, members)
    too_few.recount(act, callout)


def _follow_crews(act: Act, members: list[CalloutMember], stays: dict[int, Stay]) -> None:
    """Someone who is named on a crew, or whose unit is under way, is no longer shown as coming."""
    riders = Rider.objects.filter(stay__incident=act.incident, stay__latest=True)
    named = dict(riders.exclude(stay__status=StayStatus.CANCELED).values_list("person", "stay__label"))
    for member in members:
        was, own = (member.crewed_in, member.unit_label), stays.get(member.unit_id or 0)
        if member.person_id in named:
            member.crewed_in, member.unit_label = member.crewed_in or act.seq, named[member.person_id]
        elif member.crewed_in in (None, act.strikes):
            member.crewed_in, member.unit_label = None, own.label if own and _has_rolled(own) else ""
        if (member.crewed_in, member.unit_label) != was:
            act.save(member)


def _has_rolled(stay: Stay) -> bool:
    return bool(stay.responding_at or stay.arrived_at)


def _stand_down_unwanted(
    act: Act, callout: Callout, members: list[CalloutMember], stays: dict[int, Stay]
) -> None:
    for stay in stays.values():
        crew = [member for member in members if member.unit_id == stay.unit_id]
        if crew and stay.status not in COMMITTED:
            # A crew that has been there knows that it left, and one that is reassigned gets a new page.
            news = messages.to_members(act.incident, f"{stay} is canceled.", news="Canceled")
            _stand_down(act, crew, None if stay.arrived_at or stay.next_incident_id else news)
    working = [stay for stay in stays.values() if stay.status in COMMITTED and not stay.pov_driver_id]
    if callout.paged_at is None or callout.scope == Scope.CALL:
        return
    if not working:
        worked = any(stay.arrived_at and too_few.is_apparatus(stay) for stay in stays.values())
        _end(act, callout, members, "No longer needed" if worked else "Canceled")
    elif callout.scope == Scope.SEATS:
        staffed = {member.unit_id for member in members if not member.person.is_tablet}
        if not any(too_few.is_apparatus(stay) and stay.unit_id not in staffed for stay in working):
            _stand_down(
                act, [one for one in members if one.unit_id is None], _do_not_respond(act, "Canceled")
            )
            callout.scope = Scope.CREWS
            act.save(callout)


def _do_not_respond(act: Act, news: str) -> Message:
    return messages.to_members(act.incident, "Do not respond.", news=news)


def _stand_down(act: Act, members: list[CalloutMember], message: Message | None) -> None:
    if message:
        roster.tell(act, members, message)
    for member in members:
        if not member.stood_down:
            member.stood_down = True
            act.save(member)


def _end(act: Act, callout: Callout, members: list[CalloutMember], news: str) -> None:
    """A crew whose unit arrived needs no telling, named or not."""
    arrived = set(Stay.on(act.incident).exclude(arrived_at=None).values_list("unit", flat=True))
    roster.tell(act, [one for one in members if one.unit_id not in arrived], _do_not_respond(act, news))
    _stand_down(act, members, None)
    callout.ended_at = act.now
    too_few.settle(act, callout, Stage.OVER, "No longer needed.")


def _correct_address(act: Act, members: list[CalloutMember]) -> None:
    address = act.incident.address
    if misled := [member for member in members if member.address.casefold() != address.casefold()]:
        message = messages.to_members(act.incident, "The address has changed.", news="New address")
        roster.tell(act, misled, message)
        CalloutMember.objects.filter(pk__in=[member.pk for member in misled]).update(address=address)
