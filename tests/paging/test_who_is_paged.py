"""Mutual aid, maydays and hospital alerts."""

import json

import pytest

from agencies import lookups
from agencies.models import Hospital
from hub import demo
from paging import sending
from paging.models import Preferences
from tests.support import push
from tests.support.alerts import send_alert
from tests.support.callouts import birch
from tests.support.riding import ride
from tests.support.scene import Scene


@pytest.fixture(autouse=True)
def phones(api, pagers):
    api.load(birch())
    pagers.give()


def opens(api, pages):
    """Each page's incident is one that its reader may see."""
    for username, [page] in pages.items():
        api.get(username, f"{page['path'][1:]}/")
    return pages


def test_mutual_aid_pages_the_asked_agencys_officers_and_its_own_center(api, scene, pagers):
    center = {"code": "NORTH", "name": "North Dispatch", "kind": "dispatch"}
    dispatcher = {"username": "north", "role": "dispatcher", "agency": "NORTH"}
    birch_fire = {"code": "BVFD", "name": "Birch Volunteer Fire", "kind": "fire", "dispatched_by": ["NORTH"]}
    api.load({"agencies": [center, birch_fire], "people": [dispatcher]})
    pagers.give("north")
    scene.led().act(
        "engine1", "aid.request", agency="BVFD", kind="tanker", count=2, note="Pat Example is trapped"
    )
    pages = opens(api, pagers.take())
    assert pages.keys() == {"birchchief", "captain", "north"}
    assert pages["north"][0]["title"] == "Mutual aid: Alder Fire requests 2 tankers"
    assert "Example" not in str(pages)
    scene.act("engine1", "aid.cancel", id=scene.one("aid")["id"])
    assert pagers.take()["captain"][0]["title"] == "Canceled: the request for 2 tankers"


def test_a_request_for_aid_alarms_those_who_can_answer_it_until_one_does(api, scene):
    def alarms():
        return [one["awaited"] for one in api.get("dispatch", "incidents/")["incidents"][0]["aid_alarms"]]

    Preferences.objects.create(person=lookups.person("captain"), off_duty=True)
    scene.led().act("engine1", "aid.request", agency="BVFD", kind="tanker", count=2)
    api.wait(1)
    scene.act("dispatch", "aid.request", agency="BVFD", kind="engine", count=1)
    assert alarms() == [["birchchief", "dispatch"], ["birchchief"]]
    scene.act("birchchief", "aid.answer", id=scene.one("aid", kind="tanker")["id"], count=0)
    assert alarms() == [["birchchief"]]


def test_a_mayday_pages_command_the_crews_the_chiefs_and_dispatch(api, scene, pagers):
    ride(api, "AFD/R1", "rescue1")
    scene.led("engine2", "medic1").act("dispatch", "unit.dispatch", unit="AFD/R1")
    Preferences.objects.create(person=push.people("engine1")[0], off_duty=True)
    pagers.take()
    scene.act("engine2", "mayday.declare", name="Pat Example", needs="Broken leg")
    api.work()
    pages = opens(api, pagers.take())
    assert pages.keys() == {"engine1", "medic1", "rescue1", "battalion1", "ems1", "dispatch"}
    assert [pages["engine1"][0][part] for part in ("title", "body")] == [
        "MAYDAY: Engine 2",
        "Vehicle crash, 393 Front St.",
    ]
    key = scene.one("mayday")["id"]
    scene.act("engine1", "mayday.acknowledge", id=key)
    scene.act("engine1", "mayday.resolve", id=key, outcome="Out")
    api.work()
    assert pagers.take()["battalion1"][0]["title"] == "Mayday resolved: Engine 2"


def test_p2_a_mayday_is_recorded_though_paging_is_broken(scene, monkeypatch):
    scene.led("engine2")
    monkeypatch.setattr(sending, "page", lambda *_, **__: 1 / 0)
    scene.act("engine2", "mayday.declare")
    assert scene.one("mayday")["status"] == "open"


def test_h9_an_alert_pages_its_hospital_once_with_no_identity_or_diagnosis(api, pagers):
    run = send_alert(api, complaint="Pat Example has chest pain")
    [(nurse, [page])] = pagers.take().items()
    assert (nurse, page["title"], page["path"]) == ("univ", "Ambulance alert", "/")
    assert not any(word in str(page).casefold() for word in ("example", "stemi", "chest", "location"))
    run.do("medic1", "eta", eta_minutes=3)
    run.do("medic1", "vitals", pulse=90)
    assert pagers.take() == {}
    run.do("medic1", "redirect", hospital="MERCY")
    assert {one: pages[0]["title"] for one, pages in pagers.take().items()} == {
        "univ": "No longer coming",
        "mercy": "Ambulance alert",
    }


def test_an_mci_pages_for_its_alert_and_a_large_rise_and_not_for_each_patient(api, scene, pagers):
    def titles():
        return [page["title"] for page in pagers.take().get("mercy", [])]

    def send(*tags):
        for tag in tags:
            scene.triage(tag)
            scene.act("dispatch", "patient.transport", tag=tag, hospital="MERCY", vehicle="Pat Example's car")

    scene.estimate(hospitals=["MERCY"])
    assert titles() == ["MCI alert"]
    scene.estimate(red=4)
    send("1", "2")
    assert titles() == []
    scene.estimate(red=20)
    assert titles() == ["MCI count has grown"]
    api.wait(601)
    send("3", "4", "5")
    [page] = pagers.take()["mercy"]
    assert (page["title"], "Example" in page["body"]) == ("Inbound patient", False)


def test_s8_a_drill_pages_only_a_hospital_that_asked_for_drills(api, pagers):
    Hospital.objects.filter(code="MERCY").update(drills=True)
    api.open(drill=True).estimate(hospitals=["MERCY", "UNIV"])
    assert {one: pages[0]["title"] for one, pages in pagers.take().items()} == {"mercy": "DRILL: MCI alert"}


def test_s8_a_solo_drill_pages_nobody_whatever_is_tapped(api, pagers):
    api.load(json.loads(demo.COUNTY.read_text()))
    Hospital.objects.update(drills=True)
    drill = Scene(api, demo.start_for(lookups.person("chief")))
    drill.estimate(hospitals=["MERCY"])
    assert drill.refused("chief", "callout.page") == "409 simulated"
    assert pagers.take() == {}
