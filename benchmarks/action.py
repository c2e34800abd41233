"""One action on an incident of 1,000 patients, 300 units and 20,000 events, against a new incident."""

import gc
import time
from statistics import median
from typing import Any

from benchmarks.ground import Ground, Size, open_database

NEW, LARGE = Size(units=3, patients=4, events=0), Size(units=300, patients=1000, events=20_000)
TRIES = 101


def actions(ground: Ground) -> dict[str, tuple[str, dict[str, Any]]]:
    engine = f"{ground.fire}/E2"
    return {
        "log.note": (ground.chief, {"text": "Water on the fire."}),
        "patient.triage": (ground.medic, {"tag": "new", "category": "red"}),
        "patient.transport": (ground.medic, {"tag": "0000", "hospital": "UNIV"}),
        "patient.receive": ("mercy", {"tag": "0001"}),
        "casualties.estimate": (ground.medic, {"red": 3, "yellow": 3, "green": 5}),
        "unit.arrive": ("dispatch", {"unit": "BVFD/E1", "crew": ["birchchief"]}),
        "unit.assign": (ground.chief, {"unit": engine, "task": "Roof"}),
        "unit.release": (ground.chief, {"unit": engine}),
        "par.start": (ground.chief, {}),
        "mayday.declare": (ground.medic, {}),
    }


def attempt(ground: Ground, action: str) -> tuple[float, int]:
    """Its time and its queries. It is rolled back, so that each try meets the same incident."""
    from django.db import connection, transaction

    queries = 0

    def count(execute: Any, *arguments: Any) -> Any:
        nonlocal queries
        queries += 1
        return execute(*arguments)

    username, fields = actions(ground)[action]
    with transaction.atomic():
        with connection.execute_wrapper(count):
            began = time.perf_counter()
            ground.act(username, action, **fields)
            took_s = time.perf_counter() - began
        transaction.set_rollback(True)
    return took_s, queries


def main() -> None:
    open_database()
    grounds = Ground("new").grow(NEW), Ground("large").grow(LARGE)
    gc.freeze()
    print("| Action | New, ms | Large, ms | Ratio | Queries |")
    for action in actions(grounds[0]):
        tries = [[attempt(ground, action) for ground in grounds] for _ in range(TRIES)]
        new, large = (median(pair[which][0] for pair in tries) * 1000 for which in (0, 1))
        queries = " and ".join(str(count) for _, count in tries[-1])
        print(f"| `{action}` | {new:.1f} | {large:.1f} | {large / new:.2f} | {queries} |")


if __name__ == "__main__":
    main()
