"""Two servers that do no database work. Each sends the body of a POST to every socket."""

import asyncio
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import psutil
import uvloop
from channels.generic.websocket import AsyncWebsocketConsumer
from channels.layers import get_channel_layer
from django.conf import settings
from websockets.asyncio.server import ServerConnection, broadcast, serve

from tests.support.services import REDIS, Process, free_port

KINDS = ["bare", "channels"]


class Running(NamedTuple):
    socket_url: str
    post_url: str
    process: psutil.Process


@contextmanager
def running(kind: str) -> Iterator[Running]:
    port, other = free_port(), free_port()
    post_port = other if kind == "bare" else port
    with tempfile.TemporaryDirectory() as folder, ExitStack() as exits:
        log = Path(folder, "log")
        if kind == "channels":
            redis = [REDIS, "--bind", "127.0.0.1", "--port", other, "--save", ""]
            exits.enter_context(Process(redis, log, other, cwd=folder)).wait_ready()
        command = [sys.executable, "-m", "benchmarks.baselines", kind, port, other]
        server = exits.enter_context(Process(command, log, post_port)).wait_ready()
        yield Running(f"ws://127.0.0.1:{port}/", f"http://127.0.0.1:{post_port}/", server.usage)


async def bare(socket_port: int, post_port: int) -> None:
    """The floor: `websockets.broadcast` on uvloop."""

    async def posted(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        if head := await reader.readline():
            head = await reader.readuntil(b"\r\n\r\n")
            broadcast(server.connections, await reader.readexactly(int(head.split()[-1])), text=True)
            writer.write(b"HTTP/1.0 200 OK\r\n\r\n")
        writer.close()

    async with (
        serve(
            ServerConnection.wait_closed, "127.0.0.1", socket_port, compression=None, backlog=2048
        ) as server,
        await asyncio.start_server(posted, "127.0.0.1", post_port),
    ):
        await server.serve_forever()


class Member(AsyncWebsocketConsumer):
    """The tutorial's way: each socket joins the group."""

    groups = ["incident"]

    async def frame(self, message: dict[str, str]) -> None:
        await self.send(text_data=message["text"])


async def group_per_socket(scope: Any, receive: Any, send: Any) -> None:
    if scope["type"] == "websocket":
        await Member()(scope, receive, send)
        return
    body, more = b"", True
    while more:
        message = await receive()
        body, more = body + message["body"], message["more_body"]
    layer = get_channel_layer()
    assert layer is not None
    await layer.group_send("incident", {"type": "frame", "text": body.decode()})
    await send({"type": "http.response.start", "status": 200})
    await send({"type": "http.response.body"})


def channels(port: int, redis_port: int) -> None:
    from daphne.server import Server

    layer = "channels_redis.pubsub.RedisPubSubChannelLayer"
    settings.configure(
        CHANNEL_LAYERS={"default": {"BACKEND": layer, "CONFIG": {"hosts": [("127.0.0.1", redis_port)]}}}
    )
    # With pings on, it would drop the sockets that it is late for.
    Server(group_per_socket, [f"tcp:port={port}:interface=127.0.0.1"], verbosity=0, ping_interval=3600).run()


if __name__ == "__main__":
    ports = map(int, sys.argv[2:])
    if sys.argv[1] == "bare":
        uvloop.run(bare(*ports))
    else:
        channels(*ports)
