"""An alert on an ordinary run: from the crew's first tap to the transfer of care."""

from datetime import datetime

import pytest

from agencies.models import Agency
from agencies.profiles import library
from incidents.models import Incident
from tests.support import photos
from tests.support.alerts import STEMI, Run, send_alert
from tests.support.scene import ago, codes


def minutes_between(patient, earlier, later):
    return round(
        (datetime.fromisoformat(patient[later]) - datetime.fromisoformat(patient[earlier])).total_seconds()
        / 60
    )


def on_call(api, unit="AEMS/M1"):
    return next(one["incident"] for one in api.get("dispatch", "incidents/")["units"] if one["key"] == unit)


def test_an_alert_opens_a_call_and_the_transfer_of_care_closes_it(api):
    run = send_alert(api, age=61, sex="male", complaint="Chest pain")
    patient = run.patient("univ")
    assert run.warnings == []
    assert (patient["alert"], patient["status"], patient["category"]) == ("stemi", "en_route", None)
    assert (patient["age"], patient["complaint"], patient["vehicle"]) == (61, "Chest pain", "Medic 1")
    assert (minutes_between(patient, "departed_at", "eta"), patient["eta_estimated"]) == (9, False)
    assert (run.one("incident")["type"], on_call(api)) == ("medical", run.id)

    run.do("medic1", "arrive")
    assert (run.patient()["status"], run.one("incident")["status"]) == ("en_route", "open")
    api.wait(60 * 12)
    run.do("univ", "receive")
    assert minutes_between(run.patient(), "arrived_at", "received_at") == 12
    assert (run.one("incident")["status"], on_call(api)) == ("closed", None)
    api.wait(3600)
    assert run.due() == {}
    assert send_alert(api).id != run.id


@pytest.mark.parametrize("profile", library.shipped())
def test_an_ordinary_run_raises_no_alarm_and_calls_no_par(api, profile):
    Agency.objects.filter(code="AEMS").update(sop=profile)
    run = send_alert(api, kind="trauma")
    run.act("univ", "notice.acknowledge", id=run.one("notice")["id"])
    api.wait(3600)
    assert (run.due(), run.all("par"), run.all("dispatch_item")) == ({}, [], [])


def test_an_alert_uses_the_units_open_call_and_leaves_it_open(scene):
    scene.arrive("medic1")
    run = send_alert(scene.api)
    run.do("univ", "receive")
    assert (run.id, scene.one("incident")["status"]) == (scene.id, "open")


def test_s8_an_alert_goes_on_a_drill_only_when_the_drill_is_named(api):
    drill = api.open(drill=True).arrive("medic1")
    assert send_alert(api).id != drill.id
    assert send_alert(api, incident=drill.id).id == drill.id
    assert drill.one("notice")["text"].startswith("DRILL: ")


def test_an_alert_can_name_a_patient_who_is_already_recorded(scene):
    scene.arrive("medic1").triage("007", "yellow")
    run = send_alert(scene.api, kind="trauma", tag="007")
    send_alert(scene.api, kind="cardiac_arrest", tag="007", hospital="VALLEY")
    patient = scene.one("patient")
    assert (run.tag, patient["alert"], patient["hospital"]) == ("007", "cardiac_arrest", "VALLEY")
    assert scene.one("notice", "univ", superseded=False)["kind"] == "cancellation"


def test_a_call_that_has_grown_is_left_for_people_to_close(api):
    run = send_alert(api)
    run.act("dispatch", "unit.dispatch", unit="AFD/E1")
    run.do("univ", "receive")
    assert run.one("incident")["status"] == "open"


def test_every_alert_has_an_eta_and_one_that_nobody_gave_says_so(api):
    run = send_alert(api, eta_minutes=None)
    assert (minutes_between(run.patient(), "departed_at", "eta"), run.patient()["eta_estimated"]) == (
        10,
        True,
    )
    run.do("medic1", "eta", eta_minutes=4)
    assert "late_entry" in codes(run.do("medic1", "eta", eta_minutes=30, at=ago(minutes=1)))
    assert (minutes_between(run.patient(), "departed_at", "eta"), run.patient()["eta_estimated"]) == (
        4,
        False,
    )


def test_s6_a_repeat_is_one_alert_and_a_partners_copy_is_asked_about(api):
    first, again = send_alert(api, key="k"), send_alert(api, key="k")
    assert (again.id, again.tag, len(first.all("patient"))) == (first.id, first.tag, 1)
    asked = api.call("medic2", "POST", "alerts/", STEMI | {"confirmed": []})
    assert (asked.status_code, asked.json()["code"]) == (409, "already_alerted")
    second = send_alert(api, confirmed=["already_alerted"])
    first.do("univ", "receive")
    assert (second.id, first.one("incident")["status"]) == (first.id, "open")
    second.do("univ", "receive")
    assert first.one("incident")["status"] == "closed"


def test_p2_an_alert_that_differs_from_the_one_aboard_is_sent_with_a_warning(api):
    send_alert(api)
    second = send_alert(api, kind="stroke", hospital="VALLEY", confirmed=[])
    assert "already_alerted" in codes({"warnings": second.warnings})
    assert second.patient("valley")["vehicle"] == "Medic 1"


@pytest.mark.parametrize("arrived", [True, False])
def test_s6_a_run_that_nobody_finished_does_not_swallow_the_next_and_stays_on_its_wall(api, arrived):
    first = send_alert(api)
    first.do("medic1", "arrive") if arrived else api.wait(3600)
    second = send_alert(api, hospital="VALLEY", confirmed=[])
    assert (second.id != first.id, second.warnings, second.patient()["unit"]) == (True, [], "AEMS/M1")
    assert first.patient("univ")["status"] == "en_route"
    first.do("univ", "receive")
    assert (first.one("incident")["status"], on_call(api)) == ("closed", second.id)


@pytest.mark.parametrize(
    ("user", "change", "answer"),
    [
        ("medic1", {"hospital": "NOWHERE"}, "400 unknown_hospital"),
        ("medic1", {"unit": "AEMS/M99"}, "400 unknown_unit"),
        ("medic1", {"kind": "heart"}, "400 invalid"),
        ("medic1", {"incident": 999}, "404 not_found"),
        ("engine1", {}, "403 wrong_agency"),
        ("univ", {}, "403 wrong_role"),
    ],
)
def test_a_refused_alert_leaves_no_call_behind(api, user, change, answer):
    response = api.call(user, "POST", "alerts/", STEMI | change)
    assert f"{response.status_code} {response.json()['code']}" == answer
    assert not Incident.objects.exists()


@pytest.mark.parametrize("at", ["1970-01-01T00:00:00Z", "2999-01-01T00:00:00Z"])
def test_p2_a_wrong_clock_does_not_stop_an_alert(api, at):
    run = send_alert(api, at=at)
    opened = datetime.fromisoformat(run.one("incident")["opened_at"])
    assert 500 < (datetime.fromisoformat(run.patient()["eta"]) - opened).total_seconds() < 600


def test_s3_what_follows_on_the_way_alarms_nobody_and_an_upgrade_does(api):
    run = send_alert(api, kind="general")
    run.do("univ", "bed", bed="Bed 4")
    run.do("medic1", "update", age=70)
    run.do("medic1", "vitals", pulse=48)
    run.do("medic1", "eta", eta_minutes=3)
    seen = run.get("")["seq"]
    assert run.one("notice")["status"] == "acknowledged"
    run.do("medic1", "change_alert", kind="stemi")
    run.do("univ", "reply", text="Copy", seen=seen)
    assert [one["status"] for one in run.all("notice")].count("acknowledged") == 1
    assert run.patient("univ")["bed"] == "Bed 4"


def test_s3_a_reply_answers_only_the_messages_that_its_writer_had_seen(api):
    run = send_alert(api)
    seen = run.do("medic1", "reply", text="Patient is better")["seq"]
    run.do("medic1", "reply", text="Patient is worse")
    run.do("univ", "reply", text="Copy", seen=seen)
    run.do("univ", "reply", text="Go straight to CT.")
    better, worse, crossed, last = run.patient("medic1")["replies"]
    assert [one["answers"] for one in (worse, crossed, last)] == [[], [better["id"]], [worse["id"]]]


def test_h5_a_redirect_tells_both_and_leaves_the_bed_and_the_replies_behind(api):
    run = send_alert(api)
    run.do("univ", "bed", bed="Cath 1")
    run.do("univ", "reply", text="Our cath lab is down")
    run.do("medic1", "vitals", pulse=48)
    run.do("medic1", "arrive")
    before = ago(seconds=0)
    api.wait(60)
    run.do("medic1", "redirect", hospital="VALLEY")
    assert "late_entry" in codes(run.do("medic1", "arrive", at=before))
    patient = run.patient("valley")
    assert (patient["bed"], patient["arrived_at"], patient["replies"]) == ("", None, [])
    assert (patient["vitals"][0]["pulse"], patient["eta"] is not None) == (48, True)
    assert run.all("patient", "univ") == []
    assert (
        run.one("notice", "univ", kind="cancellation")["text"]
        == "No longer coming to you: ambulance alert, by Medic 1."
    )
    for action, fields in {"arrive": {}, "bed": {"bed": "1"}, "reply": {"text": "Hello"}}.items():
        assert run.refused("univ", f"patient.{action}", tag=run.tag, **fields) == "409 not_your_patient"


@pytest.mark.parametrize(
    ("reason", "left"), [("mistake", []), ("refused", ["refused"]), ("deceased", ["deceased"])]
)
def test_a_canceled_alert_tells_the_hospital_and_frees_the_unit(api, reason, left):
    run = send_alert(api)
    photos.add(run, run.tag)
    assert codes(run.do("medic1", "cancel_alert", reason=reason)) == []
    assert len(run.all("photo")) == len(left)
    assert [one["status"] for one in run.all("patient")] == left
    assert run.one("notice", "univ", superseded=False)["kind"] == "cancellation"
    assert (run.one("incident")["status"], on_call(api)) == ("closed", None)


def test_s6_a_tagged_patient_goes_back_to_the_waiting_list_when_the_alert_was_a_mistake(scene):
    scene.arrive("medic1").triage("007")
    assert codes(send_alert(scene.api, tag="007").do("medic1", "cancel_alert", reason="mistake")) == [
        "unit_away"
    ]
    assert (scene.one("patient")["status"], scene.one("patient")["alert"]) == ("on_scene", None)


def test_the_offload_clock_runs_from_the_first_arrival_whichever_is_heard_first(api):
    run = send_alert(api, at=ago(minutes=30))
    run.do("univ", "arrive")
    run.do("medic1", "arrive")
    run.do("univ", "receive")
    run.do("medic1", "arrive", at=ago(minutes=7))
    run.do("medic1", "arrive")
    assert minutes_between(run.patient(), "arrived_at", "received_at") == 7


def test_an_arrival_can_be_taken_back_after_more_has_happened(api):
    run = send_alert(api, at=ago(minutes=5))
    run.do("univ", "arrive", at=ago(minutes=2))
    run.do("medic1", "vitals", pulse=60)
    run.do("univ", "arrive", arrived=False)
    run.do("univ", "arrive", at=ago(minutes=2))
    assert run.patient()["arrived_at"] is None


@pytest.mark.parametrize(("user", "action"), [("univ", "receive"), ("medic1", "hand_over")])
def test_s7_undoing_the_transfer_of_care_reopens_the_call(api, user, action):
    run = send_alert(api)
    run.do("medic1", "arrive")
    before = run.patient(), run.unit("AEMS/M1")
    run.act(user, "log.undo", seq=run.do(user, action)["seq"])
    assert (run.patient(), run.unit("AEMS/M1")) == before
    assert (run.one("incident")["status"], on_call(api)) == ("open", run.id)
    assert len(run.all("notice")) == (1 if user == "univ" else 2)


def test_s7_that_undo_says_so_if_the_unit_has_its_next_call(api):
    run = send_alert(api)
    done = run.do("univ", "receive")
    following = send_alert(api)
    assert codes(run.act("univ", "log.undo", seq=done["seq"])) == ["not_restored"]
    assert on_call(api) == following.id


def test_h2_an_unanswered_alert_says_to_call_until_the_crew_has(api):
    run = send_alert(api)
    api.wait(130)
    assert run.due()["telephone"]["text"].endswith("Call 555-0125.")
    run.do("medic1", "called_in")
    assert (run.due(), run.one("notice")["acknowledged_by"].endswith("by phone")) == ({}, True)


def test_s5_a_notice_is_displayed_only_when_that_hospitals_screen_says_so(api):
    run = send_alert(api)
    run.act("medic1", "patient.transport", tag="2", hospital="MERCY")
    api.work()
    theirs, own = (run.one("notice", hospital=code)["id"] for code in ("MERCY", "UNIV"))
    assert run.refused("univ", "notice.displayed", notices=[theirs]) == "400 unknown_notice"
    run.act("univ", "notice.displayed", notices=[own])
    assert {one["hospital"]: bool(one["displayed_at"]) for one in run.all("notice")} == {
        "UNIV": True,
        "MERCY": False,
    }
    assert run.one("notice", hospital="UNIV")["status"] != "acknowledged"


def test_one_bed_for_two_patients_is_asked_about(api):
    first, second = send_alert(api), send_alert(api, "medic2", unit="AEMS/M2")
    first.do("univ", "bed", bed="Trauma 1")
    assert (
        second.refused("univ", "patient.bed", tag=second.tag, bed="trauma 1", confirmed=[]) == "409 bed_taken"
    )
    first.do("univ", "receive")
    assert codes(second.do("univ", "bed", bed="Trauma 1", confirmed=[])) == []


def test_the_crew_finds_the_outcome_after_the_call_has_closed(api):
    run = send_alert(api)
    assert run.refused("univ", "patient.outcome", tag=run.tag, text="Stent") == "409 not_received"
    run.do("univ", "receive")
    send_alert(api, "medic2", unit="AEMS/M2")
    api.wait(2 * 86_400)
    run.do("univ", "outcome", text="Stent placed")
    [listed] = api.get("medic1", "alerts/?unit=AEMS/M1")["alerts"]
    assert (listed["hospital_name"], listed["patient"]["outcome"]["text"]) == (
        "University Medical Center",
        "Stent placed",
    )
    assert api.get("engine1", "alerts/")["alerts"] == []
    assert "Stent" not in str(api.get("dispatch", "alerts/"))


def test_a_crew_is_given_what_its_screen_needs_to_follow_an_alert_with_no_signal(api):
    asked = api.get("medic1", "alerts/")["key_facts"]
    sent = api.call("medic1", "POST", "alerts/", STEMI).json()
    run = Run(api, sent)
    assert asked == run.state()["rules"]["ems"]["profile"]["alerts"]
    assert asked["stemi"][0]["label"] == "Onset"
    [alerted] = [event for event in run.events() if event["type"] == "patient.alert"]
    assert (sent["patient"], sent["seq"], sent["at"]) == (run.patient()["id"], alerted["seq"], alerted["at"])


def test_a_crew_is_ordered_to_a_new_hospital_only_when_someone_else_redirects_its_alert(api):
    run = send_alert(api)
    run.do("medic1", "redirect", hospital="VALLEY")
    assert not run.unit("AEMS/M1")["message"]
    run.do("dispatch", "redirect", hospital="KIDS")
    assert "New destination: Alder Children's." in run.unit("AEMS/M1")["message"]


def test_s3_a_phone_call_made_with_no_signal_answers_only_what_the_crew_had_sent_before_it(api):
    run = send_alert(api, at=ago(minutes=8))
    run.do("medic1", "called_in", at=ago(minutes=7), seen=0)
    assert run.one("notice")["acknowledged_by"] == "Medic 1 Paramedic, by phone"
    run.do("medic1", "change_alert", kind="cardiac_arrest", at=ago(minutes=5))
    run.do("medic1", "called_in", at=ago(minutes=6), seen=0)
    run.do("medic2", "called_in", at=ago(minutes=4), seen=0)
    assert not run.one("notice", acknowledged_at=None)["superseded"]
