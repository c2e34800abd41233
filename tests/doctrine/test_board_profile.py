"""The board's places, tasks, roles, benchmarks and size-up choices are profile data."""

from typing import get_args

import pytest

from agencies.errors import BadInput
from agencies.profiles import library
from agencies.profiles.schema import offered
from agencies.terms import IncidentType
from incidents.rules.reports import missing_parts
from tests.support.scene import codes
from tests.support.volunteers import E1, working_fire

NIMS = library.read("", "nims")


def test_every_type_of_incident_has_a_board_of_its_own_that_fits_a_tablet():
    for kind in get_args(IncidentType):
        places = offered(NIMS.places, kind)
        tasks = [task for task in NIMS.tasks if task.offered_at is None or kind in task.offered_at]
        assert 4 <= len(places) <= 10, kind
        assert len({place.area for place in places} - {"Support"}) in (1, 2), kind
        assert 4 <= sum(task.duty in ("work", "interior") for task in tasks) <= 6, kind
        assert {"on_deck", "staging", "rehab"} <= {task.duty for task in tasks}, kind
        assert 3 <= len(offered(NIMS.roles, kind)) <= 8, kind
        assert {role.place for role in offered(NIMS.roles, kind)} <= {None, *(one.name for one in places)}
        assert 3 <= len(offered(NIMS.benchmarks, kind)) <= 8, kind
        rows = offered(NIMS.size_up, kind)
        assert [row.part for row in rows] == ["description", "conditions", "hazards", "actions"], kind
    assert all(3 <= len(row.choices) <= 8 for row in NIMS.size_up)
    assert max(len(benchmark.title) for benchmark in NIMS.benchmarks) <= 15
    assert [benchmark.title for benchmark in offered(NIMS.benchmarks, "structure_fire")] == [
        "360 done", "Water on fire", "Primary clear", "Secondary clear", "Utilities off", "Under control",
        "Loss stopped",
    ]  # fmt: skip


def test_one_tap_in_each_row_makes_a_complete_size_up_under_every_profile():
    for name, source in library.shipped().items():
        rules = library.read(source, name)
        for kind in get_args(IncidentType):
            report = {row.part: row.choices[0] for row in offered(rules.size_up, kind)}
            assert missing_parts(rules, report) == [], (name, kind)


def test_rules_that_were_stored_before_the_board_get_its_defaults():
    stored = NIMS.model_dump(exclude={"places", "roles", "benchmarks", "size_up", "mayday_deploy_step"})
    assert library.from_stored(stored) == NIMS


def test_a_name_that_one_type_would_show_twice_is_refused():
    source = """places = [
      { name = "Roof", area = "Building", side = "either" },
      { name = "roof", area = "Outside", side = "outside", offered_at = ["hazmat"] },
    ]"""
    with pytest.raises(BadInput, match='"roof" is listed twice for hazmat'):
        library.read(source, "ours")


def test_command_adds_a_place_once_and_cannot_take_it_from_under_a_crew(api):
    fire = working_fire(api)
    floor = {"name": "Floor 3", "area": "building", "side": "inside"}
    assert fire.refused("captain", "place.add", **floor) == "403 not_commander"
    added = fire.do("place.add", **floor)
    for name in ("FLOOR 3", "floor 2"):
        again = fire.do("place.add", **floor | {"name": name})
        assert (again["seq"], again["undoable"], codes(again)) == (added["seq"], False, [])
    place = fire.one("place")
    assert (place["name"], place["area"], place["side"]) == ("Floor 3", "Building", "inside")

    fire.do("unit.assign", unit=E1, place="Floor 3")
    assert fire.unit(E1)["air_since"] is None, "A duty is never taken from a place."
    assert fire.refused("chief", "place.remove", id=place["id"]) == "409 place_in_use"
    assert fire.cannot_undo(added) == "409 place_in_use"
    fire.do("unit.assign", unit=E1, place="Alpha")
    fire.do("place.remove", id=place["id"])
    fire.undo(fire.do("place.add", **floor))
    assert fire.all("place") == []
