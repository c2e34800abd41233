"""How long a hospital's notice takes, alone and just after 200 pages, and how long the last page takes."""

import argparse
import time
from contextlib import ExitStack
from statistics import median
from typing import Any

from benchmarks import crowd
from tests.support.county import county
from tests.support.push_service import subscription
from tests.support.receivers import Webhook
from tests.support.waiting import eventually

CASES = ("no pages", "pages", "pages that hang")


def subscribe(api: Any, usernames: list[str], service: Any) -> None:
    for username in usernames:
        api.http.cookies.clear()  # Each is a browser of its own.
        sent = subscription(f"http://{service.address}/{username}")
        api.call(username, "POST", "paging/devices/", sent).raise_for_status()


def attempt(api: Any, hospital: Any, service: Any, people: int, case: str) -> tuple[float, float, float]:
    """Milliseconds for the dispatch's answer, for the notice, and from the dispatch until the last page."""
    hospital.times.clear()
    service.times.clear()
    service.release.clear()
    service.statuses[:] = ["hang"] * people if case == "pages that hang" else []
    fire, crash = api.open("structure_fire"), api.open(agency="AEMS", address="12 Oak St")
    dispatched = time.perf_counter()
    # The police have no phones in this county, so dispatching them pages nobody.
    fire.act("dispatch", "unit.dispatch", unit="APD/P1" if case == "no pages" else "AFD/E1")
    answered = time.perf_counter()
    if case != "no pages":
        eventually(lambda: service.times, "the first page")
    began = time.perf_counter()
    crash.estimate(hospitals=["MERCY"])
    notice_s = eventually(lambda: hospital.times, "the notice")[0] - began
    if case == "pages":
        eventually(lambda: len(service.times) >= people, "the last page")
    last_s = max(service.times, default=dispatched) - dispatched
    for scene in (fire, crash):
        scene.act("dispatch", "incident.close", override_reason="Measured")
    service.statuses.clear()
    service.release.set()
    time.sleep(3)  # The pages that were under way settle.
    return (answered - dispatched) * 1000, notice_s * 1000, last_s * 1000


def measure(database: str, people: int, tries: int) -> None:
    with ExitStack() as exits:
        hospital, service = exits.enter_context(Webhook()), exits.enter_context(Webhook())
        service.server.socket.listen(128)  # Python's backlog of 5 would drop connections, and time that.
        directory = county(contacts={"MERCY": [hospital.contact]})
        members = [f"member{number}" for number in range(people)]
        directory["people"] += [{"username": name, "role": "responder", "agency": "AFD"} for name in members]
        api = exits.enter_context(crowd.staged(database, directory=directory)).api
        subscribe(api, members, service)
        attempt(api, hospital, service, people, "pages")  # The worker loads its libraries.
        rounds = [[attempt(api, hospital, service, people, case) for case in CASES] for _ in range(tries)]
    for case, results in zip(CASES, zip(*rounds, strict=True), strict=True):
        action, notice, last = map(median, zip(*results, strict=True))
        last_page = f", last of {people} pages {last:.0f} ms" if case == "pages" else ""
        print(f"{database}, {case}: dispatch {action:.0f} ms, notice {notice:.0f} ms{last_page}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--people", type=int, default=200)
    parser.add_argument("--tries", type=int, default=9)
    parser.add_argument("--database", choices=("postgres", "sqlite"))
    given = parser.parse_args()
    for database in [given.database] if given.database else ["postgres", "sqlite"]:
        measure(database, given.people, given.tries)


if __name__ == "__main__":
    main()
