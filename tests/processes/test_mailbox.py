"""The mailbox's reader as a real process, with a real IMAP server."""

import json
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing

from tests.support import dovecot
from tests.support.dovecot import SENDER, call_at
from tests.support.office import administrator
from tests.support.servers import environment
from tests.support.waiting import eventually

# Each step, and whether the call is kept if the reader dies there.
STEPS = {
    "after_fetch": False,
    "call_written": False,
    "message_recorded": False,
    "after_commit": True,
    "before_marking": True,
    "after_marking": True,
}


def test_a_reader_that_is_killed_at_any_step_or_has_a_twin_takes_each_page_once(template, inbox, tmp_path):
    data = shutil.copytree(template[0], tmp_path / "data")
    mailbox = json.dumps(inbox.account | {"senders": [SENDER]})
    command = [sys.executable, "-m", "tests.support.doomed_readers", mailbox]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}

    def run(words):
        print(words, file=readers.stdin, flush=True)
        return readers.stdout.readline().strip()

    def counts():
        """A page that was taken twice would be a repeat of the same incident, so pages are counted too."""
        with closing(sqlite3.connect(data / "muster.sqlite3")) as database:
            tables = ("incidents_incident", "cad_receivedpage", "cad_mail")
            return {database.execute(f"SELECT count(*) FROM {table}").fetchone()[0] for table in tables}

    with subprocess.Popen(command, env=environment(data), **pipes) as readers:
        assert readers.stdout.readline() == "ready\n"
        for before, (step, kept) in enumerate(STEPS.items()):
            inbox.deliver(call_at(f"{before + 1}00 Oak St"))
            assert (step, run(step), counts()) == (step, "-9", {before + kept})
            assert (step, run("whole"), counts()) == (step, "0", {before + 1})
        inbox.deliver(call_at("1 Elm St"), call_at("2 Ash St"))
        assert (run("whole whole"), counts()) == ("0 0", {len(STEPS) + 2})


def test_the_worker_follows_its_settings_outlasts_an_outage_and_lets_go_when_stopped(serve, exits):
    def wait_for(address):
        eventually(lambda: address in str(api.get("dispatch", "incidents/")["incidents"]), address)

    mail_server, api = exits.enter_context(dovecot.running()), serve()
    office, first, second = administrator(api), mail_server.new_inbox(), mail_server.new_inbox()
    office.post("mailbox/", **first.account, allow=SENDER, on=True)
    first.deliver(call_at("1 Oak St"))
    wait_for("1 Oak St")

    mail_server.stop()
    eventually(lambda: "connection refused" in office.get("mailbox/")["problem"], "the cause")
    mail_server.start("imap_capability = IMAP4rev1\n")  # It now has no IDLE.
    first.deliver(call_at("2 Elm St"))
    wait_for("2 Elm St")
    eventually(lambda: not office.get("mailbox/")["problem"], "the problem to clear")
    assert "every few seconds" in office.post("mailbox/check/")["detail"]

    office.post("mailbox/", **second.account)
    second.deliver(call_at("3 Ash St"))
    wait_for("3 Ash St")

    api.server.process.terminate()
    assert api.server.process.wait() == 0
    with closing(sqlite3.connect(api.server.data / "muster.sqlite3")) as database:
        assert database.execute("SELECT leased_until FROM cad_mailbox").fetchall() == [(None,)]
    assert "Traceback" not in api.server.output
    assert dovecot.PASSWORD not in api.server.output
