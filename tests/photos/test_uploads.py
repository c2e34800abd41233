"""An upload on a bad link: late, twice, out of order, from two tabs, and abandoned."""

import fcntl
import io
from datetime import timedelta

import pytest
from django.utils import timezone
from PIL import Image

from agencies.errors import TooMany
from hub.security.limits import Allowances
from hub.server import handler
from patients.models import Upload
from patients.photos import files, limits, uploads
from tests.support.photos import SMALL, add, append, begin, fetch, upload
from tests.support.scene import ago

SIZE = len(SMALL)


def problem(response):
    return f"{response.status_code} {response.json()['code']}"


def test_repeated_overlapping_and_early_chunks_make_one_whole_photo(call, stored):
    taken = ago(seconds=40)

    def offset_after(start, end):
        return append(call, "k", start, SMALL[start:end]).json()["offset"]

    assert begin(call, "1", SIZE, "k", at=taken).json() == {"offset": 0, "done": False, "photo": None}
    sent = [(0, 100), (0, 100), (500, 600), (50, 300), (0, 10)]
    assert [offset_after(*chunk) for chunk in sent] == [100, 100, 100, 300, 300]
    assert begin(call, "1", SIZE, "k").json()["offset"] == 300
    assert problem(append(call, "k", 300, SMALL)) == "400 past_the_end"
    assert call.one("patient", "medic1")["photos"] is None

    done = append(call, "k", 300, SMALL[300:]).json()
    assert done == append(call, "k", 300, SMALL[300:]).json() == begin(call, "1", SIZE, "k").json()
    [photo] = call.one("patient", "medic1")["photos"]
    assert (photo["id"], photo["label"], photo["at"][:19]) == (done["photo"], "ecg", taken[:19])
    assert Image.open(io.BytesIO(fetch(call, photo["id"]).content)).size == (photo["width"], photo["height"])
    assert [event["text"] for event in call.events()[-1:]] == ["A photo of tag 1 was added."]
    assert (stored("uploads"), len(stored("photos"))) == ([], 2)


def test_a_second_tab_is_told_the_offset_while_the_first_is_writing(call):
    begin(call, "1", SIZE, "k")
    append(call, "k", 0, SMALL[:100])
    with files.raw(Upload.objects.get().name).open() as held:
        fcntl.flock(held, fcntl.LOCK_EX)
        assert append(call, "k", 100, SMALL[100:]).json() == {"offset": 100, "done": False, "photo": None}
    assert append(call, "k", 100, SMALL[100:]).json()["done"]


def test_a_server_that_failed_at_the_last_step_finishes_on_an_empty_chunk(call, monkeypatch):
    with monkeypatch.context() as failing, pytest.raises(ZeroDivisionError):  # noqa: PT012
        failing.setattr(uploads.record, "add", lambda act, photo: 1 / 0)
        upload(call, "1", key="k")
    assert begin(call, "1", SIZE, "k").json() == {"offset": SIZE, "done": False, "photo": None}
    assert fetch(call, append(call, "k", SIZE, b"").json()["photo"]).status_code == 200


def test_a_refused_file_leaves_nothing_and_is_refused_again(call, stored):
    before = call.events()
    assert problem(upload(call, "1", SMALL[:-200], key="k")) == "400 damaged_photo"
    assert problem(begin(call, "1", SIZE - 200, "k")) == "400 damaged_photo"
    assert (stored("uploads"), stored("photos"), call.events()) == ([], [], before)


def test_bad_requests_name_their_cause(call):
    begin(call, "1", SIZE, "k")
    assert problem(begin(call, "1", SIZE + 1, "k")) == "409 key_reused"
    assert problem(begin(call, "9", SIZE, "a")) == "400 unknown_patient"
    assert problem(begin(call, "1", SIZE, "a", patient="999")) == "400 unknown_patient"
    assert problem(begin(call, "1", SIZE, "a", label="selfie")) == "400 invalid"
    assert problem(begin(call, "1", SIZE, "a.b")) == "400 invalid"
    assert problem(begin(call, "1", 0, "a")) == "400 not_a_photo"
    assert problem(too_large := begin(call, "1", limits.MOST_BYTES + 1, "a")) == "413 photo_too_large"
    assert "JPEG, PNG and HEIC photos of up to 25 MB and 70 megapixels" in too_large.json()["detail"]
    assert [problem(append(call, "k", offset, b"x")) for offset in (-1, "x")] == ["400 invalid"] * 2
    assert problem(append(call, "k", 0, b"x", user="medic2")) == "404 unknown_upload"
    assert problem(fetch(call, 10**30)) == "404 not_found"


def test_each_limit_says_what_to_do(call, monkeypatch):
    for name, most in {"MOST_UNFINISHED": 2, "MOST_IN_A_DAY": 3, "MOST_FOR_A_PATIENT": 1}.items():
        monkeypatch.setattr(limits, name, most)
    call.triage("2")
    assert [begin(call, "1", SIZE, key).status_code for key in "abca"] == [200, 200, 429, 200]
    assert append(call, "a", 0, SMALL).json()["done"]
    assert problem(append(call, "b", 0, SMALL)) == "400 too_many_photos"
    assert problem(begin(call, "1", SIZE, "c")) == "409 too_many_photos"
    assert begin(call, "2", SIZE, "c").status_code == 200
    assert "3 photos in 24 hours" in begin(call, "2", SIZE, "d").json()["detail"]
    monkeypatch.setattr(limits, "DISK_RESERVE_BYTES", 2**60)
    assert problem(begin(call, "2", SIZE, "d", user="medic2")) == "409 no_room_for_photos"


def test_a_discarded_upload_is_deleted_and_another_tab_cannot_finish_it(call, stored):
    begin(call, "1", SIZE, "k")
    append(call, "k", 0, SMALL[:100])
    assert call.api.call("medic1", "DELETE", f"incidents/{call.id}/uploads/k/").status_code == 204
    assert problem(append(call, "k", 100, SMALL[100:])) == "400 discarded"
    assert stored("uploads") == []


def test_an_abandoned_upload_is_deleted_after_a_day_and_can_start_again(call, stored):
    kept = add(call, "1")
    begin(call, "1", SIZE, "k")
    append(call, "k", 0, SMALL[:100])
    uploads.clear_abandoned(timezone.now() + timedelta(hours=23))
    assert begin(call, "1", SIZE, "k").json()["offset"] == 100
    uploads.clear_abandoned(timezone.now() + timedelta(hours=25))
    assert (stored("uploads"), problem(append(call, "k", 100, SMALL[100:]))) == ([], "404 unknown_upload")
    assert [fetch(call, photo).status_code for photo in (kept, add(call, "1", key="k"))] == [200, 200]


def test_photos_share_no_threads_and_no_allowance_with_actions(settings):
    routes = ("uploads/k/", "photos/1/", "actions/log.note/", "actions/mayday.declare/")
    paths = [f"/api/v1/incidents/1/{route}" for route in routes]
    assert len({handler._pool_for(path) for path in paths}) == len(paths)
    settings.MUSTER_RATE_LIMIT, allowances = 1, Allowances()
    with pytest.raises(TooMany):
        [allowances.spend("7", paths[0]) for _ in range(1000)]
    allowances.spend("7", paths[2])
