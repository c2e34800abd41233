"""What dispatch, the org chart and a crew's phone show of alarms, places and roles."""

import re

from playwright.sync_api import expect

from tests.support.chromium import PHONE
from tests.support.scene import ago
from tests.support.screens import at


def test_dispatch_strikes_an_alarm_and_both_screens_call_its_unit_dispatched_and_then_en_route(screen, live):
    card = {"agency": "AFD", "type": "hazmat", "district": "Docks"}
    live.load(
        {"run_cards": [card | {"alarm": 1, "units": ["AFD/E1"]}, card | {"alarm": 2, "units": ["AFD/E2"]}]}
    )
    scene = live.open("hazmat", "4 Dock St", district="Docks")
    scene.act("dispatch", "incident.alarm", level=1)
    dispatch = screen("dispatch").live()
    detail = dispatch.region("Hazmat, 4 Dock St")
    number = f"#{scene.one('incident')['number']}"
    expect(detail).to_contain_text(number)
    expect(dispatch.region("Incidents")).to_contain_text(number)
    dispatch.tap("2nd alarm", "Strike the alarm")
    expect(dispatch.button("3rd alarm")).to_be_visible()

    phone = screen("engine2", at(scene, "crew"), PHONE).live()
    shown = [detail.locator('[data-name="Engine 2"]'), phone.region("My assignment")]
    for place in shown:
        expect(place).to_contain_text("Dispatched")
    phone.tap("Responding")
    for place in shown:
        expect(place).to_contain_text("En route")


def test_the_org_chart_gives_a_position_to_a_unit_and_its_crew_sees_that_and_its_place(screen, live):
    scene = live.open("structure_fire", at=ago(minutes=50)).led()
    scene.act("engine2", "unit.arrive", unit="AFD/E2", crew=["engine2"], count=4, at=ago(minutes=45))
    scene.act("engine1", "position.create", title="Division 2", kind="division")
    scene.act("engine1", "unit.assign", unit="AFD/E2", task="Search", place="Floor 2", at=ago(minutes=40))
    chart = screen("engine1", at(scene, "chart")).live()
    box = chart.locator('.box > [data-name="Division 2"]')
    box.click()
    chart.tap("Give it to a unit")
    expect(chart.button("Engine 1", chart.top)).to_have_count(0)  # It has command.
    chart.tap("Engine 2", within=chart.top)
    expect(box).to_contain_text("Engine 2")
    assert scene.one("position", title="Division 2")["unit"] == "AFD/E2"

    phone = screen("engine2", at(scene, "crew"), PHONE)
    assignment = phone.region("My assignment")
    expect(assignment).to_contain_text(
        re.compile("Search.*Floor 2.*Engine 2 has Division 2.*On air: time is up")
    )
    box.click()
    chart.tap("Relieve Engine 2")
    expect(box).to_contain_text("Vacant")
    expect(assignment).not_to_contain_text("Division 2")
