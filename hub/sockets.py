"""The websockets. They only push: actions go over HTTP."""

import asyncio
import json
import logging
import time
from importlib import import_module
from typing import Any, ClassVar
from urllib.parse import parse_qs, urlsplit

from channels.generic.websocket import AsyncWebsocketConsumer
from channels.routing import URLRouter
from django.conf import settings
from django.contrib.auth import get_user
from django.http import HttpRequest
from django.http.cookie import parse_cookie
from django.urls import path, re_path

from agencies import tokens
from agencies.errors import Refusal
from agencies.models import Person
from hub import overview
from hub.api.access import sequence_number
from incidents import audiences, feed, nudges

logger = logging.getLogger(__name__)

HEARTBEAT_S = 5
RECHECK_EVERY_BEATS = 3
OVERVIEW_PAUSE_S = 0.2
ACCESS_CHANGED = 4403
# A browser cannot set a header on a socket, so it offers its token as a second subprotocol.
SUBPROTOCOL, BEARER = "muster", "bearer."


class Pusher(AsyncWebsocketConsumer):
    """Admits a signed-in person, streams to them, and closes once their access changes."""

    channel_layer_alias = "none"  # The process subscribes once for each incident, and never for a socket.
    _task: asyncio.Task[None] | None = None
    person: Person

    def admit(self, person: Person) -> object:
        """What the person may see through this socket. Raises a Refusal if that is nothing."""
        raise NotImplementedError

    async def stream(self, access: Any) -> None:
        raise NotImplementedError

    async def connect(self) -> None:
        access = await feed.read(self._access)
        if access is None:
            await self.close()
            return
        await self.accept(SUBPROTOCOL if SUBPROTOCOL in self.scope.get("subprotocols", ()) else None)
        self._task = asyncio.create_task(self._run(access))

    async def disconnect(self, code: int) -> None:
        if self._task:
            self._task.cancel()

    async def push(self, frame: str) -> None:
        try:
            await self.send(text_data=frame)
        except Exception as error:  # One dying socket must not stop a broadcast to the rest.
            logger.debug("A frame was not sent: %r", error)
            await self.disconnect(1006)

    async def still_admitted(self, beat: int, access: object) -> bool:
        await asyncio.sleep(HEARTBEAT_S)
        return beat % RECHECK_EVERY_BEATS != 0 or await feed.read(self._access) == access

    async def _run(self, access: object) -> None:
        try:
            await self.stream(access)
            await self.close(ACCESS_CHANGED)
        except Exception:
            logger.exception("A socket failed. Its client will reconnect.")
            await self.close(4500)

    def _access(self) -> object | None:
        person = self._identify()
        if person is None:
            return None
        self.person = person
        try:
            return self.admit(person)
        except Refusal:
            return None

    def _identify(self) -> Person | None:
        headers = {name.decode("latin-1"): value.decode("latin-1") for name, value in self.scope["headers"]}
        scheme, _, token = headers.get("authorization", "").partition(" ")
        if scheme.lower() == "bearer":
            return tokens.owner(token.strip())
        for offered in self.scope.get("subprotocols") or ():
            if offered.startswith(BEARER):
                return tokens.owner(offered.removeprefix(BEARER))
        # A browser sends its cookie on behalf of any site, so the page must be one of ours.
        if "origin" in headers and urlsplit(headers["origin"]).netloc != headers.get("host"):
            return None
        request = HttpRequest()
        key = parse_cookie(headers.get("cookie", "")).get(settings.SESSION_COOKIE_NAME)
        request.session = import_module(settings.SESSION_ENGINE).SessionStore(key)
        user = get_user(request)
        return user if isinstance(user, Person) else None


class IncidentSocket(Pusher):
    def admit(self, person: Person) -> audiences.Audience:
        query = parse_qs(self.scope["query_string"].decode("latin-1"))
        self.after = sequence_number(query.get("after", ["0"])[0])
        self.incident = audiences.admit(person, self.scope["url_route"]["kwargs"]["id"])
        return audiences.audience_of(person)

    async def push(self, frame: str) -> None:
        # Guests are few, and the event that revokes a pass must not be the last thing that one reads.
        if self.person.role == "guest" and await feed.read(self._access) is None:
            await self.close(ACCESS_CHANGED)
        else:
            await super().push(frame)

    async def stream(self, access: audiences.Audience) -> None:
        watcher = feed.Watcher(access, self.after, self.push)
        async with feed.Feed.watch(self.incident.pk, self.incident.seq, watcher) as live:
            if self.after >= live.head:
                await live.heartbeat(watcher)
            beat = 1
            while await self.still_admitted(beat, access):
                await live.heartbeat(watcher)
                beat += 1


class OverviewSocket(Pusher):
    """Each frame has the server's time, and whichever parts of the overview have changed."""

    _open: ClassVar[dict["OverviewSocket", overview.Reader]] = {}
    _follower: ClassVar[asyncio.Task[None] | None] = None
    _sent: dict[str, Any]

    def admit(self, person: Person) -> overview.Reader:
        return overview.Reader.of(person)

    async def stream(self, access: overview.Reader) -> None:
        cls = OverviewSocket
        self._sent = {}
        await self._show(await feed.read(lambda: overview.Region().refresh().view(access)))
        cls._open[self] = access
        cls._follower = cls._follower or asyncio.create_task(cls._follow())
        try:
            beat = 1
            await feed.read(overview.mark_watching, self.person)
            while await self.still_admitted(beat, access):
                await self._frame({})
                await feed.read(overview.mark_watching, self.person)
                beat += 1
        finally:
            del cls._open[self]
            if not cls._open and cls._follower:
                cls._follower.cancel()
                cls._follower = None

    @classmethod
    async def _follow(cls) -> None:
        region = overview.Region()

        def views(readers: set[overview.Reader]) -> dict[overview.Reader, dict[str, Any]]:
            region.refresh()
            return {reader: region.view(reader) for reader in readers}

        async def look() -> None:
            sockets = dict(cls._open)
            current = await feed.read(views, set(sockets.values()))
            for socket, reader in sockets.items():
                await socket._show(current[reader])
            await asyncio.sleep(OVERVIEW_PAUSE_S)

        await feed.follow(nudges.OVERVIEW_GROUP, look)

    async def _show(self, view: dict[str, Any]) -> None:
        changed = {part: value for part, value in view.items() if self._sent.get(part) != value}
        self._sent = view
        if changed:
            await self._frame(changed)

    async def _frame(self, parts: dict[str, Any]) -> None:
        await self.push(json.dumps({"now": time.time(), **parts}))


class NoSuchSocket(AsyncWebsocketConsumer):
    channel_layer_alias = "none"

    async def connect(self) -> None:
        await self.close()


routes: list[Any] = [
    path("ws/v1/incidents/<int:id>/", IncidentSocket.as_asgi()),  # type: ignore[arg-type]
    path("ws/v1/overview/", OverviewSocket.as_asgi()),  # type: ignore[arg-type]
    re_path("", NoSuchSocket.as_asgi()),  # type: ignore[arg-type]
]
router = URLRouter(routes)
