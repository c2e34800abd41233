"""Benchmarks, and the PAR clock."""

import pytest

from tests.support.scene import codes
from tests.support.volunteers import commanded, seconds, working_fire


@pytest.fixture
def fire(api):
    return working_fire(api)


def marked(fire):
    """The benchmarks that are marked, and the worksheet's that are checked off."""
    lines = fire.state()["worksheet"]["incident"]["lines"]
    checked = [line["title"] for line in lines if line["group"] == "benchmark" and line["done_at"]]
    return sorted(fire.state()["benchmark"]), checked


def test_a_benchmark_keeps_its_first_time_and_can_be_taken_back(api, fire):
    first = fire.do("benchmark.mark", key="water_on_fire")
    mark = {"id": "water_on_fire", "at": fire.events()[-1]["at"], "by": "Chief"}
    api.wait(30)
    assert (first["text"], fire.do("benchmark.mark", key="water_on_fire")["seq"]) == (
        "Water on fire.",
        first["seq"],
    )
    cleared = fire.do("benchmark.mark", key="water_on_fire", done=False)
    assert fire.all("benchmark") == []
    assert fire.cannot_undo(first) == "409 overtaken"
    fire.undo(cleared)
    assert fire.one("benchmark") == mark
    fire.undo(first)
    assert fire.all("benchmark") == []
    assert fire.refused("chief", "benchmark.mark", key="lunch") == "400 unknown_benchmark"


def test_c5_the_under_control_benchmark_is_the_incident_being_under_control(fire):
    both = (["under_control"], ["Under control"])
    answer = fire.do("benchmark.mark", key="under_control", ref="uc")
    assert (marked(fire), fire.one("par")["ref"]) == (both, "uc")
    assert fire.one("incident")["under_control_at"] == fire.one("benchmark")["at"]
    assert codes(fire.undo(answer)) == ["not_restored"]
    assert (marked(fire), fire.one("incident")["stabilized_at"]) == (([], []), None)

    fire.do("incident.under_control")
    assert marked(fire) == both
    fire.do("incident.escalate")
    assert marked(fire) == ([], [])
    fire.do("incident.stabilize")
    fire.do("benchmark.mark", key="under_control")
    cleared = fire.do("benchmark.mark", key="under_control", done=False)
    incident = fire.one("incident")
    assert (marked(fire), incident["under_control_at"], bool(incident["stabilized_at"])) == (
        ([], []),
        None,
        True,
    )
    fire.undo(cleared)
    assert marked(fire) == both

    fire.act("dispatch", "unit.arrive", unit="APD/P1", crew=["patrol1"])
    fire.do("unified.seat", person="patrol1")
    fire.act("patrol1", "benchmark.mark", key="utilities_off")
    assert fire.refused("patrol1", "benchmark.mark", key="under_control", done=False) == "403 not_commander"


def test_the_search_benchmarks_agree_with_the_searches_and_the_worksheet(fire):
    primary = (["primary_search"], ["Primary search complete"])
    answer = fire.do("benchmark.mark", key="primary_search")
    assert (marked(fire), fire.one("search")["complete"]) == (primary, True)
    fire.undo(answer)
    assert (marked(fire), fire.all("search")) == (([], []), [])
    for action, fields in (
        ("search.record", {"kind": "primary"}),
        ("worksheet.tick", {"function": "incident", "title": "Primary search complete"}),
    ):
        fire.do(action, **fields)
        assert marked(fire) == primary
        fire.undo(fire.do("benchmark.mark", key="primary_search", done=False))
        assert marked(fire) == primary
        fire.do("benchmark.mark", key="primary_search", done=False)
        assert marked(fire) == ([], [])


def test_r6_a_search_benchmark_asks_whether_the_whole_radius_was_covered(api):
    fire = commanded(api, "rescue-district", "rescue")
    fire.do("search.record", kind="primary", radius_ft=20)
    assert fire.all("benchmark") == []
    assert fire.refused("chief", "benchmark.mark", key="primary_search", confirmed=[]) == "409 search_radius"
    answer = fire.do("benchmark.mark", key="primary_search", confirmed=["search_radius"])
    assert (fire.one("search")["radius_ft"], "primary_search" in fire.due()) == (50, False)
    fire.undo(answer)
    assert (fire.one("search")["radius_ft"], fire.all("benchmark"), "primary_search" in fire.due()) == (
        20,
        [],
        True,
    )


def test_a2_command_changes_the_par_interval_without_restarting_the_clock(api, fire):
    before = fire.one("clocks")
    api.wait(100)
    shorter = fire.do("par.clock", interval_s=600)
    clocks = fire.one("clocks")
    assert (shorter["text"], clocks["par_interval_s"]) == ("A PAR is now due every 10 min.", 600)
    assert seconds(before["next_par_at"], clocks["next_par_at"]) == 600
    assert fire.do("par.clock", interval_s=600, paused=False)["seq"] == shorter["seq"]
    fire.undo(shorter)
    fire.undo(fire.do("par.clock", paused=True))
    assert fire.one("clocks") == before
    for fields in ({}, {"interval_s": 5}):
        assert fire.refused("chief", "par.clock", **fields) == "400 invalid"
    fire.do("par.clock", interval_s=300)
    api.wait(210)
    assert seconds(fire.one("clocks")["next_par_at"], fire.one("par")["started_at"]) == 300


def test_a2_a_pause_holds_only_the_timed_par(api, fire):
    assert fire.do("par.clock", paused=True)["text"] == "The PAR clock is paused."
    api.wait(1300)
    fire.act("dispatch", "unit.arrive", unit="AEMS/M1", crew=["medic1"])
    fire.establish("medic1", "ems")
    assert (fire.all("par"), fire.one("clocks")["elapsed_minutes"]) == ([], 20)
    fire.do("hazard.report", text="Collapse", sudden=True)
    clocks = fire.one("clocks")
    assert (len(fire.all("par")), clocks["par_paused"], clocks["next_par_at"]) == (1, True, None)
    fire.do("par.clock", paused=False)
    assert seconds(fire.one("clocks")["next_par_at"], fire.events()[-1]["at"]) == 1200
    fire.do("par.clock", paused=True)
    fire.do("command.terminate", function="incident", override_reason="Done")
    assert not fire.one("clocks")["par_paused"]
