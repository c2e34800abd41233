"""The live feed: one reader of the log for each watched incident, however many sockets watch it."""

import asyncio
import json
import logging
import time
from collections import defaultdict
from collections.abc import AsyncIterator, Awaitable, Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import asynccontextmanager, contextmanager
from dataclasses import dataclass
from functools import partial
from typing import ClassVar, NamedTuple, Protocol, TypeVar, TypeVarTuple

from django.db import close_old_connections
from prometheus_client import Gauge, Histogram

from incidents import nudges, reading
from incidents.audiences import Audience, show_events

logger = logging.getLogger(__name__)

POLL_S = 1
CATCH_UP_S = 0.05
SHARED_FOR_S = 1
FRAME_BYTES = 256 * 1024  # Daphne drops a message over 1 MiB.

LAG = Histogram("muster_feed_lag_seconds", "From the start of an action to its write to the last socket.")
WATCHED = Gauge("muster_watched_incidents", "Incidents that this process has a feed for.")

Arguments = TypeVarTuple("Arguments")
T = TypeVar("T")
Serialized = list[tuple[int, str]]

# A crowd of sockets signing in and catching up must not stand between a mayday and those already live.
_live_readers = ThreadPoolExecutor(2, "feed")
_readers = ThreadPoolExecutor(2, "socket")


async def read(query: Callable[[*Arguments], T], *arguments: *Arguments, live: bool = False) -> T:
    """Runs a query off the event loop, and off the one thread that Channels shares among consumers."""

    def run() -> T:
        try:
            return query(*arguments)
        finally:
            close_old_connections()

    return await asyncio.get_running_loop().run_in_executor(_live_readers if live else _readers, run)


@contextmanager
def logging_faults() -> Iterator[None]:
    """For a loop that must go on when the database comes back."""
    try:
        yield
    except Exception:
        logger.exception("A look at the database failed, and will be repeated.")


async def follow(group: str, nudged: asyncio.Event, look: Callable[[], Awaitable[None]]) -> None:
    """Calls `look` on each nudge, until cancelled."""
    with nudges.listening(group, nudged):
        while True:
            await nudged.wait()
            nudged.clear()
            with logging_faults():
                await look()


class Wire(Protocol):
    async def send(self, frame: str) -> None:
        """Never waits for the reader."""

    async def drained(self) -> None:
        """Waits until the reader has taken most of what was sent."""


@dataclass(eq=False)
class Watcher:
    audience: Audience
    cursor: int
    wire: Wire
    slow: bool = False  # Its wire reads the database, so it is written to after the others.


class Page(NamedTuple):
    head: int
    events: dict[Audience, Serialized]
    recorded: list[float]


class Feed:
    _open: ClassVar[dict[int, "Feed"]] = {}
    _poller: ClassVar[asyncio.Task[None]]

    def __init__(self, incident_id: int, head: int) -> None:
        self.incident_id = incident_id
        self.head = head
        self._users = 0
        self._watchers: set[Watcher] = set()
        self._shared: dict[tuple[int, Audience], asyncio.Task[Page]] = {}
        self._turn = asyncio.Lock()
        self._nudged = asyncio.Event()
        self._task = asyncio.create_task(follow(nudges.group_of(incident_id), self._nudged, self._advance))

    @classmethod
    @asynccontextmanager
    async def watch(cls, incident_id: int, head: int, watcher: Watcher) -> AsyncIterator["Feed"]:
        """Sends the watcher every event after its cursor, then live ones until the block ends."""
        if not cls._open:
            cls._poller = asyncio.create_task(cls._poll())
        feed = cls._open.get(incident_id) or cls._open.setdefault(incident_id, cls(incident_id, head))
        feed._users += 1
        try:
            while feed.head < head:
                feed._nudged.set()
                await asyncio.sleep(CATCH_UP_S)
            await feed._join(watcher)
            yield feed
        finally:
            feed._watchers.discard(watcher)
            feed._users -= 1
            if not feed._users:
                cls._open.pop(incident_id)._task.cancel()
            if not cls._open:
                cls._poller.cancel()

    @classmethod
    async def _poll(cls) -> None:
        async with asyncio.TaskGroup() as tasks:
            tasks.create_task(cls._find_lost_nudges())
            tasks.create_task(cls._catch_up())

    @classmethod
    async def _find_lost_nudges(cls) -> None:
        """It takes one query for all the feeds."""
        while True:
            await asyncio.sleep(POLL_S)
            with logging_faults():
                for incident_id, head in await read(reading.heads, list(cls._open), live=True):
                    if (feed := cls._open.get(incident_id)) and head > feed.head:
                        feed._nudged.set()

    @classmethod
    async def _catch_up(cls) -> None:
        """This may wait for a lock, so it stays off the threads that live events are read on."""
        while True:
            await asyncio.sleep(POLL_S)
            with logging_faults():
                await read(partial(reading.catch_up, only_watched=True), list(cls._open))

    async def heartbeat(self, watcher: Watcher) -> None:
        await watcher.wire.send(_frame([], min(watcher.cursor, self.head)))

    async def _join(self, watcher: Watcher) -> None:
        while True:
            while watcher.cursor < self.head:
                page = await self._missed(watcher.cursor, watcher.audience)
                if page.head == watcher.cursor:
                    raise LookupError("The log is shorter than it was.")
                # What the feed has not reached yet is left for it, so no `head` ever runs backwards.
                head = min(page.head, self.head)
                events = [event for event in page.events[watcher.audience] if event[0] <= head]
                for frame in _frames(events, watcher.cursor, head):
                    await watcher.wire.send(frame)
                    await watcher.wire.drained()
                watcher.cursor = head
            async with self._turn:
                # The head cannot move under the lock, so nothing falls between catching up and going live.
                if watcher.cursor >= self.head:
                    self._watchers.add(watcher)
                    return

    async def _missed(self, after: int, audience: Audience) -> Page:
        """Sockets that dropped together come back together, and have missed the same events."""
        if (key := (after, audience)) not in self._shared:
            self._shared[key] = asyncio.create_task(read(self._page, after, {audience}))
            forget = partial(asyncio.get_running_loop().call_later, SHARED_FOR_S, self._shared.pop, key)
            self._shared[key].add_done_callback(lambda _: forget())
        return await asyncio.shield(self._shared[key])

    async def _advance(self) -> None:
        async with self._turn:
            more = True
            while more:
                groups: dict[tuple[bool, Audience], list[Watcher]] = defaultdict(list)
                for watcher in self._watchers:
                    groups[watcher.slow, watcher.audience].append(watcher)
                page = await read(self._page, self.head, {audience for _, audience in groups}, live=True)
                more, self.head = len(page.recorded) == reading.PAGE, page.head
                for slow, audience in sorted(groups, key=lambda group: group[0]):
                    await _deliver(groups[slow, audience], page.events[audience], page.head)
                for recorded in page.recorded:
                    LAG.observe(time.time() - recorded)

    def _page(self, after: int, audiences: Iterable[Audience]) -> Page:
        events = reading.events_after(self.incident_id, after)
        serialized = {
            audience: [
                (view["seq"], json.dumps(view, separators=(",", ":")))
                for view in show_events(events, audience)
            ]
            for audience in audiences
        }
        recorded = [event.recorded_at.timestamp() for event in events]
        return Page(events[-1].seq if events else after, serialized, recorded)


WATCHED.set_function(lambda: len(Feed._open))


async def _deliver(watchers: Iterable[Watcher], events: Serialized, head: int) -> None:
    by_cursor: dict[int, list[str]] = {}
    for watcher in watchers:
        if watcher.cursor not in by_cursor:
            by_cursor[watcher.cursor] = list(_frames(events, watcher.cursor, head))
        for frame in by_cursor[watcher.cursor]:
            await watcher.wire.send(frame)
        watcher.cursor = max(watcher.cursor, head)


def _frames(events: Serialized, after: int, head: int) -> Iterator[str]:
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
