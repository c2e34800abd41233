"""The crew's side of an alert, on a 360 px phone."""

import re

from playwright.sync_api import expect

from tests.browser.test_design import faults
from tests.support.alerts import Run, send_alert
from tests.support.chromium import PHONE
from tests.support.photos import SMALL
from tests.support.screens import at
from tests.support.waiting import eventually

UNIVERSITY, VALLEY = re.compile("^University"), re.compile("^Valley")


def check_design(phone, name):
    assert faults(phone, name) == []
    phone.set_viewport_size(PHONE)


def says(phone, text, about="Status"):
    expect(phone.region(about)).to_contain_text(text)


def newest_run(live):
    alert = live.get("medic1", "alerts/")["alerts"][0]
    return Run(live, {"incident": alert["incident"], "tag": alert["patient"]["tag"], "warnings": []})


def cancellation(run, hospital):
    return run.one("notice", kind="cancellation", hospital=hospital)["id"]


def test_an_alert_made_with_no_signal_goes_once_with_all_that_followed_it(screen, live, link):
    phone = screen("medic1", "/", PHONE, url=link.url, service_workers="allow", reduced_motion="reduce")
    kept = ("/recent-alerts", "/hospitals")
    eventually(
        lambda: (
            phone.evaluate("!!navigator.serviceWorker.controller")
            and all(one in phone.stored() for one in kept)
        ),
        "the app to be kept",
    )
    phone.lose_signal(link)
    phone.reload()
    phone.tap("Alert a hospital")
    check_design(phone, "kinds")
    phone.tap("Stroke", UNIVERSITY, "20 min")
    check_design(phone, "last step")
    phone.tap("Send")
    assert phone.taps == 5
    says(phone, "NOT SENT: CALL")
    expect(phone.region("Status").get_by_role("link")).to_have_attribute("href", "tel:5550125")
    check_design(phone, "not sent")

    phone.tap("Age")
    phone.tap("6", "1", "Save", within=phone.top)
    phone.tap("Female", "30 min ago")
    phone.tap("Yes", within=phone.get_by_role("group", name="Blood thinners"))
    phone.tap("Vitals")
    phone.tap("6", "0", "Next", "4", "0", "SpO2", "9", "8", "8", within=phone.top)
    check_design(phone, "keypad")
    phone.tap("Save vitals")
    phone.shows("SpO2 is 988, but it is always from 0 to 100.")
    phone.tap("Go back", "Erase", "Save vitals")
    phone.locator("input[type=file][multiple]").set_input_files(
        {"name": "ecg.jpg", "mimeType": "image/jpeg", "buffer": SMALL}
    )
    phone.shows("7 unsent")
    eventually(lambda: "/photo-files/" in phone.stored(), "the photo to be kept")
    phone.goto(link.url)
    says(phone, "NOT SENT: CALL")
    phone.shows("60/40")
    phone.tap(re.compile("^Menu"), "Sign out")
    phone.shows("Stroke alert to University Medical Center from Medic 1", phone.top)
    phone.tap("Close")
    phone.get_by_role("link", name="Home").click()
    expect(phone.get_by_role("alert")).to_contain_text("NOT SENT: CALL")
    check_design(phone, "home not sent")
    phone.tap("Open the alert")

    link.mend()
    expect(phone.locator(".unsent")).to_have_count(0)
    run = newest_run(live)
    patient = run.patient()
    assert (patient["age"], patient["sex"], len(patient["photos"])) == (61, "female", 1)
    assert [fact["key"] for fact in patient["key_facts"]] == ["last_known_well", "blood_thinners"]
    [vitals] = patient["vitals"]
    assert (vitals["systolic"], vitals["diastolic"], vitals["spo2"]) == (60, 40, 98)
    assert patient["departed_at"] < vitals["at"] < run.one("notice", kind="patient")["created_at"]
    says(phone, "NO SCREEN ON: CALL")
    phone.tap("I reached them")
    says(phone, "Medic 1 Paramedic called University Medical Center")

    phone.lose_signal(link)
    phone.tap("Upgrade", "Cardiac arrest")
    says(phone, "NOT SENT: CALL")
    phone.tap("Redirect", VALLEY, "5 min")
    says(phone, "Call 555-0115")
    says(phone, "Call 555-0125", "Not going to University Medical Center")
    expect(phone.region("Status")).to_be_in_viewport()
    check_design(phone, "redirected")
    phone.tap("I reached them", within=phone.region("Not going to University Medical Center"))
    says(phone, "You reached University Medical Center", "Not going to University Medical Center")
    link.mend()
    says(phone, "no screen is on at Valley Regional")
    assert (run.patient()["alert"], run.patient()["hospital"]) == ("cardiac_arrest", "VALLEY")
    run.act("univ", "notice.acknowledge", id=cancellation(run, "UNIV"))
    says(phone, "Seen by Univ Charge Nurse", "Not going to University Medical Center")

    phone.lose_signal(link)
    phone.tap("Reply")
    phone.shows("a message cannot be sent", phone.top)
    phone.tap("Close", within=phone.top)
    phone.tap("Cancel alert", "Sent by mistake")
    says(phone, "NOT SENT: CALL", "Canceling the alert")
    link.mend()
    phone.shows("This alert is canceled")
    assert run.all("patient") == []
    run.act("valley", "notice.acknowledge", id=cancellation(run, "VALLEY"))
    phone.reload()
    says(phone, "Seen by Valley Charge Nurse", "Not going to Valley Regional")
    check_design(phone, "canceled")


def test_a_crew_follows_its_alert_from_delivery_to_the_outcome(screen, live):
    diversion = {"service": "stemi", "minutes": 60}
    assert live.call("valley", "POST", "hospitals/VALLEY/diversions/", diversion).is_success
    screen("univ").live()
    live.open(agency="AEMS")  # The only open incident, which this crew is not on.
    phone = screen("medic2", "/", PHONE, reduced_motion="reduce", sound=True)
    phone.tap("Alert a hospital", "Not on Medic 2 today?", "Medic 1", "STEMI")
    expect(phone.button(VALLEY)).to_contain_text(re.compile(r"Diverting STEMI until \d\d:\d\d.*No screen on"))
    check_design(phone, "hospitals")
    phone.tap(UNIVERSITY, "10 min", "Send")
    says(phone, "Delivered")
    run = newest_run(live)
    partner = screen("medic1", "/", PHONE, sound=True)
    says(partner, "Delivered")
    partner.get_by_role("link", name="Home").click()
    expect(partner.button(re.compile("^STEMI to University"))).to_be_visible()

    run.do("univ", "bed", bed="Cath 2")
    run.do("univ", "reply", text="Come straight up")
    says(phone, "Seen by Univ Charge Nurse")
    says(phone, "Cath 2", "Progress")
    says(phone, "Come straight up", "Messages")
    partner.shows("Univ Charge Nurse: Come straight up")
    assert partner.evaluate("tones") > 0
    assert live.call("univ", "POST", "hospitals/UNIV/diversions/", diversion).is_success
    phone.shows(re.compile("University Medical Center is diverting STEMI until"))
    check_design(phone, "seen")
    phone.tap("Copy")
    expect(phone.button("Copy")).to_have_count(0)

    phone.tap("Clock time", "2", "5", "6", "1")
    expect(phone.button("Save")).to_be_disabled()
    phone.tap("Erase", "Erase", "Erase", "3", "5", "5")
    check_design(phone, "clock")
    phone.tap("Save")
    partner.tap(re.compile("^STEMI to University"))
    partner.shows("Onset: 23:55")
    for pulse in ("48", "84"):
        phone.tap("New set", "Heart rate")
        phone.keyboard.type(pulse)
        phone.tap("Save vitals")
    partner.shows("84↑")
    check_design(phone, "vitals")
    phone.tap("Strike a set", re.compile("HR 84"), "Update ETA", "2 min", "Reply", "Copy")
    partner.shows("Copy", partner.region("Messages"))
    assert [taken["pulse"] for taken in run.patient()["vitals"]] == [48]
    says(partner, "2 min", "Progress")

    phone.tap("Arrived", "Not there yet", "Arrived")
    says(partner, "Waiting to offload", "Progress")
    check_design(phone, "arrived")
    phone.tap("Care transferred")
    says(partner, "Offload took", "Progress")
    phone.tap("Care is not transferred yet")
    says(partner, "Waiting to offload", "Progress")
    phone.tap("Care transferred")
    says(partner, "Offload took", "Progress")
    check_design(phone, "done")
    run.do("univ", "outcome", text="Stent placed")
    phone.goto(live.server.url)
    phone.shows("New outcome")
    check_design(phone, "home")
    phone.tap(re.compile("^STEMI to University"))
    says(phone, "Stent placed", "Outcome")
    phone.get_by_role("link", name="Home").click()
    expect(phone.button(re.compile("^STEMI"))).not_to_contain_text("New outcome")


def test_an_alert_names_the_calls_patient_stays_in_its_drill_and_is_not_doubled(screen, live):
    drill = live.open(address="9 Drill St", drill=True).arrive("medic1")
    drill.triage("0042")
    phone = screen("medic1", at(drill, "crew"), PHONE)
    phone.button("Alert a hospital DRILL").wait_for()
    check_design(phone, "crew")
    phone.tap("Alert a hospital DRILL", "Trauma", UNIVERSITY, "5 min")
    check_design(phone, "patient")
    phone.tap("Send DRILL")
    expect(phone.get_by_role("heading", level=1)).to_have_text("DRILL Trauma")
    eventually(lambda: drill.one("patient")["alert"] == "trauma", "the drill's alert")

    phone.get_by_role("link", name="Home").click()
    phone.tap("Alert a hospital", "STEMI", UNIVERSITY, "10 min")
    run = send_alert(live, "medic2")  # The partner is quicker.
    phone.tap("Send")
    says(phone, "Is this another patient?", "Needs your answer")
    check_design(phone, "twin")
    phone.tap("Male", "It is the same patient (STEMI)")
    eventually(lambda: run.patient()["sex"] == "male", "the entry to join the partner's alert")
    assert (len(run.all("patient")), len(drill.all("patient"))) == (1, 1)
    expect(phone.get_by_role("heading", level=1)).to_have_text("STEMI")
