"""The fault drill: breaks each part of a deployment in turn, while clients act through its TLS proxy."""

import argparse
import asyncio
import signal
import tempfile
import time
from collections import Counter
from collections.abc import AsyncIterator, Callable
from contextlib import AbstractAsyncContextManager, ExitStack, asynccontextmanager
from dataclasses import dataclass
from functools import partial
from itertools import count, cycle, islice
from pathlib import Path
from typing import Any

from redis import Redis

from benchmarks.clients import Banner, Board, Link
from benchmarks.ground import HOSPITALS
from tests.support.county import county
from tests.support.receivers import Webhook
from tests.support.region import Region
from tests.support.scene import fold
from tests.support.world import PATIENT_NAME

SERVICES = ["redis", "web1", "web2", "worker1", "beat", "proxy"]
READERS = ["dispatch", "engine1", "medic1", "mercy"]
TRIAGE = {"category": "red", "name": PATIENT_NAME}
PATIENCE_S = 120


@dataclass(frozen=True)
class Form:
    rounds: int
    outage_s: float
    boards: int
    medics: int
    pause_s: float


SHORT, FULL = Form(1, 1, 4, 1, 0.5), Form(2, 12, 40, 4, 0.5)


@dataclass(frozen=True)
class Deed:
    action: str
    tag: str
    hospital: str


@asynccontextmanager
async def killed(process: Any) -> AsyncIterator[None]:
    process.kill()
    yield
    await asyncio.to_thread(process.start)


@asynccontextmanager
async def frozen(process: Any) -> AsyncIterator[None]:
    process.signal(signal.SIGSTOP)
    yield
    process.signal(signal.SIGCONT)


@asynccontextmanager
async def flushed(redis_url: str) -> AsyncIterator[None]:
    async def flush() -> None:
        with Redis.from_url(redis_url) as redis:
            while redis.flushall():
                await asyncio.sleep(0.05)

    flushing = asyncio.create_task(flush())
    yield
    flushing.cancel()


async def until(holds: Callable[[], object], what: str) -> None:
    deadline = time.monotonic() + PATIENCE_S
    while not holds():
        assert time.monotonic() < deadline, f"Gave up waiting for {what}."
        await asyncio.sleep(0.05)


class Drill:
    def __init__(self, data: Path, exits: ExitStack, form: Form) -> None:
        self.form, self.region = form, Region(data, exits, SERVICES)
        self.webhooks = {code: exits.enter_context(Webhook()) for code in HOSPITALS}
        api = self.region.api(county(contacts={code: [one.contact] for code, one in self.webhooks.items()}))
        scene = api.open().led(ems=True)
        scene.estimate("medic1", hospitals=HOSPITALS)
        self.path = f"incidents/{scene.id}/"
        self.link = Link(self.region.url, self.region.trust, api.tokens)
        self.boards = [Board(user, self.path) for user in islice(cycle(READERS), form.boards)]
        self.banner = Banner()
        self.answered: list[tuple[Deed, int]] = []

    def faults(self, round: int) -> dict[str, Callable[[], AbstractAsyncContextManager[None]]]:
        region = self.region
        return {
            "Kill a Daphne": partial(killed, region[f"web{round % 2 + 1}"]),
            "Kill the worker": partial(killed, region["worker1"]),
            "Kill beat": partial(killed, region["beat"]),
            "Kill Redis": partial(killed, region["redis"]),
            "Flush Redis": partial(flushed, region.settings("web1")["REDIS_URL"]),
            "Freeze Redis": partial(frozen, region["redis"]),
            "Restart PostgreSQL": partial(killed, region.postgres),
        }

    async def run(self) -> AsyncIterator[dict[str, Any]]:
        """Gives a row of figures for each fault, and raises at the first promise that is broken."""
        async with self.link.http, asyncio.TaskGroup() as group:
            clients = [group.create_task(self.banner.follow(self.link))]
            clients += [group.create_task(board.follow(self.link)) for board in self.boards]
            clients += [group.create_task(self._work(medic)) for medic in range(self.form.medics)]
            await self._boards_move()
            for round in range(self.form.rounds):
                for name, fault in self.faults(round).items():
                    yield {"Fault": name} | await self._withstand(name, fault())
            for client in clients:
                client.cancel()

    async def _work(self, medic: int) -> None:
        for number in count():
            for action in ("patient.triage", "patient.transport"):
                deed = Deed(action, f"{medic}-{number}", HOSPITALS[number % 4])
                self.answered.append((deed, await self._send(deed)))
                await asyncio.sleep(self.form.pause_s)

    async def _send(self, deed: Deed) -> int:
        fields = TRIAGE if deed.action == "patient.triage" else {"hospital": deed.hospital}
        path, key = f"{self.path}actions/{deed.action}/", f"{deed.action}-{deed.tag}"
        seq: int = (await self.link.request("medic1", path, fields | {"tag": deed.tag}, key))["seq"]
        return seq

    async def _withstand(self, name: str, fault: AbstractAsyncContextManager[None]) -> dict[str, Any]:
        before, earlier = self._tally(), self.answered[-2:]
        async with fault:
            await asyncio.sleep(self.form.outage_s)
            if name != "Restart PostgreSQL":
                await self._boards_move()
            if name in ("Kill Redis", "Freeze Redis"):
                await until(lambda: self.banner.showing, "screens to say that notices are delayed")
                await self._boards_move()
        mended = time.monotonic()
        await self._boards_move()
        boards_s = time.monotonic() - mended
        await self._every_notice_arrives()
        notices_s = time.monotonic() - mended
        await until(lambda: not self.banner.showing, "the warning to go")
        for deed, seq in earlier:  # As if the fault had swallowed their answers.
            assert await self._send(deed) == seq, f"Doubled: {deed}"
        await self._nothing_lost_or_doubled()
        await self._boards_converge()
        during = {heading: now - before[heading] for heading, now in self._tally().items()}
        return during | {"Boards, s": round(boards_s, 1), "Notices, s": round(notices_s, 1)}

    def _tally(self) -> dict[str, int]:
        reconnections = sum(board.connections for board in self.boards)
        return {"Actions": len(self.answered), "Resent": self.link.resent, "Reconnected": reconnections}

    async def _boards_move(self) -> None:
        """An action that is sent from now on succeeds, and reaches every board."""
        wanted = len(self.answered) + self.form.medics + 1
        await until(lambda: len(self.answered) >= wanted, "an action to succeed")
        seq = self.answered[-1][1]
        await until(lambda: all(board.head >= seq for board in self.boards), "every board to update")

    async def _every_notice_arrives(self) -> None:
        owed = {(one.hospital, one.tag) for one, _ in self.answered if one.action == "patient.transport"}

        def arrived() -> list[tuple[str, str, str]]:
            bodies = [(code, body) for code, webhook in self.webhooks.items() for body in webhook.bodies]
            return [(code, one["tag"], body["id"]) for code, body in bodies for one in body["patients"]]

        await until(lambda: owed <= {notice[:2] for notice in arrived()}, "every notice")
        ids = Counter(notice[:2] for notice in set(arrived()))
        assert set(ids.values()) == {1}, "A notice was sent again under another id."

    async def _nothing_lost_or_doubled(self) -> None:
        answered, events, more = list(self.answered), list[Any](), True
        while more:
            page = await self.link.request("dispatch", f"{self.path}events/?after={len(events)}")
            events, more = events + page["events"], page["more"]
        assert [event["seq"] for event in events] == list(range(1, len(events) + 1)), "The log has a gap."
        logged = [
            (event["type"], change["data"]["tag"], event["seq"])
            for event in events
            for change in event["changes"]
            if change["kind"] == "patient"
        ]
        lost = {(deed.action, deed.tag, seq) for deed, seq in answered} - set(logged)
        assert not lost, f"Lost: {lost}"
        doubled = [what for what, times in Counter(entry[:2] for entry in logged).items() if times > 1]
        assert not doubled, f"Doubled: {doubled}"

    async def _boards_converge(self) -> None:
        truths = {user: await self.link.request(user, self.path) for user in READERS}
        await self._boards_move()
        for board in self.boards:
            truth, seqs = truths[board.user], [event["seq"] for event in board.events]
            assert seqs == sorted(set(seqs)), f"A board of {board.user} had an event twice, or out of order."
            events = [event for event in board.events if event["seq"] <= truth["seq"]]
            assert fold(board.snapshot["state"], events) == truth["state"], (
                f"A board of {board.user} differs."
            )


async def report(drill: Drill) -> None:
    headed = False
    async for row in drill.run():
        if not headed:
            print(f"| {' | '.join(row)} |")
        print(f"| {' | '.join(map(str, row.values()))} |", flush=True)
        headed = True


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--short", action="store_true", help="one round, with brief outages and few clients")
    with tempfile.TemporaryDirectory() as data, ExitStack() as exits:
        drill = Drill(Path(data), exits, SHORT if parser.parse_args().short else FULL)
        asyncio.run(report(drill))
        print(drill.region.run("verify").stdout)


if __name__ == "__main__":
    main()
