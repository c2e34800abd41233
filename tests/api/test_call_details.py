"""Cross streets, the place name, the caller and the running notes."""

import json
from datetime import timedelta

import pytest
from django.apps import apps

from hub import housekeeping
from incidents.models import Event
from reports.catalog import REPORTS
from tests.security.test_sweep import text_of
from tests.support import corrections
from tests.support.scene import ago, codes
from tests.support.world import furnished_world

CALLER = {"name": "Ysolde Vantongeren", "phone": "555-0177"}
NOTE = "Ysolde is at the side door.\nThe dog is loose."
PRIVATE = ("Ysolde", "Vantongeren", "555-0177", "dog is loose")
WHERE = {"cross_streets": "Elm St / Pine St", "place_name": "Mill Diner", "nature": "MVA W/INJ"}


def private_words_in(something):
    return [word for word in PRIVATE if word in str(something)]


def tables_with_private_words():
    return {
        model.__name__ for model in apps.get_models() if private_words_in(list(model._base_manager.values()))
    }


def test_the_new_incident_form_takes_every_detail(api):
    scene = api.open(**WHERE, caller_name=CALLER["name"], caller_phone=CALLER["phone"], note=NOTE)
    assert WHERE.items() <= scene.one("incident", "engine1").items()
    assert CALLER.items() <= scene.one("caller", "engine1").items()
    assert scene.one("call_note", "engine1")["text"] == NOTE
    assert scene.events("engine1")[-1]["text"] == f"Call note: {NOTE}"


def test_each_detail_can_be_changed_and_a_late_change_gives_way(scene):
    assert (
        scene.act("dispatch", "incident.describe", cross_streets="Elm St")["text"] == "Cross streets: Elm St."
    )
    scene.act("dispatch", "call.caller", phone="555-0101")
    late = scene.act("dispatch", "call.caller", **CALLER, at=ago(minutes=1))
    assert codes(late) == ["late_entry"]
    assert (scene.one("caller")["name"], scene.one("caller")["phone"]) == (CALLER["name"], "555-0101")
    assert scene.act("dispatch", "call.caller", phone="555-0101")["text"] == ""
    assert scene.act("dispatch", "call.caller", phone="")["text"] == "The callback number was removed."
    assert tables_with_private_words() == {"Caller"}


def test_a_note_keeps_its_line_breaks_up_to_20000_characters(scene):
    scene.act("dispatch", "call.note", text="One\r\nTwo\r" + "x" * 19_991)
    assert scene.one("call_note")["text"] == "One\nTwo\n" + "x" * 19_991
    for text in ("x" * 20_001, " ", "Bell\x07"):
        assert scene.refused("dispatch", "call.note", text=text) == "400 invalid"


def test_a_mistaken_note_leaves_the_board_and_stays_in_the_log(scene):
    seq = scene.act("dispatch", "call.note", text=NOTE)["seq"]
    scene.act("dispatch", "log.undo", seq=seq)
    *_, mistake, undo = scene.events()
    assert (scene.all("call_note"), mistake["text"], undo["strikes"]) == ([], f"Call note: {NOTE}", seq)
    assert tables_with_private_words() == {"CallNote"}


@pytest.mark.same_on_any_database
def test_guests_and_hospitals_read_neither_the_caller_nor_the_notes(api):
    world = furnished_world(api)
    scene = world.scene
    scene.act("dispatch", "incident.describe", **WHERE)
    scene.post("dispatch", "call.caller", CALLER, key="caller")
    seq = scene.post("dispatch", "call.note", {"text": NOTE}, key="note").json()["seq"]
    scene.act("dispatch", "log.correct_time", seq=seq, time=ago(seconds=1))
    scene.act("dispatch", "log.undo", seq=scene.act("dispatch", "call.note", text=NOTE)["seq"])
    assert tables_with_private_words() == {"Caller", "CallNote"}

    def read_by(role):
        user = world.users[role]
        return json.dumps([scene.state(user), scene.events(user), api.get(user, "incidents/")])

    assert private_words_in(read_by("commander")) == private_words_in(read_by("tablet")) == list(PRIVATE)
    for role in ("guest", "receiving_hospital", "told_hospital", "display"):
        assert private_words_in(read_by(role)) == []
        for name in REPORTS:
            report = api.call(world.users[role], "GET", f"incidents/{scene.id}/reports/{name}")
            assert private_words_in(text_of(report)) == []
    assert [value for value in WHERE.values() if value in read_by("display")] == []
    assert [note["text"] for note in scene.all("call_note", world.users["guest"])] == [None]
    assert scene.all("call_note", "mercy") == scene.all("caller", world.users["guest"]) == []


def test_a_merge_brings_the_notes_and_the_second_caller(api, scene):
    scene.act("dispatch", "call.caller", name="First caller")
    second = api.open(address="1 Oak St", **WHERE, caller_name="Ysolde", caller_phone="555-0177", note=NOTE)
    second.act("dispatch", "incident.merge", into=scene.id)
    second.act("dispatch", "call.note", text="Sent after the merge")
    assert {note["text"] for note in scene.all("call_note")} == {
        NOTE,
        f"Caller on #{second.one('incident')['number']}: Ysolde, 555-0177",
        "Sent after the merge",
    }
    assert (scene.one("caller")["name"], scene.one("incident")["place_name"]) == (
        "First caller",
        "Mill Diner",
    )
    assert private_words_in(list(Event.objects.values())) == []


def test_retention_erases_the_caller_and_the_notes_and_the_chain_holds(api, scene, settings):
    scene.act("dispatch", "call.caller", **CALLER)
    scene.act("dispatch", "call.note", text=NOTE)
    scene.act("dispatch", "log.undo", seq=scene.act("dispatch", "call.note", text=NOTE)["seq"])
    api.open(address="1 Oak St", caller_name="Ysolde").act("dispatch", "incident.merge", into=scene.id)
    scene.act("dispatch", "incident.close")
    still_open = api.open(address="2 Oak St", caller_name="Kept", note="Kept")
    settings.MUSTER_RETAIN_IDENTITY_DAYS = 30
    api.wait(timedelta(days=31).total_seconds())
    housekeeping.tidy()
    housekeeping.tidy()
    assert tables_with_private_words() == set()
    assert [event["type"] for event in scene.events()].count("patient.erase_identities") == 1
    assert (still_open.one("caller")["name"], still_open.one("call_note")["text"]) == ("Kept", "Kept")
    assert corrections.logs_verify()


@pytest.mark.same_on_any_database
def test_reports_give_the_cross_streets_and_the_place(api):
    from neris_api_client.models import LocationPayload  # It is slow to import.

    scene = api.open(**WHERE)
    where = "Mill Diner, 393 Front St (cross streets: Elm St / Pine St)"
    for name in ("ics-201.pdf", "after-action.pdf", "cap.xml"):
        assert where in text_of(api.call("dispatch", "GET", f"incidents/{scene.id}/reports/{name}"))
    dispatch = scene.get("reports/neris.json")["dispatch"]
    location = LocationPayload.model_validate(dispatch["location"])
    assert [cross.street for cross in location.cross_streets] == ["Elm St", "Pine St"]
    assert (location.site, dispatch["incident_code"]) == ("Mill Diner", "MVA W/INJ")
