import os
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.support.remote import RemoteApi, events_until
from tests.support.servers import MUSTER, Server
from tests.support.waiting import eventually

UNSHARE = ["unshare", "--map-root-user", "--mount"]
can_mount = shutil.which("unshare") and not subprocess.run([*UNSHARE, "true"], capture_output=True).returncode


@pytest.mark.skipif(not can_mount, reason="A small disk needs a mount namespace.")
def test_a_full_disk_gets_a_clear_error_and_no_false_success_and_work_goes_on_after(
    template, tmp_path, exits
):
    (disk := tmp_path / "disk").mkdir()
    on_a_small_disk = 'mount -t tmpfs -o size=8m none "$MUSTER_DATA" && cp "$0"/* "$MUSTER_DATA" && exec "$@"'
    command = [*UNSHARE, "sh", "-c", on_a_small_disk, template[0], *MUSTER]
    server = exits.enter_context(Server(tmp_path, command=command, MUSTER_DATA=str(disk)))
    api = RemoteApi(server, template[1])
    scene = api.open()

    filler = Path(f"/proc/{server.process.pid}/root{disk}/filler")
    with pytest.raises(OSError, match="No space"):
        filler.write_bytes(os.urandom(9 * 2**20))
    answers = [scene.post("dispatch", "log.note", {"text": f"Note {n}"}, key=str(n)) for n in range(5)]
    assert (answers[-1].status_code, answers[-1].json()["code"]) == (503, "disk_full")
    saved = [f"Note {n}" for n, answer in enumerate(answers) if answer.status_code == 200]
    assert [event["text"][-6:] for event in scene.events(after=1)] == saved

    enter = ["nsenter", "--target", str(server.process.pid), "--user", "--mount", "--preserve-credentials"]
    server.command = [*enter, *MUSTER]
    failed = server.run("backup", disk / "backup.zip")
    assert (failed.returncode, "No space left on device. No backup was made." in failed.stderr) == (1, True)
    assert not filler.with_name("backup.zip").exists()

    with api.socket("dispatch", f"incidents/{scene.id}/") as socket:
        filler.unlink()
        assert scene.post("dispatch", "log.note", {"text": "Note 4"}, key="4").status_code == 200
        events_until(socket, lambda event: "Note 4" in event["text"])
    scene.estimate(hospitals=["MERCY"])
    eventually(lambda: scene.one("notice")["status"] == "delivered", "the notice")
    assert server.run("verify").returncode == 0
