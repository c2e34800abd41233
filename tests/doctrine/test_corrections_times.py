"""A wrong time is corrected, both values are kept, and the board follows."""

from datetime import datetime, timedelta

import pytest

from tests.support.corrections import correct, entry_at, logs_verify, pdf_text, shifted
from tests.support.scene import ago, codes


@pytest.fixture
def fire(api):
    """Opened half an hour ago, with Engine 1 in command."""
    return api.open("structure_fire", at=ago(minutes=30)).led()


def test_an_arrival_keeps_both_times_and_can_be_corrected_again_and_after_the_close(fire):
    fire.act("dispatch", "unit.dispatch", unit="AFD/E2", at=ago(minutes=20))
    seq = fire.act("dispatch", "unit.arrive", unit="AFD/E2", crew=["engine2"])["seq"]
    log, was = fire.events(), entry_at(fire, seq)

    answer = correct(fire, seq, minutes=-5, reason="tapped late")
    assert answer["text"].startswith("Time corrected from ")
    assert answer["text"].endswith(f"{log[-1]['text']} Reason: Tapped late.")
    assert (
        fire.unit("engine2")["arrived_at"] == fire.unit("engine2")["task_since"] == shifted(was, minutes=-5)
    )
    assert fire.events()[:seq] == log

    fire.act("engine1", "command.terminate", function="incident", override_reason="Done")
    correct(fire, seq, "engine1", minutes=-7)
    true = shifted(was, minutes=-7)
    assert fire.one("time_correction") == {"id": str(seq), "was": was, "at": true}
    assert fire.get("reports/neris.json")["unit_responses"][0]["on_scene"] == true
    assert "(was " in pdf_text(fire, "ics-214.pdf")
    assert logs_verify()


def test_impossible_times_are_refused_in_plain_words_and_odd_ones_are_asked_about(fire):
    sent = fire.act("dispatch", "unit.dispatch", unit="AFD/E2", at=ago(minutes=10))["seq"]
    came = fire.act("dispatch", "unit.arrive", unit="AFD/E2", at=ago(minutes=5))["seq"]

    def refused(seq, user="dispatch", **span):
        return fire.refused(user, "log.correct_time", seq=seq, time=ago(**span), confirmed=[])

    assert refused(came, minutes=-2) == "409 future_time"
    assert refused(came, minutes=12) == "409 impossible_time"
    assert "is before Engine 2 was dispatched" in fire.detail
    assert refused(sent, minutes=2) == "409 impossible_time"
    assert "is after Engine 2 arrived" in fire.detail
    assert refused(sent, hours=9) == "409 impossible_time"
    assert refused(sent, minutes=40) == "409 before_opening"
    assert refused(1, minutes=7) == "409 order_changes"
    assert refused(999, minutes=1) == "400 unknown_event"
    assert refused(came, "engine2", minutes=6) == "403 not_author"
    note = fire.act("engine2", "log.note", text="Wires down")["seq"]
    assert refused(correct(fire, note, "engine2", minutes=-1)["seq"], minutes=1) == "409 cannot_correct"
    fire.act("engine2", "log.undo", seq=note)
    assert refused(note, minutes=3) == "409 already_undone"


def test_s2_an_air_clock_and_its_alarm_follow_and_a_later_start_is_asked_about(fire):
    air_s = fire.one("rules", id="incident")["profile"]["air_s"]
    fire.act("dispatch", "unit.arrive", unit="AFD/E2", count=4, at=ago(minutes=25))
    seq = fire.act("engine1", "unit.assign", unit="AFD/E2", task="Fire attack")["seq"]
    fire.act("engine1", "crew.split", unit="AFD/E2", unnamed=2)
    was = entry_at(fire, seq)

    def inside(field):
        return [unit[field] for unit in fire.all("unit", task="Fire attack")]

    correct(fire, seq, seconds=30 - air_s)
    assert inside("air_since") == inside("work_since") == [shifted(was, seconds=30 - air_s)] * 2
    fire.api.wait(40)
    assert inside("clock_alert") == ["air", "air"]

    later = {"seq": seq, "time": shifted(was, seconds=40)}
    assert fire.refused("engine1", "log.correct_time", **later, confirmed=[]) == "409 air_clock_shorter"
    fire.act("engine1", "log.correct_time", **later, confirmed=["air_clock_shorter"])
    fire.api.wait(air_s - 20)  # Past the alarm that the entry first set.
    assert inside("clock_alert") == ["", ""]
    fire.api.wait(30)
    assert inside("clock_alert") == ["air", "air"]


def test_s7_undoing_a_later_order_cannot_bring_back_the_wrong_time(fire):
    fire.arrive("engine2")
    inside = fire.act("engine1", "unit.assign", unit="AFD/E2", task="Fire attack")["seq"]
    rehab = fire.act("engine1", "unit.assign", unit="AFD/E2", task="Rehab")["seq"]
    passing = {"seq": rehab, "time": ago(minutes=2), "confirmed": []}
    assert fire.refused("engine1", "log.correct_time", **passing) == "409 order_changes"
    correct(fire, inside, minutes=-5)
    assert fire.refused("engine1", "log.undo", seq=rehab) == "409 overtaken"


def test_entries_that_share_a_time_are_corrected_one_at_a_time(fire):
    at = ago(minutes=10)
    first, _ = (fire.act("dispatch", "unit.dispatch", unit=key, at=at)["seq"] for key in ("AFD/E2", "AFD/R1"))
    came = fire.act("dispatch", "unit.arrive", unit="AFD/R1", crew=[], at=at)["seq"]
    fire.act("dispatch", "unit.swap", unit="AFD/R1", to="AFD/L1")
    tags = [fire.triage(tag, at=at)["seq"] for tag in "12"]
    was = entry_at(fire, first)
    correct(fire, first, minutes=-1)
    correct(fire, came, minutes=2)
    correct(fire, tags[0], minutes=3)
    times = [(fire.unit(key)["dispatched_at"], fire.unit(key)["arrived_at"]) for key in ("AFD/E2", "AFD/L1")]
    assert times == [(shifted(was, minutes=-1), None), (was, shifted(was, minutes=2))]
    triaged = [(one["found_at"], one["assessments"][0]["at"]) for one in fire.all("patient")]
    assert triaged == [(shifted(was, minutes=3),) * 2, (was, was)]


def test_the_opening_command_and_under_control_follow_into_the_review(fire):
    established = next(event for event in fire.events() if event["type"] == "command.establish")
    controlled = fire.act("engine1", "incident.under_control")["seq"]
    for seq, minutes in ((1, -10), (established["seq"], -20), (controlled, -3)):
        correct(fire, seq, minutes=minutes)
    incident = fire.one("incident")
    assert incident["opened_at"] == shifted(entry_at(fire, 1), minutes=-10)
    assert incident["under_control_at"] == shifted(entry_at(fire, controlled), minutes=-3)
    assert fire.command()["since"] == shifted(established["at"], minutes=-20)
    took = {measure["title"]: measure["seconds"] for measure in fire.get("review/")["measures"]}
    since, opened = (datetime.fromisoformat(at) for at in (fire.command()["since"], incident["opened_at"]))
    assert took["Command established"] == round((since - opened) / timedelta(seconds=1))


def test_a4_a_crew_that_arrived_before_an_open_par_is_asked(fire):
    fire.act("engine1", "par.start")
    seq = fire.act("dispatch", "unit.arrive", unit="AFD/E2", crew=["engine2"])["seq"]
    assert fire.one("par")["outstanding"] == ["AFD/E1"]
    correct(fire, seq, minutes=-2)
    assert fire.one("par")["outstanding"] == ["AFD/E1", "AFD/E2"]


def test_an_earlier_stay_is_corrected_in_the_reports(fire):
    seq = fire.act("dispatch", "unit.dispatch", unit="AFD/E2", at=ago(minutes=9))["seq"]
    fire.act("dispatch", "unit.cancel", unit="AFD/E2")
    again = fire.act("dispatch", "unit.dispatch", unit="AFD/E2")["seq"]
    correct(fire, seq, minutes=-4)
    responses = fire.get("reports/neris.json")["unit_responses"]
    assert [one["dispatch"] for one in responses if one["reported_unit_id"] == "AFD/E2"] == [
        shifted(entry_at(fire, seq), minutes=-4),
        entry_at(fire, again),
    ]


def test_t4_a_patients_color_and_eta_follow_and_their_hospital_is_told(fire):
    fire.triage("1", "red", at=ago(minutes=8))
    second = fire.triage("1", "yellow", at=ago(minutes=6))["seq"]
    earlier = {"seq": second, "time": ago(minutes=9)}
    assert fire.refused("dispatch", "log.correct_time", **earlier, confirmed=[]) == "409 color_changes"
    assert codes(fire.act("dispatch", "log.correct_time", **earlier)) == ["color_changes"]
    assert fire.one("patient")["category"] == "red"

    left = fire.act("dispatch", "patient.transport", tag="1", hospital="MERCY", eta_minutes=15)["seq"]
    correct(fire, left, minutes=-5)
    patient = fire.one("patient", "mercy")
    assert patient["departed_at"] == shifted(entry_at(fire, left), minutes=-5)
    assert patient["eta"] == shifted(entry_at(fire, left), minutes=10)
    assert "ETA 10 min" in fire.one("notice", "mercy", superseded=False)["text"]
    received = fire.act("mercy", "patient.receive", tag="1")["seq"]
    assert "Time corrected from" in correct(fire, received, "mercy", minutes=-1)["text"]


@pytest.mark.parametrize("shared", [False, True])
def test_a_benchmark_keeps_its_corrected_time_and_a_mayday_its_crews_air_clock(fire, shared):
    at = ago(minutes=5)
    fire.act("engine1", "unit.arrive", unit="AFD/E2", count=4, at=ago(minutes=20))
    inside = fire.act("engine1", "unit.assign", unit="AFD/E2", task="Fire attack", at=at)["seq"]
    marked = fire.act("engine1", "benchmark.mark", key="primary_search", at=at if shared else None)["seq"]
    fire.act("engine1", "mayday.declare", unit="AFD/E2")
    correct(fire, inside, minutes=-2)
    correct(fire, marked, minutes=-1)
    fire.act("engine1", "benchmark.mark", key="secondary_search")
    assert fire.one("mayday")["air_since"] == shifted(at, minutes=-2)
    assert fire.one("benchmark", id="primary_search")["at"] == shifted(entry_at(fire, marked), minutes=-1)
