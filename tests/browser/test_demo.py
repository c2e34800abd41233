"""The demo's first page, and the chief's house fire beside other roles in tabs of the same browser."""

import json
import re

import pytest
from playwright.sync_api import expect

from hub.demo import COUNTY
from tests.browser.test_design import faults
from tests.support.scene import Scene

CLIPPED = (
    "[...document.querySelectorAll('.drill-cue *')].some((one) => one.scrollHeight > one.clientHeight + 1)"
)


@pytest.fixture
def live(serve):
    return serve(json.loads(COUNTY.read_text()), MUSTER_DEMO="1")


def start_as(screen, title):
    screen.get_by_role("navigation", name="Start here").get_by_role(
        "link", name=re.compile(f"^{title}")
    ).click()


def test_each_role_has_a_start_and_the_chiefs_drill_is_their_own(screen, live):
    chief = screen(None, reduced_motion="reduce")
    expect(chief.get_by_role("link")).to_have_count(5)
    assert faults(chief, "the first page") == []
    start_as(chief, "Chief")
    radio = chief.region("Radio")
    expect(radio).to_contain_text("Dispatch: Chief 1, house fire at 1420 Oak St.")
    fire, box = chief.scene(live), radio.bounding_box()
    assert faults(chief, "the house fire") == []
    assert not chief.evaluate(CLIPPED)

    others = {title: screen(None) for title in ("Medic", "Nurse", "Dispatcher")}
    for title, tab in others.items():
        start_as(tab, title)
    others["Medic"].shows("Alert a hospital")
    others["Nurse"].shows(re.compile(r"Stroke · \d min · Medic 7"))
    others["Dispatcher"].shows("Harbor Rd & 5th Ave")
    expect(others["Nurse"].locator("body")).not_to_contain_text("DRILL")
    [crash] = [
        Scene(live, one["id"])
        for one in live.get("ems1", "incidents/")["incidents"]
        if "Harbor" in one["address"]
    ]
    # A drill's alarms reach only those who have it on their screen, since real calls are open.
    for title in ("Medic", "Dispatcher"):
        others[title].goto(f"{live.server.url}/incidents/{crash.id}/ems")

    chief.tap("Play it for me")
    expect(radio).to_contain_text("Tap 1st alarm.")
    chief.tap("1st alarm", "Strike the alarm")
    expect(radio).to_contain_text("Tap 360 done.")
    assert radio.bounding_box() == box

    # Each incident gets a mayday. Once a tab shows its own, it would also have shown the other's.
    fire.act("chief", "mayday.declare", unit="AEMS/M1")
    crash.act("dispatch", "mayday.declare", unit="AFD/R1")
    for title in ("Medic", "Dispatcher"):
        others[title].shows("MAYDAY Rescue 1")
    chief.tap("Acknowledge")
    chief.tap("Resolve")
    chief.top.locator("[type=submit]").click()
    for tab in others.values():
        expect(tab.locator("body")).not_to_contain_text(re.compile("1420 Oak St|MAYDAY Medic 1"))
    expect(chief.locator("body")).not_to_contain_text("MAYDAY Rescue 1")

    chief.tap("Start again")
    chief.tap("Start again", within=chief.top)
    expect(radio).to_contain_text("Tap Take command.")
    assert (chief.scene(live).id > fire.id, fire.one("incident")["status"]) == (True, "closed")


def test_the_volunteer_is_paged_and_sees_who_else_is_coming(screen):
    phone = screen(None)
    start_as(phone, "Volunteer")
    phone.tap("Answer", "To the station")
    expect(phone.region("To the station")).to_contain_text(re.compile("Birch Driver.*Birch Volunteer"))
