"""A photo follows its patient: who sees it (H9), merges, undo, removal, retention, verify and backups."""

import json
import zipfile
from argparse import Namespace
from datetime import timedelta

import pytest
from django.utils import timezone

from agencies.errors import Refusal
from hub.backups import backup
from hub.commands.backups import make_backup
from hub.commands.verify import verify
from incidents.models import Event
from patients import retention
from patients.models import Photo, Upload
from patients.photos import files
from tests.support.backups import restore_from
from tests.support.photos import SMALL, add, append, begin, fetch, upload
from tests.support.scene import ago

PEOPLE = ("medic1", "engine1", "dispatch", "mercy", "valley")


def readers(scene, photo):
    """Who can fetch it. Nobody else may find its label in a snapshot or in the log."""
    allowed = set()
    for user in PEOPLE:
        [status] = {fetch(scene, photo, user, part).status_code for part in ("", "thumbnail/")}
        sent = [scene.api.call(user, "GET", f"incidents/{scene.id}/{path}") for path in ("", "events/")]
        assert [b'"ecg"' in one.content for one in sent] == [status == 200] * 2, user
        allowed |= {user} if status == 200 else set()
    return allowed


def listed(scene):
    patients = scene.all("patient", "medic1")
    return {one["tag"]: [photo["id"] for photo in one["photos"]] for one in patients if one["photos"]}


@pytest.fixture
def verdict(capsys):
    def run():
        with pytest.raises(SystemExit):
            verify(Namespace(json=False, against=None))
        return capsys.readouterr().out

    return run


def test_h9_only_the_medical_side_and_the_hospital_that_has_the_patient_now_see_a_photo(call):
    photo = add(call, "1")
    assert readers(call, photo) == {"medic1"}
    call.act("medic1", "patient.transport", tag="1", hospital="MERCY")
    assert readers(call, photo) == {"medic1", "mercy"}
    assert fetch(call, photo, "mercy")["Cache-Control"] == "private, no-store"
    call.act("medic1", "patient.redirect", tag="1", hospital="VALLEY")
    assert readers(call, photo) == {"medic1", "valley"}
    assert "ecg" not in json.dumps(list(Event.objects.values()), default=str).lower()
    assert fetch(call.api.open().arrive("medic2"), photo, "medic2").status_code == 404


def test_h9_the_hospital_s_log_has_a_line_and_no_notice_goes_out(call):
    call.act("medic1", "patient.transport", tag="1", hospital="MERCY")
    notices = call.all("notice")
    add(call, "1")
    assert call.events("mercy")[-1]["text"] == "A photo of tag 1 was added."
    assert call.all("notice") == notices


def test_a_removed_photo_is_deleted_and_a_late_repeat_does_not_bring_it_back(call, stored, verdict):
    photo = add(call, "1", key="k")
    assert call.refused("engine1", "photo.remove", id=str(photo)) == "403 not_medical"
    assert (
        call.act("medic1", "photo.remove", id=str(photo))["text"]
        == "A photo of tag 1 was removed and deleted."
    )
    assert call.refused("medic1", "photo.remove", id=str(photo)) == "400 unknown_photo"
    call.api.work()
    assert append(call, "k", 0, SMALL).json() == {"offset": len(SMALL), "done": True, "photo": None}
    assert (readers(call, photo), stored("photos"), stored("uploads")) == (set(), [], [])
    assert verdict().startswith("Every log is whole")


def test_photos_follow_a_merge_of_patients_and_go_back_when_it_is_undone(call):
    call.triage("2")
    call.act("medic1", "patient.transport", tag="1", hospital="VALLEY")
    call.act("medic1", "patient.transport", tag="2", hospital="MERCY")
    before = add(call, "1")
    call.act("medic1", "patient.merge", tag="1", into="2")
    after = add(call, "1")
    assert (listed(call), readers(call, before)) == ({"2": [before, after]}, {"medic1", "mercy"})
    call.act("medic1", "patient.unmerge", tag="1")
    assert (listed(call), readers(call, after)) == ({"1": [before, after]}, {"medic1", "valley"})


def test_photos_and_uploads_follow_a_merge_of_incidents_in_which_tags_collide(call, verdict):
    (other := call.api.open(address="1 Oak St")).triage("1")
    before = add(call, "1")
    begin(call, "1", len(SMALL), "half")
    call.act("dispatch", "incident.merge", into=other.id)
    photos = [before, append(call, "half", 0, SMALL).json()["photo"], add(call, "1")]
    assert listed(other) == {f"1 ({call.one('incident')['number']})": photos}
    assert {fetch(scene, photo).status_code for scene in (call, other) for photo in photos} == {200}
    assert "3 photos" in verdict()


def test_an_undo_never_takes_a_photo_s_patient_and_an_upload_never_reaches_the_next_with_that_tag(
    call, stored
):
    slip = call.triage("2", user="medic1")["seq"]
    patient = call.one("patient", tag="2")["id"]
    begin(call, "2", len(SMALL), "k")
    call.act("medic1", "log.undo", seq=slip)
    second = call.triage("2", user="medic1")["seq"]
    assert append(call, "k", 0, SMALL).json()["code"] == "unknown_upload"
    assert upload(call, "2", key="k", patient=patient).json()["code"] == "unknown_patient"
    assert (listed(call), stored("photos")) == ({}, [])
    add(call, "2")
    assert call.refused("medic1", "log.undo", seq=second) == "409 overtaken"


def test_a_corrected_time_moves_the_photo(call):
    call.api.wait(120)
    add(call, "1")
    call.act("medic1", "log.correct_time", seq=call.events()[-1]["seq"], time=(time := ago(minutes=1)))
    assert call.one("patient", "medic1")["photos"][0]["at"][:19] == time[:19]


def test_a_photo_can_come_after_the_close_and_is_erased_at_retention(call, stored, verdict):
    call.act("medic1", "patient.transport", tag="1", hospital="MERCY")
    call.act("engine1", "command.terminate", function="incident", override_reason="The rest is paperwork")
    photo = add(call, "1")
    retention.erase_identities(closed_before=timezone.now() - timedelta(days=1))
    assert readers(call, photo) == {"medic1", "mercy"}
    retention.erase_identities(closed_before=timezone.now() + timedelta(days=1))
    call.api.check_feeds()
    call.api.work()
    assert (readers(call, photo), stored("photos"), Upload.objects.get().label) == (set(), [], "")
    assert "Muster erased 1 photo at the end of the retention period." in [
        one["text"] for one in call.events()
    ]
    assert verdict().startswith("Every log is whole")


def test_verify_finds_a_photo_that_was_altered_or_lost(call, verdict):
    photo = Photo.objects.get(pk=add(call, "1"))
    assert verdict().endswith("Every photo matches its hash in the log: 1 photo.\n")
    fault = f"Incident {call.id}: photo {photo.pk}"
    for path in reversed(files.both(photo.name)):
        path.write_bytes(SMALL)
        Photo.objects.update(sha256=files.sha256(path), thumbnail_sha256=files.sha256(path))
        assert verdict() == f"{fault} was altered ({path}).\n"
    files.delete(photo.name)
    assert verdict().startswith(f"{fault} cannot be read")
    assert fetch(call, photo.pk).json()["code"] == "photo_missing"
    Photo.objects.all().delete()
    assert verdict() == f"{fault} is missing.\n"


def test_a_restore_brings_back_the_backup_s_photos_and_deletes_the_others(call, stored, tmp_path, verdict):
    photo = add(call, "1")
    content, backed_up = fetch(call, photo).content, stored("photos")
    backup.write(path := tmp_path / "backup.zip", None)
    call.act("medic1", "photo.remove", id=str(photo))
    call.api.work()
    add(call, "1")
    restore_from(path)
    assert (stored("photos"), fetch(call, photo).content) == (backed_up, content)
    assert verdict().endswith("1 photo.\n")


@pytest.mark.parametrize("name", ["0" * 32 + ".jpg", "../secret-key"])
def test_a_backup_that_lacks_a_photo_or_misnames_one_changes_nothing(call, stored, tmp_path, name):
    backup.write(good := tmp_path / "good.zip", None)
    with zipfile.ZipFile(good) as source, zipfile.ZipFile(bad := tmp_path / "bad.zip", "w") as spoiled:
        for member in source.namelist():
            spoiled.writestr(
                member, source.read(member).replace(b'"photos": []', f'"photos": ["{name}"]'.encode())
            )
        spoiled.writestr("photos/../secret-key", "not a photo")
    photo = add(call, "1")
    with pytest.raises(Refusal, match="not a whole Muster backup"):
        restore_from(bad)
    assert (fetch(call, photo).status_code, stored(".")) == (200, ["photos", "uploads"])


def test_a_lost_photo_does_not_stop_a_backup(call, tmp_path, capsys):
    name = Photo.objects.get(pk=add(call, "1")).name
    files.photo(name).unlink()
    make_backup(Namespace(file=tmp_path / "backup.zip"))
    printed = capsys.readouterr()
    assert "Backed up 1 incident" in printed.out
    assert printed.err.startswith("1 photo file could not be found")
