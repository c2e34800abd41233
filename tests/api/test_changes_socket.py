"""What a socket that crosses incidents sends, with no server around it."""

import asyncio
import json
from contextlib import nullcontext
from types import SimpleNamespace

from hub.sockets import across_incidents
from hub.sockets.changes import ROWS_IN_A_FRAME, ChangesSocket
from incidents import feed, nudges


def test_a_long_list_is_sent_in_parts_and_a_change_by_itself():
    rows = {("patient", str(number)): {"bed": ""} for number in range(ROWS_IN_A_FRAME + 1)}
    parts = [json.loads(one) for one in ChangesSocket.frames(None, rows)]
    assert [(len(one["changes"]), one["reset"], one["more"]) for one in parts] == [
        (ROWS_IN_A_FRAME, True, True),
        (1, False, False),
    ]
    assert ChangesSocket.frames(rows, dict(rows)) == []
    [change] = ChangesSocket.frames(rows, rows | {("patient", "7"): {"bed": "1"}})
    assert json.loads(change)["changes"] == [{"kind": "patient", "id": "7", "data": {"bed": "1"}}]


def test_s11_the_heartbeat_stops_while_the_picture_cannot_be_read(monkeypatch):
    world = SimpleNamespace(now=0, readable=True, sent=[])

    async def read(query, readers):
        if not world.readable:
            raise OSError("The database is down.")
        return {reader: {} for reader in readers}

    async def send(frame):
        world.sent.append(frame)

    async def frames_once(*, readable):
        """Lets a minute go by, and counts the frames that follow."""
        world.readable, world.now = readable, world.now + 60
        for _ in range(2):
            world.sent.clear()
            for _ in range(100):
                await asyncio.sleep(0)
        return len(world.sent)

    async def watch():
        socket = type("Wall", (ChangesSocket,), {"reader": "nurse", "wire": SimpleNamespace(send=send)})()
        streaming = asyncio.create_task(socket.stream())
        heard = [await frames_once(readable=readable) > 0 for readable in (True, False, True)]
        streaming.cancel()
        return heard

    monkeypatch.setattr(across_incidents, "time", SimpleNamespace(monotonic=lambda: world.now, time=float))
    monkeypatch.setattr(nudges, "listening", lambda group, nudged: nullcontext())
    monkeypatch.setattr(feed, "read", read)
    for module, wait in ((feed, "POLL_S"), (across_incidents, "PAUSE_S"), (across_incidents, "HEARTBEAT_S")):
        monkeypatch.setattr(module, wait, 0)
    assert asyncio.run(watch()) == [True, False, True]
