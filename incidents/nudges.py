"""Tells the feed and the worker to look at the database now.

A nudge only saves time: both look every second anyway. So nudges leave on threads of their own, and a
Redis that is down or frozen never holds up an action.
"""

import asyncio
import logging
import queue
import secrets
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache, partial

from celery import current_app
from channels.layers import get_channel_layer
from django.conf import settings

logger = logging.getLogger(__name__)

TIMEOUT_S = 1
BACKLOG = 1000
OVERVIEW_GROUP = "overview"
NO_INCIDENT = 0
THIS_PROCESS = secrets.token_hex(8)

_listeners: dict[str, tuple[Callable[[], object], ...]] = {}
_starting = threading.Lock()


def group_of(incident_id: int) -> str:
    return f"incident.{incident_id}"


def feed(incident_id: int) -> None:
    """This process's own sockets are told directly, and the other processes through Redis."""
    for group in _groups(incident_id):
        for wake in _listeners.get(group, ()):
            wake()
    _post(_nudge_feed, incident_id)


def overview() -> None:
    """For a change that belongs to no incident."""
    feed(NO_INCIDENT)


def _groups(incident_id: int) -> tuple[str, ...]:
    return (OVERVIEW_GROUP,) if incident_id == NO_INCIDENT else (group_of(incident_id), OVERVIEW_GROUP)


def worker(job_id: int) -> None:
    _post(_nudge_worker, job_id)


@contextmanager
def listening(group: str, nudged: asyncio.Event) -> Iterator[None]:
    """Sets the event on each nudge."""
    wake = partial(asyncio.get_running_loop().call_soon_threadsafe, nudged.set)
    _listeners[group] = (*_listeners.get(group, ()), wake)  # A new tuple, since other threads read it.
    subscription = asyncio.create_task(_subscribe(group, nudged))
    try:
        yield
    finally:
        subscription.cancel()
        if others := tuple(one for one in _listeners[group] if one is not wake):
            _listeners[group] = others
        else:
            del _listeners[group]


async def _subscribe(group: str, nudged: asyncio.Event) -> None:
    layer = get_channel_layer()
    assert layer is not None
    while True:
        try:
            # The layer never frees a channel that it failed to subscribe, so see first that Redis answers.
            await layer.group_send("nobody", {"type": "probe"})
            channel = await layer.new_channel()
            await layer.group_add(group, channel)
            try:
                while True:
                    if (await layer.receive(channel)).get("sender") != THIS_PROCESS:
                        nudged.set()
            finally:
                await layer.group_discard(group, channel)
        except Exception:
            logger.debug("No nudges for %s.", group, exc_info=True)
            if (task := asyncio.current_task()) and task.cancelling():
                return
            await asyncio.sleep(TIMEOUT_S)


def _post(send: Callable[[int], None], key: int) -> None:
    if settings.MUSTER_NUDGES:
        with _starting, suppress(queue.Full):
            _outbox(send).put_nowait(key)


@cache
def _outbox(send: Callable[[int], None]) -> queue.Queue[int]:
    keys: queue.Queue[int] = queue.Queue(BACKLOG)

    def drain() -> None:
        while True:
            try:
                send(keys.get())
            except Exception:
                logger.debug("A nudge was lost.", exc_info=True)

    threading.Thread(target=drain, name=send.__name__, daemon=True).start()
    return keys


@cache
def _loop() -> asyncio.AbstractEventLoop:
    # The layer keeps one connection for each event loop.
    return asyncio.new_event_loop()


def _nudge_feed(incident_id: int) -> None:
    layer = get_channel_layer()
    assert layer is not None
    nudge = {"type": "nudge", "sender": THIS_PROCESS}
    for group in _groups(incident_id):
        _loop().run_until_complete(asyncio.wait_for(layer.group_send(group, nudge), TIMEOUT_S))


def _nudge_worker(job_id: int) -> None:
    current_app.send_task("muster.run_job", (job_id,))
