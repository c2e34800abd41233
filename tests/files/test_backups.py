"""A bad backup is refused, and a new one harms no other file."""

import json
import zipfile
from pathlib import Path

import pytest

from agencies.errors import Refusal
from hub.backups import archive, backup
from tests.support.backups import restore_from


def rewritten(change):
    def spoil(path):
        with zipfile.ZipFile(path) as file:
            members = {name: file.read(name) for name in file.namelist()}
        manifest = json.loads(members[archive.MANIFEST])
        change(members, manifest)
        with zipfile.ZipFile(path, "w") as file:
            for name, content in (members | {archive.MANIFEST: json.dumps(manifest)}).items():
                file.writestr(name, content)

    return spoil


def flip_a_byte(path):
    with zipfile.ZipFile(path) as file:
        at = file.getinfo(EVENTS).header_offset + 150
    content = bytearray(path.read_bytes())
    content[at] ^= 0xFF
    path.write_bytes(content)


def lose_the_incident(members, manifest):
    members[INCIDENTS], manifest["tables"]["incidents_incident"]["rows"] = b"", 0


EVENTS, INCIDENTS = archive.member("incidents_event"), archive.member("incidents_incident")
SPOILERS = {
    "missing": (Path.unlink, "unreadable"),
    "empty": (lambda path: path.write_bytes(b""), "damaged_backup"),
    "cut short": (lambda path: path.write_bytes(path.read_bytes()[:-500]), "damaged_backup"),
    "flipped byte": (flip_a_byte, "damaged_backup"),
    "lost table": (rewritten(lambda members, _: members.pop(EVENTS)), "damaged_backup"),
    "lost rows": (rewritten(lambda members, _: members.update({EVENTS: b""})), "damaged_backup"),
    "wrong row": (rewritten(lambda members, _: members.update({INCIDENTS: b"[1]"})), "damaged_backup"),
    "broken link": (rewritten(lose_the_incident), "misfit"),
    "later format": (rewritten(lambda _, manifest: manifest.update(format=2)), "newer_backup"),
    "later schema": (rewritten(lambda _, them: them["migrations"].append(["hub", "9999"])), "newer_backup"),
}


@pytest.mark.parametrize(("spoil", "code"), SPOILERS.values(), ids=SPOILERS)
def test_a_bad_backup_is_refused_with_its_cause_and_changes_nothing(scene, tmp_path, spoil, code):
    backup.write(path := tmp_path / "backup.zip", None)
    scene.act("dispatch", "log.note", text="After the backup")
    spoil(path)
    with pytest.raises(Refusal, match=r"backup\.zip") as refusal:
        restore_from(path)
    assert (refusal.value.code, len(scene.events())) == (code, 2)
    scene.api.open().act("dispatch", "log.note", text="New rows still get new ids")


def test_a_backup_is_private_and_overwrites_nothing_but_a_backup(api, tmp_path):
    for _ in range(2):
        backup.write(tmp_path / "backup.zip", "key")
    assert (tmp_path / "backup.zip").stat().st_mode & 0o777 == 0o600
    (tmp_path / "notes.txt").write_text("Mine")
    with pytest.raises(Refusal, match="left alone"):
        backup.write(tmp_path / "notes.txt", None)
    assert (tmp_path / "notes.txt").read_text() == "Mine"


def test_a_number_that_was_given_out_after_the_backup_is_not_used_again(api, tmp_path):
    api.open()
    backup.write(path := tmp_path / "backup.zip", None)
    lost = api.open().one("incident")["number"]
    restore_from(path)
    api.seen.clear()
    api.links.clear()
    assert api.open().one("incident")["number"] == f"{lost[:-1]}3"
