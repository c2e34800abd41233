import re

from playwright.sync_api import expect

from tests.support.chromium import PHONE, WALL
from tests.support.scene import Scene
from tests.support.screens import at
from tests.support.waiting import eventually


def test_a_hospitals_own_alert_grows_into_one_event_with_one_total(screen, live):
    wall = screen("mercy", size=WALL).live()
    dispatch = screen("dispatch").live()
    supervisor = screen("ems1", size=PHONE).live()

    wall.tap("Raise an MCI alert")
    wall.choose("Shooting")
    wall.top.get_by_role("group", name="Red, roughly").get_by_label("3", exact=True).check()
    wall.submit("Raise the MCI alert")
    wall.shows("Dispatch has not answered")
    wall.taps = 0
    wall.tap("Walk-in", "Red: Immediate")
    wall.shows("1 walked in")
    assert wall.taps == 2

    # Each is alarmed until one of its own answers.
    for one, answered in ((dispatch, "Dispatch"), (supervisor, "EMS supervisor")):
        alarm = one.get_by_role("alert").filter(has_text="MCI alert from Mercy")
        expect(alarm).to_contain_text("3 red")
        one.tap("Acknowledge", within=alarm)
        wall.shows(f"{answered} acknowledged")

    mall = live.open("shooting", "100 Mall Dr")
    dispatch.tap(re.compile("100 Mall Dr"))
    dispatch.shows("Shooting, 100 Mall Dr")
    dispatch.tap("More", "Link to another scene")
    dispatch.choose("Unknown place")
    dispatch.submit("Link the scenes", Name_of_the_whole_event="Mall shooting")
    dispatch.tap("Scenes", "Open another scene")
    dispatch.submit("Open the scene", Address="7 School St")
    school = Scene(live, mall.one("event")["scenes"][-1]["incident"])
    mall.arrive("medic1").establish("medic1", "ems")
    mall.estimate("medic1", red=5, yellow=8, green=12)
    panel = wall.region("Mall shooting")
    expect(panel).to_contain_text(re.compile("8 Red.*no count from 1 scene.*7 School St: unknown"))
    expect(wall.button("Walk-in")).to_have_count(1)

    for tag in ("0041", "0042"):
        mall.triage(tag, user="medic1")
    ems = screen("medic1", at(mall, "ems")).live()
    ems.shows("8 red, 8 yellow, 12 green, and 1 scene not counted")
    ems.tap(re.compile(r"\b0041\b"))
    ems.tap("Move to 7 School St")
    eventually(lambda: school.all("patient", tag="0041"), "the patient to move")
    expect(ems.button(re.compile(r"\b0041\b"))).to_have_count(0)

    # Nobody records this one's move.
    school.triage("0042")
    ems.shows("Tag 0042 is also in use at another scene")
    ems.tap("Check")
    ems.shows("1 may be counted twice")
    ems.tap("One person")
    ems.shows("3 patients: 3 red.")  # With the walk-in.
    ems.tap("Bring back")
    eventually(lambda: mall.all("patient", tag="0041"), "the patient to come back")
