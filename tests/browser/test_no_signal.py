import re
import time
from datetime import datetime

from playwright.sync_api import expect

from tests.support.chromium import PHONE
from tests.support.remote import PASSWORD
from tests.support.waiting import eventually

TEN_MINUTES_SLOW = "const trueNow = Date.now; Date.now = () => trueNow() - 600_000"
ACTIONS = re.compile("/actions/")
REFUSAL = {"code": "unit_not_working", "detail": "Engine 2 is not working here."}


def test_fifty_patients_triaged_offline_on_a_wrong_clock_survive_a_reload_and_arrive_once_with_true_times(
    screen, live, link
):
    scene = live.open().arrive("medic2")
    phone = screen(
        "medic2",
        f"/incidents/{scene.id}/triage",
        PHONE,
        url=link.url,
        service_workers="allow",
        before=lambda one: one.add_init_script(TEN_MINUTES_SLOW),
    )
    expect(phone.button("SALT")).to_be_visible()
    eventually(
        lambda: phone.evaluate("!!navigator.serviceWorker.controller") and "/board/" in phone.stored(),
        "the app to be kept",
    )
    phone.lose_signal(link)
    began = time.time()
    for tag in range(50):
        phone.keyboard.type(f"{tag}\n")
        phone.tap("Yes")
        expect(phone.locator("#tag")).to_be_focused()
    ended = time.time()
    phone.reload()
    phone.shows("50 unsent")
    expect(phone.locator(".signal.down")).to_contain_text("old")
    assert scene.all("patient") == []

    link.mend(losing=3)
    expect(phone.locator(".unsent")).to_have_count(0, timeout=180_000)
    patients = scene.all("patient")
    eventually(lambda: link.lost == [200] * 3, "three answers to be lost")
    assert [(patient["tag"], len(patient["assessments"])) for patient in patients] == [
        (str(tag), 1) for tag in range(50)
    ]
    # The margin is for the time that a frame takes to arrive. The device's clock is out by 600 s.
    assert all(
        began - 30 < datetime.fromisoformat(patient["found_at"]).timestamp() <= ended + 1
        for patient in patients
    )


def test_offline_a_mayday_says_so_authority_waits_and_a_stale_entry_is_kept_to_settle(screen, live, link):
    scene = live.open().led("engine2")
    scene.act("engine1", "par.start")
    phone = screen(
        "engine2",
        f"/incidents/{scene.id}/crew",
        PHONE,
        url=link.url.replace("127.0.0.1", "muster.test"),
    ).live()
    phone.tap(re.compile("Menu"))
    phone.shows("This is plain HTTP.")
    phone.tap("Close")
    phone.lose_signal(link)
    phone.tap("All 1 with me", "More", "On air", "More", "Request command")
    phone.shows("No connection, so this may not have been sent.")
    scene.act("engine1", "par.close", id=scene.one("par")["id"], override_reason="Counted by radio")
    scene.act("engine1", "log.note", text="Said while you were away")
    phone.route("**/unit.air/", lambda route: route.fulfill(status=409, json=REFUSAL))
    link.mend()
    phone.tap("1 to review, 1 warning")
    phone.shows("No PAR was waiting for Engine 2 at that time.")
    phone.shows(REFUSAL["detail"])
    phone.tap("Save as a note", "Close")
    phone.go("Command")
    phone.get_by_role("tab", name="Log").click()
    phone.shows("Could not be applied. Engine 2 is on air")
    expect(phone.get_by_text("Said while you were away")).to_have_count(1)

    phone.go("Crew")
    phone.lose_signal(link)
    phone.hold_mayday(until="MAYDAY NOT SENT: USE THE RADIO")
    expect(phone.locator(".radio q")).to_have_text("Mayday, mayday, mayday. Engine 2.")
    link.mend()
    phone.shows("Waiting for command.")
    assert (scene.one("mayday")["unit"], scene.command()["requested_by"]) == ("AFD/E2", None)


def test_a_link_that_goes_silent_shows_within_twelve_seconds(screen, live):
    def open_with_a_tap_on_the_line(one):
        one.clock.install()
        one.add_init_script(
            """const real = Object.getOwnPropertyDescriptor(WebSocket.prototype, "onmessage").set;
            Object.defineProperty(WebSocket.prototype, "onmessage", {
                set(handler) { real.call(this, (message) => window.silent || handler?.(message)); } });"""
        )

    phone = screen(
        "engine1", f"/incidents/{live.open().id}/crew", PHONE, before=open_with_a_tap_on_the_line
    ).live()
    signal = phone.evaluate_handle("window.silent = true; document.querySelector('.topbar')")
    phone.clock.run_for(11_500)
    assert "Not live" in signal.inner_text()


def test_a_lapsed_sign_in_keeps_the_queue_and_signing_out_warns_and_wipes(screen, live):
    scene = live.open().arrive("engine1")
    phone = screen(None, f"/incidents/{scene.id}/triage", PHONE)
    phone.type(Username="engine1", Password=PASSWORD)
    phone.tap("Sign in")
    expect(phone.button("SALT")).to_be_visible()
    phone.route(ACTIONS, lambda route: route.abort())
    phone.triage("kept", "Yes")
    phone.context.clear_cookies(name="sessionid")
    phone.unroute(ACTIONS)
    phone.type(Username="engine1", Password=PASSWORD)
    phone.tap("Sign in")
    phone.live()
    eventually(lambda: "/queue/" not in phone.stored(), "the queue")
    assert scene.one("patient")["tag"] == "kept"

    phone.route(ACTIONS, lambda route: route.abort())
    phone.triage("lost", "Yes")
    phone.tap(re.compile("Menu"), "Sign out")
    phone.shows("1 unsent entry")
    phone.tap("Erase and sign out")
    expect(phone.button("Sign in")).to_be_visible()
    assert not re.search("kept|lost", phone.stored())
