"""A PAR and an evacuation ask everyone who is there, and nobody else, however the news arrives."""

import pytest

from tests.support.scene import ago, codes

M2 = {"unit": "AEMS/M2"}
BOTH = ["AEMS/M2", "AFD/E1"]


def transport(scene, tag="1", **more):
    return scene.act("dispatch", "patient.transport", tag=tag, hospital="UNIV", **M2, **more)


def asked(scene):
    """By the PAR and by the evacuation, which must agree."""
    par, evacuation = (sorted(scene.one(kind)["outstanding"]) for kind in ("par", "evacuation"))
    assert par == evacuation
    return par


def hand_over_and_release(scene):
    scene.triage("1")
    scene.act("medic2", "patient.transport", tag="1", hospital="UNIV", **M2)
    scene.act("univ", "patient.receive", tag="1")
    scene.act("engine1", "unit.release", **M2)


def test_a8_an_ambulance_released_at_the_hospital_is_not_on_scene(api, scene):
    hand_over_and_release(scene.led("medic2"))
    scene.act("engine1", "evacuation.order")
    unit = scene.unit("medic2")
    assert (unit["status"], [member["on_scene"] for member in unit["crew"]]) == ("releasing", [False])
    assert scene.one("par")["outstanding"] == scene.one("evacuation")["outstanding"] == ["AFD/E1"]
    assert api.get("dispatch", "incidents/")["incidents"][0]["on_scene"] == 1
    assert scene.refused("engine1", "command.offer", **scene.offer("medic2")) == "409 not_on_scene"
    scene.act("medic2", "unit.confirm_release", count=1, **M2)
    assert scene.unit("medic2")["status"] == "released"


@pytest.mark.parametrize(
    ("action", "status", "asked"),
    [("unit.recall", "transporting", ["AFD/E1"]), ("unit.arrive", "releasing", ["AEMS/M2", "AFD/E1"])],
)
def test_a8_only_its_arrival_puts_such_an_ambulance_back_on_scene(scene, action, status, asked):
    hand_over_and_release(scene.led("medic2"))
    scene.act("engine1", action, **M2)
    scene.act("engine1", "par.start")
    assert (scene.unit("medic2")["status"], sorted(scene.one("par")["outstanding"])) == (status, asked)


def test_a4_a_count_at_the_hospital_does_not_answer_for_a_commander_who_stayed_behind(scene):
    scene.led("medic2").establish("medic2", "ems")
    hand_over_and_release(scene)
    scene.act("engine1", "par.start")
    scene.act("dispatch", "unit.confirm_release", count=0, **M2)
    assert "AEMS/M2" in scene.one("par")["outstanding"]


@pytest.mark.parametrize("user", ["medic1", "medic2", "dispatch"])
def test_a4_nor_does_the_partner_who_drove_off(scene, user):
    scene.led().act("dispatch", "unit.arrive", crew=["medic2", "medic1"], **M2)
    scene.establish("medic2", "ems")
    transport(scene)
    scene.act("engine1", "evacuation.order")
    answers = [scene.act(user, "par.answer", count=1, **M2), scene.act(user, "evacuation.acknowledge", **M2)]
    expected = (BOTH, [["not_on_scene"]] * 2) if user == "medic1" else (["AFD/E1"], [[], []])
    assert (asked(scene), list(map(codes, answers))) == expected


def test_a4_a_crew_whose_transport_was_a_slip_is_asked_after_all(scene):
    seq = transport(scene.led("medic2"))["seq"]
    scene.act("engine1", "evacuation.order")
    scene.act("dispatch", "log.undo", seq=seq)
    assert asked(scene) == BOTH


def test_a4_so_is_one_whose_arrival_is_heard_of_late(scene):
    scene.led().act("engine1", "evacuation.order")
    scene.act("dispatch", "unit.arrive", at=ago(minutes=1), **M2)
    assert asked(scene) == BOTH


def test_a4_if_that_par_is_over_there_is_a_warning(scene):
    scene.led().act("engine1", "par.start")
    scene.answer_par()
    assert codes(scene.act("dispatch", "unit.arrive", at=ago(minutes=1), **M2)) == ["par_missed"]
    assert codes(scene.act("dispatch", "unit.arrive", unit="AFD/E2")) == []


def test_a_guest_admitted_during_an_evacuation_must_acknowledge_it(api, scene):
    scene.led().act("engine1", "pass.issue")
    knock = {"code": scene.get("pass/")["code"], "callsign": "T7", "agency": "Cedar", "count": 2}
    api.call(None, "POST", "join/", knock)
    scene.act("engine1", "evacuation.order")
    scene.tap("engine1", "guest")
    assert scene.one("guest")["unit"] in scene.one("evacuation")["outstanding"]


def test_a_late_transport_does_not_send_away_an_ambulance_that_has_come_back(api, scene):
    transport(scene.led("medic2"))
    left_at = ago(seconds=0)
    api.wait(60)
    scene.act("medic2", "unit.arrive", crew=[], **M2)
    assert "late_entry" in codes(transport(scene, "2", at=left_at))
    scene.act("engine1", "evacuation.order")
    assert (asked(scene), scene.one("patient", tag="2")["status"]) == (BOTH, "en_route")


def test_nor_bring_back_one_that_has_been_released(api, scene):
    hand_over_and_release(scene.led("medic2"))
    left_at = ago(seconds=1)
    scene.act("medic2", "unit.confirm_release", count=1, **M2)
    transport(scene, "2", at=left_at)
    assert scene.unit("medic2")["status"] == "released"


def test_an_assignment_does_not_hide_a_return_that_was_waiting_for_signal(api, scene):
    transport(scene.led("medic2"))
    api.wait(60)
    back_at = ago(seconds=20)
    scene.act("engine1", "unit.assign", task="Treatment", **M2)
    scene.act("medic2", "unit.arrive", crew=[], at=back_at, **M2)
    scene.act("engine1", "evacuation.order")
    assert (asked(scene), scene.unit("medic2")["task"]) == (BOTH, "Treatment")


def test_cancelling_a_transport_says_that_the_ambulance_is_still_shown_away(scene):
    transport(scene.led("medic2"))
    assert codes(scene.act("dispatch", "patient.disposition", tag="1", outcome="on_scene")) == ["unit_away"]
