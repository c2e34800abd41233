"""The test page that a person sends to themselves."""

import math
from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from agencies.errors import Refusal, TooMany
from agencies.models import Person
from paging import sending
from paging.message import Message
from paging.models import Delivery, Page, Preferences

# Each text costs the agency money.
MOST_TESTS, WINDOW = 5, timedelta(hours=1)
TITLE = "Test page, not a call"
BODY = "This is how a call from Muster looks and sounds here. No response is needed."


@transaction.atomic
def send(person: Person) -> None:
    """It takes the same path as a real page, and goes to someone who is off duty too."""
    preferences, _ = Preferences.objects.select_for_update().get_or_create(person=person)
    now = timezone.now()
    recent = list(_tests(person).filter(created_at__gt=now - WINDOW)[:MOST_TESTS])
    if len(recent) == MOST_TESTS:
        wait_s = math.ceil((recent[-1].created_at + WINDOW - now).total_seconds())
        detail = f"You can send {MOST_TESTS} test pages an hour. Try again in {math.ceil(wait_s / 60)} min."
        raise TooMany("too_many_tests", detail, wait_s)
    message = Message("test", TITLE, BODY, "/paging", _topic(person))
    if not sending.page_now([person], message, even_off_duty=True):
        raise Refusal("no_channel", "No page can reach you yet. Turn on push, texts or email first.")
    preferences.tested_at = now
    preferences.save(update_fields=["tested_at"])


def latest(person: Person) -> list[Delivery]:
    deliveries = Delivery.objects.filter(page=_tests(person).first())
    return list(deliveries.select_related("page", "device").order_by("device"))


def _tests(person: Person) -> QuerySet[Page]:
    return Page.objects.filter(topic=_topic(person)).order_by("-pk")


def _topic(person: Person) -> str:
    return f"test.{person.pk}"
