"""A unit that was entered under the wrong call sign is swapped for the right one."""

import pytest

from tests.support.scene import ago

KEPT = ("status", "task", "place", "position", "air_since", "work_since", "headcount", "arrived_at")


@pytest.fixture
def fire(api):
    return api.open("structure_fire", at=ago(minutes=30)).led()


def inside(fire, key="AFD/E2"):
    """With its usual riders listed, and four in all."""
    fire.act("engine1", "unit.arrive", unit=key, count=4)
    fire.act("engine1", "unit.assign", unit=key, task="Fire attack", place="Floor 2")
    return fire.unit(key)


def kept(unit):
    return {name: unit[name] for name in KEPT}


def swap(fire, unit, to, *confirmed):
    return fire.act("engine1", "unit.swap", unit=unit, to=to, confirmed=list(confirmed))


def responses(fire):
    return {one["reported_unit_id"]: one for one in fire.get("reports/neris.json")["unit_responses"]}


def test_the_right_unit_takes_over_everything_and_the_wrong_one_is_free(api, fire):
    was = inside(fire)
    fire.act("engine1", "mayday.declare", unit="AFD/E2")
    fire.act("engine1", "evacuation.order")
    waiting_on_a_device = ago(seconds=0)
    answer = swap(fire, "AFD/E2", "AFD/L1")

    assert "shown as Engine 2 is Ladder 1" in answer["text"]
    assert kept(fire.unit("AFD/L1")) == kept(was)
    assert ([one["username"] for one in was["crew"]], fire.unit("AFD/L1")["crew"]) == (["engine2"], [])
    assert set(fire.state()["unit"]) == set(responses(fire)) == {"AFD/E1", "AFD/L1"}
    assert (fire.one("mayday")["unit"], fire.one("mayday")["who"]) == ("AFD/L1", "Ladder 1")
    assert {par["rosters"].get("AFD/L1") for par in fire.all("par")} == {4}
    assert "AFD/L1" in fire.one("evacuation")["outstanding"]
    assert "AFD/E2" not in str([fire.all(kind) for kind in ("par", "evacuation", "due")])
    lanes = {lane["title"]: lane["spans"] for lane in fire.get("review/")["lanes"]}
    assert [span["text"] for span in lanes["Ladder 1"]] == ["On scene", "Fire attack"]
    repeat = {"unit": "AFD/E2", "at": waiting_on_a_device}
    assert fire.refused("engine1", "unit.arrive", **repeat) == "409 not_on_incident"
    assert fire.refused("engine1", "unit.swap", unit="AFD/E2", to="AFD/L1") == "409 not_on_incident"
    api.open(address="9 Elm St").arrive("engine2")
    api.wait(fire.one("rules", id="incident")["profile"]["air_s"] + 1)
    assert fire.unit("AFD/L1")["clock_alert"] == "air"


@pytest.mark.parametrize("sent", [[], ["AFD/L1"], ["AFD/E2", "AFD/L1"]], ids=len)
def test_s7_each_call_sign_keeps_its_own_dispatch_and_an_undo_puts_everything_back(fire, sent):
    times = {key: ago(minutes=10 + n).replace("+00:00", "Z") for n, key in enumerate(sent)}
    for key, at in times.items():
        fire.act("dispatch", "unit.dispatch", unit=key, at=at)
    was = inside(fire)
    before, reported = fire.state()["unit"], responses(fire)
    seq = swap(fire, "AFD/E2", "AFD/L1")["seq"]

    assert kept(fire.unit("AFD/L1")) == kept(was)
    assert {key: fire.unit(key)["dispatched_at"] for key in sent} == times
    assert [unit["status"] for unit in fire.all("unit", id="AFD/E2")] == ["dispatched"] * ("AFD/E2" in sent)
    assert [key for key, one in responses(fire).items() if "on_scene" not in one] == sent[:-1]
    fire.act("engine1", "par.start")
    fire.act("engine1", "log.undo", seq=seq)
    assert (fire.state()["unit"], responses(fire)) == (before, reported)
    assert fire.one("par")["outstanding"] == ["AFD/E1", "AFD/E2"]


def test_two_units_that_were_confused_trade_places_once_that_is_confirmed(fire):
    inside(fire)
    fire.act("engine1", "unit.arrive", unit="AFD/R1", count=2)
    fire.act("engine1", "unit.assign", unit="AFD/R1", task="RIT")
    for key, title in (("AFD/E2", "Division 2"), ("AFD/R1", "Safety")):
        fire.act("engine1", "unit.role", unit=key, title=title)
    engine, rescue = fire.unit("AFD/E2"), fire.unit("AFD/R1")
    fire.act("engine1", "par.start")
    fire.act("engine1", "par.answer", unit="AFD/R1", count=2)
    assert fire.refused("engine1", "unit.swap", unit="AFD/E2", to="AFD/R1", confirmed=[]) == "409 units_trade"
    swap(fire, "AFD/E2", "AFD/R1", "units_trade")

    assert [kept(fire.unit(key)) for key in ("AFD/R1", "AFD/E2")] == [kept(engine), kept(rescue)]
    assert [fire.unit(key)["crew"] for key in ("AFD/E2", "AFD/R1")] == [engine["crew"], rescue["crew"]]
    roles = {one["title"]: (one["unit"], one["holder_name"]) for one in fire.all("position")}
    assert roles == {"Division 2": ("AFD/R1", "Rescue 1"), "Safety": ("AFD/E2", "Engine 2")}
    par = fire.one("par")
    assert (par["answered"], par["outstanding"], par["rosters"]["AFD/R1"]) == (
        ["AFD/E2"],
        ["AFD/E1", "AFD/R1"],
        4,
    )


def test_a_commander_and_a_patient_go_with_the_crew(fire):
    swap(fire, "AFD/E1", "AFD/L1")
    assert [one["username"] for one in fire.unit("AFD/L1")["crew"]] == ["engine1"]

    fire.arrive("medic1").triage("1")
    fire.act("dispatch", "patient.transport", tag="1", hospital="MERCY", unit="AEMS/M1")
    swap(fire, "AEMS/M1", "AEMS/M2")
    assert (fire.one("patient", "mercy")["unit"], fire.unit("AEMS/M2")["aboard"]) == ("AEMS/M2", 1)
    assert "by Medic 2" in fire.one("notice", "mercy", superseded=False)["text"]


def test_a1_a_busy_unit_is_refused_and_a_closed_incident_can_still_be_corrected(api, fire):
    other = api.open(address="9 Elm St").arrive("rescue1")
    inside(fire)
    assert fire.refused("engine1", "unit.swap", unit="AFD/E2", to="AFD/R1") == "409 unit_committed"
    assert f"#{other.one('incident')['number']} at 9 Elm St" in fire.detail
    assert fire.refused("engine2", "unit.swap", unit="AFD/E2", to="AFD/L1") == "403 not_commander"
    assert fire.refused("engine1", "unit.swap", unit="AFD/E2", to="AFD/E2") == "400 same_unit"

    seq = swap(fire, "AFD/E2", "AFD/L1")["seq"]
    other.arrive("engine2")
    assert fire.refused("engine1", "log.undo", seq=seq) == "409 unit_committed"
    fire.act("engine1", "command.terminate", function="incident", override_reason="Done")
    swap(fire, "AFD/L1", "AFD/R1")
    assert (fire.unit("AFD/R1")["status"], other.unit("AFD/R1")["status"]) == ("released", "on_scene")


def test_a_crew_that_was_sent_in_for_a_mayday_still_is(fire):
    inside(fire)
    fire.act("engine1", "unit.arrive", unit="AFD/R1", count=2)
    fire.act("engine1", "mayday.declare", unit="AFD/E2")
    fire.act("engine1", "mayday.deploy", id=fire.one("mayday")["id"], unit="AFD/R1")
    swap(fire, "AFD/R1", "AFD/L1")
    assert [one["unit"] for one in fire.one("mayday")["deployed"]] == ["AFD/L1"]


def test_each_units_earlier_trip_stays_its_own(fire):
    for key in ("AFD/E2", "AFD/L1"):
        fire.act("dispatch", "unit.dispatch", unit=key)
        fire.act("dispatch", "unit.cancel", unit=key)
    inside(fire)
    before = fire.state()["unit"]

    def trips():
        listed = fire.get("reports/neris.json")["unit_responses"]
        return [(one["reported_unit_id"], "on_scene" in one) for one in listed[1:]]

    seq = swap(fire, "AFD/E2", "AFD/L1")["seq"]
    assert trips() == [("AFD/E2", False), ("AFD/L1", False), ("AFD/L1", True)]
    fire.act("engine1", "log.undo", seq=seq)
    assert fire.state()["unit"] == before
    assert trips() == [("AFD/E2", False), ("AFD/L1", False), ("AFD/E2", True)]


def test_a_team_goes_by_its_units_call_sign(fire):
    inside(fire)
    fire.act("engine1", "crew.split", unit="AFD/E2", unnamed=2)
    assert fire.refused("engine1", "unit.swap", unit="AFD/E2-B", to="AFD/L1") == "409 cannot_swap"
    seq = swap(fire, "AFD/E2", "AFD/L1")["seq"]
    assert fire.one("unit", split_from="AFD/L1")["label"] == "Ladder 1 B"
    fire.act("engine1", "log.undo", seq=seq)
    assert fire.one("unit", split_from="AFD/E2")["label"] == "Engine 2 B"
