from itertools import islice

import pytest

from incidents.rules import naming
from tests.support.scene import BRIEFING, REPORT, codes

INCIDENT = {"function": "incident"}


def test_c1_one_holder_for_each_function_who_is_on_scene(scene):
    scene.act("dispatch", "unit.dispatch", unit="AFD/E1")
    assert scene.refused("engine1", "command.establish", report=REPORT, **INCIDENT) == "409 not_on_scene"
    scene.led("engine2", ems=True)
    assert scene.refused("engine2", "command.establish", report=REPORT, **INCIDENT) == "409 command_taken"
    assert [command["holder"] for command in scene.all("command")] == ["engine1", "medic1"]


def test_c1_a_holder_stays_on_scene_when_their_unit_leaves(scene):
    scene.led(ems=True).triage("1")
    assert codes(scene.act("medic1", "patient.transport", tag="1", hospital="UNIV", unit="AEMS/M1")) == [
        "commander_stays"
    ]
    assert scene.unit("medic1")["crew"][0]["on_scene"]
    assert scene.refused("medic1", "crew.leave", person="medic1") == "409 holds_command"


def test_c2_the_first_unit_is_prompted_and_dispatch_is_alarmed_until_someone_commands(scene):
    alarms = lambda: scene.api.get("dispatch", "incidents/")["incidents"][0]["alarms"]  # noqa: E731
    scene.act("dispatch", "unit.dispatch", unit="AFD/E2")
    assert alarms() == []
    scene.arrive("engine1", "engine2")
    assert (scene.due()["no_command"]["person"], alarms()) == (
        "engine1",
        ["Units are on scene and nobody has command."],
    )
    scene.establish("engine1")
    assert alarms() == []


@pytest.mark.parametrize(
    ("address", "place"),
    [
        ("393 Front St", "Front Street"),
        ("1500 Block of FULTON ST", "Fulton Street"),
        ("228 Main Street, Deerfield, MA", "Main Street"),
        ("12B N. Oak Ave Apt 4", "North Oak Avenue"),
        ("07TH AVE/IRVING ST", "7th Avenue"),
        ("Harbor Rd & 5th Ave", "Harbor Road"),
        ("I-80 at mile 12", "Interstate 80"),
        ("US Hwy 101 NB", "Highway 101"),
        ("FM1960 and Cypress Rd", "FM 1960"),
        ("McDonalds", "McDonalds"),
        ("St Mary's School", "St Mary's School"),
        ("5 St", "5 Street"),
        (",", "Scene"),
    ],
)
def test_c3_the_name_comes_from_the_location(address, place):
    assert next(naming.places(address)) == place
    assert len(set(islice(naming.places(address), 5))) == 5


def test_c3_the_name_is_unique_among_open_incidents_and_then_stays(api, scene):
    scene.led("battalion1")
    second = api.open(address="12 Front St").arrive("engine2", "medic1")
    assert (
        second.refused("engine2", "command.establish", report=REPORT, name="front street", **INCIDENT)
        == "409 name_taken"
    )
    second.establish("engine2")
    second.establish("medic1", "ems")
    assert [command["name"] for command in second.all("command")] == [
        "12 Front Street Command",
        "12 Front Street EMS Command",
    ]
    scene.transfer("engine1", "battalion1")
    assert scene.command()["name"] == "Front Street Command"


def test_c3_the_name_can_be_chosen_when_command_is_established(scene):
    scene.arrive("engine1").establish("engine1", name="Depot")
    assert scene.command()["name"] == "Depot Command"


def test_c4_the_old_holder_commands_until_the_offer_is_accepted(scene):
    scene.led("battalion1", "engine2")
    assert scene.refused("battalion1", "command.accept", **INCIDENT) == "409 no_offer"
    assert scene.refused("engine2", "command.offer", **scene.offer("battalion1")) == "403 not_commander"
    assert (
        scene.refused(
            "engine1", "command.offer", **scene.offer("battalion1", briefing=BRIEFING | {"needs": " "})
        )
        == "409 briefing_incomplete"
    )
    scene.act("engine1", "command.offer", **scene.offer("battalion1"))
    assert (scene.command()["holder"], scene.due()["offer_waiting"]["person"]) == ("engine1", "battalion1")
    assert scene.refused("engine2", "command.accept", **INCIDENT) == "409 no_offer"
    [words] = scene.act("battalion1", "command.accept", **INCIDENT)["radio"]
    assert (
        words == "Dispatch and all units from Battalion 1. Command has been transferred. "
        "Battalion 1 has Front Street Command."
    )
    assert scene.all("dispatch_item")[-1]["text"] == words
    assert scene.refused("engine1", "unit.assign", unit="AFD/E2", task="Rehab") == "403 not_commander"


def test_c4_the_briefing_is_prefilled_from_the_board(scene):
    scene.led("rescue1").act("engine1", "unit.assign", unit="AFD/R1", task="Extrication")
    scene.act("engine1", "dispatch.request", kind="utilities", detail="Power")
    scene.estimate()
    briefing = scene.get("command/")["briefing"]
    assert "Bus on its side" in briefing["situation"]
    assert "2 red" in briefing["situation"]
    assert "Extrication: Rescue 1." in briefing["deployment"]
    assert "Power" in briefing["needs"]


@pytest.mark.parametrize(
    ("user", "action"), [("battalion1", "command.decline"), ("engine1", "command.withdraw")]
)
def test_c4_an_offer_is_declined_or_withdrawn(scene, user, action):
    scene.led("battalion1").act("engine1", "command.offer", **scene.offer("battalion1"))
    scene.act(user, action, **INCIDENT)
    assert scene.refused("battalion1", "command.accept", **INCIDENT) == "409 no_offer"
    assert scene.refused(user, action, **INCIDENT) == "409 no_offer"


@pytest.mark.parametrize(
    ("user", "action"), [("engine1", "command.decline"), ("battalion1", "command.withdraw")]
)
def test_c4_a_request_prompts_the_holder_until_it_is_declined_or_withdrawn(scene, user, action):
    scene.led("battalion1").act("battalion1", "command.request", **INCIDENT)
    assert scene.due()["transfer_requested"]["fields"]["to"] == "battalion1"
    scene.act(user, action, **INCIDENT)
    assert "transfer_requested" not in scene.due()


def test_c4_an_offer_lapses_when_its_taker_leaves(scene):
    scene.led("battalion1").act("engine1", "command.offer", **scene.offer("battalion1"))
    scene.act("battalion1", "crew.leave", person="battalion1")
    assert scene.refused("battalion1", "command.accept", **INCIDENT) == "409 no_offer"


@pytest.mark.parametrize("action", ["incident.stabilize", "incident.under_control", "command.terminate"])
def test_c5_only_the_holder_marks_control_or_terminates(scene, action):
    fields = INCIDENT | {"override_reason": "Done"} if action == "command.terminate" else {}
    scene.led("battalion1", "patrol1", ems=True).act("engine1", "unified.seat", person="patrol1")
    for user in ("battalion1", "medic1", "patrol1", "dispatch"):
        assert scene.refused(user, action, **fields) == "403 not_commander"
    scene.act("engine1", action, **fields)


def test_c6_termination_lists_what_is_open_and_takes_a_reason(scene):
    scene.led(ems=True).triage("1")
    scene.act("engine1", "par.start")
    items = scene.post("engine1", "command.terminate", INCIDENT).json()["items"]
    assert {item["code"] for item in items} == {
        "units_not_released",
        "patients_on_scene",
        "ems_command",
        "par_open",
    }
    assert scene.refused("engine1", "command.terminate", **INCIDENT) == "409 open_items"
    scene.act("engine1", "command.terminate", override_reason="Second alarm across town", **INCIDENT)
    assert scene.events()[-1]["override"] == "Second alarm across town"
    assert {command["status"] for command in scene.all("command")} == {"terminated"}
    scene.api.open(address="1 Oak St").arrive("engine1", "medic1")


def test_c6_an_open_mayday_cannot_be_overridden(scene):
    scene.led().act("engine1", "mayday.declare")
    assert (
        scene.refused("engine1", "command.terminate", override_reason="Please", **INCIDENT)
        == "409 mayday_open"
    )


def test_c6_patients_are_received_and_units_come_home_afterwards(scene):
    scene.led("medic2").triage("1")
    scene.act("medic2", "patient.transport", tag="1", hospital="UNIV", unit="AEMS/M2")
    scene.act("engine1", "unit.release", unit="AFD/E1")
    scene.act("engine1", "unit.confirm_release", unit="AFD/E1", count=1)
    scene.act("engine1", "command.terminate", **INCIDENT)
    scene.act("univ", "patient.receive", tag="1")
    scene.act("engine1", "unit.return", unit="AFD/E1", in_service=True)
    scene.act("medic2", "unit.return", unit="AEMS/M2", in_service=True)
    assert (scene.one("patient")["status"], {unit["status"] for unit in scene.all("unit")}) == (
        "received",
        {"returned"},
    )


def test_c6_an_incident_with_no_commander_is_closed_by_dispatch(api, scene):
    scene.act("dispatch", "incident.close")
    assert scene.one("incident")["status"] == "closed"
    assert (
        api.open().led().refused("dispatch", "incident.close", override_reason="Done") == "403 not_commander"
    )


def test_c7_one_seat_for_each_agency_with_shared_objectives_and_one_spokesperson(scene):
    scene.led("engine2", "patrol1", "ems1")
    assert scene.refused("patrol1", "objective.add", text="Close the road") == "403 not_commander"
    assert scene.refused("engine1", "unified.seat", person="engine2") == "409 seat_taken"
    for person in ("patrol1", "ems1"):
        scene.act("engine1", "unified.seat", person=person)
    scene.act("patrol1", "objective.add", text="Close the road")
    scene.act("ems1", "objective.mark", id=scene.one("objective")["id"])
    scene.act("ems1", "plan.revise", rescue="Reds first")
    assert scene.refused("patrol1", "media.release", text="Road closed") == "403 not_spokesperson"
    scene.act("engine1", "unified.spokesperson", agency="APD")
    scene.act("patrol1", "media.release", text="Road closed")
    assert (scene.one("objective")["done"], scene.one("seat", spokesperson=True)["id"]) == (True, "APD")


def test_c7_a_seat_follows_a_transfer_and_the_last_to_leave_ends_it(scene):
    scene.led("battalion1", "patrol1").act("engine1", "unified.seat", person="patrol1")
    scene.transfer("engine1", "battalion1")
    assert scene.state()["seat"]["AFD"]["holder"] == "battalion1"
    assert scene.refused("battalion1", "unified.leave", agency="AFD") == "409 holds_command"
    scene.act("patrol1", "unified.leave", agency="APD")
    assert scene.all("seat") == []


def test_c8_more_than_seven_direct_reports_draws_a_warning(scene):
    scene.led("engine2")
    for number in range(6):
        assert codes(scene.act("engine1", "unit.add", callsign=f"X{number}")) == []
    assert codes(scene.act("engine1", "unit.add", callsign="X6")) == ["span_of_control"]
    division = scene.position("Division 1", "engine2")
    assert "span_of_control" in scene.due()
    scene.act("engine1", "unit.assign", unit="AFD/X0", task="Search", position=division)
    assert "span_of_control" not in scene.due()


def test_c8_everyone_has_one_supervisor(scene):
    scene.led("engine2")
    branch = scene.position("Fire Branch", "engine2")
    division = scene.position("Division 1", "engine2", parent=branch)
    assert [position["holder"] for position in scene.all("position")] == [None, "engine2"]
    assert scene.refused("engine1", "position.move", id=branch, parent=division) == "409 circular"
    assert scene.refused("engine1", "position.assign", id=branch, person="engine1") == "409 holds_command"
