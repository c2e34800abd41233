"""What becomes of an entry between the tap and the server's answer, and what its author sees meanwhile."""

import json
import re
import time
from datetime import datetime

from playwright.sync_api import expect

from tests.support.alerts import send_alert
from tests.support.chromium import PHONE
from tests.support.scene import ago
from tests.support.screens import at
from tests.support.waiting import eventually

SETTABLE_CLOCK = "const trueNow = Date.now; window.error = 0; Date.now = () => trueNow() + window.error"
SETTABLE_SERVER_CLOCK = """window.step = 0;
    const parse = JSON.parse;
    JSON.parse = (text) => { const value = parse(text); if (value?.now) value.now += step; return value; }"""
NEVER_GIVES_UP = """const later = setTimeout;
    setTimeout = (task, ms, ...rest) => (ms > 2000 ? 0 : later(task, ms, ...rest))"""


def test_s9_an_entry_that_gets_a_500_is_set_aside_shown_and_retried_and_the_rest_go_on(screen, live):
    scene, broken = live.open().arrive("medic2"), {"1"}
    phone = screen("medic2", at(scene, "triage"), PHONE).live()
    phone.route(
        "**/actions/**",
        lambda route: (
            route.fulfill(status=500) if route.request.post_data_json["tag"] in broken else route.continue_()
        ),
    )
    for tag in "12":
        phone.triage(tag, "Yes")
    phone.shows("Tag 2 triaged green.")
    phone.tap("1 to review")
    phone.shows("Tag 1 triaged green", phone.top)
    broken.clear()
    phone.shows("Everything has been sent.")
    assert sorted(patient["tag"] for patient in scene.all("patient")) == ["1", "2"]


def test_s9_a_queue_that_the_first_release_left_is_sent_and_its_warnings_wait_to_be_read(screen, live):
    scene = live.open(at=ago(minutes=10)).arrive("medic2")
    scene.triage("7", "red")
    fields = {"at": ago(minutes=5), "tag": "7", "category": "green"}
    entry = {
        "name": "queue/00000001-k",
        "key": "k",
        "incident": scene.id,
        "action": "patient.triage",
        "fields": fields,
    }
    phone = screen("medic2", at(scene, "crew"), PHONE).live()
    phone.evaluate(
        """(entry) => {
            localStorage["muster.of.medic2/queue/00000001-k"] = entry;
            const { actions, ...older } = JSON.parse(localStorage["muster.welcome"]);
            localStorage["muster.welcome"] = JSON.stringify(older);
        }""",
        json.dumps(entry),
    )
    phone.reload()
    phone.shows("1 warning")
    phone.reload()
    phone.tap("1 warning")
    phone.shows("stays red")
    phone.tap("I have read it")
    expect(phone.locator(".unsent")).to_have_count(0)


def test_s9_entries_made_offline_are_on_their_authors_board_as_not_sent(screen, live, link):
    scene = live.open().led("engine2", ems=True)
    scene.act("engine1", "par.start")
    page = screen("medic1", at(scene, "triage"), url=link.url)
    expect(page.button("SALT")).to_be_visible()
    page.lose_signal(link)
    page.triage("7", "No", "Yes", "Over 30")
    page.tap("All 1 with me")
    page.go("EMS")
    expect(page.region("Waiting: 1")).to_contain_text(re.compile("Red 7.*Not sent"))
    page.shows("changes to 1 patient that only this device has")
    page.go("Crew")
    page.tap("More", "On air")
    expect(page.region("My assignment")).to_contain_text(re.compile("Not sent.*On air"))
    page.go("Command")
    expect(page.tile("Medic 1")).to_contain_text(re.compile("air.*Not sent"))
    expect(page.button("Open the PAR")).to_have_text("PAR 1 of 3")
    expect(page.region("Latest entries")).to_contain_text(
        re.compile("Medic 1 is on air Not sent.*PAR: Medic 1 counted 1 Not sent.*Tag 7 triaged red Not sent")
    )
    link.mend()
    expect(page.get_by_text("Not sent")).to_have_count(0)


def test_s4_send_offers_and_sends_only_those_still_on_scene(screen, live, link):
    scene = live.open().led("medic2", ems=True)
    scene.estimate("medic1", hospitals=["KIDS"])
    for tag in "123":
        scene.triage(tag)
    ems = screen("medic1", at(scene, "ems"), url=link.url).live()
    ems.tap("Send 1", "Add more to this vehicle")
    ems.shows("best first")
    ems.choose("2 Red", "Medic 2", "Alder Children's")
    scene.act("dispatch", "patient.transport", tag="1", hospital="MERCY")
    ems.shows("No longer on scene, so left out of this transport: 1.")
    ems.lose_signal(link)
    ems.submit("Go")
    expect(ems.button("Send 2")).to_have_count(0)
    link.mend()
    eventually(lambda: scene.all("patient", hospital="KIDS"), "the transport")
    assert [patient["hospital"] for patient in scene.all("patient")] == ["MERCY", "KIDS", None]


def test_s4_a_form_sends_only_what_was_changed_and_asks_before_replacing_anothers_change(screen, live):
    scene, sent = live.open(vehicles=1).led(), []
    fire = screen("engine1", at(scene, "plan")).live()
    fire.on("request", lambda request: "/actions/" in request.url and sent.append(request.post_data_json))
    fire.tap("Incident details")
    fire.submit("Save")
    assert sent == []

    fire.tap("Incident details")
    scene.act("dispatch", "incident.describe", vehicles=4, district="North")
    fire.type(District_or_zone="South")
    fire.tap("Save")
    fire.shows("while you had it open")
    fire.tap("Go back")
    expect(fire.get_by_label("District or zone")).to_have_value("South")
    fire.tap("Save", "Replace it with mine")
    expect(fire.locator("dialog[open]")).to_have_count(0)
    assert scene.one("incident", vehicles=4, district="South")


def test_s9_a_socket_that_is_still_opening_is_not_taken_for_a_lost_signal(screen, live):
    live.open(address="1 Oak St").arrive("engine2")
    live.open(address="2 Elm St")

    def never_open(one):
        one.route_web_socket(re.compile("/incidents/"), lambda socket: None)
        one.add_init_script(NEVER_GIVES_UP)

    dispatch = screen("dispatch", before=never_open)
    dispatch.shows("At 1 Oak St")
    dispatch.get_by_label("Send a unit by call sign").fill("e2")
    dispatch.keyboard.press("Enter")
    expect(dispatch.button("Reassign it here")).to_be_visible()
    expect(dispatch.locator(".signal.down")).to_be_visible()
    expect(dispatch.locator(".unsent")).to_have_count(0)


def test_s7_an_entry_that_is_taken_back_on_its_way_is_undone_on_the_server(screen, live):
    run, held = send_alert(live), []
    run.do("medic1", "arrive")
    phone = screen("medic1", "/", PHONE).live()
    phone.route("**/actions/patient.hand_over/", lambda route: held.append(route))
    phone.tap("Care transferred", "Care is not transferred yet")
    held[0].continue_()
    eventually(lambda: any(event["strikes"] for event in run.events()), "the undo")
    assert (run.patient()["status"], run.one("incident")["status"]) == ("en_route", "open")
    phone.shows("Waiting to offload")


def test_s9_each_question_about_a_queued_entry_waits_to_be_settled(screen, live):
    scene, keys = live.open().arrive("medic2"), set()

    def ask_twice(route):
        keys.add(route.request.headers["idempotency-key"])
        for code in ("first", "second"):
            if code not in route.request.post_data_json.get("confirmed", []):
                question = {
                    "code": code,
                    "detail": "Sure?",
                    "question": True,
                    "confirm": f"Yes to the {code}",
                }
                return route.fulfill(status=409, json=question)
        return route.continue_()

    phone = screen("medic2", at(scene, "triage"), PHONE).live()
    phone.route("**/actions/**", ask_twice)
    phone.triage("7", "Yes")
    phone.tap("1 to review", "Yes to the first", "Yes to the second")
    phone.shows("Everything has been sent.")
    assert (scene.one("patient")["tag"], len(keys)) == ("7", 3)


def test_s2_timers_run_and_entries_keep_their_times_through_a_step_of_either_clock(screen, live, link):
    def with_clocks(one):
        one.add_init_script(SETTABLE_CLOCK)
        one.add_init_script(SETTABLE_SERVER_CLOCK)

    scene = live.open(at=ago(minutes=10)).led()
    fire = screen("engine1", at(scene, "command"), url=link.url, before=with_clocks).live()
    timer = fire.locator(".board-clock > .timer")

    def runs_on():
        for _ in range(2):
            expect(timer).not_to_have_text(timer.inner_text())
            expect(timer).to_have_text(re.compile(r"^1\d:\d\d$"))

    fire.lose_signal(link)
    began = time.time()
    for error_ms in (-3_600_000, 7_200_000):
        fire.evaluate(f"error = {error_ms}")
        fire.tap("More", "Add note")
        fire.submit("Add", Note="Made offline")
        runs_on()
    ended = time.time()
    link.mend()
    expect(fire.live().get_by_text("Not sent")).to_have_count(0)
    times = [
        datetime.fromisoformat(one["at"]).timestamp() for one in scene.events() if one["type"] == "log.note"
    ]
    assert [began - 30 < moment < ended + 1 for moment in times] == [True, True]

    offset = fire.evaluate("step = -3600; Number(localStorage['muster.clock'])")
    eventually(lambda: fire.evaluate("Number(localStorage['muster.clock'])") < offset - 3_000_000, "the step")
    runs_on()
