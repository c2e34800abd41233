"""Slows down guessing. The count is in the database, so it holds across processes and without Redis."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from agencies.errors import TooMany
from hub.models import Guess

MOST_GUESSES = 10
WINDOW = timedelta(minutes=5)


@contextmanager
def guessing(who: str, wrong: type[Exception]) -> Iterator[None]:
    """Counts a block that raises `wrong`. It is counted first, so that guesses made at once all count."""
    with transaction.atomic():
        Guess.objects.filter(at__lt=timezone.now() - WINDOW).delete()
        if Guess.objects.filter(who=who).count() >= MOST_GUESSES:
            raise TooMany("too_many_tries", "Too many wrong tries. Wait five minutes, or use the radio.")
        guess = Guess.objects.create(who=who, at=timezone.now())
    try:
        yield
    except wrong:
        raise
    except BaseException:
        guess.delete()
        raise
    guess.delete()
