"""A volunteer's phone, the dispatch screen and a station's wall, on one call."""

import re

from playwright.sync_api import expect

from tests.browser.test_design import faults
from tests.support.callouts import E1, birch, call
from tests.support.chromium import PHONE, WALL
from tests.support.office import administrator
from tests.support.waiting import eventually


def test_a_page_is_answered_on_a_phone_and_seen_by_dispatch_and_on_the_wall(live, screen, link, push_service):
    hasty = {"code": "AFD", "name": "Alder Fire", "kind": "fire", "sop_overrides": {"callout_answer_s": 1}}
    live.load(birch() | {"agencies": [hasty]})
    for member in ("driver", "emt"):
        push_service.subscribe(live, member)
    office = administrator(live, "BVFD")
    wall = screen(None, "/station", size=WALL, url=link.url)
    code = wall.get_by_label("Pairing code")
    expect(code).to_have_text(re.compile(r"\w{3} \w{3}"))
    admin = screen(office.username, office.page("station-displays"))
    admin.tap("Pair a display")
    admin.submit("Pair", Code_on_the_screen=code.inner_text(), Where_it_hangs="Bay")
    expect(wall.region("No calls")).to_contain_text("Birch Driver")

    phone, desk = screen("driver", "/rules", size=PHONE).live(), screen("dispatch").live()
    fire = call(live, nature="HOUSE FIRE", cross_streets="Elm St and Mill Rd")
    fire.send()
    phone.shows("You are paged: Structure fire, 12 Oak St")
    phone.tap("Answer")
    phone.shows("Are you coming?")  # Only a note that comes after this is announced.
    fire.act("dispatch", "call.note", text="Smoke from the attic")
    phone.shows("Call note: Smoke from the attic")
    phone.tap("To the station")
    expect(wall.region("To the station")).to_contain_text("Birch Driver Driver, Interior · just now")
    desk.tap("Who is coming from Birch Volunteer Fire", "Record an answer for Birch Emt", "To the scene")
    expect(phone.region("To the scene")).to_contain_text("recorded by Dispatcher")
    assert faults(phone, "The call") + faults(wall, "The station display") == []

    fire.act("dispatch", "unit.cancel", unit=E1)
    phone.shows("Do not respond to 12 Oak St.")
    expect(phone.button("To the scene")).to_have_count(0)
    wall.shows("This call is over")
    call(live, "9 Elm St", agency="AFD").act("dispatch", "callout.page")
    desk.shows("9 Elm St: Too few from Alder Fire have answered")
    link.cut()
    wall.shows("NO CONNECTION")


def test_a_texts_link_leads_through_sign_in_to_an_answer_that_outlasts_a_lost_signal(live, screen, link):
    fire = call(live, "3 Quarry Ln", agency="AFD")
    fire.act("dispatch", "callout.page")
    phone = screen(None, f"/call/{fire.id}", size=PHONE, url=link.url)
    phone.sign_in("engine1")
    phone.shows("Are you coming?")
    phone.live().lose_signal(link)
    phone.tap("To the station", "To the scene")
    phone.shows("Not sent yet")
    link.mend()
    phone.shows("You said: To the scene")
    eventually(lambda: fire.turnout()["engine1"] == "scene", "the answer to arrive")
