"""The command board's main path in the engines that iPads and Firefox use."""

import pytest

from tests.browser.test_board_layout import OUT_OF_SIGHT
from tests.support import fireground, other_browsers
from tests.support.fireground import CHIEF
from tests.support.scene import Scene
from tests.support.tablet import Tablet
from tests.support.waiting import eventually

LOG = """
    incident.open unit.arrive command.establish strategy.declare incident.alarm unit.arrive
    unit.arrive unit.assign unit.assign  unit.arrive unit.assign
    unit.role benchmark.mark incident.alarm par.start par.answer par.answer par.answer par.answer
    unit.arrive unit.assign unit.assign benchmark.mark  mayday.declare mayday.deploy"""


@pytest.fixture(scope="module")
def installed():
    """Installing here, and not before the run, lets the other tests go on meanwhile."""
    try:
        return other_browsers.install_what_is_missing()
    except other_browsers.Missing as missing:
        advice = str(missing)
    return pytest.fail(advice, pytrace=False)


@pytest.fixture(params=["WebKit", "Firefox"])
def tablet(installed, request, tmp_path):
    with other_browsers.launch(request.param, tmp_path) as launched:
        yield Tablet(launched, tmp_path)


@pytest.fixture(scope="module", autouse=True)
def three_alarms(installed, shared_server):
    shared_server.load(fireground.directory())


def fits(tablet, tiles, picture):
    """Every tile is in sight and whole, and only the side column's lists and a long radio line scroll."""
    eventually(lambda: len(tablet.driver.find_elements("css selector", ".tile")) == tiles, f"{tiles} tiles")
    tablet.picture(picture)
    eventually(lambda: not tablet.run(f"return ({OUT_OF_SIGHT})()"), "every tile to be in sight")
    assert tablet.scrolling(but='[aria-label="Due now"], [aria-label="Latest entries"], q') == []


def test_one_chief_runs_a_house_fire_and_keeps_working_with_no_signal(tablet, live, link):
    tablet.open(link.url, live.tokens[CHIEF])
    tablet.tap("New incident")
    tablet.type("1420 Oak St")
    tablet.tap("Structure fire", "Open incident")
    tablet.tap("Two-story house", "Smoke showing", "No known hazards", "Offensive attack")
    tablet.picture("size-up")
    tablet.tap("Take command")
    tablet.shows("Oak Street Command", ".topbar")
    scene = Scene(live, int(tablet.driver.current_url.split("/")[-2]))

    tablet.tap("1st alarm", "Strike the alarm", "Battalion 2", "On scene")
    tablet.assign("Engine 1", "Floor 2", "Fire attack")
    tablet.assign("Engine 3", "RIT")
    tablet.tap("Battalion 2", "Role", "Division 2", "Water on fire", "2nd alarm", "Strike the alarm", "PAR")
    tablet.shows("PAR still owed")
    fits(tablet, 20, "par")
    tablet.tap(*(f"{crew} has all .*" for crew in ("Battalion 1", "Battalion 2", "Engine 1", "Engine 3")))
    eventually(lambda: scene.all("par", status="complete"), "the PAR to be complete")

    link.cut()
    tablet.has(".signal.down")
    tablet.assign("Rescue 1", "Floor 1", "Search")
    tablet.tap("Primary clear")
    tablet.shows("4 unsent", ".unsent")
    tablet.reload()
    tablet.shows("Rescue 1 3 Search", '[aria-label="Floor 1"]')
    fits(tablet, 20, "no-signal")
    assert scene.unit("AFD/R1")["status"] == "dispatched"
    link.mend()
    eventually(lambda: scene.all("benchmark", id="primary_search"), "the entries to be sent")
    tablet.has(".signal.live")

    tablet.tap("MAYDAY.*", "Mayday: Engine 1", "Deploy RIT Engine 3")
    tablet.shows("Engine 3", '[aria-label="Floor 2"]')
    eventually(lambda: scene.unit("AFD/E3")["inside"], "the RIT to go in")
    fits(tablet, 20, "mayday")

    tapped = [event for event in scene.events() if event["actor"] == CHIEF]
    assert [event["type"] for event in tapped] == LOG.split()
    assert scene.command()["report"]["conditions"] == "Smoke showing"
    assert {
        unit["label"]: (unit["place"], unit["task"], unit["headcount"])
        for unit in scene.all("unit", inside=True)
    } == {
        "Engine 1": ("Floor 2", "Fire attack", 4),
        "Engine 3": ("Floor 2", "RIT deployed", 4),
        "Rescue 1": ("Floor 1", "Search", 3),
    }
    assert scene.one("position", title="Division 2")["unit"] == "AFD/B2"
    assert scene.one("mayday")["unit"] == "AFD/E1"

    # An error of the test's own shows that any other would have been kept.
    tablet.run("reportError(new Error('Thrown by the test'))")
    assert tablet.page_errors() == ["Error: Thrown by the test"]
