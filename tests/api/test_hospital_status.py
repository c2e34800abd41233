"""A hospital's status outside any incident, its own log, and the regional board."""

from argparse import Namespace
from datetime import timedelta

import pytest
from django.db import OperationalError, connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from agencies import directory
from agencies.models import Agency
from hospitals.screens import mark_watching
from hub.commands.verify import verify
from incidents import reading
from incidents.models import Event, Job
from patients.models import Patient, StatusEntry
from tests.support.alerts import send_alert
from tests.support.scene import ago, codes

BEDS = {"red": 3, "yellow": 2, "green": 1}


def post(api, user, route, code="UNIV", key=None, **fields):
    return api.call(user, "POST", f"hospitals/{code}/{route}/", fields, key)


def report(api, user, route, **fields):
    response = post(api, user, route, **fields)
    assert response.status_code == 200, response.content
    return response.json()


def divert(api, service="ed", minutes=30, user="univ", **more):
    return report(api, user, "diversions", service=service, minutes=minutes, **more)


def row(api, code="UNIV", user="medic1"):
    return next(one for one in api.get(user, "hospitals/")["hospitals"] if one["code"] == code)


def diverted(api):
    return [diversion["service"] for diversion in row(api)["diversions"]]


def log(api, query=""):
    return api.get("univ", f"hospitals/UNIV/log/{query}")


def send(scene, tag, category="red", **known):
    scene.triage(tag, category, **known)
    return scene.act("dispatch", "patient.transport", tag=tag, hospital="UNIV")


def test_h7_each_service_is_diverted_by_itself_with_an_author_and_an_expiry(api):
    assert divert(api, "stroke", 60, reason="CT is down")["text"].endswith(
        "stroke diversion for 60 min. CT is down"
    )
    divert(api, "trauma", 10, "dispatch")
    trauma, stroke = row(api)["diversions"]
    assert (trauma["by"], stroke["by"], stroke["reason"]) == ("Dispatcher", "Univ Charge Nurse", "CT is down")
    api.wait(601)
    assert diverted(api) == ["stroke"]
    divert(api, "stroke", 0)
    assert (diverted(api), len(log(api)["entries"])) == ([], 3)
    assert not Event.objects.exists()


def test_p1_only_the_hospital_or_dispatch_speaks_for_it_and_the_log_keeps_both_names(api):
    for user, by in (("mercy", None), ("medic1", None), ("dispatch", "mercy"), ("univ", "dispatch")):
        assert post(api, user, "beds", by=by, **BEDS).status_code == 403
    assert post(api, "dispatch", "settings", offload_target_minutes=5).status_code == 403
    assert post(api, "dispatch", "beds", "NOWHERE", **BEDS).status_code == 404
    report(api, "dispatch", "beds", by="univ", **BEDS)
    [entry] = log(api)["entries"]
    assert (entry["actor_name"], entry["recorded_by_name"]) == ("Univ Charge Nurse", "Dispatcher")
    assert [row(api, user=user)["may"] for user in ("mercy", "medic1", "ems1")] == [[], [], ["log"]]
    assert [bool(row(api, user=user)["settings"]) for user in ("univ", "mercy", "dispatch")] == [
        True,
        False,
        False,
    ]


@pytest.mark.parametrize(
    ("route", "fields", "words"),
    [
        ("diversions", {"service": "dental", "minutes": 5}, "service"),
        ("diversions", {"service": "ed", "minutes": -1}, "minutes"),
        ("diversions", {"service": "ed"}, "minutes"),
        ("beds", {"red": 1}, "yellow"),
        ("settings", {}, "at least one"),
        ("settings", {"offload_target_minutes": 10, "bed_names": ["x" * 25]}, "24 characters"),
    ],
)
def test_bad_input_is_named_and_changes_nothing(api, route, fields, words):
    before = row(api, user="univ")
    response = post(api, "univ", route, **fields)
    assert (response.status_code, words in response.json()["detail"].lower()) == (400, True)
    assert row(api, user="univ") == before


def test_a_repeat_is_logged_once_and_the_log_comes_in_pages(api):
    assert divert(api, key="once") == divert(api, key="once")
    for red in range(51):
        report(api, "univ", "beds", **BEDS | {"red": red})
    newest = log(api)
    assert (newest["entries"][0]["seq"], len(newest["entries"]), newest["more"]) == (52, 50, True)
    oldest = log(api, "?before=3")
    assert ([entry["topic"] for entry in oldest["entries"]], oldest["more"]) == (
        ["capacity", "diversion"],
        False,
    )


def test_settings_change_one_at_a_time_and_outlast_a_reload_of_the_directory(api):
    report(api, "univ", "settings", alarm_kinds=["stemi"], bed_names=["Hall A", "Hall A", "Bed 2"])
    report(api, "univ", "settings", offload_target_minutes=20)
    directory.load({"hospitals": [{"code": "UNIV", "name": "University"}]})
    expected = {"alarm_kinds": ["stemi"], "offload_target_minutes": 20, "bed_names": ["Hall A", "Bed 2"]}
    assert row(api, user="univ")["settings"] == expected


def test_an_action_and_a_route_write_one_status_and_one_log(api, scene):
    scene.estimate()
    scene.act("univ", "hospital.divert", minutes=20)
    scene.act("univ", "hospital.divert", minutes=20, service="burn")
    scene.act("univ", "hospital.disaster_plan", active=True)
    assert (diverted(api), row(api)["disaster_plan"]["by"]) == (["ed", "burn"], "Univ Charge Nurse")
    divert(api, "ed", 0)
    report(api, "univ", "beds", **BEDS)
    send(scene, "1")
    shown = scene.state()["hospital"]["UNIV"]
    assert (shown["diversion"], [one["service"] for one in shown["diversions"]]) == (None, ["burn"])
    assert shown["remaining"] == row(api)["beds"]["remaining"] == BEDS | {"red": 2}
    assert len(log(api)["entries"]) == 5


def test_s4_a_late_entry_by_either_door_is_logged_and_not_applied(api, scene):
    scene.estimate()
    divert(api, "stroke")
    scene.act("univ", "hospital.divert", minutes=30)
    earlier = ago(minutes=5)
    assert codes(scene.act("univ", "hospital.divert", minutes=0, service="stroke", at=earlier)) == [
        "late_entry"
    ]
    assert codes(divert(api, "ed", 0, at=earlier)) == ["late_entry"]
    assert codes(divert(api, "burn", at=earlier)) == []
    assert diverted(api) == ["ed", "stroke", "burn"]
    assert [entry["applied"] for entry in log(api)["entries"]] == [True, False, False, True, True]


def test_s4_a_stale_form_by_either_door_asks_before_it_replaces_someone_elses_word(api, scene):
    seen_here, seen_there = row(api)["seq"], scene.estimate()["seq"]
    divert(api, "stroke", user="dispatch")
    assert codes(divert(api, "burn", seen=seen_here, confirmed=[])) == []
    ending = {"service": "stroke", "minutes": 0, "confirmed": []}
    asked = post(api, "univ", "diversions", seen=seen_here, **ending).json()
    assert (asked["code"], asked["detail"].startswith("Dispatcher changed")) == ("changed_meanwhile", True)
    assert scene.refused("univ", "hospital.divert", seen=seen_there, **ending) == "409 changed_meanwhile"
    scene.act("univ", "hospital.divert", seen=scene.get("")["seq"], **ending)
    report(api, "dispatch", "diversions", seen=seen_here, **ending | {"confirmed": ["changed_meanwhile"]})
    assert diverted(api) == ["burn"]


def test_s8_a_drill_and_the_real_status_never_touch(api):
    drill = api.open(drill=True)
    drill.estimate()
    drill.act("univ", "hospital.divert", minutes=30, service="trauma")
    divert(api, "ed")
    assert send(drill, "1")["warnings"][0]["detail"].endswith("is on trauma diversion.")
    assert drill.state()["hospital"]["UNIV"]["diversion"] is None
    assert (diverted(api), row(api)["inbound"], len(log(api)["entries"])) == (["ed"], 0, 1)


@pytest.mark.parametrize(
    ("service", "needs_it"),
    [("trauma", {"category": "red"}), ("burn", {"burns": True}), ("pediatric", {"age": 6})],
)
def test_h7_advice_and_the_warning_follow_the_service_that_a_patient_needs(api, scene, service, needs_it):
    divert(api, service)
    scene.triage("other", "yellow")
    scene.triage("1", **{"category": "yellow"} | needs_it)
    *_, last = scene.get("advice/?tag=1")["hospitals"]
    assert (last["code"], last["reason"].endswith(f"(diverting {service})")) == ("UNIV", True)
    assert "diver" not in str(scene.get("advice/?tag=other"))
    sent = [scene.act("dispatch", "patient.transport", tag=tag, hospital="UNIV") for tag in ("1", "other")]
    assert list(map(codes, sent)) == [["on_diversion"], []]


def test_h8_an_alert_is_advised_to_the_nearest_open_hospital_with_its_service(api, scene):
    hospitals = {one["code"]: one for one in directory.export()["hospitals"]}
    offers = {"UNIV": ["stemi"], "VALLEY": ["stemi"], "MERCY": []}
    directory.load({"hospitals": [hospitals[code] | {"services": own} for code, own in offers.items()]})
    scene.triage("1")
    Patient.objects.update(alert="stemi", category="")

    def advised():
        return [(one["code"], one["reason"].split(",")[0]) for one in scene.get("advice/?tag=1")["hospitals"]]

    assert advised()[:3] == [
        ("UNIV", "Offers STEMI care"),
        ("VALLEY", "Offers STEMI care"),
        ("MERCY", "No STEMI care"),
    ]
    divert(api, "stemi")
    assert (advised()[0][0], advised()[-1]) == ("VALLEY", ("UNIV", "On STEMI diversion"))


def test_p4_a_hospital_with_no_screen_on_says_since_when(api):
    assert (row(api)["screen_on"], row(api)["screen_off_since"], row(api)["beds"]) == (False, None, None)
    mark_watching({"UNIV"})
    assert row(api)["screen_on"]
    api.wait(7200)
    assert (row(api)["screen_on"], row(api)["screen_off_since"] < ago(minutes=119)) == (False, True)


def test_dispatch_and_supervisors_see_an_ambulance_that_waits_past_the_target(api, scene):
    scene.arrive("medic1")
    for tag in "12":
        scene.triage(tag)
    scene.act("medic1", "patient.load", tags=["1", "2"], hospital="UNIV", unit="AEMS/M1")
    send(scene, "3")
    api.check_feeds = api.snapshots.clear  # These rows change behind the log's back.
    Patient.objects.exclude(tag="3").update(arrived_at=timezone.now() - timedelta(minutes=25))
    assert [row(api)[count] for count in ("inbound", "waiting", "ambulances_waiting")] == [1, 2, 1]

    def told():
        people = ("dispatch", "ems1", "medic2", "battalion1", "mercy")
        return [user for user in people if api.get(user, "hospitals/")["late_offloads"]]

    assert told() == []
    report(api, "univ", "settings", offload_target_minutes=20)
    assert told() == ["dispatch", "ems1"]
    [late] = api.get("dispatch", "hospitals/")["late_offloads"]
    assert (late["unit"], late["hospital"], late["patients"]) == ("AEMS/M1", "UNIV", 2)
    Agency.objects.filter(code="AEMS").update(kind="fire")
    assert told() == ["dispatch", "ems1"]  # A fire department's own chief, and no other's.
    for tag in "12":
        scene.act("univ", "patient.receive", tag=tag)
    assert (told(), row(api)["longest_wait_since"]) == ([], None)


def test_verify_finds_an_altered_entry(api, capsys):
    divert(api)
    divert(api, minutes=0)
    for status, words in ((0, "Every log is whole"), (1, "Hospital UNIV: event 1 was altered.")):
        with pytest.raises(SystemExit, match=str(status)):
            verify(Namespace(json=False, against=None))
        assert words in capsys.readouterr().out
        StatusEntry.objects.filter(seq=1).update(actor_name="Someone else")


def sharing(api, count):
    scenes = [api.open(address=f"{number} Oak St") for number in range(count)]
    for scene in scenes:
        scene.estimate(hospitals=["UNIV"])
    return scenes


def test_h3_a_transport_does_the_same_work_however_many_incidents_share_the_hospital(api):
    api.check_feeds = api.snapshots.clear
    [scene] = sharing(api, 1)
    report(api, "univ", "beds", red=30, yellow=0, green=0)
    send(scene, "first")

    def work(tag):
        scene.triage(tag)
        api.work()
        events = Event.objects.count()
        with CaptureQueriesContext(connection) as queries:
            scene.act("dispatch", "patient.transport", tag=tag, hospital="UNIV")
            api.work()
        return len(queries), Event.objects.count() - events

    alone = work("1")
    others = sharing(api, 12)
    assert work("2") == alone
    assert not Job.objects.filter(kind="hospital.refresh").exists()
    ids = [one.id for one in others]
    reading.catch_up(ids)
    with CaptureQueriesContext(connection) as for_one:
        reading.catch_up(ids[:1])
    with CaptureQueriesContext(connection) as for_all:
        reading.catch_up(ids)
    assert len(for_all) == len(for_one)


def test_an_ordinary_run_that_is_only_watched_is_not_told_of_every_other_patient(api):
    [crash], run = sharing(api, 1), send_alert(api, unit="AEMS/M2")
    report(api, "univ", "beds", **BEDS)
    reading.catch_up([crash.id, run.id], only_watched=True)
    assert list(Event.objects.filter(type="hospital.refresh").values_list("incident", flat=True)) == [
        crash.id
    ]
    assert run.state()["hospital"]["UNIV"]["remaining"]["red"] == BEDS["red"] - 1


def test_h3_another_incident_catches_up_once_when_it_is_read(api, monkeypatch):
    scene, by_events, by_report, disk_full = sharing(api, 4)
    seq = by_events.get("")["seq"]
    report(api, "univ", "beds", **BEDS)
    send(scene, "1")
    [event] = by_events.events(after=seq)
    assert (event["type"], event["routine"]) == ("hospital.refresh", True)
    assert event["changes"][0]["data"]["remaining"]["red"] == 2
    assert by_events.events(after=seq) == [event]
    divert(api, "stroke")
    have = api.call("dispatch", "GET", f"incidents/{by_report.id}/reports/have.xml")
    assert b"<TriageCountQuantity>2<" in have.content
    assert b">Advisory</EMSTrafficStatus>" in have.content

    def fail(*arguments, **options):
        raise OperationalError("database or disk is full")

    monkeypatch.setattr(Event, "save", fail)
    assert disk_full.state()["hospital"]["UNIV"]["remaining"] is None
    monkeypatch.undo()
    api.check_feeds()
    assert disk_full.state()["hospital"]["UNIV"]["remaining"]["red"] == 2
