"""A server with a crowd of signed-in sockets on one incident, and the actions that keep it busy."""

import asyncio
import json
import resource
import secrets
import tempfile
import time
from collections.abc import AsyncIterator, Iterator
from contextlib import ExitStack, asynccontextmanager, contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import psutil
from websockets.asyncio.client import connect
from websockets.exceptions import ConnectionClosed

from benchmarks.ground import COLOURS, HOSPITALS, TASKS
from tests.support.county import county
from tests.support.region import Region
from tests.support.remote import RemoteApi
from tests.support.servers import Server

PER_SECOND = 10

Action = tuple[str, str, dict[str, Any]]


@dataclass
class Stage:
    api: Any
    daphne: psutil.Process
    processes: dict[str, psutil.Process]

    def tokens(self, count: int) -> list[str]:
        return [self.api.tokens[f"crew{number}"] for number in range(count)]

    def socket_url(self, path: str) -> str:
        return f"{self.api.server.url.replace('http', 'ws')}/ws/v1/{path}"


@contextmanager
def staged(
    database: str, crew: int = 0, directory: dict[str, Any] | None = None, **settings: str
) -> Iterator[Stage]:
    """One Daphne, a worker and beat: on PostgreSQL and Redis of their own, or as `muster serve` runs them."""
    most_files = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    directory = directory or county()
    directory["people"] += [
        {"username": f"crew{number}", "role": "responder", "agency": ("AEMS", "AFD")[number % 2]}
        for number in range(crew)
    ]
    with tempfile.TemporaryDirectory() as data, ExitStack() as exits:
        if database == "postgres":
            region = Region(Path(data), exits, ["redis", "web1", "worker1", "beat"], **settings)
            processes = {name: region[name].usage for name in ("redis", "worker1")}
            yield Stage(
                region.api(directory), region["web1"].usage, processes | {"postgres": region.postgres.usage}
            )
        else:
            server = Server(data, **settings).start()
            exits.callback(server.kill)
            api = RemoteApi(server, {})
            api.load(directory)
            yield Stage(api, server.child("daphne"), {})


def working_incident(api: Any) -> Any:
    """Both commands are filled, and ten units are on scene."""
    scene = api.open().led(ems=True)
    for number in range(10, 18):
        scene.act("engine1", "unit.add", callsign=f"E{number}", kind="engine", count=4)
    scene.estimate("medic1")
    return scene


def nth_action(number: int) -> Action:
    """A triage, an assignment, that patient's transport and a note, in turn."""
    turn, tag = number // 4, f"T{number // 4}"
    actions: list[Action] = [
        ("medic1", "patient.triage", {"tag": tag, "category": COLOURS[turn % 4]}),
        ("engine1", "unit.assign", {"unit": f"AFD/E{10 + turn % 8}", "task": TASKS[turn % 5]}),
        ("medic1", "patient.transport", {"tag": tag, "hospital": HOSPITALS[turn % 4]}),
        ("engine1", "log.note", {"text": f"Progress report {turn}."}),
    ]
    return actions[number % 4]


async def post(url: str, body: bytes, token: str = "") -> bytes:
    """The least of HTTP, so that the client's own time stays out of the figures."""
    address, _, path = url.removeprefix("http://").partition("/")
    host, port = address.split(":")
    reader, writer = await asyncio.open_connection(host, port)
    writer.write(
        f"POST /{path} HTTP/1.0\r\nHost: {address}\r\nAuthorization: Bearer {token}\r\n"
        f"Idempotency-Key: {secrets.token_hex(8)}\r\nContent-Length: {len(body)}\r\n\r\n".encode()
        + body
    )
    head, _, answer = (await reader.read()).partition(b"\r\n\r\n")
    writer.close()
    if b" 200 " not in head[:14]:
        raise RuntimeError(head + answer)
    return answer


async def act(scene: Any, action: Action) -> int:
    user, name, fields = action
    url = f"{scene.api.server.url}/api/v1/incidents/{scene.id}/actions/{name}/"
    seq: int = json.loads(await post(url, json.dumps(fields).encode(), scene.api.tokens[user]))["seq"]
    return seq


async def ticks(count: int) -> AsyncIterator[int]:
    """Keeps its pace however slow the server is."""
    began = time.perf_counter()
    for number in range(count):
        await asyncio.sleep(began + number / PER_SECOND - time.perf_counter())
        yield number


@cache
def seqs_in(frame: str) -> list[int]:
    return [event["seq"] for event in json.loads(frame)["events"]]


class Listener:
    """Notes when each frame comes. Frames are parsed afterwards, and equal ones are kept once."""

    _frames: dict[str, str] = {}

    def __init__(self, url: str, token: str) -> None:
        self.heard: list[tuple[float, str]] = []
        self.opened = asyncio.Event()
        self.task = asyncio.create_task(self._listen(url, token))

    async def _listen(self, url: str, token: str) -> None:
        headers = {"Authorization": f"Bearer {token}"}
        try:
            async with connect(
                url, additional_headers=headers, proxy=None, compression=None, ping_interval=None,
                open_timeout=90, close_timeout=0,
            ) as socket:  # fmt: skip
                self.opened.set()
                async for frame in socket:
                    self.heard.append((time.perf_counter(), self._frames.setdefault(str(frame), str(frame))))
        except ConnectionClosed:
            pass
        finally:
            self.opened.set()

    def events(self) -> list[tuple[int, float]]:
        return [(seq, at) for at, frame in self.heard for seq in seqs_in(frame)]

    def has(self, seq: int) -> bool:
        latest = next((seqs for _, frame in reversed(self.heard) if (seqs := seqs_in(frame))), [0])
        return latest[-1] >= seq


@asynccontextmanager
async def listening(url: str, tokens: list[str], *, at_once: int = 50) -> AsyncIterator[list[Listener]]:
    listeners: list[Listener] = []
    try:
        for start in range(0, len(tokens), at_once):
            for earlier in listeners:
                await earlier.opened.wait()
            listeners += [Listener(url, token) for token in tokens[start : start + at_once]]
        yield listeners
    finally:
        for listener in listeners:
            listener.task.cancel()
        await asyncio.gather(*(listener.task for listener in listeners), return_exceptions=True)


async def until_all_have(listeners: list[Listener], seq: int, patience_s: float) -> None:
    deadline = time.monotonic() + patience_s
    while time.monotonic() < deadline and not all(listener.has(seq) for listener in listeners):
        await asyncio.sleep(0.2)


def cpu_s(process: psutil.Process) -> float:
    """With its children's, since each PostgreSQL connection is a process."""
    return sum(sum(one.cpu_times()[:4]) for one in (process, *process.children()))
