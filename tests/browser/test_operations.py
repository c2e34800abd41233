"""What the screens do when the server is in trouble."""

from playwright.sync_api import expect

from tests.support.chromium import PHONE
from tests.support.remote import PASSWORD

DISK_FULL = "The server's disk is full, so nothing is being saved. Use the radio."


def test_a_commander_whose_account_is_being_guessed_gets_in_with_the_guest_pass(screen, live):
    scene = live.open().led()
    scene.act("engine1", "pass.issue")
    phone = screen(None, "/", PHONE, before=lambda one: one.clock.install())
    phone.type(Username="engine1", Password="a wrong guess")
    for _ in range(11):
        with phone.expect_response("**/session/"):
            phone.tap("Sign in")
    expect(phone.get_by_label("Guest pass code")).to_be_visible()
    phone.clock.run_for(16_000)
    phone.shows("The wait is over.")
    phone.type(Password=PASSWORD, Guest_pass_code=scene.get("pass/")["code"])
    phone.tap("Sign in")
    phone.live().shows("Front Street Command")


def test_a_triage_that_the_server_cannot_save_is_kept_and_the_screen_says_why(screen, live):
    scene = live.open().arrive("medic2")
    phone = screen("medic2", f"/incidents/{scene.id}/triage", PHONE).live()
    refusal = {"code": "disk_full", "detail": DISK_FULL}
    phone.route("**/actions/**", lambda route: route.fulfill(status=503, json=refusal))
    phone.triage("7", "Yes")
    phone.shows(DISK_FULL)
    phone.shows("1 unsent")
    phone.unroute("**/actions/**")
    expect(phone.get_by_text(DISK_FULL)).to_have_count(0)
    assert scene.one("patient")["tag"] == "7"


def test_a_board_says_when_notices_are_delayed_and_stops_when_they_are_not(screen, live):
    scene = live.open().led()
    board = screen("engine1", f"/incidents/{scene.id}").live()
    worker = live.server.freeze_worker()
    try:
        scene.estimate("engine1", hospitals=["MERCY"])
        board.shows("Notifications and timed alarms are delayed")
    finally:
        worker.resume()
    expect(board.get_by_text("Notifications and timed alarms are delayed")).to_have_count(0)


def test_after_a_restore_an_open_board_shows_the_restored_log(screen, live, tmp_path):
    scene = live.open().led()
    board = screen("engine1", f"/incidents/{scene.id}").live()
    assert live.server.run("backup", tmp_path / "backup.zip").returncode == 0
    scene.act("engine1", "unit.add", callsign="E77", kind="engine")
    expect(board.tile("Engine 77")).to_be_visible()
    assert live.server.run("restore", tmp_path / "backup.zip", "--replace").returncode == 0
    scene.act("engine1", "unit.add", callsign="E88", kind="engine")  # It takes the lost event's number.
    expect(board.tile("Engine 88")).to_be_visible()
    expect(board.tile("Engine 77")).to_have_count(0)
