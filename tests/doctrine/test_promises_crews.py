"""S2 to S8, for crews and command."""

from datetime import datetime, timedelta

import pytest
from django.utils import timezone

from incidents import clock_steps
from tests.support.openings import played_once
from tests.support.scene import ago, codes
from tests.support.world import World

E2 = {"unit": "AFD/E2"}


@pytest.fixture
@played_once
def fire(api):
    scene = api.open("structure_fire").led("engine2", "rescue1", "battalion1")
    scene.act("engine1", "unit.assign", task="Fire attack", **E2)
    return scene


def work(scene):
    return [scene.unit("engine2")[part] for part in ("task", "task_since", "duty", "air_since")]


@pytest.mark.parametrize("fields", [{}, {"task": "Division 2"}], ids=["today", "the first release's screen"])
def test_s2_a_crew_that_moves_to_a_division_keeps_its_task_and_its_air_clock(fire, fields):
    before, division = work(fire), fire.position("Division 2")
    fire.act("engine1", "unit.assign", position=division, **E2, **fields)
    fire.act("engine1", "unit.assign", place="Floor 2", **E2)
    unit = fire.unit("engine2")
    assert (work(fire), unit["position"], unit["place"]) == (before, division, "Floor 2")
    assert fire.refused("engine1", "unit.assign", **E2) == "400 invalid"


@pytest.mark.parametrize(
    "task", ["Fast attack", "Check the rehab van", "Stage two pump", "Ventilation", "RIT"]
)
def test_s2_no_task_stops_an_air_clock_unless_it_says_that_the_crew_is_out(fire, task):
    since = fire.unit("engine2")["air_since"]
    fire.act("engine1", "unit.assign", task=task, **E2)
    assert fire.unit("engine2")["air_since"] == since


@pytest.mark.parametrize("was", ["Staging", "RIT"])
def test_s2_a_task_that_is_not_listed_is_asked_about_and_excuses_nobody(fire, was):
    rescue = {"unit": "AFD/R1"}
    for task in (was, "Fast attack"):
        fire.act("engine1", "unit.assign", task=task, **rescue)
    fire.act("dispatch", "mayday.declare")
    assert (fire.one("par")["excused"], fire.due()["inside_or_outside"]["text"]) == (
        [],
        "Rescue 1 is assigned to Fast attack. Inside or outside?",
    )
    fire.act("engine1", "unit.assign", duty="interior", **rescue)
    assert (bool(fire.unit("rescue1")["air_since"]), "inside_or_outside" in fire.due()) == (True, False)


@pytest.mark.parametrize("task", ["Fire attack", "Investigate"])
def test_s2_crews_inside_have_a_clock_once_an_alarm_is_a_structure_fire(api, task):
    scene = api.open("alarm").led("engine2", "rescue1")
    scene.act("engine1", "unit.assign", task=task, **E2)
    scene.act("engine1", "unit.assign", unit="AFD/R1", task="Investigate", duty="staging")
    scene.act("dispatch", "incident.describe", type="structure_fire")
    scene.act("dispatch", "incident.describe", type="alarm")
    assert [bool(scene.unit(user)["air_since"]) for user in ("engine2", "rescue1")] == [True, False]


def test_s2_an_air_clock_rings_for_a_crew_whose_arrival_was_never_recorded(api, scene):
    scene.led().act("dispatch", "unit.dispatch", **E2)
    scene.act("engine2", "unit.air", on_air=True, **E2)
    api.wait(1201)
    alarm = scene.due()["air"]
    assert (alarm["urgency"], alarm["text"]) == ("alarm", "Engine 2 is still on air, and its time is up.")


def test_s2_an_agency_lists_its_own_tasks(under):
    scene = under(tasks=[{"name": "Knockdown", "duty": "interior"}]).open().led("engine2")
    scene.act("engine1", "unit.assign", task="knockdown", **E2)
    offered = [task["name"] for task in scene.one("incident")["tasks"] if task["offered"]]
    assert (scene.unit("engine2")["duty"], offered) == ("interior", ["Knockdown"])


def test_s2_a_second_on_air_does_not_restart_the_clock_and_a_team_brings_its_clock_back(api, fire):
    since = fire.unit("engine2")["air_since"]
    api.wait(60)
    assert codes(fire.act("engine2", "unit.air", on_air=True, **E2)) == ["already_on_air"]
    fire.act("engine2", "unit.count", count=3, **E2)
    fire.act("engine2", "crew.split", unnamed=2, **E2)
    fire.act("engine2", "unit.air", on_air=False, **E2)
    fire.act("engine2", "crew.rejoin", unit="AFD/E2-B")
    assert fire.unit("engine2")["air_since"] == since


@pytest.mark.parametrize("naming", ["at", "evacuation", "seen"])
@pytest.mark.parametrize("lifted", [True, False])
def test_s3_an_acknowledgment_of_one_evacuation_does_not_answer_the_next(api, fire, naming, lifted):
    seq = fire.act("engine1", "evacuation.order")["seq"]
    saw = {"at": ago(seconds=0), "evacuation": fire.one("evacuation")["id"], "seen": seq}
    api.wait(30)
    if lifted:
        fire.act("engine1", "evacuation.end")
    fire.act("engine1", "evacuation.order")
    assert codes(fire.act("engine2", "evacuation.acknowledge", **E2, **{naming: saw[naming]})) == [
        "late_entry"
    ]
    assert codes(fire.act("engine1", "evacuation.end", **{naming: saw[naming]})) == ["late_entry"]
    assert "AFD/E2" in fire.one("evacuation", ended_at=None)["outstanding"]


@pytest.mark.parametrize("naming", ["at", "par"])
def test_s3_a_count_answers_the_par_that_its_author_saw_and_no_later_one(fire, naming):
    fire.act("engine1", "par.start")
    saw = {"at": ago(seconds=0), "par": fire.one("par")["id"]}
    fire.act("engine1", "par.start")
    fire.act("engine2", "par.answer", count=1, **E2, **{naming: saw[naming]})
    assert ["AFD/E2" in par["outstanding"] for par in fire.all("par")] == [False, True]


def test_s3_nor_does_an_answer_serve_a_newer_message_or_offer(fire):
    seen = fire.act("engine1", "crew.move", person="rescue1", **E2)["seq"]
    fire.act("engine1", "unit.release", **E2)
    fire.act("engine1", "unit.recall", **E2)
    assert codes(fire.act("engine2", "crew.heard", seen=seen, **E2)) == ["late_entry"]
    seen = fire.act("engine1", "command.offer", **fire.offer("battalion1"))["seq"]
    fire.act("engine1", "command.offer", **fire.offer("battalion1"))
    assert codes(fire.act("battalion1", "command.accept", function="incident", seen=seen)) == ["late_entry"]
    assert (fire.command()["holder"], "canceled" in fire.unit("engine2")["message"]) == ("engine1", True)


@pytest.mark.parametrize(
    ("user", "newer", "older"),
    [
        ("engine2", ("unit.air", E2 | {"on_air": True}), ("unit.air", E2 | {"on_air": False})),
        ("engine2", ("unit.air", E2 | {"on_air": False}), ("unit.air", E2 | {"on_air": True})),
        ("engine1", ("unit.assign", E2 | {"task": "Search"}), ("unit.air", E2 | {"on_air": False})),
        ("engine1", ("unit.assign", E2 | {"task": "Search"}), ("unit.assign", E2 | {"task": "Rehab"})),
        ("engine2", ("unit.count", E2 | {"count": 4}), ("unit.count", E2 | {"count": 2})),
        ("engine2", ("unit.channel", E2 | {"channel": "2"}), ("unit.channel", E2 | {"channel": "1"})),
        (
            "engine1",
            ("strategy.declare", {"strategy": "defensive"}),
            ("strategy.declare", {"strategy": "offensive"}),
        ),
        ("engine1", ("incident.stabilize", {}), ("incident.escalate", {})),
        (
            "engine1",
            ("incident.describe", {"address": "2 Oak St"}),
            ("incident.describe", {"address": "1 Oak St"}),
        ),
        ("engine1", ("plan.revise", {"safety": "New"}), ("plan.revise", {"safety": "Old"})),
        ("engine1", ("rescue.report", {"victims": 3}), ("rescue.report", {"victims": 1})),
    ],
    ids=lambda value: value[0] if isinstance(value, tuple) else value,
)
def test_s4_an_older_entry_changes_nothing_and_its_author_is_told(api, fire, user, newer, older):
    api.wait(60)
    fire.act(user, newer[0], **newer[1])
    before = fire.state()
    assert codes(fire.act(user, older[0], at=ago(seconds=30), **older[1])) == ["late_entry"]
    assert (fire.state(), fire.events()[-1]["type"]) == (before, older[0])


def test_s4_an_older_mayday_update_fills_gaps_and_the_log_keeps_what_it_said(api, fire):
    fire.act("engine2", "mayday.declare")
    key = fire.one("mayday")["id"]
    api.wait(20)
    fire.act("engine2", "mayday.update", id=key, location="Basement")
    late = fire.act("engine2", "mayday.update", id=key, location="Floor 2", air="Low", at=ago(seconds=10))
    assert (codes(late), "Floor 2" in late["text"]) == (["late_entry"], True)
    assert (fire.one("mayday")["location"], fire.one("mayday")["air"]) == ("Basement", "Low")


def test_s4_a_late_rehab_does_not_stop_a_newer_air_clock(api, fire):
    api.wait(60)
    fire.act("engine2", "unit.air", on_air=True, **E2)
    fire.act("engine1", "unit.assign", task="Rehab", at=ago(seconds=30), **E2)
    api.wait(1150)
    assert (fire.unit("engine2")["task"], fire.unit("engine2")["clock_alert"]) == ("Rehab", "air")


def test_s4_a_stale_form_asks_before_it_replaces_what_its_author_never_saw(fire):
    form = {"seen": fire.get("")["seq"], "confirmed": []}
    fire.act("dispatch", "incident.describe", address="2 Oak St")
    fire.act("engine1", "incident.describe", district="North", **form)
    assert fire.refused("engine1", "incident.describe", address="3 Oak St", **form) == "409 changed_meanwhile"
    assert fire.detail.startswith("Dispatcher changed the address of the incident while you had it open.")
    fire.act(
        "engine1", "incident.describe", address="3 Oak St", **form | {"confirmed": ["changed_meanwhile"]}
    )
    assert fire.one("incident", district="North")["address"] == "3 Oak St"


def test_s2_sending_a_crew_inside_during_an_evacuation_is_asked_about_and_is_a_new_order(fire):
    fire.act("engine1", "evacuation.order")
    again = E2 | {"task": "Fire attack"}
    assert fire.refused("engine1", "unit.assign", confirmed=[], **again) == "409 evacuation_open"
    fire.act("engine1", "unit.assign", unit="AFD/R1", task="Water supply", confirmed=[])
    since = fire.unit("engine2")["air_since"]
    fire.act("engine1", "unit.assign", confirmed=["evacuation_open"], **again)
    unit = fire.unit("engine2")
    assert (unit["task_since"], unit["air_since"]) == (fire.events()[-1]["at"], since)


def test_s5_the_last_commander_answers_a_mayday_that_lands_after_termination(fire):
    fire.act("engine1", "command.terminate", function="incident", override_reason="Done")
    fire.act("engine2", "mayday.declare", at=ago(seconds=5))
    key = fire.one("mayday")["id"]
    assert fire.refused("rescue1", "mayday.acknowledge", id=key) == "403 not_commander"
    fire.act("engine1", "mayday.acknowledge", id=key)
    assert fire.one("mayday")["command_has_it"]


def test_s5_a_mayday_that_dispatch_acknowledges_is_not_one_that_command_has(api, fire):
    fire.act("engine2", "mayday.declare")
    api.wait(31)
    said = []
    for user in ("dispatch", "engine1"):
        fire.act(user, "mayday.acknowledge", id=fire.one("mayday")["id"])
        said.append([fire.one("mayday")[part] for part in ("acknowledged_by", "command_has_it")])
    assert said == [["Dispatcher", False], ["Engine 1 Officer", True]]


def test_s5_an_agency_with_no_contact_is_not_said_to_be_told(api, fire):
    asked = fire.act("engine1", "aid.request", agency="BVFD", kind="engine", count=1)
    assert (codes(asked), "Call Birch Volunteer Fire for 1 engine." in asked["radio"][0]) == (
        ["not_told"],
        True,
    )
    fire.act("engine1", "unit.release", unit="AFD/R1")
    fire.act("rescue1", "unit.confirm_release", unit="AFD/R1", count=1)
    api.work()
    assert [event["text"] for event in fire.events() if event["type"] == "release.tell_home"] == [
        "No notice was sent to Alder Fire that Rescue 1 is released."
    ]


def test_s7_an_undo_needs_the_authority_that_the_action_needs_now(fire):
    own = fire.act("engine1", "unit.assign", task="Search", **E2)["seq"]
    recorded = fire.act("dispatch", "unit.release", unit="AFD/R1", by="engine1")["seq"]
    fire.transfer("engine1", "battalion1")
    assert fire.refused("engine1", "log.undo", seq=own) == "403 not_commander"
    assert fire.refused("dispatch", "log.undo", seq=recorded) == "403 not_commander"
    fire.act("battalion1", "log.undo", seq=own)
    assert fire.unit("engine2")["task"] == "Fire attack"


def test_s7_undoing_an_assignment_puts_back_the_par_the_worksheet_and_the_order_of_events(api, scene):
    scene.led("engine2").act("dispatch", "mayday.declare")
    scene.act("engine1", "par.answer", unit="AFD/E1", count=1)
    before = scene.state()
    seq = scene.act("dispatch", "unit.assign", task="RIT", place="Alpha", by="engine1", **E2)["seq"]
    assert scene.one("par")["status"] == "complete"
    scene.act("dispatch", "log.undo", seq=seq)
    assert scene.state() == before
    assert codes(scene.act("engine1", "unit.assign", task="Triage", at=ago(seconds=30), **E2)) == []


def test_s7_undoing_a_dispatch_says_what_it_cannot_put_back(scene):
    seq = scene.act("dispatch", "unit.dispatch", unit="BVFD/E1")["seq"]
    assert codes(scene.act("dispatch", "log.undo", seq=seq)) == ["not_restored"]


def test_s8_nothing_done_to_a_unit_in_a_drill_reaches_its_real_incident(api, fire):
    before, drill = (fire.get(""), api.get("dispatch", "incidents/")["units"]), api.open(drill=True)
    drill.act("dispatch", "unit.reassign", **E2)
    drill.arrive("engine2").act("engine2", "unit.air", on_air=False, **E2)
    drill.act("engine2", "mayday.declare")
    drill.act("dispatch", "mayday.resolve", id=drill.one("mayday")["id"])
    drill.act("engine2", "unit.return", in_service=False, **E2)
    assert (fire.get(""), api.get("dispatch", "incidents/")["units"]) == before


def test_a_division_that_is_renamed_or_closed_leaves_no_old_name_behind(fire):
    division = fire.position("Division 2")
    fire.act("engine1", "unit.assign", unit="AFD/R1", task="Division 2", position=division)
    fire.act("engine1", "par.start", position=division)
    fire.act("engine1", "position.rename", id=division, title="Roof Division")
    assert (fire.unit("rescue1")["task"], fire.one("par")["scope"]) == ("Roof Division", "Roof Division")
    fire.act("engine1", "position.remove", id=division)
    assert (fire.unit("rescue1")["task"], fire.one("par")["outstanding"]) == (None, ["AFD/R1"])


def test_termination_lists_an_evacuation_and_a_briefing_has_hazards_and_open_aid(fire):
    fire.act("engine2", "hazard.report", text="Propane tank")
    fire.act("dispatch", "aid.request", agency="BVFD", kind="tanker", count=2)
    fire.act("engine1", "evacuation.order")
    aids = fire.get("command/")
    assert "evacuation_open" in [item["code"] for item in aids["open_items"]]
    assert "Hazard: Propane tank." in aids["briefing"]["situation"]
    assert "Requested 2 tankers from Birch Volunteer Fire: no answer yet." in aids["briefing"]["needs"]


@pytest.mark.parametrize(
    ("user", "action", "fields"), [("engine1", "aid.cancel", {}), ("birchchief", "aid.answer", {"count": 0})]
)
def test_command_is_asked_about_units_that_were_offered_for_a_request_that_is_over(
    fire, user, action, fields
):
    fire.act("engine1", "aid.request", agency="BVFD", kind="engine", count=1)
    key = fire.one("aid")["id"]
    fire.act("birchchief", "aid.answer", id=key, count=1, units=["BVFD/E1"])
    assert "aid_still_coming" not in fire.due()
    assert "units_still_coming" in codes(fire.act(user, action, id=key, **fields))
    fire.tap("engine1", "aid_still_coming")
    assert (fire.unit("BVFD/E1")["status"], "aid_still_coming" in fire.due()) == ("cancelled", False)


def test_markers_that_were_sketched_move_to_the_incident_when_it_is_located(api):
    scene = api.open(lat=None, lon=None).led()
    scene.act("engine1", "marker.place", kind="staging", lat=0.001, lon=0.001)
    scene.act("engine1", "marker.place", kind="hazard", lat=60.5, lon=10.5)
    scene.act("dispatch", "incident.describe", lat=60.0, lon=10.0)
    spots = [value for marker in scene.all("marker") for value in (marker["lat"], marker["lon"])]
    assert spots == pytest.approx([60.001, 10.002, 60.5, 10.5])


@pytest.mark.parametrize("at", ["1971-01-01T00:00:00Z", "1970-01-01T00:00:05Z", "2020-06-01T12:00:00Z"])
def test_a_time_long_before_the_incident_is_recorded_as_now(fire, at):
    assert "clock_behind" in codes(fire.act("engine2", "mayday.declare", at=at))
    assert fire.one("mayday")["declared_at"] == fire.events()[-1]["recorded_at"]


def test_nor_is_an_incident_opened_in_1971(api):
    [opening] = api.open(at="1971-01-01T00:00:00Z").events()
    assert (opening["at"], codes(opening)) == (opening["recorded_at"], ["clock_behind"])


@pytest.mark.parametrize("noticed_by", ["an action", "the sweep"])
def test_timers_run_on_and_new_entries_stand_when_the_servers_clock_goes_back(api, fire, noticed_by):
    api.wait(300)
    fire.act("rescue1", "unit.air", unit="AFD/R1", on_air=True)
    fire.act("engine1", "par.start")
    if noticed_by == "the sweep":
        api.wait(60)
        clock_steps.watch()
    on_air_for = timezone.now() - datetime.fromisoformat(fire.unit("engine2")["air_since"])
    api.traveller.shift(timedelta(hours=-1))
    if noticed_by == "the sweep":
        clock_steps.watch()
    assert codes(fire.act("rescue1", "unit.air", unit="AFD/R1", on_air=False)) == []
    fire.answer_par()
    assert (fire.one("par")["status"], fire.unit("rescue1")["air_since"]) == ("complete", None)
    api.wait(1200 - on_air_for.total_seconds() - 40)
    assert fire.unit("engine2")["clock_alert"] == ""
    api.wait(80)
    assert fire.unit("engine2")["clock_alert"] == "air"


def test_s2_termination_names_the_crews_that_are_inside_and_the_colors_that_are_waiting(api):
    scene = api.open("structure_fire").led("engine2", "rescue1")
    scene.act("engine1", "unit.assign", unit="AFD/E2", task="Search")
    scene.triage("1")
    assert scene.refused("engine1", "command.terminate", function="incident") == "409 open_items"
    assert "Still inside or on air: Engine 2 (Search)." in scene.detail
    assert "1 patient still on scene: 1 red." in scene.detail


@pytest.mark.parametrize(("heard", "left"), [(False, []), (True, ["cancel_aid"])])
def test_s5_canceled_aid_is_no_longer_for_dispatch_to_call_about_unless_it_may_have_called(api, heard, left):
    scene = api.open().led()
    scene.act("engine1", "aid.request", agency="BVFD", kind="engine", count=1)
    if heard:
        scene.act(
            "dispatch", "dispatch.acknowledge", id=scene.one("dispatch_item", request="mutual_aid")["id"]
        )
    scene.act("engine1", "aid.cancel", id=scene.one("aid")["id"])
    requests = [item for item in scene.all("dispatch_item") if item["request"]]
    assert [item["request"] for item in requests if item["status"] != "done"] == left


def test_s11_revoking_a_pass_asks_before_it_takes_an_admitted_crews_alarms_away(api):
    scene = World(api).scene
    assert scene.refused("engine1", "pass.revoke", confirmed=[]) == "409 guests_signed_out"
    assert ("T7" in scene.detail, "T8" in scene.detail) == (True, False)
