"""Whether each person would get a page, for their administrator."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Literal, get_args

from django.db.models import Max
from django.utils import timezone

from agencies.models import Person
from paging import outcomes, reach
from paging.delivery.wording import DELAYED_AFTER
from paging.models import Delivery
from paging.statuses import Channel, DeliveryStatus

Standing = Literal["unreachable", "doubtful", "off_duty", "untested", "ready"]
WORST_FIRST: tuple[Standing, ...] = get_args(Standing)


@dataclass(frozen=True)
class Readiness:
    reach: reach.Reach
    standing: Standing
    problems: list[str]
    # The cause, for each channel on which the last page failed everywhere that it was sent.
    failed: dict[Channel, str]


def of_all(people: Collection[Person]) -> list[Readiness]:
    """Those in the most trouble come first."""
    last = _last_pages(people)
    found = [_judge(theirs, last[key]) for key, theirs in reach.of_all(people).items()]
    return sorted(found, key=lambda one: (WORST_FIRST.index(one.standing), str(one.reach.person).casefold()))


def _judge(theirs: reach.Reach, last: list[Delivery]) -> Readiness:
    # What went wrong on a channel or a device that they no longer use is over.
    last = [one for one in last if one.channel in theirs.channels]
    last = [one for one in last if one.channel != Channel.PUSH or one.device in theirs.live_devices]
    problems = list(dict.fromkeys([*_obstacles(theirs), *_failures(last)]))
    everything = len(theirs.channels) + (len(theirs.live_devices) - 1) * (Channel.PUSH in theirs.channels)
    standing: Standing
    if not theirs.channels or (len(last) == everything and outcomes.best(last) == "failed"):
        standing = "unreachable"
    elif problems:
        standing = "doubtful"
    elif theirs.preferences.is_off_duty:
        standing = "off_duty"
    else:
        standing = "ready" if theirs.preferences.tested_at else "untested"
    working = {one.channel for one in last if outcomes.of_delivery(one) != "failed"}
    failed = {Channel(one.channel): one.problem for one in last if one.channel not in working}
    return Readiness(theirs, standing, problems, failed)


def _obstacles(theirs: reach.Reach) -> Iterator[str]:
    """Someone who has a channel need not have them all. So only what they could be counting on is named."""
    expects_texts = theirs.person.phone or not (theirs.channels or theirs.person.is_tablet)
    counted_on = {
        Channel.PUSH: bool(theirs.devices) or not theirs.channels,
        Channel.TEXT: bool(theirs.preferences.text or (theirs.gateway and expects_texts)),
        Channel.EMAIL: True,
    }
    chosen = [channel for channel in Channel if theirs.chose(channel)]
    found = [theirs.obstacle(channel) for channel in chosen if counted_on[channel]]
    yield from filter(None, found)
    if not theirs.channels and not any(found):
        yield "They have turned off every channel that would work."
    if Channel.PUSH in theirs.channels:
        yield from (f"Push has stopped working on {one.label}." for one in theirs.devices if one.gone_at)


def _failures(last: list[Delivery]) -> Iterator[str]:
    for one in last:
        outcome = outcomes.of_delivery(one)
        if outcome == "failed":
            yield f"The last page by {one.channel} failed: {one.problem}."
        elif outcome == "waiting" and one.problem:
            yield f"The last page by {one.channel} is being tried again: {one.problem}."
        elif outcome == "accepted" and one.device and timezone.now() - one.page.created_at > DELAYED_AFTER:
            yield f"{one.device.label} has not confirmed that it showed the last page."


def _last_pages(people: Collection[Person]) -> dict[int, list[Delivery]]:
    tried = Delivery.objects.filter(person__in=people).exclude(status=DeliveryStatus.DROPPED)
    newest = dict(tried.values_list("person").annotate(Max("page")))
    found = defaultdict(list)
    for one in (
        tried.filter(page__in=set(newest.values())).select_related("page", "device").order_by("channel")
    ):
        if one.page_id == newest.get(one.person_id):
            found[one.person_id].append(one)
    return found
