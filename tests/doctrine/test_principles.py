from tests.support.scene import REPORT, codes


def test_p1_dispatch_records_for_a_crew_and_the_log_keeps_both_names(scene):
    scene.arrive("engine1").act(
        "dispatch", "command.establish", function="incident", report=REPORT, by="engine1"
    )
    event = scene.events()[-1]
    assert (event["actor"], event["recorded_by"], scene.command()["holder"]) == (
        "engine1",
        "dispatch",
        "engine1",
    )


def test_p1_command_and_its_aide_record_for_others_and_a_crew_does_not(scene):
    scene.led("engine2", "rescue1")
    assert scene.refused("engine2", "log.note", text="Hello", by="rescue1") == "403 not_recorder"
    scene.act("engine1", "log.note", text="Hello", by="rescue1")
    scene.position("Aide", "engine2", kind="staff", duty="aide")
    scene.act("engine2", "unit.assign", unit="AFD/R1", task="Extrication", by="engine1")
    assert scene.unit("rescue1")["task"] == "Extrication"


def test_p1_recording_for_someone_lends_no_higher_authority(scene):
    scene.led(ems=True)
    assert scene.refused("medic1", "incident.under_control", by="engine1") == "403 not_recorder"
    assert scene.refused("engine1", "dispatch.acknowledge", id="1", by="dispatch") == "403 not_recorder"


def test_p1_a_unit_or_a_person_is_added_on_the_spot_by_call_sign(scene):
    scene.led().act("engine1", "unit.add", callsign="Tanker 9")
    scene.act("engine1", "crew.add", unit="AFD/Tanker 9", callsign="Driver")
    unit = scene.unit("AFD/Tanker 9")
    assert (unit["status"], [member["name"] for member in unit["crew"]]) == ("on_scene", ["Driver"])
    assert "AFD/Tanker 9" not in [unit["key"] for unit in scene.api.get("dispatch", "incidents/")["units"]]


def test_p2_life_safety_is_recorded_with_a_warning_even_after_termination(scene):
    scene.led("engine2").act("engine1", "command.terminate", function="incident", override_reason="Done")
    assert codes(scene.act("engine2", "patient.transport", tag="9", hospital="MERCY")) == ["not_triaged"]
    assert codes(scene.act("engine2", "patient.triage", tag="8", protocol="start", findings={})) == [
        "triage_incomplete"
    ]
    assert codes(scene.act("engine2", "mayday.declare", unit="Someone on the roof")) == ["unknown_unit"]
    assert codes(scene.act("engine2", "evacuation.order")) == ["not_commander"]
    assert scene.refused("dispatch", "unit.dispatch", unit="AFD/L1") == "409 incident_closed"


def test_p2_an_ambulance_that_is_booked_elsewhere_still_carries_its_patient(api, scene):
    api.open(address="1 Oak St").arrive("medic2")
    scene.triage("1")
    assert codes(scene.act("dispatch", "patient.transport", tag="1", hospital="MERCY", unit="AEMS/M2")) == [
        "unit_committed"
    ]
    assert scene.one("patient")["vehicle"] == "Medic 2"


def test_p3_a_refusal_names_the_way_forward(scene):
    scene.led("engine2")
    assert scene.refused("engine2", "unit.assign", unit="AFD/E1", task="Rehab") == "403 not_commander"
    assert "Ask Engine 1 Officer" in scene.detail


def test_p3_a_takeover_needs_a_reason_which_everyone_sees(scene):
    scene.led("engine2", "medic1")
    assert scene.refused("engine2", "command.takeover", function="incident", reason=" ") == "400 invalid"
    assert (
        scene.refused("battalion1", "command.takeover", function="incident", reason="Down")
        == "409 not_on_scene"
    )
    scene.act("engine2", "command.takeover", function="incident", reason="Command has collapsed")
    assert (
        scene.events("medic1")[-1]["override"]
        == scene.command()["takeover_reason"]
        == "Command has collapsed"
    )
    assert scene.command()["holder"] == "engine2"


def test_p4_silence_is_unknown_and_a_figure_has_an_author_and_a_time(scene):
    scene.estimate()
    scene.act("mercy", "hospital.capacity", red=0, yellow=1, green=2)
    hospitals = scene.state()["hospital"]
    assert hospitals["UNIV"]["remaining"] is None
    assert hospitals["MERCY"]["remaining"] == {"red": 0, "yellow": 1, "green": 2}
    assert (hospitals["MERCY"]["reported_by"], hospitals["MERCY"]["reported_at"]) == (
        "Mercy Charge Nurse",
        scene.events()[-1]["at"],
    )
    scene.act("dispatch", "unit.arrive", unit="AFD/L1", crew=[])
    assert scene.unit("AFD/L1")["headcount"] is None


def test_p5_each_command_follows_its_own_agency_and_keeps_the_rules_it_started_with(under):
    scene = under("volunteer-council").open().led("engine2", ems=True)
    later = under("nims", span_of_control=5).open(address="1 Oak St")
    titles = {rules["id"]: rules["profile"]["title"] for rules in scene.all("rules")}
    assert titles == {"incident": "Volunteer council", "ems": "EMS Command"}
    assert later.state()["rules"]["incident"]["profile"]["title"] == "NIMS"
    assert scene.refused("engine1", "command.offer", **scene.offer("engine2")) == "409 rank_too_low"
