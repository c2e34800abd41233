import re

import pytest
from playwright.sync_api import expect

from tests.support import fireground
from tests.support.chromium import PHONE, TABLET
from tests.support.fireground import ALARMS, CHIEF
from tests.support.scene import ago
from tests.support.screens import at
from tests.support.waiting import eventually

SMALL_TABLET = {"width": 1024, "height": 768}

REGIONS = """() => Object.fromEntries([...document.querySelectorAll(
    ".topbar, .topbar button, .bottombar, .board-side, .board-panel, .place")].map((region) => [
        region.ariaLabel ?? region.dataset.meaning?.replace("Open the ", "")
            ?? region.className.split(" ").at(-1),
        Object.values(region.getBoundingClientRect().toJSON()).map(Math.round),
    ]))"""

# The tiles that a finger could not reach as the board stands, or whose call sign is cut short.
OUT_OF_SIGHT = """() => [...document.querySelectorAll(".tile")].filter((tile) => {
    const { left, right, top, bottom, width, height } = tile.getBoundingClientRect();
    const edges = [[left + 9, top + 2], [right - 9, bottom - 2]];
    const name = [...tile.querySelectorAll(".tile-label, .tile-short")].find((one) => one.offsetWidth);
    return Math.min(width, height) < 47.5 || name.scrollWidth > name.clientWidth
        || edges.some(([x, y]) => !tile.contains(document.elementFromPoint(x, y)));
}).map((tile) => tile.dataset.name)"""
SCROLLS = (
    "document.documentElement.scrollHeight > innerHeight || document.documentElement.scrollWidth > innerWidth"
)


@pytest.fixture(scope="module", autouse=True)
def three_alarms(shared_server):
    shared_server.load(fireground.directory())


def all_in_sight(tablet, count):
    expect(tablet.locator(".tile")).to_have_count(count)
    assert tablet.evaluate(OUT_OF_SIGHT) == []
    assert not tablet.evaluate(SCROLLS)


def test_twenty_units_fit_and_no_region_moves_whatever_happens(screen, live):
    scene = fireground.working_fire(live)
    tablets = [screen(CHIEF, at(scene, "command"), size).live() for size in (TABLET, SMALL_TABLET)]
    for tablet in tablets:
        all_in_sight(tablet, 20)
    first = [tablet.evaluate(REGIONS) for tablet in tablets]

    def nothing_moved(news, *, side_column=True):
        for tablet, regions in zip(tablets, first, strict=True):
            tablet.shows(news)
            all_in_sight(tablet, 20)
            now = tablet.evaluate(REGIONS)
            gone = set() if side_column else {"Due now", "Benchmarks", "Latest entries"}
            assert now == {name: box for name, box in regions.items() if name not in gone}

    scene.act("dispatch", "par.start")
    nothing_moved("PAR still owed")
    scene.act("dispatch", "par.answer", unit="AFD/E2", count=3)
    nothing_moved("Engine 2 counted 3 of 4")
    fireground.arrive(scene, "AFD/B3", "AEMS/M2", "BVFD/L3")
    for key in ("AFD/B3", "AEMS/M2", "BVFD/L3", "BVFD/E9", "AFD/E5", "AFD/T1"):
        scene.act("dispatch", "unit.assign", unit=key, task="Staging", place="", by=CHIEF)
    for key in ("AFD/L1", "AFD/L2", "AFD/R1"):
        scene.act("dispatch", "unit.assign", unit=key, place="Floor 2", duty="interior", by=CHIEF)
    scene.triage("1")
    nothing_moved("19 on air")
    scene.act(CHIEF, "evacuation.order")
    nothing_moved("Evacuation ordered")
    scene.act("engine1", "mayday.declare", unit="AFD/E1", location="Back bedroom")
    nothing_moved("Back bedroom", side_column=False)
    for tablet in tablets:
        expect(tablet.locator("dialog[open]")).to_have_count(0)
        for step in ("Acknowledge", "Deploy RIT Engine 4", "Answers"):
            expect(tablet.button(step)).to_be_in_viewport(ratio=1)
        expect(tablet.get_by_text("Engine 2 counted 3 of 4")).to_be_in_viewport()
        mayday = tablet.region("Mayday")
        expect(mayday).to_contain_text(re.compile(r"On air1\d:\d\d.*Nearest.*Engine 2 \(Floor 2\)"))


def test_twenty_units_fit_before_any_is_placed_and_sixty_stay_usable(screen, live):
    scene = fireground.house_fire(live, alarms=2)
    tablet = screen(CHIEF, at(scene, "command"), SMALL_TABLET).live()
    all_in_sight(tablet, 20)
    fireground.arrive(scene, *ALARMS[2][:7])
    expect(tablet.region("Unassigned").locator(".tile")).to_have_count(7)
    all_in_sight(tablet, 20)
    regions = tablet.evaluate(REGIONS)

    scene.act(CHIEF, "incident.alarm", level=3)
    expect(tablet.locator(".tile")).to_have_count(60)
    assert tablet.evaluate(REGIONS) == regions
    tablet.assign("Engine 49", "Floor 1", "Search")
    expect(tablet.tile("Engine 49", "Floor 1")).to_be_in_viewport(ratio=1)
    tablet.tap("PAR", "Open the PAR")
    tablet.tap("Engine 49 has all 4", within=tablet.top)
    eventually(lambda: scene.all("par", answered=["BVFD/E49"]))


def test_a_tap_on_a_tile_never_accounts_for_a_crew_that_is_short_or_in_trouble(screen, live):
    scene = fireground.house_fire(live, minutes=12)
    fireground.arrive(scene, "AFD/E1", "AFD/E2", at=ago(minutes=11))
    scene.act(CHIEF, "mayday.declare", unit="AFD/E1", heard=True)
    chief = screen(CHIEF, at(scene, "command")).live()
    chief.pick("Engine 1")
    expect(chief.region("Orders for Engine 1")).to_be_visible()
    chief.pick("Engine 2")
    expect(chief.region("Orders for Engine 2")).to_be_visible()
    chief.tap("Done", "Short count or new order", "Engine 2", "PAR count")
    chief.submit("Record the count", People_counted=3)
    expect(chief.tile("Engine 2")).to_contain_text("3/4")
    chief.pick("Engine 2")
    expect(chief.region("Orders for Engine 2")).to_be_visible()
    eventually(lambda: scene.all("par", answered=[], miscounts={"AFD/E2": 3}))

    scene.act("dispatch", "mayday.declare", unit="AFD/E2")
    chief.shows("2 maydays: Engine 2, Engine 1")
    expect(chief.button("Acknowledge")).to_be_in_viewport(ratio=1)


def test_a_phone_runs_the_fire_with_a_layout_of_its_own(screen, live):
    scene = fireground.house_fire(live)
    phone = screen(CHIEF, at(scene, "command"), PHONE).live()
    expect(phone.locator(".place")).to_have_count(0)
    pane = phone.get_by_role("tabpanel").bounding_box()
    phone.assign("Engine 1", "Floor 1", "Search")
    phone.assign("Engine 2", "RIT")
    expect(phone.tile("Engine 1", "Floor 1")).to_contain_text("air")
    phone.get_by_role("tab", name="Benchmarks").click()
    phone.tap("360 done")
    phone.tap_mayday()
    phone.tap("Mayday: Engine 1", "Deploy RIT Engine 2")
    eventually(lambda: scene.unit("AFD/E2")["place"] == "Floor 1" and scene.all("benchmark"))
    assert not phone.evaluate(SCROLLS)
    assert phone.get_by_role("tabpanel").bounding_box()["y"] == pane["y"]
