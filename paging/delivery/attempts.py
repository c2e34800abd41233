"""The database's side of one attempt: whether it is still wanted, where it goes, and what came of it."""

import logging
from collections.abc import Callable, Collection, Mapping
from datetime import timedelta
from functools import partial

from django.utils import timezone

from agencies.models import Contact
from notifications import channels, retries
from notifications.errors import Undelivered
from paging import gateways, reach
from paging.delivery import push, vapid, wording
from paging.models import Delivery, Device, Page
from paging.statuses import Channel, DeliveryStatus

logger = logging.getLogger(__name__)

# It uses the network and never the database, so any thread may call it.
Attempt = Callable[[], Undelivered | None]

# After this long, a page would send someone to a call that is over.
LIFETIME = timedelta(minutes=15)
INTERNAL_ERROR = "Muster had an internal error. An administrator can find it in the server's log"

# Each is called with a page that has failed for good on some channel. None may wait for an incident's lock.
failure_observers: list[Callable[[Page], None]] = []


def prepare(deliveries: Collection[Delivery]) -> dict[Delivery, Attempt]:
    """Gives an attempt for each that is still to be sent, and settles the others."""
    people = reach.of_all({delivery.person for delivery in deliveries})
    key, attempts = vapid.private_key(), {}
    for delivery in deliveries:
        theirs = people[delivery.person_id]
        if ending := _ending(delivery, theirs):
            _settle(delivery, *ending)
        else:
            attempts[delivery] = _attempt_or_error(delivery, theirs, key)
    return attempts


def record(results: Mapping[Delivery, Undelivered | None]) -> None:
    accepted = [delivery.pk for delivery, failure in results.items() if failure is None]
    Delivery.objects.filter(pk__in=accepted).update(status=DeliveryStatus.ACCEPTED, problem="")
    for delivery, failure in results.items():
        if failure:
            _record_failure(delivery, failure)


def _settle(delivery: Delivery, status: DeliveryStatus, problem: str) -> None:
    settled = Delivery.waiting().filter(pk=delivery.pk).update(status=status, problem=problem)
    if settled and status == DeliveryStatus.FAILED:
        for observe in failure_observers:
            observe(delivery.page)


def _ending(delivery: Delivery, theirs: reach.Reach) -> tuple[DeliveryStatus, str] | None:
    page = delivery.page
    if delivery.shown_at:  # The push service's answer was lost, but the phone has spoken.
        return DeliveryStatus.ACCEPTED, ""
    if page.ends_with_incident and page.incident and page.incident.closed_at:
        return DeliveryStatus.DROPPED, "the incident had closed"
    if timezone.now() - page.created_at > LIFETIME:
        return (
            DeliveryStatus.FAILED,
            delivery.problem or "the server was held up until it was too old to send",
        )
    on_that_device = delivery.channel != Channel.PUSH or delivery.device in theirs.live_devices
    if not (theirs.person.is_active and delivery.channel in theirs.channels and on_that_device):
        return DeliveryStatus.DROPPED, "it was turned off in the meantime"
    return None


def _attempt_or_error(delivery: Delivery, theirs: reach.Reach, key: str) -> Attempt:
    try:
        return _attempt(delivery, theirs, key)
    except Exception:  # One bad page must not stop the others.
        logger.exception("A page could not be prepared.")
        return lambda: Undelivered(INTERNAL_ERROR, permanent=True)


def _attempt(delivery: Delivery, theirs: reach.Reach, key: str) -> Attempt:
    page = delivery.page
    if delivery.device:
        ttl_s = max(0, int((page.created_at + LIFETIME - timezone.now()).total_seconds()))
        return push.prepare(
            delivery.device, wording.for_push(delivery), key=key, topic=page.topic, ttl_s=ttl_s
        )
    if delivery.channel == Channel.TEXT and theirs.gateway:
        contact = Contact(kind="apprise", address=gateways.address(theirs.gateway, theirs.person.phone))
    else:
        contact = Contact(kind="email", address=theirs.person.email)
    return partial(channels.attempt, wording.for_text_or_email(delivery), contact)


def _record_failure(delivery: Delivery, failure: Undelivered) -> None:
    now = timezone.now()
    if isinstance(failure, push.Gone) and delivery.device:
        # By its endpoint, since the browser may have a new one by now.
        Device.objects.filter(endpoint=delivery.device.endpoint).update(gone_at=now)
    wait_s = retries.wait_s(failure, delivery.attempts)
    if wait_s is not None and now + timedelta(seconds=wait_s) < delivery.page.created_at + LIFETIME:
        unsettled = Delivery.waiting().filter(pk=delivery.pk)
        unsettled.update(due_at=now + timedelta(seconds=wait_s), problem=str(failure))
    else:
        _settle(delivery, DeliveryStatus.FAILED, str(failure))
