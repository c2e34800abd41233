"""A mayday that command hears on the radio, and deploying the RIT."""

import pytest

from tests.support.openings import played_once
from tests.support.scene import ago, codes
from tests.support.volunteers import ATTACK, C1, E1, E2, E3, working_fire


@played_once
def attack_under_way(api):
    fire = working_fire(api)
    fire.do("unit.assign", unit=E2, task="RIT")
    fire.do("unit.assign", unit=E1, **ATTACK)
    return fire


@pytest.fixture
def fire(api):
    return attack_under_way(api)


def test_a5_a_mayday_that_command_heard_is_not_its_own_and_is_acknowledged_at_once(api, fire):
    fire.do("mayday.declare", heard=True, ref="m")
    mayday = fire.one("mayday")
    assert (mayday["who"], mayday["unit"], mayday["status"], mayday["command_has_it"]) == (
        "Unknown crew", None, "acknowledged", True,
    )  # fmt: skip
    assert fire.do("mayday.deploy", id="m", unit=E2)["radio"] == [
        "Unit calling mayday, Command. RIT is on the way to you."
    ]
    fire.do("mayday.update", id="m", unit=E1)
    mayday = fire.one("mayday")
    assert (mayday["place"], mayday["task"], mayday["air_since"]) == (
        "Floor 2",
        "Fire attack",
        fire.unit(E1)["air_since"],
    )
    assert fire.unit(E2)["place"] == "Floor 2", "The RIT goes where the crew turns out to be."
    assert codes(fire.do("mayday.update", id=mayday["id"], unit=E3, at=ago(minutes=1))) == ["late_entry"]

    fire.act("captain", "mayday.declare", heard=True, ref="other")
    assert (fire.one("mayday", ref="other")["unit"], fire.one("mayday", ref="other")["status"]) == (
        None,
        "open",
    )
    assert fire.refused("chief", "mayday.check", id="nobody", step="Deploy the RIT") == "400 unknown_mayday"
    assert fire.refused("chief", "par.start", ref="12") == "400 invalid"


def test_a5_the_rit_goes_in_on_air_is_excused_and_is_counted_afterward(fire):
    fire.act("dispatch", "mayday.declare", unit=E1)
    fire.do("evacuation.order")
    key = fire.one("mayday")["id"]
    assert fire.refused("chief", "mayday.deploy", id=key, unit=E1) == "409 same_crew"
    sent = fire.do("mayday.deploy", id=key, unit=E2, confirmed=[])
    assert sent["radio"] == ["Engine 1, Command. RIT is on the way to you."]
    assert fire.doing(E2) == ("RIT deployed", "Floor 2", "interior", True)
    mayday = fire.one("mayday")
    assert (mayday["command_has_it"], mayday["checked"]) == (True, ["Deploy the RIT"])
    assert mayday["deployed"] == [{"unit": E2, "at": fire.unit(E2)["air_since"]}]
    assert fire.do("mayday.deploy", id=key, unit=E2)["seq"] == sent["seq"]
    assert fire.due()["two_out"]["text"] == "Crews are inside with no RIT assigned."

    fire.do("unit.assign", unit=E2, place="Floor 1", duty="interior")
    assert fire.one("par", for_mayday=True)["excused"] == [E2]
    fire.do("mayday.resolve", id=key)
    assert set(fire.one("par", reason="after the mayday")["outstanding"]) == {C1, E1, E2, E3}
    assert fire.refused("chief", "mayday.deploy", id=key, unit=E3) == "409 mayday_resolved"


def test_s1_a_crew_that_was_sent_in_is_excused_only_from_that_mayday_and_only_while_it_is_in(fire):
    fire.do("mayday.declare", heard=True, unit=E1, ref="first")
    fire.do("par.answer", unit=E3, count=3)
    for unit in (E2, E3):
        fire.do("mayday.deploy", id="first", unit=unit)
    fire.do("mayday.declare", heard=True, ref="second")
    fire.do("unit.assign", unit=E2, place="Floor 1")
    assert (fire.one("par", ref="first")["excused"], fire.one("par", ref="second")["excused"]) == ([E2], [])
    fire.do("unit.assign", unit=E2, task="Rehab")
    assert E2 in fire.one("par", ref="first")["outstanding"]
    fire.answer_par()
    for ref in ("first", "second"):
        fire.do("mayday.resolve", id=ref)
    assert E3 in fire.one("par", reason="after the mayday")["outstanding"]


def test_s7_undoing_a_deployment_puts_the_crew_back_in_the_par(fire):
    fire.do("mayday.declare", heard=True, unit=E1, ref="m")
    for unit in (C1, E1):
        fire.do("par.answer", unit=unit, count=fire.unit(unit)["headcount"])
    before = fire.all("unit"), fire.one("mayday")
    slip = fire.do("mayday.deploy", id="m", unit=E3)
    assert fire.one("par")["status"] == "complete"
    assert codes(fire.undo(slip)) == []
    assert (fire.all("unit"), fire.one("mayday")) == before
    assert (fire.one("par")["status"], fire.one("par")["outstanding"]) == ("open", [E3])


def test_a_late_mayday_shows_where_its_crew_was_then(api, fire):
    on_air = fire.unit(E1)["air_since"]
    api.wait(120)
    fire.do("unit.assign", unit=E1, task="Water supply", place="Alpha", duty="work")
    fire.act("captain", "mayday.declare", at=ago(seconds=60), ref="m")
    mayday = fire.one("mayday")
    assert (mayday["place"], mayday["task"], mayday["air_since"]) == ("Floor 2", "Fire attack", on_air)
    assert fire.one("par")["started_at"] == fire.events()[-1]["recorded_at"], "Nobody had announced its PAR."
