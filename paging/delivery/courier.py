"""The job that sends pages.

However many pages there are, a lane has one job at work, so pages take at most three of the worker's threads
and leave the rest to notices and clocks. The job hands each attempt to threads of its own, and lets each
service have only a few at once, so a service that hangs holds up only its own pages. It never takes an
incident's lock. Results are stored as they come, so a crash repeats only the attempts that were under way.
"""

import logging
from collections import Counter
from concurrent import futures
from concurrent.futures import Future, ThreadPoolExecutor
from datetime import datetime
from functools import partial
from uuid import UUID

from django.db import transaction
from django.db.models import F, Min, QuerySet
from django.utils import timezone

from incidents import jobs, nudges
from incidents.models import Job
from notifications.errors import Undelivered
from paging.delivery import attempts
from paging.models import Delivery, Page
from paging.statuses import Channel

logger = logging.getLogger(__name__)

KIND = "page.send"
# These never wait behind other pages.
OWN_LANE = ("mayday", "hospital")
AT_ONCE_PER_SERVICE = {Channel.PUSH: 16, Channel.TEXT: 4, Channel.EMAIL: 4}
AT_ONCE = 64
# How long to gather results before storing them, and looking for new pages.
ROUND_S = 0.1

# What must follow a step of the server's clock, besides the pages of an incident.
SHARED_TIMES = (
    Delivery.waiting,
    lambda: Page.objects.filter(incident=None),
    lambda: Job.objects.filter(kind=KIND),
)


def lane_for(reason: str) -> str:
    return f"page.{reason if reason in OWN_LANE else 'routine'}"


def summon(lane: str, due_at: datetime) -> None:
    job = Job.objects.create(kind=KIND, lane=lane, due_at=due_at)
    if due_at <= timezone.now():
        transaction.on_commit(partial(nudges.worker, job.pk), robust=True)


@jobs.job(KIND)
def send(job: Job) -> None:
    """Sends what is due in the job's lane, and leaves another job for whatever is to be tried again."""
    with ThreadPoolExecutor(AT_ONCE, "page") as threads:
        Courier(job, threads).run()


class Courier:
    def __init__(self, job: Job, threads: ThreadPoolExecutor) -> None:
        self.job, self.threads = job, threads
        self.under_way: dict[Future[Undelivered | None], Delivery] = {}
        self.renewed_at = timezone.now()

    def run(self) -> None:
        while self._start_due() or self.under_way:
            done, _ = futures.wait(self.under_way, ROUND_S)
            if done:
                with transaction.atomic():
                    attempts.record({self.under_way.pop(one): _result(one) for one in done})
            self._renew_leases()
        self._finish()

    def _waiting(self) -> QuerySet[Delivery]:
        return Delivery.waiting().filter(lane=self.job.lane)

    def _start_due(self) -> bool:
        """Starts as many as there is room for. Gives whether it found any."""
        if not (chosen := self._choose()):
            return False
        with transaction.atomic():
            self._absorb_queued_jobs()
            now = timezone.now()
            free = self._waiting().filter(pk__in=chosen, due_at__lte=now).select_for_update(skip_locked=True)
            claimed = Delivery.objects.filter(pk__in=list(free.values_list("pk", flat=True)))
            claimed.update(due_at=now + jobs.LEASE, attempts=F("attempts") + 1)
        deliveries = list(claimed.select_related("page__incident", "person", "device").order_by("page"))
        for delivery, attempt in attempts.prepare(deliveries).items():
            self.under_way[self.threads.submit(attempt)] = delivery
        return bool(deliveries)

    def _choose(self) -> list[UUID]:
        """Services take turns. In each, a first attempt goes ahead of a retry, and then the oldest page."""
        busy = Counter(delivery.service for delivery in self.under_way.values())
        due = self._waiting().filter(due_at__lte=timezone.now()).exclude(pk__in=self._under_way_ids())
        turns: list[tuple[int, int, UUID]] = []
        for key, channel, service in due.order_by("attempts", "page").values_list("pk", "channel", "service"):
            if busy[service] < AT_ONCE_PER_SERVICE[Channel(channel)]:
                busy[service] += 1
                turns.append((busy[service], len(turns), key))
        return [key for *_, key in sorted(turns)[: AT_ONCE - len(self.under_way)]]

    def _under_way_ids(self) -> list[UUID]:
        return [delivery.pk for delivery in self.under_way.values()]

    def _absorb_queued_jobs(self) -> None:
        """This job does their work. Left in the queue, they would look overdue when it ends."""
        Job.objects.filter(lane=self.job.lane, leased_until=None).exclude(pk=self.job.pk).delete()

    def _renew_leases(self) -> None:
        now = timezone.now()
        if abs(now - self.renewed_at) > jobs.LEASE / 3:
            self.renewed_at = now
            with transaction.atomic():
                Job.objects.filter(pk=self.job.pk).update(due_at=now, leased_until=now + jobs.LEASE)
                Delivery.objects.filter(pk__in=self._under_way_ids()).update(due_at=now + jobs.LEASE)

    @transaction.atomic
    def _finish(self) -> None:
        self._absorb_queued_jobs()
        Job.objects.filter(pk=self.job.pk).delete()
        if due_at := self._waiting().aggregate(first=Min("due_at"))["first"]:
            summon(self.job.lane, max(due_at, timezone.now()))


def _result(attempt: Future[Undelivered | None]) -> Undelivered | None:
    try:
        return attempt.result()
    except Exception:
        logger.exception("A page could not be sent.")
        return Undelivered(attempts.INTERNAL_ERROR)
