"""The tray of units, and striking an alarm."""

import pytest

from tests.support.scene import REPORT, ago, codes
from tests.support.volunteers import C1, C2, E1, E2, E3, L1, MEDIC, PINE_E1, call, department, working_fire


@pytest.fixture
def fire(api):
    api.load(department())
    return call(api)


def coming(fire):
    return {unit["id"] for unit in fire.all("unit", status="dispatched")}


def test_a_chief_alone_opens_a_call_strikes_two_alarms_and_works_everyones_units(fire):
    first = fire.do("incident.alarm", level=1)
    assert first["text"] == "1st alarm struck: Medic 9, Chief 1, Engine 1 and Engine 2 dispatched."
    assert coming(fire) == {C1, E1, E2, MEDIC}
    fire.bring(MEDIC).do("unit.arrive", unit=C1)
    fire.do("command.establish", function="incident", report=REPORT)
    assert fire.refused("captain", "incident.alarm", level=2) == "403 not_commander"
    assert fire.refused("captain", "unit.arrive", unit=PINE_E1) == "403 wrong_agency"

    second = fire.do("incident.alarm", level=2)
    assert "Strike a 2nd alarm" in fire.all("dispatch_item")[-1]["text"]
    assert fire.one("alarm") == {"id": "alarm", "level": 2, "struck_at": fire.events()[-1]["at"]}
    assert [fire.do("incident.alarm", level=level)["seq"] for level in (2, 1)] == [second["seq"]] * 2
    fire.bring(PINE_E1).do("unit.count", unit=PINE_E1, count=5)
    fire.do("unit.air", unit=PINE_E1, on_air=True)
    pine = fire.unit(PINE_E1)
    assert (pine["label"], pine["staffing"], pine["headcount"]) == ("Pine Engine 1", 4, 5)
    fire.do("unit.cancel", unit=L1)
    fire.do("incident.alarm", level=2)
    assert coming(fire) == {C2, E1, E2, E3}


def test_r1_a_districts_own_card_wins_and_a_level_with_no_card_says_so(fire):
    assert [(card["district"], card["level"]) for card in fire.get("tray/")["cards"]] == [
        ("", 1), ("", 2), ("Hills", 1),
    ]  # fmt: skip
    fire.do("unit.arrive", unit=C1)
    chief = fire.unit(C1)
    fire.do("incident.alarm", level=1, district="hills")
    assert (coming(fire), fire.unit(C1), fire.one("incident")["district"]) == ({E3}, chief, "hills")
    assert [(card["district"], card["level"]) for card in fire.get("tray/")["cards"]] == [
        ("Hills", 1),
        ("", 2),
    ]
    assert fire.get("run-card/")["units"] == [C1, E3]

    third = fire.do("incident.alarm", level=3, district="Town")
    assert (codes(third), fire.one("alarm")["level"], coming(fire)) == (["no_run_card"], 3, {E3})
    assert (fire.one("incident")["district"], fire.all("dispatch_item")[-1]["request"]) == (
        "hills",
        "resources",
    )
    assert fire.do("incident.alarm", level=3)["seq"] == third["seq"]
    assert fire.refused("chief", "incident.alarm", level=0) == "400 invalid"


def test_a1_busy_and_broken_units_are_named_and_left_alone_and_a_drill_ignores_both(api, fire):
    other = call(api, address="12 Elm St")
    other.do("unit.dispatch", unit=E1)
    api.call("chief", "POST", "units/service/", {"unit": E2, "in_service": False})
    number = other.one("incident")["number"]
    assert fire.refused("chief", "unit.dispatch", unit=E1) == "409 unit_committed"
    assert fire.detail.startswith(f"Engine 1 is on #{number} at 12 Elm St.")

    def tray(scene):
        units = {unit["key"]: unit for unit in scene.get("tray/", "chief")["units"]}
        return units[E1]["busy_on"], units[E2]["in_service"], units[PINE_E1]["label"]

    [warning] = fire.do("incident.alarm", level=1)["warnings"]
    assert f"Engine 1 (on #{number}) and Engine 2 (out of service)" in warning["detail"]
    assert coming(fire) == {C1, MEDIC}
    drill = call(api, address="1 Drill Way", drill=True)
    assert tray(drill) == (None, True, "Engine 1")
    assert (codes(drill.do("incident.alarm", level=1)), coming(drill)) == ([], {C1, E1, E2, MEDIC})
    assert (tray(fire), tray(other)) == ((number, False, "Engine 1"), (None, False, "Pine Engine 1"))
    agencies = list(dict.fromkeys(unit["agency"] for unit in fire.get("tray/")["units"]))
    assert (agencies[:3], "AFD" in agencies, "APD" in agencies) == (["OAK", "CARE", "PINE"], True, False)


def test_s7_an_alarm_is_undone_whole_and_can_be_struck_again(fire):
    first = fire.do("incident.alarm", level=1, district="Town")
    fire.undo(first)
    assert (fire.all("alarm"), coming(fire), fire.one("incident")["district"]) == ([], set(), "")
    assert fire.all("dispatch_item")[-1]["text"].endswith("Cancel the 1st alarm.")
    fire.do("incident.alarm", level=1)
    before, third = fire.one("alarm"), fire.do("incident.alarm", level=3)
    fourth = fire.do("incident.alarm", level=4)
    assert fire.cannot_undo(third) == "409 overtaken"
    fire.undo(fourth)
    fire.undo(third)
    assert (fire.one("alarm"), coming(fire)) == (before, {C1, E1, E2, MEDIC})


def test_s4_a_late_alarm_does_not_bring_back_a_unit_that_was_canceled_since(api):
    fire = working_fire(api)
    fire.act("dispatch", "unit.dispatch", unit=L1)
    fire.act("dispatch", "unit.cancel", unit=L1)
    assert codes(fire.do("incident.alarm", level=2, at=ago(minutes=2))) == ["units_skipped"]
    assert coming(fire) == {C2, PINE_E1}
