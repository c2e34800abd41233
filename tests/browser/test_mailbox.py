"""A page goes from a real IMAP server to the boards and a phone, and its notes follow."""

import re
import sqlite3
from contextlib import closing

from playwright.sync_api import expect

from tests.browser.test_design import faults
from tests.support import dovecot
from tests.support.chromium import PHONE
from tests.support.office import administrator
from tests.support.scene import Scene
from tests.support.screens import at
from tests.support.waiting import PATIENCE_S, eventually

PAGE = """<table><tr><td>CALL<td>STRUCTURE FIRE<tr><td>PLACE<td>Mill Diner<tr><td>ADDR<td>12 Oak St
<tr><td>UNIT<td>E1<tr><td>INFO<td>Smoke from the kitchen</table>"""
NOTE = "<b>Ysolde</b> says that one cook is still inside.\nUse the side door."
REGIONS = """() => [...document.querySelectorAll(".board-panel, .tile, .ems-board .panel")]
    .map((region) => JSON.stringify(region.getBoundingClientRect()))"""


def test_a_page_by_mail_reaches_dispatchs_board_and_a_phone(screen, live, inbox, push_service):
    office, phone = administrator(live), push_service.subscribe(live, "engine1")
    chief, dispatch = screen(office.username, office.page("mailbox")), screen("dispatch").live()
    chief.tap("Enter the account")
    chief.choose("None")
    account = {"Server": "127.0.0.1", "Port": inbox.server.port, "Username": inbox.username}
    chief.submit("Save and check", **account, Password=dovecot.PASSWORD)
    chief.shows("Muster signed in and opened INBOX.")
    chief.tap("Turn on", "Go ahead")
    chief.shows("On, with no sender")

    inbox.deliver(dovecot.page("This is a test of the pager.", Subject="Test"))
    eventually(lambda: office.get("mailbox/turned-away/")["total"], "the mail to be turned away")
    chief.tap(f"Read the mail from {dovecot.SENDER}", "Allow this sender")
    expect(chief.region("Allowed senders: 1")).to_be_visible()
    found = faults(chief, "mailbox")

    inbox.deliver(dovecot.page(PAGE, Content_Type="text/html"))
    dispatch.shows("Structure fire, 12 Oak St")
    dispatch.shows("Smoke from the kitchen", dispatch.region("Call"))
    [push] = eventually(lambda: phone.pages, "the push")
    assert "12 Oak St" in push["title"] + push["body"]

    def set_mailbox(columns):
        with closing(sqlite3.connect(live.server.data / "muster.sqlite3", PATIENCE_S)) as database, database:
            database.execute(f"UPDATE cad_mailbox SET {columns}")

    set_mailbox("folder = 'Gone'")
    chief.shows('The folder "Gone" could not be opened.')
    set_mailbox("checked_at = datetime('now', '-2 minutes')")
    dispatch.shows("Muster cannot read the dispatch mailbox of Alder Fire")
    dispatch.tap("Silence")
    alarm = dispatch.get_by_role("alert").filter(has_text="dispatch mailbox")
    expect(alarm).to_be_visible()
    set_mailbox("folder = 'INBOX'")
    expect(alarm).to_have_count(0)
    office.post("mailbox/", on=False)
    assert found == []


def test_crews_and_command_see_the_notes_as_they_come_and_nothing_moves(screen, live):
    dispatch = screen("dispatch").live()
    dispatch.tap("New incident")
    dispatch.choose("Structure fire")
    dispatch.type(**{"Caller's name": "Ysolde Vantongeren"}, Callback_number="(209) 555-0177 ext 4")
    dispatch.submit("Open incident", Address="40 Elm St", Cross_streets="Pine St / Ash St")
    scene = Scene(live, live.get("dispatch", "incidents/")["incidents"][0]["id"]).led("engine2", ems=True)
    dispatch.tap("Edit the call")
    dispatch.submit("Save", Place_name="Mill Diner")

    crew = screen("engine2", at(scene, "crew"), PHONE).live()
    boards = [screen("engine1", at(scene, "command")).live(), screen("medic1", at(scene, "ems")).live()]
    crew.shows("Mill Diner")
    expect(crew.get_by_role("link", name="555-0177")).to_have_attribute("href", "tel:2095550177")
    for board in boards:
        board.shows("Mill Diner", board.button("Call details"))
    before = [board.evaluate(REGIONS) for board in boards]

    dispatch.tap("Add a call note")
    dispatch.submit("Add", Call_note=NOTE)
    crew.shows("<b>Ysolde</b> says", crew.region("Call"))
    crew.shows("Call note: <b>Ysolde</b>", crew.locator(".toasts"))
    for board in boards:
        board.shows("1 new call note")
    assert [board.evaluate(REGIONS) for board in boards] == before
    command = boards[0]
    command.tap("Call details")
    command.shows("Use the side door.", command.top)
    command.tap("Close")
    expect(command.button("Call details")).not_to_contain_text("new call note")
    found = faults(crew, "crew") + faults(dispatch, "dispatch") + faults(command, "command")

    dispatch.tap(re.compile("Undo the call note"))
    expect(crew.region("Call")).not_to_contain_text("side door")
    assert found == []
