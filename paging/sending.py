"""Queues pages in the transaction of the action that causes them."""

from collections.abc import Collection, Iterator
from dataclasses import asdict
from urllib.parse import urlsplit

from django.db import transaction
from django.utils import timezone

from agencies.models import Person
from incidents.act import Act
from paging import reach
from paging.delivery import courier
from paging.message import Message
from paging.models import Delivery, Device, Page
from paging.statuses import Channel, DeliveryStatus


def page(
    act: Act, people: Collection[Person], message: Message, *, even_off_duty: bool = False
) -> list[Person]:
    """Pages those who are on duty, by each channel that they chose. Gives those for whom one was queued.

    It adds nothing to the log, and marks a drill's page as a drill.
    """
    incident = act.incident
    # A patient may still be on the way after the scene has closed (C6).
    ends = incident.closed_at is None and message.reason != "hospital"
    unsaved = Page(incident=incident, drill=incident.drill, ends_with_incident=ends, **asdict(message))
    return _queue(unsaved, people, even_off_duty)


@transaction.atomic
def page_now(people: Collection[Person], message: Message, *, even_off_duty: bool = False) -> list[Person]:
    """The same, for a page that belongs to no incident."""
    return _queue(Page(**asdict(message)), people, even_off_duty)


@transaction.atomic(savepoint=False)
def drop_unsent(topic: str, people: Collection[Person] | None = None) -> None:
    """Takes back the topic's pages that have yet to go out, to these people or to anyone."""
    unsent = Delivery.waiting().filter(page__in=Page.objects.filter(topic=topic))
    if people is not None:
        unsent = unsent.filter(person__in=people)
    # An action never waits for the courier, which has locked only what it is sending at this moment.
    if ids := list(unsent.select_for_update(skip_locked=True).values_list("pk", flat=True)):
        Delivery.objects.filter(pk__in=ids).update(status=DeliveryStatus.DROPPED, problem="")


def _queue(new: Page, people: Collection[Person], even_off_duty: bool) -> list[Person]:
    reached = [
        one
        for one in reach.of_all([person for person in people if person.is_active]).values()
        if one.channels and (even_off_duty or not one.preferences.is_off_duty)
    ]
    paged = [one.person for one in reached]
    if not paged:
        return []
    # Otherwise a retry of the older page could take this one's place on the phone.
    drop_unsent(new.topic, paged)
    new.created_at = timezone.now()
    new.save()
    lane = courier.lane_for(new.reason)
    Delivery.objects.bulk_create(
        Delivery(
            page=new,
            person=one.person,
            channel=channel,
            device=device,
            service=service,
            lane=lane,
            due_at=new.created_at,
        )
        for one in reached
        for channel, device, service in _ways(one)
    )
    courier.summon(lane, new.created_at)
    return paged


def _ways(one: reach.Reach) -> Iterator[tuple[Channel, Device | None, str]]:
    if Channel.PUSH in one.channels:
        for device in one.live_devices:
            yield Channel.PUSH, device, urlsplit(device.endpoint).netloc
    if Channel.TEXT in one.channels and one.gateway:
        yield Channel.TEXT, None, f"gateway {one.gateway.pk}"
    if Channel.EMAIL in one.channels:
        yield Channel.EMAIL, None, "mail server"
