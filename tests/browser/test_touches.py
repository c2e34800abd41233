"""S10: one touch does one thing."""

import re
import time
from collections import Counter

import pytest
from playwright.sync_api import expect

from tests.support.chromium import PHONE, WALL
from tests.support.screens import at
from tests.support.waiting import eventually

KEY_CODES = {" ": 32, "Enter": 13, "Tab": 9, "Escape": 27}


class Typist:
    """Each key carries its own time, so a slow machine cannot turn steady typing into a pause."""

    def __init__(self, screen):
        self.device, self.moment = screen.context.new_cdp_session(screen.page), time.time()

    def press(self, *keys):
        for key in keys:
            time.sleep(0.08)
            self.moment = min(time.time(), self.moment + 1)
            text = {"Enter": "\r"}.get(key, key if len(key) == 1 else "")
            code = KEY_CODES.get(key) or ord(key.upper())
            event = {"key": key, "windowsVirtualKeyCode": code, "timestamp": self.moment}
            self.device.send("Input.dispatchKeyEvent", event | {"type": "keyDown", "text": text})
            self.device.send("Input.dispatchKeyEvent", event | {"type": "keyUp"})


def without_timeouts(one):
    """The app gives up on a request after 8 s. On a slow machine, a test may hold one for longer."""
    one.add_init_script("AbortSignal.timeout = () => new AbortController().signal")


def actions_after(scene, seq):
    return Counter(event["type"] for event in scene.events(after=seq) if event["actor"])


@pytest.mark.parametrize("gap_s", [0.08, 0.25])
def test_s10_a_double_tap_on_any_primary_control_does_one_thing(screen, live, gap_s):
    scene = live.open("structure_fire").led("rescue1", "medic2", ems=True)
    scene.act("dispatch", "unit.dispatch", unit="AFD/E2")
    scene.estimate("medic1", hospitals=["KIDS"])
    for tag in "12":
        scene.triage(tag)
        scene.act("dispatch", "patient.transport", tag=tag, hospital="KIDS")
    before = scene.get("")["seq"]

    def double_tap(page, *names, within=None):
        for name in names:
            assert page.double_tap(page.button(name, within).first, gap_s) == 1, name

    crew = screen("engine2", at(scene, "crew"), PHONE).live()
    double_tap(crew, "Responding")
    expect(crew.button("On scene")).to_be_enabled()
    assert scene.unit("engine2")["status"] == "dispatched"
    scene.arrive("engine2")
    crew.go("Triage")
    crew.locator("#tag").fill("7")
    double_tap(crew, "Start triage", "No", "Yes", "Over 30")
    crew.shows("Tag 7 triaged red.")

    fire = screen("engine1", at(scene, "command")).live()
    double_tap(fire, "Rescue 1", "Assign to Staging", "Water on fire", "PAR", re.compile("Engine 1 has all"))
    double_tap(crew, "All 1 with me")
    fire.go("Plan")
    double_tap(fire, re.compile("Life safety"))
    expect(fire.button(re.compile("Life safety"))).to_have_attribute("aria-pressed", "true")

    ems = screen("medic1", at(scene, "ems")).live()
    double_tap(ems, "Send 7")
    ems.shows("best first")
    ems.choose("Medic 2")
    ems.choose(scene.one("hospital", id="KIDS")["name"])
    double_tap(ems, "Go")
    expect(ems.region("Waiting: 0")).to_be_visible()

    wall = screen("kids", size=WALL).live()
    double_tap(wall, "Arrived: 1", "Care transferred: 1", "Walk-in", "Green: Minor")
    dispatch = screen("dispatch").live()
    double_tap(dispatch, "Acknowledge", "Battalion 1 Available")

    fire.go("Command")
    double_tap(fire, "Evacuate", "EVACUATE")
    double_tap(crew, "We are getting out")
    expected = Counter([
        "unit.respond", "unit.arrive", "patient.triage", "unit.assign", "par.start", "par.answer",
        "par.answer", "worksheet.tick", "patient.load", "patient.arrive", *["patient.receive"] * 2,
        "dispatch.acknowledge", "unit.dispatch", "evacuation.order", "evacuation.acknowledge",
        "benchmark.mark",
    ])  # fmt: skip
    eventually(lambda: actions_after(scene, before) >= expected, "every action")
    assert actions_after(scene, before) == expected


def test_s10_a_second_tap_adds_nothing_while_the_server_is_slow_and_steppers_stay_fast(screen, live):
    scene, held = live.open().led(), []
    fire = screen("engine1", at(scene, "command"), before=without_timeouts).live()
    fire.route("**/actions/par.start/", lambda route: held.append(route))
    fire.tap("PAR", "Open the PAR", "Call another PAR", "Call PAR", "More", "Add a unit")
    assert fire.double_tap(fire.button("Crew size: more"), 0.08) == 2
    assert len({route.request.headers["idempotency-key"] for route in held}) == 1


@pytest.mark.parametrize(
    ("user", "alarm", "by"),
    [
        ("engine1", "mayday.declare", "engine2"),
        ("dispatch", "mayday.declare", "engine2"),
        ("engine2", "evacuation.order", "engine1"),
        ("engine2", "par.start", "engine1"),
    ],
)
def test_s10_typing_through_an_alarm_acknowledges_nothing_and_wipes_nothing(screen, live, user, alarm, by):
    scene = live.open().led("engine2")
    page = screen(user, "/" if user == "dispatch" else at(scene, "command")).live()
    page.tap(*([] if user == "dispatch" else ["More"]), "Add note")
    typist = Typist(page)
    typist.press(*"so far")
    before = scene.act(by, alarm)["seq"]
    arrived = page.locator(".takeover[open], .par-prompt").first
    eventually(lambda: typist.press(" ") or arrived.is_visible(), "the alarm")
    typist.press(*" a n ", "Enter", *"jk ")
    if alarm != "par.start":  # That one leaves the keyboard with the note.
        typist.press("Tab", " ", "Tab", "Enter", "Escape", "Escape")
    expect(arrived).to_be_visible()
    expect(page.get_by_label("Note", exact=True)).to_have_value(re.compile("^so far"))
    assert not actions_after(scene, before)


def test_s10_a_form_that_was_slow_to_load_does_not_land_on_the_one_that_was_opened_since(screen, live):
    scene, held = live.open().led(), []
    fire = screen("engine1", at(scene, "command"), before=without_timeouts).live()
    fire.route("**/command/?*", lambda route: held.append(route))
    fire.tap("More", "Terminate command")
    fire.shows("Waiting for the server")
    fire.tap("Close", "More", "Add note")
    fire.type(Note="Wind from the west")
    with fire.expect_request_finished(lambda request: "/command/" in request.url):
        held[0].continue_()
    fire.submit("Add")
    fire.shows("Wind from the west", fire.region("Latest entries"))
    expect(fire.locator("dialog[open]")).to_have_count(0)


def test_s10_escape_never_closes_an_unanswered_evacuation_and_no_later_dialog_covers_it(screen, live):
    scene, held = live.open().led("engine2"), []
    phone = screen("engine2", at(scene, "crew"), PHONE, before=without_timeouts).live()
    phone.route("**/command/?*", lambda route: held.append(route))
    phone.tap("More", "Establish EMS Command")
    scene.act("engine1", "evacuation.order")
    expect(phone.button("We are getting out")).to_be_enabled()
    for _ in range(3):
        phone.keyboard.press("Escape")
    expect(phone.button("We are getting out")).to_be_visible()
    held[0].continue_()
    expect(phone.locator('dialog[open][aria-label="Size up and establish EMS Command"]')).to_have_count(1)
    phone.tap("We are getting out")
    eventually(lambda: scene.one("evacuation")["outstanding"] == ["AFD/E1"], "the acknowledgment")
