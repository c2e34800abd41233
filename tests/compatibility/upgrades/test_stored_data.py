"""The second promise: data stored by a release opens, whole, in every later one."""

import os
import re
import shutil
import time
from pathlib import Path

import pytest

from tests.compatibility import releases, sample
from tests.support import migrated
from tests.support.remote import RemoteApi
from tests.support.scene import Scene
from tests.support.servers import Server
from tests.support.waiting import eventually

POSTGRES = os.environ.get("MUSTER_TEST_DATABASE_URL")


class WebAlone(Server):
    """With no worker, nothing changes while the data is compared."""

    def address_in(self, output):
        port = re.search(r"Listening on port (\d+)", output)
        return port and (f"http://127.0.0.1:{port[1]}", port[1])


def from_data_folder(release, server):
    shutil.unpack_archive(release / "data-folder.zip", server.data)
    return server.run("migrate")


def from_backup(release, server):
    if POSTGRES:
        server.env["DATABASE_URL"] = migrated.new_on_postgres(POSTGRES)
    else:
        migrated.fill(server.data)
    return server.run("restore", release / "backup.zip")


# A data folder holds SQLite, whichever database the other tests are on.
@pytest.mark.parametrize("open_it", [from_backup] if POSTGRES else [from_data_folder, from_backup])
@pytest.mark.parametrize("release", releases.RECORDED, ids=lambda folder: folder.name)
def test_a_releases_data_opens_whole_and_its_incidents_go_on(tmp_path, release, open_it):
    then = releases.sample_of(release)
    clock = {
        "PYTHONPATH": str(Path(__file__).with_name("release_clock")),
        "CLOCK_OFFSET_S": str(then["recorded_at"] - time.time()),
    }
    web = WebAlone(tmp_path, "web", **clock)
    opened = open_it(release, web)
    assert opened.returncode == 0, opened.stderr
    with web:
        reads_as_it_did(RemoteApi(web, then["tokens"]), then)
    with Server(tmp_path, **web.env) as server:
        api = RemoteApi(server, then["tokens"])
        runs_its_pending_jobs(api, then)
        remembers_what_was_sent(api, then)
        undoes_old_events(Scene(api, then["crash"]), then["undoable"])
        verified = server.run("verify")
        assert verified.returncode == 0, verified.stdout + verified.stderr
    assert "Traceback" not in server.output


def reads_as_it_did(api, then):
    now = releases.read_everything(api)
    assert list(releases.lost(then["readings"], now)) == []
    assert now.keys() == then["readings"].keys()
    for reader, reading in then["readings"].items():  # Nobody sees more than they did, either.
        assert all(
            now[reader]["state"][kind].keys() == seen.keys() for kind, seen in reading["state"].items()
        )
    crash = Scene(api, then["crash"])
    assert (crash.one("mayday")["status"], crash.one("notice", status="pending")["hospital"]) == (
        "open",
        "VALLEY",
    )
    assert all(one["number"] for one in api.get("dispatch", "incidents/")["incidents"])
    assert crash.get("review/")["lanes"]
    assert len(crash.get("reports/neris.json")["unit_responses"]) == len(crash.all("unit"))


def runs_its_pending_jobs(api, then):
    eventually(lambda: not Scene(api, then["crash"]).all("notice", status="pending"), "the notice to go")
    eventually(lambda: Scene(api, then["drill"]).all("unit"), "the drill's first step")


def remembers_what_was_sent(api, then):
    crash = Scene(api, then["crash"])
    repeat = crash.post("engine1", "log.note", {"text": "Sent once"}, sample.NOTE_KEY).json()
    assert list(releases.lost(then["note"], repeat)) == []
    assert [event["text"] for event in crash.events()].count("Sent once") == 1
    again = api.call("cad", "PUT", "cad/incidents/26-0042/", then["cad"]["call"]).json()
    assert again == {"id": then["cad"]["id"], "created": False, "warnings": []}


def undoes_old_events(crash, undoable):
    assert (crash.unit("AFD/R1")["task"], len(crash.all("patient", tag="3"))) == ("Staging", 1)
    for author, kind in (("engine1", "assignment"), ("medic1", "triage"), ("dispatch", "dispatch")):
        crash.act(author, "log.undo", seq=undoable[kind])
    assert (bool(crash.unit("AFD/R1")["task"]), crash.all("patient", tag="3")) == (False, [])
    assert crash.all("unit", id="AFD/L1", status="dispatched") == []
    crash.act("engine1", "mayday.resolve", id=crash.one("mayday")["id"])
