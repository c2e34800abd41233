"""Tells the feed and the worker to look at the database now.

A nudge only saves time: both look every second anyway. So nudges leave on threads of their own, and a
Redis that is down or frozen never holds up an action.
"""

import asyncio
import logging
import queue
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache

from celery import current_app
from channels.layers import get_channel_layer
from django.conf import settings

logger = logging.getLogger(__name__)

TIMEOUT_S = 1
BACKLOG = 1000
OVERVIEW_GROUP = "overview"


def group_of(incident_id: int) -> str:
    return f"incident.{incident_id}"


def feed(incident_id: int) -> None:
    _post(_nudge_feed, incident_id)


def worker(job_id: int) -> None:
    _post(_nudge_worker, job_id)


def _post(send: Callable[[int], None], key: int) -> None:
    if settings.MUSTER_NUDGES:
        with _starting, suppress(queue.Full):
            _outbox(send).put_nowait(key)


_starting = threading.Lock()


@cache
def _outbox(send: Callable[[int], None]) -> queue.Queue[int]:
    keys: queue.Queue[int] = queue.Queue(BACKLOG)

    def drain() -> None:
        while True:
            try:
                send(keys.get())
            except Exception as error:
                logger.debug("A nudge was lost: %r", error)

    threading.Thread(target=drain, name=send.__name__, daemon=True).start()
    return keys


@cache
def _loop() -> asyncio.AbstractEventLoop:
    # The layer keeps one connection for each event loop.
    return asyncio.new_event_loop()


def _nudge_feed(incident_id: int) -> None:
    layer = get_channel_layer()
    assert layer is not None
    for group in (group_of(incident_id), OVERVIEW_GROUP):
        _loop().run_until_complete(asyncio.wait_for(layer.group_send(group, {"type": "nudge"}), TIMEOUT_S))


def _nudge_worker(job_id: int) -> None:
    current_app.send_task("muster.run_job", (job_id,))
