"""S11: an alarm sounds on every page, or the screen says that it cannot. S8: a drill's stays in the drill."""

import re

import pytest
from playwright.sync_api import expect

from tests.support import chromium
from tests.support.chromium import PHONE, WALL
from tests.support.scene import ago
from tests.support.screens import at
from tests.support.waiting import eventually

NEEDS_A_GESTURE = """let touched = false;
    addEventListener("pointerdown", () => (touched = true), true);
    Object.defineProperty(BaseAudioContext.prototype, "state", {
        get: () => (touched ? "running" : "suspended") });
    navigator.audioSession = { type: "auto" };
    navigator.wakeLock.request = async () => {
        if (!touched) throw new DOMException("No gesture", "NotAllowedError");
        window.awake = true;
        return { release() {} };
    }"""


@pytest.fixture(scope="module")
def browser(playwright):
    with chromium.launch(playwright, "--autoplay-policy=no-user-gesture-required") as launched:
        yield launched


def sounds(page, cause, text):
    page.evaluate("tones = 0")
    cause()
    page.shows(text)
    eventually(lambda: page.evaluate("tones"), f"the sound for {text}")


def test_s11_a_hospital_on_find_a_patient_sees_hears_and_acknowledges_a_notice(screen, live):
    # A hospital of its own, so that no other test's notice is sounding.
    nurse = {"username": "hill", "role": "hospital", "hospital": "HILL"}
    live.load({"hospitals": [{"code": "HILL", "name": "Hill Clinic"}], "people": [nurse]})
    scene = live.open()
    wall = screen("hill", "/search", WALL, sound=True).live()
    sounds(wall, lambda: scene.estimate(hospitals=["HILL"]), "2 red, 3 yellow, 5 green")
    wall.tap("Acknowledge")
    eventually(lambda: scene.all("notice", status="acknowledged"), "the acknowledgment")


def test_s11_a_crew_on_any_page_hears_its_dispatch_assignment_par_and_release(screen, live):
    scene, unit = live.open().led(), {"unit": "AFD/E2"}
    phone = screen("engine2", "/rules", PHONE, sound=True).live()
    sounds(phone, lambda: scene.act("dispatch", "unit.dispatch", **unit), "Engine 2 is dispatched.")
    scene.arrive("engine2")
    expect(phone.button("Silence")).to_have_count(0)
    sounds(phone, lambda: scene.act("engine1", "unit.assign", task="Triage", **unit), "assigned: Triage")
    sounds(phone, lambda: scene.act("engine1", "par.start"), "PAR: count your crew")
    scene.answer_par()
    expect(phone.region("PAR")).to_have_count(0)
    sounds(phone, lambda: scene.act("engine1", "unit.release", **unit), "Engine 2 is released.")
    sounds(phone, lambda: scene.act("engine1", "unit.recall", **unit), "Your release is canceled.")


def test_s11_a_short_count_sounds_for_command_and_dispatch_on_any_page(screen, live):
    scene = live.open().led()
    scene.act("dispatch", "unit.arrive", unit="AFD/E2", crew=["engine2"], count=3)
    scene.act("engine1", "par.start")
    scene.act("engine1", "par.answer", unit="AFD/E1", count=1)
    pages = [screen(user, "/past", sound=True).live() for user in ("engine1", "dispatch")]
    scene.act("engine2", "par.answer", unit="AFD/E2", count=2)
    for page in pages:
        sounds(page, lambda: None, "Engine 2 counted 2 of 3")
        page.tap("Silence")
        expect(page.button("Silence")).to_have_count(0)


def test_s11_air_time_sounds_for_the_crew_and_for_command_on_any_page(screen, live):
    scene = live.open("structure_fire", at=ago(minutes=40)).led()
    scene.act("dispatch", "unit.arrive", unit="AFD/E2", crew=["engine2"], count=2, at=ago(minutes=30))
    crew, fire = (screen(user, "/rules", sound=True).live() for user in ("engine2", "engine1"))
    scene.act("engine2", "unit.air", unit="AFD/E2", on_air=True, at=ago(minutes=21))
    sounds(crew, lambda: None, "Air time is up for Engine 2.")
    sounds(fire, lambda: None, re.compile("Engine 2.* air"))


def test_s11_a_phone_with_no_gesture_says_so_and_its_first_tap_moves_nothing(screen, live):
    scene = live.open().led("engine2")
    phone = screen(
        "engine2",
        at(scene, "crew"),
        PHONE,
        sound=True,
        before=lambda one: one.add_init_script(NEEDS_A_GESTURE),
    )
    phone.live().shows("SOUND IS OFF")
    phone.shows("This screen may sleep")
    place = phone.button("More").bounding_box()
    phone.locator("h1").click()
    expect(phone.locator(".readiness")).to_have_count(0)
    assert phone.button("More").bounding_box() == place
    assert phone.evaluate("[awake, navigator.audioSession.type]") == [True, "playback"]


def test_s11_a_screen_left_alone_renews_its_sign_in_and_says_loudly_if_it_lapses(screen, live):
    wall = screen(None, "/", WALL, sound=True, before=lambda one: one.clock.install()).sign_in("engine1")
    with wall.expect_request("**/api/v1/session/"):
        wall.clock.fast_forward("02:00:00")
    wall.context.clear_cookies(name="sessionid")
    sounds(wall, lambda: wall.clock.fast_forward("02:00:00"), "This screen gets no alarms")
    wall.reload()
    wall.shows("SIGNED OUT")


def test_s11_a_wall_display_says_plainly_that_its_link_is_lost(screen, link):
    wall = screen("kids", size=WALL, url=link.url, sound=True).live()
    sounds(wall, link.cut, "NO CONNECTION. This screen gets no alarms.")
    link.mend()
    expect(wall.get_by_text("NO CONNECTION")).to_have_count(0)


def test_s8_a_mayday_goes_to_the_incident_on_the_screen_and_a_drill_takes_over_no_real_work(screen, live):
    drill = live.open(address="9 Drill St", drill=True).led("engine2")
    real = live.open().led("engine2")
    fire, dispatch = screen("engine1", at(real, "command")).live(), screen("dispatch").live()
    phone = screen("engine2", at(drill, "crew"), PHONE).live()
    phone.shows("Briefing")
    phone.hold_mayday(until="Waiting for command.")
    assert (len(drill.all("mayday")), real.all("mayday")) == (1, [])
    expect(phone.locator(".mayday-button")).to_contain_text("DRILL")
    phone.shows("This went only to the drill. Command at 393 Front St has NOT been notified.")
    dispatch.shows("Emergency traffic")

    real.act("engine1", "evacuation.order")
    phone.tap("We are getting out")
    eventually(lambda: real.one("evacuation")["outstanding"] == ["AFD/E1"], "the acknowledgment")
    for page in (fire, dispatch):
        page.shows("1 yet to acknowledge")
        expect(page.get_by_text("MAYDAY Engine 2")).to_have_count(0)


def test_p2_a_mayday_from_a_closed_board_goes_to_the_incident_that_the_crew_is_on(screen, live):
    drill = live.open(address="9 Drill St", drill=True).arrive("engine2")
    drill.act("dispatch", "incident.close", override_reason="Over")
    real = live.open().led("engine2")
    phone = screen("engine2", at(drill, "crew"), PHONE).live()
    phone.shows(re.compile(r"Your unit is on #\d\d-\d{4} at 393 Front St"))
    phone.hold_mayday(until="Waiting for command.")
    assert (drill.all("mayday"), real.one("mayday")["unit"]) == ([], "AFD/E2")


def test_s1_a_mayday_that_overtakes_a_queued_arrival_names_its_unit(screen, live, link):
    scene = live.open().led()
    scene.act("dispatch", "unit.dispatch", unit="AFD/E2")
    scene.act("dispatch", "unit.respond", unit="AFD/E2")
    phone = screen("engine2", at(scene, "crew"), PHONE, url=link.url)
    phone.shows("Briefing")
    phone.lose_signal(link)
    phone.tap("On scene", "Just me")
    phone.hold_mayday(until="MAYDAY NOT SENT")
    with phone.expect_request("**/mayday.declare/") as mayday:
        link.mend()
    assert mayday.value.post_data_json.get("unit") == "AFD/E2"
    eventually(lambda: scene.all("mayday") and scene.unit("AFD/E2")["arrived_at"], "both entries to arrive")
    assert scene.one("mayday")["unit"] == "AFD/E2"


def test_p2_a_crew_declares_a_mayday_from_under_an_evacuation_and_command_sees_it_first(screen, live, link):
    scene = live.open().led("engine2")
    scene.act("engine1", "evacuation.order")
    fire = screen("engine1", at(scene, "command"))
    phone = screen("engine2", at(scene, "crew"), PHONE, url=link.url)
    phone.lose_signal(link)
    phone.hold(phone.top.locator(".mayday-button"))
    phone.shows("MAYDAY NOT SENT", phone.top)
    phone.mouse.up()
    link.mend()
    fire.tap("Acknowledge", within=fire.region("Mayday"))
    phone.shows("Your mayday is in. Command has acknowledged.")
