"""Patients under entries that come late, twice, out of order or from two people, and are undone."""

import json
from datetime import timedelta
from itertools import permutations

import pytest
from django.utils import timezone

from tests.support.openings import played_once
from tests.support.scene import ago, codes

M2 = {"unit": "AEMS/M2"}
SCREEN = {"confirmed": []}


@pytest.fixture
@played_once
def scene(api):
    scene = api.open()
    scene.led("medic2", ems=True).estimate("medic1")
    return scene


def patient(scene, tag="1"):
    return scene.one("patient", "medic1", tag=tag)


def where(scene, tag="1"):
    return patient(scene, tag)["status"], patient(scene, tag)["hospital"]


def send(scene, *tags, hospital="UNIV", **more):
    return scene.act("medic1", "patient.load", tags=list(tags), hospital=hospital, **more)


def sent(scene, *tags, **more):
    for tag in tags:
        scene.triage(tag)
    return send(scene, *tags, **more)


def dispose(scene, outcome, tag="1", **more):
    return scene.act("medic1", "patient.disposition", tag=tag, outcome=outcome, **more)


def undo(scene, user, answer):
    return scene.act(user, "log.undo", seq=answer["seq"])


def test_s4_two_people_each_save_a_different_detail_and_a_late_one_is_told(scene):
    scene.triage("1")
    scene.act("medic1", "patient.update", tag="1", age=40)
    late = scene.act("medic2", "patient.update", tag="1", age=30, injuries="Leg", at=ago(minutes=1))
    assert (patient(scene)["age"], patient(scene)["injuries"], codes(late)) == (40, "Leg", ["late_entry"])


@pytest.mark.parametrize(
    ("user", "action", "more"),
    [("medic2", "patient.triage", {"category": "red"}), ("univ", "patient.receive", {})],
)
def test_s4_the_author_is_told_of_a_dropped_detail(scene, user, action, more):
    scene.triage("1", signs="Pulse 80")
    late = scene.act(user, action, tag="1", signs="Pulse 140", at=ago(minutes=1), **more)
    assert (patient(scene)["signs"], codes(late)[-1]) == ("Pulse 80", "late_entry")
    assert "Pulse 140" not in json.dumps(scene.events())


@pytest.mark.parametrize(
    ("user", "action", "newer", "older"),
    [
        ("medic1", "patient.move", {"tag": "1", "area": "Red tarp"}, {"area": "Curb"}),
        ("medic1", "patient.disposition", {"tag": "1", "outcome": "on_scene"}, {"outcome": "deceased"}),
        ("medic1", "patient.redirect", {"tag": "2", "hospital": "MERCY"}, {"hospital": "KIDS"}),
        ("univ", "hospital.divert", {"minutes": 0}, {"minutes": 60}),
        ("univ", "hospital.disaster_plan", {"active": True}, {"active": False}),
        ("univ", "hospital.capacity", {"red": 1, "yellow": 1, "green": 1}, {"red": 9}),
    ],
)
def test_s4_the_newer_fact_stands(scene, user, action, newer, older):
    scene.triage("1", at=ago(minutes=9))
    send(scene, "2", at=ago(minutes=9))
    scene.act(user, action, **newer)
    before = scene.state()
    assert codes(scene.act(user, action, **newer | older, at=ago(minutes=1))) == ["late_entry"]
    assert scene.state() == before


def test_s4_a_late_merge_does_not_rejoin_two_who_were_told_apart(scene):
    for tag in "12":
        scene.triage(tag)
    scene.act("medic1", "patient.merge", tag="1", into="2")
    scene.act("medic1", "patient.unmerge", tag="1")
    late = scene.act("medic2", "patient.merge", tag="2", into="1", at=ago(minutes=1))
    assert (codes(late), scene.all("patient", status="merged")) == (["late_entry"], [])


def test_s4_a_real_hospitals_facts_hold_across_incidents_and_a_drills_do_not(api, scene):
    other, drill = api.open(address="1 Oak St"), api.open(drill=True)
    scene.act("univ", "hospital.divert", minutes=30)
    for incident, warnings in ((other, ["late_entry"]), (drill, [])):
        incident.estimate()
        assert codes(incident.act("univ", "hospital.divert", minutes=0, at=ago(minutes=1))) == warnings


@pytest.mark.parametrize("hospital", ["UNIV", "MERCY"])
def test_s4_a_patient_who_has_left_is_not_sent_again(scene, hospital):
    sent(scene, "1", **M2)
    before = scene.state()
    again = send(scene, "1", hospital=hospital, unit="AEMS/M1")
    assert (codes(again), again["undoable"], scene.state()) == (["already_left"], False, before)
    assert "They left in Medic 2. If Medic 1 took someone" in again["warnings"][0]["detail"]


def test_s4_a_load_takes_only_those_still_on_scene(scene):
    sent(scene, "1")
    scene.triage("2")
    send(scene, "1", "2", "2", hospital="MERCY", **M2)
    assert (where(scene), where(scene, "2")) == (("en_route", "UNIV"), ("en_route", "MERCY"))
    assert (scene.unit("medic2")["aboard"], len(scene.all("notice", kind="patient"))) == (1, 2)


def test_s4_a_stale_form_asks_before_it_cancels_a_transport(scene):
    seen = scene.triage("1")["seq"]
    send(scene, "1")
    stale = {"tag": "1", "outcome": "refused", "seen": seen}
    assert scene.refused("medic2", "patient.disposition", **stale, **SCREEN) == "409 changed_meanwhile"


@pytest.mark.parametrize("order", list(permutations(["transport", "receive"])))
def test_s4_an_ambulance_is_at_the_hospital_whichever_entry_lands_first(api, scene, order):
    scene.triage("1")
    api.wait(600)
    entries = {
        "transport": lambda: send(scene, "1", at=ago(minutes=5), **M2),
        "receive": lambda: scene.act("univ", "patient.receive", tag="1"),
    }
    for name in order:
        entries[name]()
    unit, hospital = scene.unit("medic2"), scene.state()["hospital"]["UNIV"]["name"]
    assert (unit["status"], unit["task"], unit["aboard"]) == ("transporting", f"At {hospital}", 0)
    assert (*where(scene), patient(scene)["walk_in"]) == ("received", "UNIV", False)


def test_s4_an_ambulance_that_is_back_is_not_sent_off_by_its_queued_transport(api, scene):
    scene.triage("1")
    api.wait(600)
    scene.act("univ", "patient.receive", tag="1", at=ago(minutes=3))
    scene.act("medic2", "unit.arrive", crew=[], **M2)
    send(scene, "1", at=ago(minutes=5), **M2)
    assert scene.unit("medic2")["status"] == "on_scene"


@pytest.mark.parametrize(("user", "more"), [("medic2", {}), ("medic1", {"confirmed": ["crew_inside"]})])
def test_s2_a_crew_that_is_reported_to_have_driven_off_is_off_air_until_that_is_undone(scene, user, more):
    scene.act("engine1", "unit.air", on_air=True, **M2)
    since = scene.unit("medic2")["air_since"]
    left = scene.act(user, "patient.transport", tag="1", hospital="UNIV", **M2, **more)
    assert scene.unit("medic2")["air_since"] is None
    undo(scene, user, left)
    assert scene.unit("medic2")["air_since"] == since is not None


@pytest.mark.parametrize("more", [{}, SCREEN])
def test_s2_choosing_the_vehicle_of_a_crew_that_is_inside_sends_the_patient_and_not_the_crew(scene, more):
    scene.act("engine1", "unit.assign", task="Interior attack", **M2)
    before = scene.unit("medic2")
    assert codes(sent(scene, "1", **M2, **more)) == ["crew_inside"]
    assert (scene.unit("medic2"), where(scene)) == (before, ("en_route", "UNIV"))


@pytest.mark.parametrize("outcome", ["refused", "deceased"])
def test_s6_taking_an_urgent_patient_out_of_the_queue_is_asked_about(scene, outcome):
    scene.triage("1", "red")
    scene.triage("2", "green")
    assert (
        scene.refused("medic1", "patient.disposition", tag="1", outcome=outcome, **SCREEN)
        == "409 still_urgent"
    )
    dispose(scene, outcome, "2", **SCREEN)
    dispose(scene, outcome, confirmed=["still_urgent"])
    assert {one["status"] for one in scene.all("patient")} == {outcome}


@pytest.mark.parametrize("outcome", ["refused", "deceased"])
@pytest.mark.parametrize("order", list(permutations(["outcome", "triage"])))
def test_s6_a_living_triage_after_a_refusal_or_a_death_is_waiting(scene, outcome, order):
    scene.triage("1", "green", at=ago(minutes=9))
    entries = {
        "outcome": lambda: dispose(scene, outcome, at=ago(minutes=5)),
        "triage": lambda: scene.triage("1", "red"),
    }
    for name in order:
        entries[name]()
    assert (patient(scene)["status"], patient(scene)["category"]) == ("on_scene", "red")


@pytest.mark.parametrize("outcome", ["refused", "deceased"])
def test_s6_an_older_or_undone_triage_leaves_the_outcome(scene, outcome):
    scene.triage("1", "green", at=ago(minutes=9))
    dispose(scene, outcome)
    assert "late_entry" in codes(scene.triage("1", "red", at=ago(minutes=5)))
    before = patient(scene)
    undo(scene, "dispatch", scene.triage("1", "red"))
    assert (patient(scene), before["status"]) == (before, outcome)


@pytest.mark.parametrize(("arrived", "code"), [(False, "expected_elsewhere"), (True, "received_elsewhere")])
def test_s6_a_mistyped_tag_is_asked_about_and_undo_restores_everything(api, scene, arrived, code):
    scene.triage("1", name="Ann Lee", age=40)
    send(scene, "1", **M2)
    if arrived:
        scene.act("univ", "patient.receive", tag="1")
    before = patient(scene), scene.unit("medic2"), scene.one("patient", "univ")
    walk_in = {"tag": "1", "name": "Bo Ray", "sex": "male", "category": "green"}
    slip = scene.act("mercy", "patient.receive", **walk_in)
    undo(scene, "mercy", slip)
    assert (patient(scene), scene.unit("medic2"), scene.one("patient", "univ")) == before
    assert codes(slip) == [code, "name_differs"]
    assert scene.all("notice", "univ", kind="cancellation", superseded=False) == []
    assert "Ann" not in json.dumps([scene.events("mercy"), scene.state("mercy")])
    for confirmed, question in (([], code), ([code], "name_differs")):
        assert scene.refused("mercy", "patient.receive", confirmed=confirmed, **walk_in) == f"409 {question}"
        assert not any(word in scene.detail for word in ("Ann", "Univ"))


def test_s6_a_replaced_name_is_asked_about_kept_and_found(api, scene):
    scene.triage("1", name="Ann Lee")
    assert codes(scene.act("medic1", "patient.update", tag="1", name="ann LEE", **SCREEN)) == []
    assert scene.refused("medic1", "patient.update", tag="1", name="Bo Ray", **SCREEN) == "409 name_differs"
    scene.act("medic1", "patient.update", tag="1", name="Bo Ray", confirmed=["name_differs"])
    assert (patient(scene)["name"], patient(scene)["earlier_names"]) == ("Bo Ray", ["ann LEE"])
    assert scene.one("patient", "engine1")["earlier_names"] is None
    [match] = api.call("univ", "POST", "patients/search/", {"query": "Ann"}).json()["matches"]
    assert match["name"] == "Bo Ray"


def test_s6_a_triage_is_never_held_and_replaces_no_name_unasked(scene):
    scene.triage("1", "green", name="Ann Lee")
    before = patient(scene)
    slip = scene.triage("1", "red", name="Bo Ray", age=9, **SCREEN)
    now = patient(scene)
    assert (codes(slip), now["category"], now["name"]) == (["name_kept"], "red", "Ann Lee")
    assert now["earlier_names"] == ["Bo Ray"]
    undo(scene, "dispatch", slip)
    assert patient(scene) == before


def test_s7_undoing_a_triage_takes_back_its_details(scene):
    scene.triage("1", name="Ann Lee")
    before = patient(scene)
    undo(scene, "dispatch", scene.triage("1", name="Bo Ray", injuries="Leg"))
    assert patient(scene) == before


def test_s7_an_undo_keeps_a_patient_who_was_there_before_it(scene):
    send(scene, "1")
    dispose(scene, "on_scene")
    undo(scene, "dispatch", scene.triage("1"))
    assert where(scene) == ("on_scene", None)


def test_s6_a_red_merged_into_a_green_stays_red_until_a_newer_triage(scene):
    scene.triage("1", "red")
    scene.triage("2", "green")
    before = scene.all("patient")
    assert codes(scene.act("medic1", "patient.merge", tag="1", into="2")) == ["colors_differ"]
    assert patient(scene, "2")["category"] == "red"
    scene.act("medic1", "patient.unmerge", tag="1")
    assert scene.all("patient") == before
    assert scene.refused("medic1", "patient.merge", tag="1", into="2", **SCREEN) == "409 colors_differ"
    scene.act("medic1", "patient.merge", tag="1", into="2", confirmed=["colors_differ"])
    scene.triage("2", "yellow")
    assert patient(scene, "2")["category"] == "yellow"


def test_s6_merging_two_names_is_asked_and_keeps_both(scene):
    scene.triage("1", name="Ann Lee")
    scene.triage("2", name="Bo Ray")
    assert codes(scene.act("medic1", "patient.merge", tag="1", into="2")) == ["names_differ"]
    assert (patient(scene, "2")["name"], patient(scene, "2")["earlier_names"]) == ("Bo Ray", ["Ann Lee"])


@pytest.mark.parametrize("outcome", ["refused", "deceased"])
def test_s6_a_merge_does_not_hide_a_waiting_patient(scene, outcome):
    for tag in "12":
        scene.triage(tag)
    dispose(scene, outcome, "2")
    assert "outcomes_differ" in codes(scene.act("medic1", "patient.merge", tag="1", into="2"))
    assert scene.one("patient", status="on_scene")["category"] == "red"


@pytest.mark.parametrize("vehicle", [M2, {"vehicle": "Bus 9"}])
def test_s6_redirecting_one_of_two_is_asked_and_takes_both(scene, vehicle):
    sent(scene, "1", "2", **vehicle)
    assert codes(scene.act("medic1", "patient.redirect", tag="1", hospital="MERCY")) == ["others_aboard"]
    assert where(scene) == where(scene, "2") == ("en_route", "MERCY")
    assert (
        scene.refused("medic1", "patient.redirect", tag="1", hospital="UNIV", **SCREEN) == "409 others_aboard"
    )


def test_s6_a_patient_who_changes_vehicle_goes_alone(scene):
    sent(scene, "1", "2", **M2)
    scene.act("medic1", "patient.redirect", tag="1", hospital="MERCY", changes_vehicle=True, **SCREEN)
    assert (patient(scene)["unit"], where(scene), where(scene, "2")[1]) == (
        None,
        ("en_route", "MERCY"),
        "UNIV",
    )
    assert scene.unit("medic2")["aboard"] == 1


def test_s6_an_ambulance_that_is_bound_elsewhere_holds_up_no_transport(scene):
    sent(scene, "1", **M2)
    assert codes(sent(scene, "2", hospital="MERCY", **M2, **SCREEN)) == ["bound_elsewhere"]
    assert (where(scene)[1], where(scene, "2")[1], patient(scene, "2")["unit"]) == ("UNIV", "MERCY", None)
    before = scene.unit("medic2")
    together = sent(scene, "3", hospital="KIDS", confirmed=["bound_elsewhere"], **M2)
    assert where(scene) == where(scene, "3") == ("en_route", "KIDS")
    undo(scene, "medic1", together)
    assert (where(scene)[1], where(scene, "3")[1], scene.unit("medic2")) == ("UNIV", None, before)


def test_s6_a_second_trip_does_not_take_the_first_trips_patient_along(scene):
    sent(scene, "1", **M2)
    scene.act("medic2", "unit.arrive", crew=[], **M2)
    assert codes(sent(scene, "2", hospital="MERCY", **M2)) == []
    scene.act("medic1", "patient.redirect", tag="2", hospital="KIDS", **SCREEN)
    assert (where(scene)[1], scene.unit("medic2")["aboard"]) == ("UNIV", 1)


def test_h3_a_gray_and_an_untriaged_patient_each_take_a_red_bed(scene):
    scene.act("univ", "hospital.capacity", red=1, yellow=1, green=1)
    scene.triage("1", "gray")
    send(scene, "1")
    assert "over_capacity" in codes(send(scene, "2"))
    assert scene.state()["hospital"]["UNIV"]["remaining"] == {"red": -1, "yellow": 1, "green": 1}


def test_t2_salt_names_the_lifesaving_steps_before_it_asks_about_breathing(api):
    salt = api.get("medic1", "triage/")["standard"]["salt"]
    prompt = salt["questions"][salt["first"]]["prompt"]
    assert all(step in prompt for step in ("bleeding", "airway", "2 rescue breaths", "chest", "antidotes"))


@pytest.mark.parametrize("how", ["redirect", "undo", "received elsewhere"])
def test_h9_the_first_hospital_learns_nothing_new(scene, how):
    left = sent(scene, "1", hospital="MERCY")
    if how == "redirect":
        scene.act("medic1", "patient.redirect", tag="1", hospital="UNIV")
    elif how == "undo":
        undo(scene, "medic1", left)
    else:
        scene.act("univ", "patient.receive", tag="1", category="black")
    known = scene.events("mercy")
    scene.act("medic1", "patient.update", tag="1", name="Secret Name")
    scene.triage("1", "gray")
    assert (scene.events("mercy"), scene.all("patient", "mercy")) == (known, [])
    assert "black" not in json.dumps(known)


def test_s4_new_entries_stand_after_the_clock_steps_back(api, scene):
    api.wait(1)
    scene.triage("1", "green", age=30)
    scene.act("univ", "hospital.capacity", red=9, yellow=9, green=9)
    scene.act("univ", "hospital.divert", minutes=10)
    api.traveller.move_to(timezone.now() - timedelta(hours=1))
    assert codes(scene.triage("1", "red", age=31)) == []
    hospital = scene.state()["hospital"]["UNIV"]
    assert hospital["reported_at"] < ago(seconds=-5) < hospital["diversion"]["until"] < ago(minutes=-11)
    assert codes(scene.act("univ", "hospital.capacity", red=2, yellow=2, green=2)) == []
    assert codes(send(scene, "1")) == ["on_diversion"]
    assert (patient(scene)["age"], scene.state()["hospital"]["UNIV"]["remaining"]["red"]) == (31, 1)


def test_s4_two_people_each_change_one_number_of_the_count(api):
    scene = api.open()
    assert scene.refused("dispatch", "casualties.estimate", red=1) == "400 invalid"
    scene.estimate()
    for change in ({"red": 4}, {"green": 9}):
        scene.act("dispatch", "casualties.estimate", **change)
    assert scene.one("estimate", red=4, yellow=3)["green"] == 9


def test_s6_a_walk_in_with_a_waiting_patients_tag_is_asked_about_and_the_scene_can_take_it_back(scene):
    scene.triage("1", "yellow")
    walk_in = {"tag": "1", "category": "green"}
    assert scene.refused("mercy", "patient.receive", **walk_in, **SCREEN) == "409 still_on_scene"
    scene.act("mercy", "patient.receive", **walk_in, confirmed=["still_on_scene"])

    back = {"tag": "1", "outcome": "on_scene"}
    for asks in ({}, SCREEN):
        assert scene.refused("medic1", "patient.disposition", **back, **asks) == "409 already_received"
    scene.act("medic1", "patient.disposition", **back, confirmed=["already_received"])
    assert (where(scene), patient(scene)["category"]) == (("on_scene", None), "yellow")
    assert (patient(scene)["received_at"], patient(scene)["walk_in"]) == (None, False)
    assert "tag 1 is still there" in scene.one("notice", "mercy", kind="cancellation")["text"]
    assert [(one["tagged"], one["category"]) for one in scene.all("patient", "mercy")] == [(False, "green")]


def test_s6_whoever_triages_a_patient_that_a_hospital_has_already_recorded_is_told(scene):
    scene.act("mercy", "patient.receive", tag="1", category="green")
    assert codes(scene.triage("1", "red", at=ago(minutes=2))) == ["late_entry"]
    assert codes(scene.triage("1", "red")) == ["already_received"]
