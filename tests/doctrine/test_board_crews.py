"""Arriving, ordering and relieving crews that have no accounts."""

import pytest

from tests.support.scene import codes
from tests.support.volunteers import ATTACK, E1, E2, E3, L1, PINE_E1, seconds, working_fire


@pytest.fixture
def fire(api):
    return working_fire(api)


def test_s2_on_air_holds_whatever_the_duty_and_on_deck_stops_the_clock(fire):
    fire.do("unit.assign", unit=E1, **ATTACK)
    since = fire.unit(E1)["air_since"]
    roof = fire.do("unit.assign", unit=E1, task="Ventilation", place="Roof", duty="work", on_air=True)
    assert (fire.unit(E1)["air_since"], codes(roof)) == (since, [])
    fire.do("unit.assign", unit=E1, place="Exposures", on_air=False)
    assert fire.unit(E1)["air_since"] == since
    fire.do("unit.assign", unit=E1, task="On deck", place="")
    assert fire.doing(E1) == ("On deck", None, "on_deck", False)
    fresh = fire.do("unit.assign", unit=E2, task="Ventilation", on_air=True)
    assert fire.doing(E2) == ("Ventilation", None, "work", True)
    fire.undo(fresh)
    assert fire.doing(E2) == (None, None, None, False)


@pytest.mark.parametrize(
    "order", [ATTACK, {"task": "Ventilation", "place": "Roof", "duty": "work", "on_air": True}]
)
def test_an_order_to_a_unit_en_route_starts_its_clocks_when_it_arrives(api, fire, order):
    fire.do("unit.dispatch", unit=L1)
    fire.do("unit.assign", unit=L1, **order)
    ordered = fire.unit(L1)
    assert (ordered["status"], ordered["work_since"], ordered["air_since"]) == ("dispatched", None, None)
    api.wait(120)
    slip = fire.do("unit.arrive", unit=L1, crew=[], count=4)
    api.wait(90)
    assert fire.refused("chief", "log.undo", seq=slip["seq"], confirmed=[]) == "409 crew_inside"
    fire.undo(slip)
    assert fire.unit(L1) == ordered
    unit = fire.bring(L1).unit(L1)
    assert (unit["task"], unit["place"]) == (order["task"], order["place"])
    assert unit["work_since"] == unit["air_since"] == unit["arrived_at"]


def test_s1_an_arrival_cannot_be_undone_once_a_safety_count_relies_on_it(fire):
    slip = fire.do("unit.arrive", unit=PINE_E1, crew=[], count=4)
    assert codes(fire.undo(slip)) == ["not_restored"]
    assert (fire.unit(PINE_E1)["status"], fire.unit(PINE_E1)["arrived_at"]) == ("cancelled", None)
    assert not fire.do("unit.arrive", unit=E1, crew=[], count=4)["undoable"], "It was already on scene."

    arrival = fire.do("unit.arrive", unit=L1, crew=[], count=4)
    fire.do("par.start")
    assert (fire.cannot_undo(arrival), fire.rule) == ("409 arrival_relied_on", "S1")
    own = next(event for event in fire.events() if event["type"] == "unit.arrive")
    assert fire.cannot_undo(own).startswith("409")

    fire.do("evacuation.order")
    fire.undo(fire.do("unit.add", callsign="Tanker 5", count=2))
    assert "OAK/Tanker 5" not in fire.one("evacuation")["outstanding"]


def test_s1_those_who_check_themselves_in_take_the_unnamed_seats(fire):
    fire.do("par.start")
    fire.act("captain", "unit.arrive", unit=E1, crew=["captain"])
    fire.act("probie", "unit.arrive", unit=E1)
    fire.act("probie", "unit.arrive", unit=E1, crew=["probie"], count=4)
    unit = fire.unit(E1)
    assert (unit["headcount"], len(unit["crew"]), fire.one("par")["rosters"][E1]) == (4, 2, 4)


def test_a7_the_crew_longest_on_deck_relieves_a_tired_one_in_one_undoable_entry(api, fire):
    division = fire.position("Interior", boss="chief")
    fire.do("unit.assign", unit=E1, position=division, **ATTACK)
    api.wait(1201)
    assert fire.due()["rehab"]["button"] == "To rehab"
    for unit in (E3, E2):
        fire.do("unit.assign", unit=unit, task="On deck")
        api.wait(5)
    before = fire.all("unit")
    assert (fire.due()["rehab"]["button"], fire.due()["rehab"]["action"]) == ("Relieve", "unit.relieve")
    relief = fire.tap("chief", "rehab")
    assert (
        relief["text"]
        == "Engine 3 relieves Engine 1: Fire attack, Floor 2, under Interior. Engine 1 goes to rehab."
    )
    assert (fire.doing(E3), fire.doing(E1)) == (
        ("Fire attack", "Floor 2", "interior", True),
        ("Rehab", None, "rehab", False),
    )
    assert (fire.unit(E3)["position"], fire.unit(E1)["position"]) == (division, None)
    assert seconds(fire.unit(E3)["air_since"], fire.events()[-1]["at"]) == 0

    again = fire.do("unit.relieve", unit=E1)
    assert (codes(again), again["seq"], fire.unit(E2)["task"]) == (
        ["already_in_rehab"],
        relief["seq"],
        "On deck",
    )
    fire.undo(relief)
    assert fire.all("unit") == before


def test_a7_command_may_name_the_relief_and_is_warned_when_there_is_none(fire):
    fire.do("unit.assign", unit=E1, task="RIT")
    assert fire.refused("chief", "unit.relieve", unit=E1, relief=E1) == "409 same_crew"
    assert fire.refused("chief", "unit.relieve", unit=E1, relief=L1) == "409 not_on_incident"
    fire.do("unit.relieve", unit=E1, relief=E2)
    assert fire.unit(E2)["duty"] == "rescue_crew"
    assert codes(fire.do("unit.relieve", unit=E2)) == ["no_relief"]
    assert (fire.unit(E2)["duty"], fire.unit(E3)["duty"]) == ("rehab", None)
