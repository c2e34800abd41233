"""What both sockets do: admit a signed-in person, stream to them, and close once their access changes."""

import asyncio
import logging
from collections import defaultdict
from datetime import datetime
from typing import ClassVar
from urllib.parse import parse_qsl

from channels.generic.websocket import AsyncWebsocketConsumer
from django.db import OperationalError
from prometheus_client import Gauge

from agencies.errors import Refusal
from agencies.inputs import M, parse
from agencies.models import Person, Tablet
from hospitals.models import Display
from hub.server.wire import WIRE
from hub.sockets import admission
from incidents import audiences, feed
from incidents.models import Restoration
from paging.models import StationDisplay

logger = logging.getLogger(__name__)

HEARTBEAT_S = 5
RECHECK_S = 2
ACCESS_CHANGED, SERVER_FAULT = 4403, 4500

SOCKETS = Gauge("muster_sockets", "Open websockets in this process.", ["kind"])


class PlainWire:
    """For an ASGI server other than Muster's own Daphne, such as `runserver`. It cannot see a backlog."""

    def __init__(self, consumer: AsyncWebsocketConsumer) -> None:
        self._consumer = consumer

    async def send(self, frame: str) -> None:
        try:
            await self._consumer.send(text_data=frame)
        except Exception:  # One dying socket must not stop a broadcast to the rest.
            logger.debug("A frame was not sent.", exc_info=True)

    async def drained(self) -> None:
        pass


class Pusher(AsyncWebsocketConsumer):
    KIND: ClassVar[str]
    channel_layer_alias = "none"  # The process subscribes once for each incident, and never for a socket.
    _open: ClassVar[set["Pusher"]] = set()
    _access_checker: ClassVar[asyncio.Task[None]]
    _task: asyncio.Task[None] | None = None
    admission: admission.Admission
    wire: feed.Wire
    # A dispatcher and the incident that they follow, whose agencies may name another center at any time.
    dispatching: tuple[Person, int] | None = None

    def admit(self, person: Person) -> None:
        """Works out what the person may see. Raises a Refusal if that is nothing."""
        raise NotImplementedError

    def query(self, shape: type[M]) -> M:
        """The parameters in the socket's address that `shape` names."""
        given = dict(parse_qsl(self.scope["query_string"].decode("latin-1")))
        return parse(shape, {name: given.get(name) for name in shape.model_fields})

    async def stream(self) -> None:
        """Sends until it is cancelled."""
        raise NotImplementedError

    async def connect(self) -> None:
        if not await feed.read(self._admitted):
            await self.close()
            return
        offered = admission.SUBPROTOCOL in self.scope.get("subprotocols", ())
        await self.accept(admission.SUBPROTOCOL if offered else None)
        self.wire = dict(self.scope).get(WIRE) or PlainWire(self)  # type: ignore[assignment]
        self._task = asyncio.create_task(self._run())

    async def disconnect(self, code: int) -> None:
        if self._task:
            self._task.cancel()

    async def close_for_lost_access(self) -> None:
        await self.disconnect(ACCESS_CHANGED)
        await self.close(ACCESS_CHANGED)

    def _admitted(self) -> bool:
        try:
            if not (identified := admission.identify(self.scope)):
                return False
            person, self.admission = identified
            self.admit(person)
        except (Refusal, OperationalError):
            return False
        return True

    async def _run(self) -> None:
        if not Pusher._open:
            Pusher._access_checker = asyncio.create_task(Pusher.recheck_access())
        Pusher._open.add(self)
        try:
            with SOCKETS.labels(self.KIND).track_inprogress():
                await self.stream()
        except Exception:
            logger.exception("A socket failed. Its client will reconnect.")
            await self.close(SERVER_FAULT)
        finally:
            Pusher._open.remove(self)
            if not Pusher._open:
                Pusher._access_checker.cancel()

    @staticmethod
    async def recheck_access() -> None:
        """Checks every socket at once. After a restore it closes them all, since every log has changed."""
        restores: set[datetime | None] = set()
        while True:
            with feed.logging_faults():
                latest = await feed.read(Restoration.latest, live=True)
                sockets = {socket.admission: socket for socket in Pusher._open}
                lapsed = await feed.read(admission.no_longer_valid, sockets, live=True)
                lapsed |= await feed.read(_out_of_sight, list(sockets.values()), live=True)
                for socket in list(Pusher._open) if restores - {latest} else map(sockets.__getitem__, lapsed):
                    await socket.close_for_lost_access()
                restores = {latest}
                if devices := {one.person_id for one in sockets if one.is_device}:
                    await feed.read(Display.mark_on, devices)
                    await feed.read(Tablet.mark_on, devices)
                    await feed.read(StationDisplay.mark_on, devices)
            await asyncio.sleep(RECHECK_S)


def _out_of_sight(sockets: list[Pusher]) -> set[admission.Admission]:
    """It takes one query for each center and incident, however many screens follow it."""
    alike = defaultdict(list)
    for socket in sockets:
        if socket.dispatching:
            person, incident_id = socket.dispatching
            alike[audiences.scope_of(person), incident_id].append((person, socket.admission))
    return {
        admitted
        for (_, incident_id), readers in alike.items()
        if not audiences.sees(readers[0][0], incident_id)
        for _, admitted in readers
    }
