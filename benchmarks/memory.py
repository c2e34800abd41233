"""Daphne's memory for each idle socket, and over a soak with a client that never reads."""

import argparse
import asyncio
from contextlib import ExitStack
from typing import Any

import psutil
import uvloop

from benchmarks import baselines, crowd

IDLE_SOCKETS, SOAK_SOCKETS = 1000, 200


def resident_mb(process: psutil.Process) -> float:
    return process.memory_info().rss / 2**20


async def kb_per_idle_socket(server: psutil.Process, url: str, tokens: list[str]) -> int:
    async with crowd.listening(url, tokens[:10]):  # So that what only the first needs is left out.
        await asyncio.sleep(3)
        before = resident_mb(server)
        async with crowd.listening(url, tokens) as listeners:
            await asyncio.sleep(15)
            assert not any(listener.task.done() for listener in listeners)
            return round((resident_mb(server) - before) * 1024 / len(tokens))


async def soak(stage: crowd.Stage, scene: Any, minutes: int) -> None:
    """Each minute adds one more client that never reads."""
    path = f"incidents/{scene.id}/?after={scene.get('')['seq']}"
    per_minute = 60 * crowd.PER_SECOND
    with ExitStack() as deaf:
        async with crowd.listening(stage.socket_url(path), stage.tokens(SOAK_SOCKETS)) as listeners:
            seq = scene.get("")["seq"]
            async for number in crowd.ticks(minutes * per_minute + 1):
                if number % per_minute == 0:
                    print(f"Minute {number // per_minute}: {resident_mb(stage.daphne):.1f} MB", flush=True)
                    deaf.enter_context(stage.api.deaf_socket("medic1", f"incidents/{scene.id}/?after={seq}"))
                seq = await crowd.act(scene, crowd.nth_action(number))
            await crowd.until_all_have(listeners, seq, 30)
            print(f"{sum(listener.has(seq) for listener in listeners)} readers have all {seq} events.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=int, default=10)
    minutes = parser.parse_args().minutes
    with crowd.staged("postgres", IDLE_SOCKETS) as stage:
        scene = crowd.working_incident(stage.api)
        url = stage.socket_url(f"incidents/{scene.id}/")
        idle = uvloop.run(kb_per_idle_socket(stage.daphne, url, stage.tokens(IDLE_SOCKETS)))
        print(f"Muster: {idle} KB for each idle socket", flush=True)
    for kind in baselines.KINDS:
        with baselines.running(kind) as server:
            idle = uvloop.run(kb_per_idle_socket(server.process, server.socket_url, [""] * IDLE_SOCKETS))
            print(f"{kind}: {idle} KB for each idle socket", flush=True)
    with crowd.staged("postgres", SOAK_SOCKETS) as stage:
        uvloop.run(soak(stage, crowd.working_incident(stage.api), minutes))


if __name__ == "__main__":
    main()
