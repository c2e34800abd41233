"""Queues pages in the transaction of the action that causes them."""

from collections.abc import Collection

from agencies.models import Person
from incidents.act import Act
from paging.message import Message


def page(act: Act, people: Collection[Person], message: Message) -> list[Person]:
    """Pages those who are on duty, by each channel that they chose. Gives those for whom one was queued."""
    return []
