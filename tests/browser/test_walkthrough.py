"""Follows docs/walkthrough.md against the demo, in tabs of one browser, as its reader does.

To retake its pictures: MUSTER_TEST_PICTURES=1 ./run test tests/browser/test_walkthrough.py
"""

import os
import re

import pypdfium2
import pytest
from playwright.sync_api import expect

from tests.support.chromium import PHONE, TABLET
from tests.support.county import ROOT
from tests.support.screens import Screen
from tests.support.servers import Server
from tests.support.waiting import PATIENCE_S

WALKTHROUGH = ROOT / "docs/walkthrough.md"
PICTURES = ROOT / "docs/images/walkthrough"
# The headless shell has no screen to keep awake, and the app would say so in every picture.
KEEP_AWAKE = "navigator.wakeLock.request = async () => ({ release() {} })"
CHIPS = ("Two vehicles", "Entrapment", "Fuel leak", "Starting extrication")


class Reader:
    """One browser at the demo. It keeps the label of everything that is clicked, in any tab."""

    def __init__(self, context, url):
        self.context, self.url = context, url
        self.clicked, self.pictures, self.faults = [], [], []

    def new_tab(self, role):
        tab = Tab(self)
        tab.use("Other ways to sign in", tab.locator("summary"))
        tab.follow(role)
        return tab.live()


class Tab(Screen):
    """A screen that shares its browser's storage with the others."""

    def __init__(self, reader):
        self.reader, self.context, self.taps = reader, reader.context, 0
        self.page = self.context.new_page()
        self.page.on("pageerror", lambda error: reader.faults.append(str(error)))
        self.page.goto(reader.url)

    def use(self, label, control):
        """Clicks the control, once it is sure that it reads as the walkthrough says."""
        expect(control).to_contain_text(label)
        control.click()
        self.reader.clicked.append(label)

    def tap(self, *labels, within=None):
        for label in labels:
            self.use(label, self.button(label, within).first)

    def more(self, label):
        self.button("More").click()
        self.reader.clicked.append("⋯")
        self.tap(label)

    def follow(self, label):
        self.use(label, self.page.get_by_role("link", name=label, exact=True).first)

    def choose(self, label):
        self.use(label, self.top.locator("label").filter(has_text=label))

    def picture(self, name, *, of=None, height=None):
        """Saves one element, or the top of the page, where pictures are asked for."""
        self.reader.pictures.append(name)
        if os.environ.get("MUSTER_TEST_PICTURES") != "1":
            return
        expect(self.page.locator(".toast")).to_have_count(0)
        self.page.mouse.move(0, 0)
        box = of.bounding_box() if of else {"x": 0, "y": 0} | self.page.viewport_size
        clip = box | {"height": height or box["height"]}
        self.page.screenshot(path=PICTURES / f"{name}.png", clip=clip, animations="disabled")


@pytest.fixture
def reader(browser, tmp_path):
    with Server(tmp_path / "data", "demo") as demo, browser.new_context(viewport=TABLET) as context:
        context.set_default_timeout(PATIENCE_S * 1000)
        context.add_init_script(KEEP_AWAKE)
        yield Reader(context, demo.url)


def dispatch_the_call(reader):
    dispatch = reader.new_tab("Dispatcher")
    dispatch.follow("Board")
    expect(dispatch.locator("h1")).to_contain_text("Harbor Road Command")
    dispatch.more("Stop the simulated crews")
    dispatch.shows("The drill's script was stopped.")
    dispatch.follow("Dispatch")

    dispatch.tap("New incident")
    dispatch.choose("Vehicle crash")
    dispatch.submit(
        "Open incident", Address="393 Front St", District_or_zone="District 1", Latitude=37.7, Longitude=-121
    )
    expect(dispatch.region("Vehicle crash, 393 Front St")).to_be_visible()
    dispatch.tap("Send M1, E1, R1")
    expect(dispatch.button(re.compile("On this incident"))).to_have_count(3)
    dispatch.use("Medic 2", dispatch.button("Medic 2 Available"))
    dispatch.shows("0 of 4 units on scene")
    dispatch.picture("dispatch", height=412)


def arrive(reader, role, crew_size):
    tab = reader.new_tab(role)
    tab.shows("Respond to 393 Front St")
    tab.tap("Responding", "On scene", f"Crew of {crew_size}")
    tab.shows("On scene. Wait for an assignment")
    return tab


def take_command(reader):
    engine = arrive(reader, "Engine 1 Officer", 4)
    engine.tap("Establish command")
    for chip in CHIPS:
        engine.choose(chip)
    engine.submit("Take command")
    expect(engine.locator(".radio")).to_contain_text("Front Street Command")
    return engine


def assign_a_crew(reader, engine):
    rescue = arrive(reader, "Rescue 1 Officer", 3)
    expect(engine.region("Unassigned")).to_contain_text("Rescue 1")
    engine.use("Rescue 1", engine.tile("Rescue 1"))
    engine.button("Assign to Vehicle 1").click()  # The whole box is the button, and its name is a heading.
    reader.clicked.append("Vehicle 1")
    engine.tap("Extrication")
    expect(rescue.region("My assignment")).to_contain_text("Extrication")
    expect(engine.region("Vehicle 1")).to_contain_text("Rescue 1")
    engine.picture("command")
    return rescue


def call_a_par(engine, rescue):
    rescue.set_viewport_size(PHONE)
    engine.use("PAR", engine.button("PAR"))
    engine.use("Engine 1", engine.button("Engine 1 has all 4"))
    engine.shows("PAR 1 of 2")
    rescue.shows("PAR: count your crew")
    rescue.picture("par", height=480)
    rescue.tap("All 3 with me")
    expect(engine.locator(".tile-owed")).to_have_count(0)


def answer_a_mayday(reader, engine, rescue):
    expect(rescue.region("PAR")).to_have_count(0)
    rescue.hold_mayday(until="MAYDAY Rescue 1")
    reader.clicked.append("MAYDAY")
    engine.tap("Acknowledge")
    expect(engine.region("Mayday")).to_contain_text("Vehicle 1, Extrication")
    engine.picture("mayday")
    engine.tap("Resolve")
    engine.submit("The crew is safe")
    engine.use("Engine 1", engine.button("Engine 1 has all 4"))
    engine.shows("PAR 1 of 2")
    engine.use("Rescue 1", engine.button("Rescue 1 has all 3"))
    expect(engine.locator(".tile-owed")).to_have_count(0)


def alert_the_hospitals(reader):
    medic = arrive(reader, "Medic 1 Paramedic", 2)
    medic.tap("Take EMS Command")
    medic.submit("Take EMS Command")
    medic.tap("MCI alert", within=medic.region("Patients"))
    medic.submit("Send to hospitals", Red=1, Yellow=2, Green=2)

    hospital = reader.new_tab("Univ Charge Nurse")
    hospital.shows("1 red, 2 yellow, 2 green", hospital.get_by_role("alert"))
    hospital.tap("Acknowledge")
    expect(hospital.get_by_role("alert").filter(has_text="393 Front St")).to_have_count(0)
    hospital.tap("Bed count")
    hospital.submit("Send bed count", Red=3, Yellow=6, Green=9)
    expect(medic.button(re.compile("^University"))).to_contain_text("3 Red")
    return medic, hospital


def triage_and_transport(engine, medic):
    engine.use("Medic 2", engine.tile("Medic 2"))
    engine.tap("On scene")
    expect(engine.region("Unassigned")).to_contain_text("Medic 2")

    medic.follow("Triage")
    medic.triage("0042", "No", "Yes", "Over 30")
    medic.shows("Tag 0042 triaged red.")
    medic.follow("EMS")
    medic.use("Send", medic.button("Send 0042"))
    expect(medic.top.get_by_label(re.compile("^University Medical Center.*3 red beds"))).to_be_checked()
    medic.choose("Medic 2")
    medic.picture("transport", of=medic.top)
    medic.submit("Go")


def receive_the_patient(medic, hospital):
    hospital.shows("Inbound: red, tag 0042", hospital.get_by_role("alert"))
    expect(hospital.region("Our status")).to_contain_text("2 Red")
    hospital.picture("hospital")
    hospital.tap("Acknowledge")
    expect(hospital.get_by_role("alert").filter(has_text="0042")).to_have_count(0)
    hospital.use("Arrived", hospital.button("Arrived: 0042"))
    hospital.use("Care transferred", hospital.button("Care transferred: 0042"))
    expect(medic.region("Transport log")).to_contain_text("received")


def close_and_get_the_report(engine):
    engine.more("Terminate command")
    engine.shows("Still open", engine.top)
    engine.submit("Terminate", Reason_to_go_ahead_anyway="End of the walkthrough")
    engine.follow("Reports and review")
    expect(engine.region("Overrides")).to_contain_text("End of the walkthrough")
    engine.picture("review", height=560)
    with engine.expect_download() as download:
        engine.tap("ICS 214 Activity log")
    with pypdfium2.PdfDocument(download.value.path()) as form:
        assert "0042" in "".join(page.get_textpage().get_text_bounded() for page in form)


def test_the_walkthrough_works_as_it_is_written(reader):
    dispatch_the_call(reader)
    engine = take_command(reader)
    rescue = assign_a_crew(reader, engine)
    call_a_par(engine, rescue)
    answer_a_mayday(reader, engine, rescue)
    medic, hospital = alert_the_hospitals(reader)
    triage_and_transport(engine, medic)
    receive_the_patient(medic, hospital)
    close_and_get_the_report(engine)

    page = " ".join(WALKTHROUGH.read_text().split())
    assert reader.clicked == re.findall(r"\*\*(.+?)\*\*", page)
    assert reader.pictures == re.findall(r"images/walkthrough/(\w+)\.png", page)
    assert reader.faults == []
