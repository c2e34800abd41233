"""How quick the boards are with 150 units and 500 patients. Give a folder to keep screenshots of them."""

import json
import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

from playwright.sync_api import expect, sync_playwright

from tests.support import chromium
from tests.support.county import county
from tests.support.remote import RemoteApi
from tests.support.screens import Screen
from tests.support.servers import Server

UNITS, PATIENTS, TRIES = 150, 500, 10
TASKS = ["Extrication", "Triage", "Treatment", "Hazard control", "Staging", "Rehab"]
# From a tap to the second frame after it, by which time its result has been painted.
TAP_TO_PAINT = """async (tile) => {
    const began = performance.now();
    tile.click();
    await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
    return performance.now() - began;
}"""


def crowd(api: Any) -> Any:
    scene = api.open().led(ems=True)
    for number in range(10, 8 + UNITS):
        scene.act("engine1", "unit.add", callsign=f"E{number}", kind="engine", count=4)
        scene.act("engine1", "unit.assign", unit=f"AFD/E{number}", task=TASKS[number % len(TASKS)])
    scene.estimate("medic1")
    for number in range(PATIENTS):
        scene.triage(f"{number:04}", ["red", "yellow", "green", "green"][number % 4])
    return scene


def until_shown(screen: Any, text: str, cause: Any) -> float:
    began = time.perf_counter()
    cause()
    screen.wait_for_function("(text) => document.body.textContent.includes(text)", arg=text)
    return (time.perf_counter() - began) * 1000


def main() -> None:
    with tempfile.TemporaryDirectory() as data, Server(data) as server, sync_playwright() as playwright:
        api = RemoteApi(server, {})
        api.load(county())
        scene, browser = crowd(api), chromium.launch(playwright)
        fire = Screen(
            browser, api, "engine1", f"/incidents/{scene.id}/command", sound=True, bypass_csp=True
        ).live()
        ems = Screen(browser, api, "medic1", f"/incidents/{scene.id}/ems", sound=True, bypass_csp=True).live()
        expect(fire.locator(".tile")).to_have_count(UNITS)
        assign = partial(scene.act, "engine1", "unit.assign", unit="AFD/E10")
        times = {
            "Tapping a unit": [fire.tile("Engine 20").evaluate(TAP_TO_PAINT) for _ in range(TRIES)],
            "An assignment, from its POST to the command board": [
                until_shown(fire, f"Task {n}", partial(assign, task=f"Task {n}")) for n in range(TRIES)
            ],
            "A triage, from its POST to the EMS board": [
                until_shown(ems, f"late-{n}", partial(scene.triage, f"late-{n}")) for n in range(TRIES)
            ],
        }
        for folder in sys.argv[1:]:
            fire.tile("Engine 20").click()
            fire.screenshot(path=Path(folder, "command.png"))
            ems.screenshot(path=Path(folder, "ems.png"))
    print(
        json.dumps(
            {
                what: {"median_ms": round(median(ms)), "worst_ms": round(max(ms))}
                for what, ms in times.items()
            },
            indent=2,
        )
    )


if __name__ == "__main__":
    main()
