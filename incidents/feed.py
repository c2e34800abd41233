"""The live feed: one reader of the log for each watched incident, however many sockets watch it."""

import asyncio
import json
import logging
from collections import defaultdict
from collections.abc import AsyncIterator, Awaitable, Callable, Iterable, Iterator
from contextlib import asynccontextmanager
from dataclasses import dataclass
from typing import ClassVar, ParamSpec, TypeVar

from channels.db import DatabaseSyncToAsync
from channels.layers import get_channel_layer

from incidents import nudges, reading
from incidents.audiences import Audience, show_events

logger = logging.getLogger(__name__)

POLL_S = 1
FRAME_BYTES = 256 * 1024  # Daphne drops a message over 1 MiB.

P = ParamSpec("P")
T = TypeVar("T")
Send = Callable[[str], Awaitable[None]]


async def read(query: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
    """Runs a query off the one thread that Channels shares among all consumers."""
    result: T = await DatabaseSyncToAsync(query, thread_sensitive=False)(*args, **kwargs)
    return result


async def follow(group: str, look: Callable[[], Awaitable[None]]) -> None:
    """Calls `look` on each nudge, or after a second without one, until cancelled."""
    nudged = asyncio.Event()
    listener = asyncio.create_task(_listen(group, nudged))
    try:
        while True:
            timer = asyncio.get_running_loop().call_later(POLL_S, nudged.set)
            await nudged.wait()
            timer.cancel()
            nudged.clear()
            try:
                await look()
            except Exception:
                logger.exception("The feed %s failed, and will look again.", group)
    finally:
        listener.cancel()


async def _listen(group: str, nudged: asyncio.Event) -> None:
    layer = get_channel_layer()
    assert layer is not None
    while True:
        try:
            channel = await layer.new_channel()
            await layer.group_add(group, channel)
            try:
                while True:
                    await layer.receive(channel)
                    nudged.set()
            finally:
                await layer.group_discard(group, channel)
        except Exception as error:
            logger.debug("No nudges for %s: %r", group, error)
            if (task := asyncio.current_task()) and task.cancelling():
                return
            await asyncio.sleep(POLL_S)


@dataclass(eq=False)
class Watcher:
    audience: Audience
    cursor: int
    send: Send


Serialised = list[tuple[int, str]]


class Feed:
    _open: ClassVar[dict[int, "Feed"]] = {}

    def __init__(self, incident_id: int, head: int) -> None:
        self.incident_id = incident_id
        self.head = head
        self._users = 0
        self._watchers: set[Watcher] = set()
        self._turn = asyncio.Lock()
        self._task = asyncio.create_task(follow(nudges.group_of(incident_id), self._advance))

    @classmethod
    @asynccontextmanager
    async def watch(cls, incident_id: int, head: int, watcher: Watcher) -> AsyncIterator["Feed"]:
        """Sends the watcher every event after its cursor, then live ones until the block ends."""
        feed = cls._open.get(incident_id) or cls._open.setdefault(incident_id, cls(incident_id, head))
        feed._users += 1
        try:
            while feed.head < head:
                await feed._advance()
            await feed._join(watcher)
            yield feed
        finally:
            feed._watchers.discard(watcher)
            feed._users -= 1
            if not feed._users:
                cls._open.pop(incident_id)._task.cancel()

    async def heartbeat(self, watcher: Watcher) -> None:
        await watcher.send(_frame([], min(watcher.cursor, self.head)))

    async def _join(self, watcher: Watcher) -> None:
        while True:
            while watcher.cursor < self.head:
                head, events = await read(self._page, watcher.cursor, {watcher.audience})
                # What the feed has not reached yet is left for it, so no `head` ever runs backwards.
                head = min(head, self.head)
                await _deliver(
                    [watcher], [event for event in events[watcher.audience] if event[0] <= head], head
                )
            async with self._turn:
                # The head cannot move under the lock, so nothing falls between catching up and going live.
                if watcher.cursor >= self.head:
                    self._watchers.add(watcher)
                    return

    async def _advance(self) -> None:
        async with self._turn:
            while True:
                groups: dict[Audience, list[Watcher]] = defaultdict(list)
                for watcher in self._watchers:
                    groups[watcher.audience].append(watcher)
                head, events = await read(self._page, self.head, set(groups))
                more = head - self.head >= reading.PAGE
                self.head = head
                for audience, watchers in groups.items():
                    await _deliver(watchers, events[audience], head)
                if not more:
                    return

    def _page(self, after: int, audiences: Iterable[Audience]) -> tuple[int, dict[Audience, Serialised]]:
        events = reading.events_after(self.incident_id, after)
        serialised = {
            audience: [
                (view["seq"], json.dumps(view, separators=(",", ":")))
                for view in show_events(events, audience)
            ]
            for audience in audiences
        }
        return (events[-1].seq if events else after), serialised


async def _deliver(watchers: Iterable[Watcher], events: Serialised, head: int) -> None:
    by_cursor: dict[int, list[str]] = {}
    for watcher in watchers:
        if watcher.cursor not in by_cursor:
            by_cursor[watcher.cursor] = list(_frames(events, watcher.cursor, head))
        for frame in by_cursor[watcher.cursor]:
            await watcher.send(frame)
        watcher.cursor = max(watcher.cursor, head)


def _frames(events: Serialised, after: int, head: int) -> Iterator[str]:
    batch: list[str] = []
    size = 0
    for seq, text in events:
        if seq > after:
            batch.append(text)
            size += len(text)
        if size > FRAME_BYTES:
            yield _frame(batch, seq)
            batch, size = [], 0
    if batch:
        yield _frame(batch, head)


def _frame(events: list[str], head: int) -> str:
    return f'{{"events":[{",".join(events)}],"head":{head}}}'
