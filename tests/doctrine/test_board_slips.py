"""The slips that a hurried commander makes, and what keeps each from showing a crew as safe."""

import pytest
from pydantic import ValidationError

from agencies.profiles.schema import SizeUpRow
from tests.support.scene import ago, codes

E2 = {"unit": "AFD/E2"}


def test_s1_undoing_a_count_makes_the_par_wait_again_and_as_short_as_it_was(scene):
    scene.led().act("dispatch", "unit.arrive", crew=[], count=3, **E2)
    scene.act("engine1", "par.start")
    scene.act("engine1", "par.answer", unit="AFD/E1", count=1)
    slip = scene.act("engine1", "par.answer", count=3, **E2)
    assert scene.one("par")["status"] == "complete"
    scene.act("engine1", "log.undo", seq=slip["seq"])
    assert scene.one("par", status="open", outstanding=["AFD/E2"], miscounts={})

    assert not scene.act("engine1", "par.answer", count=2, **E2)["undoable"]
    slip = scene.act("engine1", "par.answer", count=3, **E2)
    scene.act("engine1", "log.undo", seq=slip["seq"])
    assert scene.one("par", status="open", miscounts={"AFD/E2": 2})
    assert "par_miscount" in scene.due()


def test_s7_a_count_is_not_undone_over_a_newer_short_one_or_after_the_crew_has_left(scene):
    scene.led().act("dispatch", "unit.arrive", crew=[], count=3, **E2)
    scene.act("engine1", "par.start")
    first = scene.act("engine1", "par.answer", count=3, **E2)
    scene.act("dispatch", "par.answer", count=1, **E2)
    assert scene.refused("engine1", "log.undo", seq=first["seq"]) == "409 overtaken"

    second = scene.act("engine1", "par.answer", count=3, **E2)
    scene.act("engine1", "unit.release", **E2)
    scene.act("dispatch", "unit.confirm_release", count=3, **E2)
    assert scene.refused("engine1", "log.undo", seq=second["seq"]) == "409 overtaken"


def test_a_size_up_row_gives_a_strategy_only_to_one_of_its_choices():
    with pytest.raises(ValidationError, match='"Go in" has a strategy, but is not one of the choices'):
        SizeUpRow(part="actions", label="Actions", choices=["Attack"], strategies={"Go in": "offensive"})


def short_inside(api):
    """Engine 2 is searching Floor 1, and has counted 2 of its 3."""
    scene = api.open("structure_fire").led("rescue1")
    scene.act("dispatch", "unit.arrive", crew=[], count=3, **E2)
    scene.act("engine1", "unit.assign", task="Search", place="Floor 1", **E2)
    scene.act("engine1", "par.start")
    scene.act("engine1", "par.answer", count=2, **E2)
    return scene


def test_a4_the_alarm_keeps_the_place_where_someone_went_missing_and_termination_names_them(api):
    scene = short_inside(api)
    scene.act("engine1", "unit.assign", task="Rehab", place="", **E2)
    scene.act("engine1", "par.start")
    scene.act("engine1", "par.answer", count=2, **E2)
    assert scene.due()["par_miscount"]["text"] == "Engine 2 counted 2 of 3. Last assignment: Search, Floor 1."
    assert scene.refused("engine1", "command.terminate", function="incident") == "409 open_items"
    assert "NOT ACCOUNTED FOR: 1 from Engine 2. A PAR" in scene.detail


@pytest.mark.parametrize(("action", "fields"), [("unit.release", E2), ("unit.release_many", {})])
def test_a8_releasing_a_crew_that_is_short_or_inside_asks_first(api, action, fields):
    scene = short_inside(api)
    assert scene.refused("dispatch", action, by="engine1", confirmed=[], **fields) == "409 crew_at_risk"
    assert scene.detail == "Engine 2 is short by 1. Still inside or on air: Engine 2 (Search, Floor 1)."
    scene.act("engine1", "unit.release", unit="AFD/R1", confirmed=[])
    scene.act("engine1", action, confirmed=["crew_at_risk"], **fields)
    assert scene.unit("engine2")["status"] == "releasing"


def test_s1_a_mayday_that_moves_to_the_right_crew_asks_it_again_and_redirects_the_rit(api):
    scene = api.open("structure_fire").led("engine2", "rescue1", "birchchief")
    scene.act("engine1", "unit.assign", task="Search", place="Floor 2", **E2)
    scene.act("engine1", "mayday.declare", unit="AFD/R1", heard=True)
    mayday = scene.one("mayday")["id"]
    scene.act("engine1", "par.answer", count=1, **E2)
    scene.act("engine1", "mayday.deploy", id=mayday, unit="BVFD/C1")
    moved = scene.act("engine1", "mayday.update", id=mayday, **E2)
    assert "AFD/E2" in scene.one("par")["outstanding"]
    assert moved["radio"][-1] == "RIT, go to Floor 2."


def test_s4_a_held_entry_that_a_newer_one_overrules_is_not_called_applied(api):
    scene = api.open("structure_fire").led("engine2", "battalion1")
    offline = {"seen": scene.get("")["seq"], "at": ago(seconds=0), "for_command": True}
    scene.transfer("engine1", "battalion1")
    scene.act("battalion1", "unit.assign", place="Floor 1", **E2)
    scene.act("engine1", "unit.assign", place="Alpha", **E2, **offline)
    assert codes(scene.act("battalion1", "held.apply", ids=[scene.one("held_entry")["id"]])) == ["still_held"]
    assert (scene.one("held_entry")["status"], scene.unit("engine2")["place"]) == ("waiting", "Floor 1")
