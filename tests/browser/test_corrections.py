"""Putting the record right, from the review screen and the More menu."""

import re
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from playwright.sync_api import expect

from tests.support.screens import at


def test_a_time_and_a_call_sign_are_corrected_and_the_incident_is_reopened_and_merged(screen, live):
    zone = ZoneInfo(live.open(address="14 Midnight Ln").one("incident")["timezone"])
    midnight = (datetime.now(zone) - timedelta(days=1)).replace(hour=0, minute=0, second=0, microsecond=0)
    eve = midnight - timedelta(minutes=10)
    scene = live.open("structure_fire", "12 Midnight Ln", at=eve.isoformat())
    came = (midnight + timedelta(minutes=3)).isoformat()
    seq = scene.act("dispatch", "unit.arrive", unit="AFD/E1", crew=["engine1"], at=came)["seq"]
    scene.act("dispatch", "incident.close", override_reason="Nothing found")
    number = scene.one("incident")["number"]

    officer = screen("engine1", at(scene, "review"))
    line = officer.region("Log").get_by_role("listitem").filter(has_text="Engine 1 on scene").last
    expect(line).to_contain_text(f"{midnight:%b} {midnight.day} 00:03")
    officer.tap(f"Correct the time of entry {seq}")
    officer.submit("Correct the time", It_happened_at="23:58")
    expect(line).to_contain_text(f"{eve:%b} {eve.day} 23:58 was {midnight:%b} {midnight.day} 00:03")
    officer.tap(f"Correct the time of entry {seq}")
    officer.choose("\N{MINUS SIGN}2 min")
    officer.submit("Correct the time")
    expect(line).to_contain_text("23:56")
    assert datetime.fromisoformat(scene.unit("engine1")["arrived_at"]) == midnight - timedelta(minutes=4)

    officer.tap("Wrong call sign", "Engine 1")
    officer.choose("Ladder 1")
    officer.submit("Change the call sign")
    expect(officer.region("Command and units")).to_contain_text("Ladder 1")

    officer.tap("Reopen")
    officer.choose("Rekindle")
    officer.submit("Reopen")
    officer.shows("Still open")
    scene.led()
    officer.go("Command")
    expect(officer.button("Strategy")).to_be_enabled()  # A menu offers what was allowed when it opened.
    officer.tap("More", "Merge into another incident")
    officer.choose("14 Midnight Ln")
    officer.submit("Merge")
    survivor = scene.one("incident")["merged_into"]
    expect(officer.page).to_have_url(re.compile(f"/incidents/{survivor}/"))

    officer.goto(officer.url.partition("/incidents/")[0] + at(scene, "review"))
    officer.get_by_role("link", name=re.compile("Go to #")).click()
    officer.shows(f"#{number} at 12 Midnight Ln was merged into this incident. These reports cover both.")
