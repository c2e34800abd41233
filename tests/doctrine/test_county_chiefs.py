import pytest

from tests.support.scene import REPORT


@pytest.fixture
def scene(under):
    return under("county-chiefs").open("structure_fire", "228 Main Street")


@pytest.fixture
def working(scene):
    scene.arrive("engine1", "engine2").establish("engine1", mode="combative")
    return scene


def test_f1_a_single_company_commands_under_its_call_sign_until_it_asks_for_more(scene):
    answer = scene.led().act("engine1", "dispatch.request", kind="utilities", detail="Power company")
    assert answer["radio"] == ["Control from Engine 1. Requesting utilities: Power company."]
    assert "choose_mode" not in scene.due()
    scene.act("engine1", "dispatch.request", kind="resources", detail="Two engines")
    assert "choose_mode" in scene.due()
    scene.act("engine1", "command.mode", function="incident", mode="formal")
    assert (scene.command()["designation"], "choose_mode" in scene.due()) == ("Main Street Command", False)


@pytest.mark.parametrize(
    ("mode", "designation", "words"),
    [
        ("combative", "Engine 1", "Engine 1 is assuming command."),
        ("formal", "Main Street Command", "Engine 1 has Main Street Command."),
    ],
)
def test_f2_the_first_officer_takes_command_in_one_of_two_modes(scene, mode, designation, words):
    assert (
        scene.arrive("engine1", "engine2").refused("engine1", "command.pass", report=REPORT)
        == "409 cannot_pass"
    )
    assert scene.establish("engine1", mode=mode)["radio"][0].endswith(words)
    assert (scene.command()["mode"], scene.command()["designation"]) == (mode, designation)


def test_f3_only_the_assigned_chief_may_continue_after_a_cancellation(working):
    for unit in ("AFD/B1", "AFD/R1"):
        working.act("dispatch", "unit.dispatch", unit=unit)
        assert working.refused("engine2", "unit.cancel", unit=unit) == "403 not_commander"
        working.act("engine1", "unit.cancel", unit=unit)
    assert working.refused("rescue1", "unit.continue", unit="AFD/R1") == "403 must_cancel"
    working.act("battalion1", "unit.continue", unit="AFD/B1")
    assert (working.unit("battalion1")["status"], working.unit("rescue1")["status"]) == (
        "dispatched",
        "cancelled",
    )


def test_f4_a_transfer_is_due_to_the_first_senior_officer_and_is_then_formal(working):
    assert "transfer_due" not in working.arrive("birchchief").due()
    assert working.arrive("battalion1").due()["transfer_due"]["fields"]["to"] == "battalion1"
    working.transfer("engine1", "battalion1")
    assert (working.command()["designation"], "transfer_due" in working.due()) == (
        "Main Street Command",
        False,
    )
    assert (
        working.refused("battalion1", "command.mode", function="incident", mode="combative")
        == "409 stays_formal"
    )


def test_f5_a_combative_commander_may_brief_by_radio_and_a_formal_one_may_not(working):
    working.arrive("battalion1").transfer("engine1", "battalion1", face_to_face=False)
    assert (
        working.refused("battalion1", "command.offer", **working.offer("engine1", face_to_face=False))
        == "409 face_to_face_required"
    )


def test_f6_the_relieved_officer_is_given_an_assignment(working):
    working.arrive("battalion1").transfer("engine1", "battalion1")
    assert working.due()["assign_relieved"]["fields"] == {"unit": "AFD/E1"}
    working.act("battalion1", "unit.assign", unit="AFD/E1", task="Ventilation")
    assert "assign_relieved" not in working.due()


def test_f7_command_goes_back_once_the_incident_stops_escalating(working):
    working.arrive("battalion1").transfer("engine1", "battalion1")
    assert "transfer_due" not in working.due()
    working.act("battalion1", "incident.stabilize")
    assert working.due()["transfer_due"]["fields"]["to"] == "engine1"
    working.act("engine1", "crew.leave", person="engine1")
    assert working.due()["transfer_due"]["fields"]["to"] == "engine2"
    working.transfer("battalion1", "engine2")
    assert "transfer_due" not in working.due()


def test_f8_command_moves_traffic_off_the_dispatch_channel(working):
    assert working.refused("engine2", "channel.assign", purpose="command", name="Ops") == "403 not_commander"
    working.tap("engine1", "command_channel")
    assert (working.one("channel")["name"], "command_channel" in working.due()) == ("Regional Command", False)


@pytest.mark.parametrize(
    ("action", "fields"), [("media.release", {}), ("agency.coordinate", {"agency": "Power company"})]
)
def test_f9_only_command_deals_with_the_media_and_outside_agencies_and_it_is_logged(working, action, fields):
    assert working.refused("engine2", action, text="Road closed", **fields) == "403 not_commander"
    working.act("engine1", action, text="Road closed", **fields)
    assert working.events()[-1]["text"].endswith("Road closed")


def test_f10_the_report_falls_to_the_first_officer_or_to_whoever_took_over(working):
    assert working.command()["report_writer"] == "Engine 1 Officer"
    working.arrive("battalion1").transfer("engine1", "battalion1")
    working.transfer("battalion1", "engine1")
    assert working.command()["report_writer"] == "Battalion 1 Chief"


@pytest.mark.parametrize(("aid", "words"), [((), ""), (("birchchief",), "All mutual aid is released. ")])
def test_f11_termination_covers_mutual_aid_and_each_units_service(scene, aid, words):
    scene.led("engine2", *aid)
    answer = scene.act(
        "engine1", "command.terminate", function="incident", override_reason="Done", out_of_service=["AFD/E2"]
    )
    assert answer["radio"] == [
        f"Control from Main Street Command. Main Street Command is terminated. {words}"
        "Engine 1 returning in service. Engine 2 returning out of service."
    ]
    assert [
        unit["key"] for unit in scene.api.get("dispatch", "incidents/")["units"] if not unit["in_service"]
    ] == ["AFD/E2"]
