"""The base of each socket whose picture crosses incidents. One task reads for all of a kind's sockets."""

import asyncio
import json
import time
from collections.abc import Hashable
from typing import Any, ClassVar

from hub.sockets.pusher import HEARTBEAT_S, Pusher
from incidents import feed, nudges

PAUSE_S = 0.2
# With no heartbeat a screen says that it is not live, as it must once its picture can no longer be read.
UNREAD_FOR_S = 15

View = dict[Any, Any]


def frame(**parts: Any) -> str:
    return json.dumps({"now": time.time(), **parts}, separators=(",", ":"))


def changed_parts(sent: View | None, view: View) -> list[str]:
    """One frame with each part that differs, or none."""
    changed = {part: now for part, now in view.items() if (sent or {}).get(part, ()) != now}
    return [frame(**changed)] if changed else []


class AcrossIncidents(Pusher):
    _watching: ClassVar[set["AcrossIncidents"]]
    _follower: ClassVar[asyncio.Task[None]]
    _nudged: ClassVar[asyncio.Event]
    _read_at: ClassVar[float]
    reader: Hashable  # Set by `admit`. Sockets with equal readers are sent the same frames.
    sent: View | None = None

    def __init_subclass__(cls) -> None:
        cls._watching = set()

    @staticmethod
    def views(readers: set[Any]) -> dict[Any, View]:
        """What each reader should see now. It runs off the event loop, so it may query."""
        raise NotImplementedError

    @staticmethod
    def frames(sent: View | None, view: View) -> list[str]:
        """What takes a reader from one view to the next."""
        raise NotImplementedError

    async def stream(self) -> None:
        cls = type(self)
        if not cls._watching:
            cls._nudged, cls._read_at = asyncio.Event(), time.monotonic()
            cls._follower = asyncio.create_task(cls._follow())
        cls._watching.add(self)
        cls._nudged.set()
        try:
            while True:
                await asyncio.sleep(HEARTBEAT_S)
                if time.monotonic() - cls._read_at < UNREAD_FOR_S:
                    await self.wire.send(frame())
        finally:
            cls._watching.remove(self)
            if not cls._watching:
                cls._follower.cancel()

    @classmethod
    async def _follow(cls) -> None:
        async with asyncio.TaskGroup() as tasks:
            tasks.create_task(feed.follow(nudges.OVERVIEW_GROUP, cls._nudged, cls._send_changes))
            while True:  # The directory, and a job growing late, change with no nudge.
                await asyncio.sleep(feed.POLL_S)
                cls._nudged.set()

    @classmethod
    async def _send_changes(cls) -> None:
        """Reads once for all sockets, and writes each frame once for all those that read alike."""
        sockets = list(cls._watching)
        views = await feed.read(cls.views, {socket.reader for socket in sockets})
        cls._read_at = time.monotonic()
        frames: dict[tuple[Hashable, bool], list[str]] = {}
        for socket in sockets:
            view, alike = views[socket.reader], (socket.reader, socket.sent is None)
            if alike not in frames:
                frames[alike] = cls.frames(socket.sent, view)
            socket.sent = view
            for one in frames[alike]:
                await socket.wire.send(one)
        await asyncio.sleep(PAUSE_S)
