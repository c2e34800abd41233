"""A rough count to 20 hospitals' webhooks: how long 15 take when the other 5 hang, and when none does."""

import time
from contextlib import ExitStack
from statistics import median
from typing import Any

from benchmarks import crowd
from tests.support.county import county
from tests.support.receivers import Webhook
from tests.support.waiting import eventually

HOSPITALS, HANGING, TRIES = 20, 5, 15


def attempt(api: Any, webhooks: dict[str, Any], *, hang: bool) -> float:
    """Milliseconds from the POST until the last of the 15 has its notice. The 5 are told first."""
    receivers = list(webhooks.values())
    for receiver in receivers:
        receiver.times.clear()
        receiver.release.clear()
    for receiver in receivers[:HANGING] if hang else ():
        receiver.statuses.append("hang")
    scene = api.open()
    began = time.perf_counter()
    scene.estimate(hospitals=list(webhooks))
    eventually(lambda: all(receiver.times for receiver in receivers), "every webhook")
    took_s: float = max(receiver.times[0] for receiver in receivers[HANGING:]) - began
    for receiver in receivers:
        receiver.release.set()
    eventually(lambda: not scene.all("notice", status="pending"), "the retries")
    scene.act("dispatch", "incident.close", override_reason="Measured")
    return took_s * 1000


def main() -> None:
    for database in ("postgres", "sqlite"):
        with ExitStack() as exits:
            webhooks = {f"H{number:02}": exits.enter_context(Webhook()) for number in range(HOSPITALS)}
            directory = county()
            directory["hospitals"] += [
                {"code": code, "name": f"Hospital {code}", "contacts": [webhook.contact]}
                for code, webhook in webhooks.items()
            ]
            api = exits.enter_context(crowd.staged(database, directory=directory)).api
            tries = [[attempt(api, webhooks, hang=hang) for hang in (False, True)] for _ in range(TRIES)]
        none, some = map(median, zip(*tries, strict=True))
        print(f"{database}: none hang {none:.0f} ms, five hang {some:.0f} ms, ratio {some / none:.2f}")


if __name__ == "__main__":
    main()
