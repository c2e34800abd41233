"""From a page's arrival in a real IMAP mailbox to its call on dispatch's board, in a real browser.

Give the number of pages, or leave it at 30. It fails unless the median is under 2 seconds.
"""

import os
import random
import sys
import time
from statistics import median
from typing import Any

import django
from playwright.sync_api import sync_playwright

from benchmarks import crowd
from tests.support import chromium, dovecot
from tests.support.screens import Screen

TARGET_S = 2
SERVERS = {"With IDLE": "", "Without IDLE": "imap_capability = IMAP4rev1\n"}
SHOWS = "(address) => document.body.textContent.includes(address)"


def until_on_the_board(inbox: Any, board: Any, address: str) -> float:
    """The clock starts before the mail is handed to the server."""
    with inbox.by_hand() as session:
        began = time.perf_counter()
        session.append("INBOX", None, None, dovecot.call_at(address))
    board.wait_for_function(SHOWS, arg=address)
    return time.perf_counter() - began


def main() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    from tests.support.office import administrator  # It imports models.

    pages, pauses, medians = int(sys.argv[1]) if sys.argv[1:] else 30, random.Random(0), []
    with crowd.staged("sqlite") as stage, dovecot.running() as server, sync_playwright() as playwright:
        office = administrator(stage.api)
        board = Screen(chromium.launch(playwright), stage.api, "dispatch", sound=True, bypass_csp=True).live()
        for street, (name, configuration) in zip(("Oak", "Elm"), SERVERS.items(), strict=True):
            server.stop()
            server.start(configuration)
            inbox = server.new_inbox()
            office.post("mailbox/", **inbox.account, allow=dovecot.SENDER, on=True)
            until_on_the_board(inbox, board, f"1 {street} Ct")  # The reader is then connected.
            times = []
            for number in range(pages):
                time.sleep(pauses.uniform(0, 2))  # So that pages come at any point of the reader's wait.
                times.append(until_on_the_board(inbox, board, f"{100 + number} {street} St"))
            medians.append(median(times))
            print(f"{name}: median {medians[-1]:.2f} s, worst {max(times):.2f} s, over {pages} pages")
    if max(medians) >= TARGET_S:
        sys.exit(f"A median is not under {TARGET_S} s.")


if __name__ == "__main__":
    main()
