"""One transport with 50 open incidents sharing the hospital, against the same with one."""

import gc
import time
from collections.abc import Callable
from functools import partial
from statistics import median
from typing import Any

from benchmarks.ground import Ground, open_database

SHARING, TRIES = 50, 41


def cost(work: Callable[[], object]) -> tuple[float, int, int]:
    """Its milliseconds, its queries and the events that it logs, with every job that it leaves due."""
    from django.db import connection

    from incidents.models import Event

    queries, events = 0, Event.objects.count()

    def count(execute: Any, *arguments: Any) -> Any:
        nonlocal queries
        queries += 1
        return execute(*arguments)

    with connection.execute_wrapper(count):
        began = time.perf_counter()
        work()
        run_due_jobs()
        took_ms = (time.perf_counter() - began) * 1000
    return took_ms, queries, Event.objects.count() - events


def run_due_jobs() -> None:
    from incidents import jobs

    while owed := jobs.due().first():
        jobs.run(owed.pk)


def transport(ground: Ground, tag: str) -> Callable[[], object]:
    """Triages a patient, and gives the work of sending them."""
    ground.act(ground.medic, "patient.triage", tag=tag, category="red")
    run_due_jobs()
    return partial(ground.act, ground.medic, "patient.transport", tag=tag, hospital="UNIV")


def show(name: str, costs: list[tuple[float, int, int]]) -> float:
    took_ms, queries, events = (median(column) for column in zip(*costs, strict=True))
    print(f"| {name} | {took_ms:.1f} | {queries:.0f} | {events:.0f} |")
    return float(took_ms)


def main() -> None:
    open_database()
    from incidents import reading

    print("| Work | ms | Queries | Events |")
    first = Ground("first")
    gc.freeze()
    alone = show("A transport, with 1 incident", [cost(transport(first, f"A{n}")) for n in range(TRIES)])
    grounds = [Ground(f"g{number}") for number in range(SHARING - 1)]
    gc.freeze()
    # A new incident again, so that both have the same number of patients.
    costs = [cost(transport(grounds[0], f"B{number}")) for number in range(TRIES)]
    shared = show(f"A transport, with {SHARING} incidents", costs)

    look = partial(reading.catch_up, [ground.id for ground in (first, *grounds)])
    look()
    run_due_jobs()
    show(
        f"The look at {SHARING} watched incidents, when nothing has changed",
        [cost(look) for _ in range(TRIES)],
    )
    behind = []
    for number in range(5):
        transport(first, f"C{number}")()
        run_due_jobs()
        behind.append(cost(look))
    show("The same, when all but one are behind", behind)
    print(f"A transport takes {shared / alone:.2f} times as long with {SHARING} incidents as with one.")


if __name__ == "__main__":
    main()
