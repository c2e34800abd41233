"""Real screens, with a whole state in the directory and no agency naming a dispatch center."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.test_design import faults
from tests.support import state
from tests.support.chromium import PHONE
from tests.support.office import administrator
from tests.support.screens import at
from tests.support.waiting import eventually

MOST_DATA = 400_000  # Bytes from the API and the sockets, before compression. The directory alone is 2.7 MB.


@pytest.fixture(scope="module", autouse=True)
def whole_state(shared_server):
    state.build_on(shared_server.server)


class Meter:
    def __init__(self):
        self.answered, self.frames = [], []

    def attach(self, screen):
        screen.on("requestfinished", lambda request: self.answered.append(request))
        screen.on("websocket", lambda socket: socket.on("framereceived", lambda one: self.frames.append(one)))

    def total(self):
        bodies = [one.response().body() for one in list(self.answered) if "/api/" in one.url]
        return sum(map(len, bodies + self.frames))


def test_no_role_loads_the_directory(screen, live):
    office, scene = administrator(live), live.open().led()
    loaded = {}
    for user, path in (
        ("engine1", at(scene, "command")),
        ("dispatch", "/"),
        ("medic1", "/"),
        ("mercy", "/"),
        (office.username, office.page("people")),
    ):
        meter = Meter()
        opened = screen(user, path, before=meter.attach).live()
        opened.wait_for_load_state("networkidle")
        loaded[user] = meter.total()
        opened.context.close()
    print(f"Bytes of data on a first load: {loaded}")
    assert max(loaded.values()) < MOST_DATA


def test_dispatch_and_command_load_little_and_find_far_away_units(screen, live):
    meters = Meter(), Meter()
    center = screen("dispatch", before=meters[0].attach, reduced_motion="reduce").live()
    center.shows(re.compile(r"10,0\d\d more units are not listed here"))
    center.tap("New incident")
    center.type(Address="5 Far Rd", Search_all_agencies="township 305")
    center.choose("Structure fire")
    center.tap(re.compile("^Township 305 Fire"))
    center.submit("Open incident")
    expect(center.region("T305").locator(".chip")).to_have_count(20)
    expect(center.button("Send")).to_be_visible()
    box = center.locator("#send-unit")
    box.fill("e2")  # Three hundred agencies have one.
    box.press("Enter")
    center.shows("Engine 2 On this incident", center.region("T305"))
    box.fill("township 497 engine 13")
    center.region("T497").get_by_role("button", name="Engine 13").click()
    center.shows("On this incident", center.region("T497"))
    assert meters[0].total() < MOST_DATA
    found = faults(center, "dispatch")

    scene = live.open().led()
    board = screen("engine1", at(scene, "command"), before=meters[1].attach, reduced_motion="reduce").live()
    board.tap("Add units")
    board.type(Search_all_units="t497 e13")
    board.shows(re.compile(r"^on #"), board.region("Township 497 Fire"))
    board.type(Search_all_units="t497 e14")
    board.tap("Engine 14 on scene")
    eventually(lambda: scene.all("unit", id="T497/E14"), "the far unit to be on the board")
    assert meters[1].total() < MOST_DATA
    board.set_viewport_size(PHONE)
    expect(board.locator(".board-phone")).to_be_attached()
    assert found + faults(board, "tray") == []


def test_a_crew_finds_a_far_hospital_and_still_has_it_with_no_signal(screen, live, link):
    meter, far = Meter(), re.compile("^General Hospital 1500")
    phone = screen("medic1", "/", PHONE, url=link.url, before=meter.attach, reduced_motion="reduce").live()
    phone.tap("Alert a hospital", "Stroke")
    phone.shows(re.compile(r"1,9\d\d more hospitals are not listed here"))
    phone.type(Search_all_hospitals="hospital 1500")
    phone.tap(far)
    phone.shows("How far out are you?")
    phone.live()
    assert meter.total() < MOST_DATA

    phone.lose_signal(link)
    phone.tap("Back")
    phone.type(Search_all_hospitals="hospital 1600")
    phone.shows("The server cannot be reached")
    expect(phone.button(re.compile("^University"))).to_be_visible()
    assert faults(phone, "hospitals") == []
    phone.tap(far, "10 min", "Send")
    link.mend()
    alerts = eventually(lambda: live.get("medic1", "alerts/")["alerts"], "the alert to arrive")
    assert alerts[0]["patient"]["hospital"] == "H1500"
