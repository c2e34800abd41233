"""The emergency department's wall, on an ordinary day and in a mass casualty."""

import re
from itertools import count

import pytest
from playwright.sync_api import expect

from tests.browser.test_design import faults
from tests.support import photos
from tests.support.alerts import send_alert
from tests.support.chromium import WALL
from tests.support.scene import ago
from tests.support.screens import stated_taps
from tests.support.waiting import eventually

# The patients whose whole row is on the screen, with nothing over it.
IN_SIGHT = """() => [...document.querySelectorAll(".patient-rows > li")].filter((row) => {
    const { left, right, top, bottom } = row.getBoundingClientRect();
    const corners = [[left + 9, top + 9], [right - 9, bottom - 2]];
    return corners.every(([x, y]) => row.contains(document.elementFromPoint(x, y)));
}).map((row) => row.textContent)"""
serials = count(1)


@pytest.fixture
def hospital(live):
    """A hospital of the test's own, since patients stay on a wall after their incident has closed."""
    code = f"ED{next(serials)}"
    entry = {"code": code, "name": f"General {code}", "phone": "555-0130", "services": ["stemi", "trauma"]}
    live.load(
        {
            "hospitals": [entry | {"bed_names": ["Cath 1", "Bed 2"], "offload_target_minutes": 20}],
            "people": [{"username": code, "name": "Charge Nurse", "role": "hospital", "hospital": code}],
            "units": [{"agency": "AEMS", "callsign": f"M{n}", "kind": "ambulance"} for n in (3, 4)],
        }
    )
    return code


def open_wall(screen, hospital):
    wall = screen(hospital, size=WALL, sound=True).live()
    wall.locator("h1").click()
    return wall


def test_a_stemi_goes_from_a_small_phone_to_the_wall_and_through_offload(screen, live, hospital):
    wall, patient = open_wall(screen, hospital), "Medic 1's patient"
    phone = screen("medic1", size={"width": 360, "height": 640}, has_touch=True).live()
    phone.tap("Alert a hospital", "STEMI", re.compile(f"^General {hospital}"), "10 min", "Send")
    assert phone.taps == stated_taps("Alert a hospital")
    wall.shows(re.compile("STEMI · (9|10) min · Medic 1"), wall.get_by_role("alert"))
    eventually(lambda: wall.evaluate("tones"), "the alarm")
    status = phone.region("Status")
    expect(status).to_contain_text("Delivered")

    phone.tap("Male", "30 min ago", "Vitals")
    phone.tap("8", "8", "Next", "5", "0", "Heart rate", "4", "8", "Save vitals", within=phone.top)
    wall.shows(re.compile(r"M · BP 88/50, HR 48 at [\d:]+ · Onset: [\d:]+"), wall.get_by_role("alert"))
    ecg = {"name": "ecg.jpg", "mimeType": "image/jpeg", "buffer": photos.encoded(photos.ecg())}
    phone.locator("input[type=file]").last.set_input_files(ecg)
    wall.tap(re.compile("^ECG"), within=wall.get_by_role("alert"))
    expect(wall.top.get_by_role("img")).to_be_visible()
    wall.tap("Close", within=wall.top)

    wall.taps = 0
    wall.tap("Acknowledge")
    expect(status).to_contain_text("Seen by Charge Nurse")
    phone.tap("Reply", "Patient is worse")
    wall.shows("Patient is worse", wall.get_by_role("alert"))
    phone.shows("No answer yet")
    wall.tap("Copy")
    wall.taps -= 1  # A message is no part of the count below.
    expect(phone.get_by_text("No answer yet")).to_have_count(0)
    wall.tap(f"Give a bed: {patient}", "Cath 1")
    expect(phone.region("Progress")).to_contain_text("Cath 1")
    wall.tap(f"Arrived: {patient}")
    expect(phone.region("Progress")).to_contain_text("Waiting to offload")
    expect(wall.region("Waiting to offload: 1")).to_contain_text(re.compile(r"0:\d\d"))
    wall.tap(f"Care transferred: {patient}")
    assert wall.taps == stated_taps("Acknowledge an alert, give a bed and offload the patient")
    expect(phone.region("Progress")).to_contain_text("Offload took")

    wall.tap("Received", f"Outcome: {patient}", "Went to the cath lab.")
    expect(phone.region("Outcome")).to_contain_text("Went to the cath lab.")
    [call] = live.get(hospital, "incidents/")["incidents"]
    assert (call["type"], call["status"]) == ("medical", "closed")
    assert phone.evaluate("document.documentElement.scrollWidth") == 360


def test_an_ordinary_afternoon_becomes_a_shooting_on_the_same_screen_and_loses_nobody(screen, live, hospital):
    wall = open_wall(screen, hospital)
    wall.shows("No patient is en route.")
    wall.evaluate("window.sameScreen = document.querySelector('.wall-queue')")
    at_the_door = send_alert(live, kind="general", hospital=hospital, unit="AEMS/M3", at=ago(minutes=40))
    at_the_door.do("medic1", "arrive", at=ago(minutes=25))
    wall.shows("Past the 20 min target")
    wall.shows("General · At the door · Medic 3", wall.get_by_role("alert"))
    assert wall.evaluate("tones") == 0  # This hospital has not chosen that kind.
    wall.tap("Acknowledge")
    send_alert(live, hospital=hospital, eta_minutes=55, age=61, sex="male")
    send_alert(live, kind="stroke", hospital=hospital, unit="AEMS/M4", eta_minutes=20)
    eventually(lambda: wall.evaluate("tones"), "the alarm")
    for kind in ("STEMI", "Stroke"):
        wall.shows(kind, wall.get_by_role("alert"))
        wall.tap("Acknowledge")

    shooting = live.open("shooting", "200 Market St")
    shooting.estimate(red=12, yellow=13, green=15, hospitals=[hospital])
    wall.shows("MCI alert: 12 red, 13 yellow, 15 green", wall.get_by_role("alert"))
    wall.tap("Acknowledge")
    tags = [f"{number:03}" for number in range(1, 41)]
    for index, tag in enumerate(tags):
        shooting.triage(tag, ("red", "yellow", "green")[index % 3], injuries="Gunshot wound")

    def send_and_look(some, total):
        shooting.act("dispatch", "patient.load", tags=some, hospital=hospital, vehicle="Bus", eta_minutes=8)
        eventually(lambda: len(wall.evaluate(IN_SIGHT)) >= total, f"{total} patients in sight")
        in_sight = " ".join(wall.evaluate(IN_SIGHT))
        assert all(ordinary in in_sight for ordinary in ("STEMI", "Stroke", "General"))
        return in_sight

    assert send_and_look(tags[:12], 15).count("Gunshot wound") == 12
    in_sight = send_and_look(tags[12:], 43)
    assert [tag for tag in tags if tag not in in_sight] == []
    wall.shows("40 patients inbound or updated: 14 red, 13 yellow, 13 green.")
    wall.tap("Acknowledge")
    wall.shows("No new alerts")

    for walk_ins in (1, 2):
        wall.taps = 0
        wall.tap("Walk-in", "Yellow: Delayed")
        wall.shows(f"{walk_ins} walked in")
    assert wall.taps == stated_taps("Record a walk-in at a hospital")

    send_and_look([f"late-{number}" for number in range(12)], 30)  # More than the wall can hold.
    wall.shows("Scroll for the rest.")
    assert wall.evaluate("sameScreen.isConnected")


def test_a_nurses_slips_are_put_right_and_a_redirected_patient_leaves_an_open_sheet(screen, live, hospital):
    run = send_alert(live, hospital=hospital, complaint="<b>Chest</b> pain")
    run.do("medic1", "vitals", systolic=110, diastolic=70, at=ago(minutes=5))
    run.do("medic1", "vitals", systolic=60, diastolic=40)
    wall, patient = open_wall(screen, hospital), "Medic 1's patient"
    wall.shows(re.compile("<b>Chest</b> pain · BP 60/40↓"))
    eventually(lambda: run.one("notice")["displayed_at"], "the wall to say that it shows the alert")
    wall.emulate_media(reduced_motion="reduce")
    assert faults(wall, "the wall") == []
    wall.set_viewport_size(WALL)

    wall.tap(f"Arrived: {patient}", f"Care transferred: {patient}")
    eventually(lambda: run.one("incident")["status"] == "closed", "the call to close")
    wall.tap("Received")
    wall.tap("Undo", "Close", within=wall.top)
    expect(wall.region("Waiting to offload: 1")).to_be_visible()
    wall.tap(f"Open {patient}", "Not here yet")
    expect(wall.region("Vitals")).to_contain_text(re.compile("60/40↓.*110/70"))
    wall.shows("ETA", wall.top)
    assert faults(wall, "a patient's sheet") == []

    run.do("medic1", "redirect", hospital="VALLEY")
    wall.shows("This patient is no longer coming to you.")
    wall.tap("Close")
    wall.shows("No longer coming to you: STEMI, by Medic 1.", wall.get_by_role("alert"))
    eventually(lambda: run.one("notice", kind="cancellation")["displayed_at"], "the wall to say so")
    expect(wall.region("Inbound: 0")).to_be_visible()
