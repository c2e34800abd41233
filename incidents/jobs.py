"""Runs the work that actions leave behind. A job is a row, so no crash loses one."""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from functools import partial

from django.db import InterfaceError, OperationalError, connection
from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.utils import timezone

from incidents import nudges
from incidents.act import Act, acting_on_survivor
from incidents.models import DispatchItem, Job
from incidents.registry import mark

logger = logging.getLogger(__name__)

# Once it lapses, the job's worker is taken for dead.
LEASE = timedelta(seconds=15)
# A job that is still running renews it, for up to five minutes.
RENEW_EVERY_S, MOST_RENEWALS = 5, 60
OVERDUE_S = 10
# A job that fails on this claim stops holding up its lane, and waits twice as long each time.
MOST_CLAIMS, MOST_DOUBLINGS = 3, 8

HANDLERS: dict[str, Callable[[Job], None]] = {}


class AlreadyDone(Exception):
    """Another worker finished the job first."""


def job(kind: str) -> Callable[[Callable[[Job], None]], Callable[[Job], None]]:
    """Declares a handler. It ends with `finishing`, and may run more than once before that."""
    return lambda handler: mark(handler, HANDLERS, kind, handler)


@contextmanager
def finishing(queued: Job) -> Iterator[Act]:
    """Strikes off the job and records its result in one transaction, so that no step happens twice."""
    assert queued.incident_id, "A job that has no incident deletes its own row."
    with acting_on_survivor(queued.incident_id, queued.kind) as act:
        if not Job.objects.filter(pk=queued.pk).delete()[0]:
            raise AlreadyDone
        yield act


def due() -> QuerySet[Job]:
    now = timezone.now()
    unclaimed = Q(leased_until=None) | Q(leased_until__lte=now)
    ahead = Job.objects.filter(lane=OuterRef("lane"), pk__lt=OuterRef("pk"), due_at__lte=now).exclude(lane="")
    return Job.objects.filter(unclaimed, ~Exists(ahead), due_at__lte=now).order_by("due_at", "pk")


def delayed() -> bool:
    """Whether work is piling up, as it does when the worker or Redis is down."""
    return longest_wait_s() > OVERDUE_S


def longest_wait_s() -> float:
    """A job that was claimed twice is still waiting: its worker died, or it keeps failing."""
    waiting = due() | Job.objects.filter(claims__gt=1, set_aside=False)
    oldest = waiting.values_list("due_at", flat=True).first()
    return (timezone.now() - oldest).total_seconds() if oldest else 0


def run(job_id: int) -> None:
    claimed = due().filter(pk=job_id).update(leased_until=timezone.now() + LEASE, claims=F("claims") + 1)
    if claimed and (queued := Job.objects.filter(pk=job_id).first()):
        try:
            with _renewing_lease(queued):
                HANDLERS[queued.kind](queued)
        except AlreadyDone:
            logger.info("Job %s was finished by another worker.", job_id)
        except (OperationalError, InterfaceError):
            raise  # The database is at fault, and not the job.
        except Exception:
            if queued.claims >= MOST_CLAIMS:
                _set_aside(queued)
            raise
        if queued.lane and (following := due().filter(lane=queued.lane).first()):
            nudges.worker(following.pk)


@contextmanager
def _renewing_lease(queued: Job) -> Iterator[None]:
    """Without this, a second worker would send again what a slow mail server is still taking."""
    finished = threading.Event()

    def renew() -> None:
        for _ in range(MOST_RENEWALS):
            if finished.wait(RENEW_EVERY_S):
                return
            with suppress(OperationalError, InterfaceError):
                ours = Job.objects.filter(pk=queued.pk, claims=queued.claims, leased_until__isnull=False)
                ours.update(leased_until=timezone.now() + LEASE)
            connection.close()

    threading.Thread(target=renew, name="lease", daemon=True).start()
    try:
        yield
    finally:
        finished.set()


def _set_aside(queued: Job) -> None:
    """It is never dropped, since an upgrade may fix it. The incident and dispatch are told once."""
    wait = LEASE * 2 ** min(queued.claims - MOST_CLAIMS, MOST_DOUBLINGS)
    put_off = partial(Job.objects.filter(pk=queued.pk).update, set_aside=True, leased_until=None)
    if queued.incident_id is None:
        put_off(due_at=timezone.now() + wait)
        return
    with acting_on_survivor(queued.incident_id, "job.failing") as act:
        kept = put_off(due_at=act.now + wait)
        if kept and not queued.set_aside:
            text = (
                f"Muster keeps failing at one task ({queued.kind}), so a notice or a clock may be missing. "
                "Use the radio, and tell the administrator."
            )
            act.say(text)
            act.save(DispatchItem(incident=act.incident, text=text, at=act.now))
