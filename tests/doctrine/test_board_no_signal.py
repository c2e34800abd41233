"""The commander keeps working with no signal, and the entries arrive minutes late."""

import pytest

from tests.support.scene import ago, codes
from tests.support.volunteers import (
    ATTACK,
    C1,
    C2,
    E1,
    E2,
    E3,
    L1,
    MEDIC,
    PINE_E1,
    STAFFING,
    Tablet,
    seconds,
    working_fire,
)


@pytest.fixture
def fire(api):
    return working_fire(api)


@pytest.fixture
def tablet(fire):
    return Tablet(fire)


def count(tablet, ref, *units):
    return [tablet.tap("par.answer", par=ref, unit=unit, count=STAFFING[unit]) for unit in units][-1]


def test_ten_minutes_of_a_fire_arrive_with_their_own_times(api, fire, tablet):
    tablet.tap("strategy.declare", strategy="offensive", ref="s1")
    tablet.tap("incident.alarm", level=2)
    tablet.tap("unit.dispatch", unit=MEDIC)
    tablet.tap("place.add", name="Floor 3", area="Building", side="inside")
    tablet.tap("unit.assign", unit=E2, task="RIT")
    tablet.tap("unit.assign", unit=E3, task="On deck")
    tablet.tap("unit.assign", unit=E1, **ATTACK)
    tablet.tap("unit.arrive", unit=C2, crew=[], count=1)
    tablet.tap("unit.role", unit=C2, title="Division 2")
    water = tablet.tap("benchmark.mark", key="water_on_fire")
    tablet.tap("par.clock", interval_s=900)
    api.wait(240)
    called = tablet.tap("par.start", ref="p1")
    tablet.tap("unit.arrive", unit=L1, crew=[], count=4)
    tablet.tap("unit.count", unit=L1, count=5)
    counted = count(tablet, "p1", C1, C2, E1, E2, E3)
    relieved = tablet.tap("unit.relieve", unit=E1)
    api.wait(240)
    seen, tapped = tablet.always["seen"], [(action, fields["at"]) for action, fields in tablet.queue]

    assert tablet.reconnect() == []
    assert [(event["type"], event["at"]) for event in fire.events(after=seen) if event["actor"]] == tapped
    par = fire.one("par")
    assert (par["ref"], par["status"], par["started_at"], par["closed_at"]) == (
        "p1",
        "complete",
        called,
        counted,
    )
    assert set(par["rosters"]) == {C1, C2, E1, E2, E3}
    assert seconds(fire.one("clocks")["next_par_at"], called) == 900
    assert (fire.unit(E3)["air_since"], fire.unit(E3)["work_since"]) == (relieved, relieved)
    assert (fire.unit(E3)["position"], fire.one("benchmark")["at"]) == (fire.one("position")["id"], water)
    api.wait(30)
    assert [event["type"] for event in fire.events() if event["type"] == "par.overdue"] == []


def test_s3_a_par_from_the_tablet_and_a_timed_one_share_only_the_counts_given_after_both(api, fire, tablet):
    fire.act("captain", "unit.arrive", unit=E1)
    api.wait(1150)
    called = tablet.tap("par.start", ref="p")
    count(tablet, "p", C1, E1, E2)
    api.wait(60)
    fire.act("captain", "par.answer", unit=E1, count=4)
    fire.act("captain", "hazard.report", text="Collapse", sudden=True)
    count(tablet, "p", E3)
    assert tablet.reconnect() == ["late_entry"]
    assert (fire.one("par", ref="p")["status"], fire.one("par", ref="p")["started_at"]) == (
        "complete",
        called,
    )
    assert set(fire.one("par", reason="timed")["outstanding"]) == {C1, E2}
    hazard = fire.one("par", reason="sudden hazard")
    assert hazard["answered"] == [], "The chief had not heard of this one."
    assert seconds(fire.one("clocks")["next_par_at"], hazard["started_at"]) == 1200


def test_a4_a_late_par_asks_those_who_were_there_and_is_overdue_from_its_own_time(api, fire, tablet):
    fire.bring(MEDIC)
    called = tablet.tap("par.start", ref="p")
    api.wait(200)
    fire.act("dispatch", "unit.arrive", unit=L1, count=4)
    fire.act("dispatch", "patient.transport", tag="1", hospital="MERCY", unit=MEDIC)
    tablet.queue *= 2
    tablet.reconnect()
    assert set(fire.one("par")["outstanding"]) == {C1, E1, E2, E3, MEDIC}
    api.wait(21)
    assert (fire.one("par")["status"], seconds(fire.one("par")["due_at"], called)) == ("overdue", 120)

    fire.do("par.start", ref="slow clock", at=ago(seconds=200), seen=fire.get("")["seq"])
    assert L1 in fire.one("par", ref="slow clock")["outstanding"], "Its author was looking at Ladder 1."


def test_a5_a_mayday_that_overtakes_the_queue_comes_out_as_it_was_tapped(api, fire, tablet):
    added = "OAK/E9"
    tablet.tap("unit.arrive", unit=L1, crew=[], count=4)
    tablet.tap("unit.count", unit=L1, count=3, confirmed=["crew_smaller"])
    tablet.tap("unit.assign", unit=L1, task="RIT")
    tablet.tap("unit.add", callsign="E9", kind="engine", count=2)
    on_air = tablet.tap("unit.assign", unit=added, **ATTACK)
    api.wait(300)
    called = tablet.tap("mayday.declare", heard=True, unit=added, ref="m")
    sent = tablet.tap("mayday.deploy", id="m", unit=L1)
    tablet.tap("mayday.check", id="m", step="Clear the channel")
    tablet.tap("unit.arrive", unit=PINE_E1, crew=[], count=4)
    count(tablet, "m", C1, E1, E2, E3)
    tablet.tap("par.answer", par="m", unit=added, count=2)
    tablet.tap("mayday.resolve", id="m")
    tablet.tap("unit.assign", unit=added, task="Rehab", place="")

    assert set(tablet.reconnect()) == {"two_out"}
    mayday, par = fire.one("mayday"), fire.one("par", ref="m")
    assert (mayday["unit"], mayday["who"], mayday["crew"]) == (added, "Engine 9", ["2 not named"])
    assert (mayday["place"], mayday["task"], mayday["air_since"]) == ("Floor 2", "Fire attack", on_air)
    assert (mayday["status"], mayday["deployed"]) == ("resolved", [{"unit": L1, "at": sent}])
    assert (fire.doing(L1), fire.unit(L1)["air_since"]) == (
        ("RIT deployed", "Floor 2", "interior", True),
        sent,
    )
    assert (par["started_at"], par["status"], par["excused"]) == (called, "complete", [L1])
    assert par["rosters"] == {C1: 1, E1: 4, E2: 3, E3: 3, L1: 3, added: 2}
    assert L1 in fire.one("par", reason="after the mayday")["outstanding"]


def test_s3_an_evacuation_and_its_answers_overtake_the_arrivals_that_they_depend_on(fire, tablet):
    tablet.tap("strategy.declare", strategy="offensive")
    tablet.tap("unit.assign", unit=E2, task="RIT")
    tablet.tap("unit.arrive", unit=L1, crew=[], count=4)
    tablet.tap("unit.add", callsign="E9", count=2)
    tablet.tap("unit.arrive", unit=C2, crew=[], count=1)
    tablet.tap("unit.assign", unit=L1, **ATTACK)
    tablet.tap("evacuation.order", ref="out")
    for unit in (C1, E1, E2, L1, "OAK/E9"):
        tablet.tap("evacuation.acknowledge", unit=unit)
    changed = tablet.tap("strategy.declare", strategy="defensive", ref="d")
    count(tablet, "d", C1, C2, E1, E2, L1)
    assert tablet.reconnect() == []
    assert fire.one("evacuation")["outstanding"] == [E3, C2]
    assert [set(par["outstanding"]) for par in fire.all("par")] == [{E3, "OAK/E9"}] * 2
    assert fire.one("par", ref="d")["started_at"] == changed


def test_s4_what_others_recorded_meanwhile_stands_and_nothing_is_doubled(api, fire, tablet):
    fire.act("dispatch", "unit.dispatch", unit=L1)
    tablet.tap("unit.dispatch", unit=L1)
    tablet.tap("unit.assign", unit=E1, **ATTACK)
    tablet.tap("unit.add", callsign="E2", count=3)
    api.wait(10)
    fire.act("captain", "unit.air", unit=E1, on_air=False)
    fire.do("unit.release", unit=E2)
    fire.do("unit.confirm_release", unit=E2, count=3)
    assert tablet.reconnect() == ["already_dispatched", "two_out", "late_entry"]
    assert (fire.doing(E1), fire.unit(E2)["status"]) == (
        ("Fire attack", "Floor 2", "interior", False),
        "released",
    )


def test_a7_a_crew_that_came_out_in_time_is_not_left_with_an_air_alarm(api, fire, tablet):
    fire.do("unit.assign", unit=E1, **ATTACK)
    api.wait(600)
    tablet.tap("unit.air", unit=E1, on_air=False)
    fresh = tablet.tap("unit.air", unit=E1, on_air=True)
    api.wait(600)
    assert fire.unit(E1)["clock_alert"] == "air"
    tablet.reconnect()
    assert (fire.unit(E1)["clock_alert"], fire.unit(E1)["air_since"]) == ("", fresh)
    api.wait(600)
    assert fire.unit(E1)["clock_alert"] == "air"


def test_s10_counts_for_a_par_that_someone_else_had_just_called_answer_that_one(fire):
    seen = fire.get("")["seq"]
    fire.act("dispatch", "par.start")
    assert codes(fire.do("par.start", ref="p", seen=seen)) == ["already_called"]
    fire.do("par.answer", par="p", unit=E1, count=4)
    assert fire.one("par")["answered"] == [E1]


def test_s3_an_answer_may_name_an_order_that_its_board_has_not_shown_yet(fire):
    seen = fire.get("")["seq"]
    fire.do("evacuation.order", ref="out", seen=seen)
    fire.do("evacuation.acknowledge", evacuation="out", unit=E1, seen=seen)
    assert E1 not in fire.one("evacuation")["outstanding"]
    fire.act("dispatch", "evacuation.order")
    assert codes(fire.do("evacuation.acknowledge", evacuation="out", unit=E1)) == ["late_entry"]
    assert E1 in fire.one("evacuation", ended_at=None)["outstanding"]
