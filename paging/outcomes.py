"""What is known of a page's fate. A service that has accepted it has not shown it to anyone (S5)."""

from collections.abc import Collection, Iterable
from typing import Literal, cast, get_args

from agencies.models import Person
from paging.models import Delivery

# Best first. Only a push can be known to have been shown.
Outcome = Literal["shown", "accepted", "waiting", "failed", "dropped"]
BEST_FIRST: tuple[Outcome, ...] = get_args(Outcome)


def of_delivery(delivery: Delivery) -> Outcome:
    return "shown" if delivery.shown_at else cast(Outcome, delivery.status)


def best(deliveries: Iterable[Delivery]) -> Outcome:
    return min(map(of_delivery, deliveries), key=BEST_FIRST.index)


def of_topic(topic: str, people: Collection[Person]) -> dict[Person, Outcome]:
    """The best that any channel did with the topic's pages. Someone who was sent none is left out."""
    theirs: dict[int, list[Delivery]] = {}
    for delivery in Delivery.objects.filter(page__topic=topic, person__in=people):
        theirs.setdefault(delivery.person_id, []).append(delivery)
    return {person: best(theirs[person.pk]) for person in people if person.pk in theirs}


def reached(topic: str, people: Collection[Person]) -> list[Person]:
    """Those for whom some channel took a page on the topic."""
    found = of_topic(topic, people)
    return [person for person, outcome in found.items() if outcome in ("shown", "accepted")]
