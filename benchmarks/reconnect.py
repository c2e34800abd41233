"""1,000 sockets come back at once, each 50 events behind, and a mayday is sent in the middle of it."""

import asyncio
import time
from typing import Any

import uvloop

from benchmarks import baselines, crowd

SOCKETS, MISSED = 1000, 50


async def storm(stage: crowd.Stage, scene: Any) -> dict[str, Any]:
    after = scene.get("")["seq"]
    for number in range(MISSED):
        await crowd.act(scene, crowd.nth_action(number))
    url, began = stage.socket_url(f"incidents/{scene.id}/?after={after}"), time.perf_counter()
    async with crowd.listening(url, stage.tokens(SOCKETS), at_once=SOCKETS) as listeners:
        while sum(bool(listener.heard) for listener in listeners) < SOCKETS / 10:
            await asyncio.sleep(0.01)
        sent = time.perf_counter()
        mayday = await crowd.act(scene, ("engine1", "mayday.declare", {}))
        answered = time.perf_counter()
        await crowd.until_all_have(listeners, mayday, 120)
    heard = [[(seq, at) for seq, at in listener.events() if seq <= mayday] for listener in listeners]
    whole = [events for events in heard if [seq for seq, _ in events] == list(range(after + 1, mayday + 1))]
    already_back = [events[-1][1] - sent for events in whole if events[0][1] < sent]
    return {
        "caught_up_with_the_mayday": len(whole),
        "all_back_s": round(max(events[-1][1] for events in whole) - began, 2),
        "mayday_answered_ms": round((answered - sent) * 1000),
        "already_back": len(already_back),
        "mayday_to_the_last_of_those_ms": round(max(already_back) * 1000),
    }


async def handshakes_s(url: str) -> float:
    began = time.perf_counter()
    async with crowd.listening(url, [""] * SOCKETS, at_once=SOCKETS) as listeners:
        for listener in listeners:
            await listener.opened.wait()
        return round(time.perf_counter() - began, 2)


def main() -> None:
    for database in ("postgres", "sqlite"):
        with crowd.staged(database, SOCKETS) as stage:
            print(f"{database}: {uvloop.run(storm(stage, crowd.working_incident(stage.api)))}", flush=True)
    with baselines.running("bare") as bare:
        print(f"bare, handshakes alone: {uvloop.run(handshakes_s(bare.socket_url))} s")


if __name__ == "__main__":
    main()
