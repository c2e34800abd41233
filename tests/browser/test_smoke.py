"""The one browser test in the quick run. It finds controls by their place, so rewording cannot break it."""

from playwright.sync_api import expect

from tests.support.remote import PASSWORD
from tests.support.screens import at

NOTE = "Diesel is reaching the storm drain"


def test_an_officer_signs_in_and_writes_a_note_that_arrives_on_a_second_screen(screen, live):
    scene = live.open().led()
    dispatcher = screen("dispatch", at(scene, "command")).live()

    officer = screen(None, at(scene, "command"))
    officer.locator("form input").first.fill("engine1")
    officer.locator("form input[type=password]").fill(PASSWORD)
    officer.locator("form [type=submit]").click()
    officer.live()

    officer.locator(".board-log button").click()
    officer.locator(".log-panel").get_by_role("button").first.click()
    officer.top.get_by_role("textbox").first.fill(NOTE)
    officer.top.locator("[type=submit]").click()

    expect(dispatcher.locator(".board-log")).to_contain_text(NOTE)
    assert [event["actor"] for event in scene.events() if NOTE in event["text"]] == ["engine1"]
