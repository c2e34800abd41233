"""One chief with one tablet. Nobody else uses Muster, and nothing is typed but the address."""

import re
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from tests.support import fireground
from tests.support.fireground import ALARMS, CHIEF
from tests.support.screens import stated_taps
from tests.support.waiting import eventually


@pytest.fixture(scope="module", autouse=True)
def three_alarms(shared_server):
    shared_server.load(fireground.directory())


def test_a_house_fire_takes_the_taps_that_the_manual_states(screen, live):
    chief = screen(CHIEF).live()

    @contextmanager
    def counting(task, times=1):
        before = chief.taps
        yield
        assert chief.taps - before == stated_taps(task) * times

    def unit_has(key, **wanted):
        eventually(lambda: wanted.items() <= scene.unit(key).items(), f"{key} to have {wanted}")

    with counting("Open a call, arrive and establish command with a size-up"):
        chief.tap("New incident")
        expect(chief.get_by_label("Address")).to_be_focused()
        chief.keyboard.type("1420 Oak St")
        chief.choose("Structure fire")
        chief.tap("Open incident")
        expect(chief.top).to_contain_text("This also marks Battalion 1 on scene")
        chief.choose("Two-story house", "Smoke showing", "No known hazards", "Offensive attack")
        chief.submit("Take command")
    scene = chief.scene(live)
    assert scene.command()["report"] == {
        "description": "Two-story house",
        "conditions": "Smoke showing",
        "hazards": "No known hazards",
        "actions": "Offensive attack",
    }
    eventually(lambda: scene.all("clocks", strategy="offensive"))
    assert [event["warnings"] for event in scene.events() if event["warnings"]] == []

    with counting("Bring a whole alarm"):
        chief.tap("1st alarm", "Strike the alarm")
    eventually(lambda: sorted(scene.state()["unit"]) == sorted(ALARMS[1]))

    with counting("Mark a unit on scene at its usual staffing"):
        chief.pick("Battalion 2")
        chief.tap("On scene")
    unit_has("AFD/B2", status="on_scene", headcount=1)
    with counting("Mark a unit on scene at its usual staffing"):
        chief.tap("Add units", "Engine 9 on scene")
    chief.tap("Close")
    unit_has("BVFD/E9", status="on_scene", headcount=4)

    with counting("Give a unit a place and a task, arrival included", times=2):
        chief.assign("Engine 1", "Floor 2", "Fire attack")
        chief.assign("Engine 2", "Alpha", "Fire attack")
    unit_has("AFD/E1", status="on_scene", headcount=4, place="Floor 2", task="Fire attack", inside=True)
    unit_has("AFD/E2", place="Alpha", task="Fire attack", inside=False, air_since=None)
    expect(chief.tile("Engine 1", "Floor 2")).to_contain_text(re.compile(r"4Fire attack\d:\d\dair \d:\d\d"))
    chief.assign("Engine 3", "RIT")
    chief.assign("Engine 4", "On deck")

    chief.pick("Ladder 1")
    chief.tap("Order ahead", "Assign to Roof", "Ventilation")
    expect(chief.tile("Ladder 1", "En route")).to_contain_text("Order: Roof, Ventilation")
    unit_has("AFD/L1", status="dispatched", place="Roof", task="Ventilation", work_since=None)

    with counting("Give a unit a role"):
        chief.pick("Battalion 2")
        chief.tap("Role", "Division 2")
    expect(chief.region("Floor 2").locator("h3")).to_contain_text("Battalion 2")
    eventually(lambda: scene.all("position", title="Division 2", unit="AFD/B2"))

    with counting("Mark a benchmark"):
        chief.tap("Water on fire")
    expect(chief.button("Water on fire")).to_contain_text(re.compile(r"\d\d:\d\d"))
    eventually(lambda: scene.all("benchmark", id="water_on_fire"))

    with counting("Relieve a crew"):
        chief.pick("Engine 1")
        chief.tap("Relieve", within=chief.region("Orders for Engine 1"))
    unit_has("AFD/E4", place="Floor 2", task="Fire attack", inside=True)
    unit_has("AFD/E1", duty="rehab", air_since=None)

    with counting("Call a PAR"):
        chief.tap("PAR")
    crews = ["Battalion 1", "Battalion 2", "Engine 1", "Engine 2", "Engine 3", "Engine 4", "Engine 9"]
    expect(chief.locator(".tile-owed")).to_have_count(len(crews))
    with counting("Record a crew's PAR from the radio", times=len(crews)):
        for crew in crews:
            chief.pick(crew)
    eventually(lambda: scene.all("par", status="complete"))
    chief.tap(re.compile("^Undo: Engine 9 has PAR"), "Engine 9 has all 4")
    eventually(lambda: scene.events()[-2]["strikes"] and scene.all("par", status="complete"))

    with counting("Record a mayday from the radio, name its crew and deploy the RIT"):
        chief.tap_mayday()
        chief.tap("Mayday: Engine 4", "Deploy RIT Engine 3")
    unit_has("AFD/E3", place="Floor 2", inside=True)
    assert scene.one("mayday", unit="AFD/E4", command_has_it=True)["deployed"][0]["unit"] == "AFD/E3"
    expect(chief.tile("Engine 4", "Floor 2")).to_contain_text("MAYDAY")
    expect(chief.region("Mayday")).to_contain_text("Floor 2, Fire attack")

    chief.tap("Make Engine 9 the new RIT", "Strike the 2nd alarm", "Strike the alarm")
    unit_has("BVFD/E9", duty="rescue_crew")
    chief.shows("2nd alarm struck")
    eventually(lambda: sorted(scene.state()["unit"]) == sorted(ALARMS[1] + ALARMS[2]))
