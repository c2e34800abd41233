import pytest

from tests.support.scene import REPORT, codes


@pytest.fixture
def scene(under):
    return under("on-scene-transfer").open("structure_fire", "140 Washington St")


def test_j1_command_is_prompted_for_a_plan_and_a_post_and_revises_the_plan(scene):
    assert scene.led("engine2").due().keys() >= {"action_plan", "command_post"}
    assert scene.refused("engine2", "plan.revise", safety="Two out") == "403 not_commander"
    scene.act("engine1", "plan.revise", safety="Two out", rescue="Search upstairs")
    scene.act("engine1", "plan.revise", rescue="All clear")
    scene.act("engine1", "command.post", function="incident", location="Side A")
    plan = scene.one("plan")
    assert (plan["revision"], plan["safety"], plan["rescue"], scene.command()["post"]) == (
        2,
        "Two out",
        "All clear",
        "Side A",
    )
    assert not scene.due().keys() & {"action_plan", "command_post"}


def test_j2_passed_command_stays_unfilled_until_the_next_officer_takes_it(scene):
    [words] = scene.arrive("engine1").act("engine1", "command.pass", report=REPORT)["radio"]
    assert words.endswith("Engine 1 is passing command to the next arriving officer.")
    assert scene.all("command") == []
    assert scene.due()["no_command"]["text"] == "Engine 1 passed command, and nobody has taken it."
    assert scene.arrive("medic1", "engine2").due()["no_command"]["person"] == "engine2"
    assert scene.refused("engine2", "command.pass", report=REPORT) == "409 cannot_pass"
    scene.establish("engine2")
    assert ("no_command" in scene.due(), scene.one("incident")["passed_by"]) == (False, "")


@pytest.mark.parametrize(
    ("text", "warnings"), [("We are 10-23", ["ten_code"]), ("10-15 patients", []), ("Since 2026-10-14", [])]
)
def test_j3_a_ten_code_draws_a_warning(scene, text, warnings):
    assert (
        codes(scene.arrive("engine1").establish("engine1", report=REPORT | {"conditions": text})) == warnings
    )
    assert codes(scene.act("engine1", "dispatch.update", text=text)) == warnings


def test_j4_dispatch_hears_the_full_name_and_units_on_scene_say_command(scene):
    division = scene.led("engine2").position("Division 1", "engine2")
    assert scene.act("engine1", "dispatch.update", text="Water on")["radio"] == [
        "ECC from Washington Street Command. Water on."
    ]
    assert scene.act("engine2", "position.read_back", id=division)["radio"][0].startswith("Command from ")


def test_j5_a_person_goes_by_unit_then_by_role_once_it_is_read_back(scene):
    scene.led("rescue1").act("dispatch", "unit.add", callsign="E4", kind="engine")
    scene.act("dispatch", "unit.arrive", unit="AFD/E4", crew=["engine2"])
    division = scene.position("Division 1")
    scene.act("engine1", "unit.assign", unit="AFD/R1", task="Search", position=division)
    given = scene.act("engine1", "position.assign", id=division, person="engine2")
    assert given["radio"] == [
        "Engine 4 Officer from Washington Street Command. You are designated Division 1."
    ]
    assert scene.refused("engine2", "unit.assign", unit="AFD/R1", task="Overhaul") == "403 not_commander"
    assert scene.refused("rescue1", "position.read_back", id=division) == "403 not_holder"
    assert scene.tap("engine2", "read_back")["radio"] == [
        "Command from Engine 4 Officer. Engine 4 Officer is designated Division 1."
    ]
    scene.act("engine2", "unit.assign", unit="AFD/R1", task="Overhaul")
    assert scene.act("engine2", "evacuation.order")["radio"][0].startswith("All units from Division 1.")
    scene.act("engine1", "position.relieve", id=division)
    assert scene.act("engine2", "evacuation.order")["radio"][0].startswith("All units from Engine 4 Officer.")


def test_j6_rank_changes_nothing_until_the_officer_is_on_scene_and_has_command(scene):
    scene.led()
    assert scene.refused("battalion1", "command.request", function="incident") == "409 not_on_scene"
    assert scene.refused("engine1", "command.offer", **scene.offer("battalion1")) == "409 not_on_scene"
    assert (
        scene.arrive("battalion1").refused("battalion1", "unit.assign", unit="AFD/E1", task="Rehab")
        == "403 not_commander"
    )
    scene.transfer("engine1", "battalion1")
    scene.act("battalion1", "unit.assign", unit="AFD/E1", task="Rehab")
