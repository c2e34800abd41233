"""A role goes to a unit, whose officer may have no account."""

import pytest

from tests.support.scene import codes
from tests.support.volunteers import ATTACK, C1, C2, E1, E2, E3, L1, MEDIC, PINE_E1, commanded, working_fire


@pytest.fixture
def fire(api):
    return working_fire(api).bring(C2)


def holders(fire):
    return {post["title"]: post["holder_name"] for post in fire.all("position")}


def test_c8_a_unit_has_one_role_and_an_undo_gives_each_role_back(fire):
    given = fire.do("unit.role", unit=C2, title="division 2")
    post = fire.one("position")
    assert (given["text"], post["kind"], post["place"]) == ("Chief 2 has Division 2.", "division", "Floor 2")
    assert (post["unit"], post["holder"], post["holder_name"]) == (C2, None, "Chief 2")
    assert fire.do("unit.role", unit=C2, title="Division 2")["seq"] == given["seq"]
    assert "Division 2: Chief 2." in fire.get("command/")["briefing"]["deployment"]
    assert fire.refused("chief", "unit.role", unit=C1, title="Safety") == "409 holds_command"

    lobby = fire.do("unit.role", unit=E1, title="Lobby")
    assert fire.one("position", title="Lobby")["kind"] == "group"
    swap = fire.do("unit.role", unit=E1, title="Division 2")
    assert holders(fire) == {"Division 2": "Engine 1", "Lobby": None}
    assert fire.cannot_undo(given) == "409 overtaken"
    fire.undo(swap)
    assert holders(fire) == {"Division 2": "Chief 2", "Lobby": "Engine 1"}
    fire.bring(PINE_E1)
    assert holders(fire)["Lobby"] == "Oak Engine 1"
    fire.undo(lobby)
    assert holders(fire) == {"Division 2": "Chief 2"}


def test_a_role_falls_vacant_when_its_unit_is_relieved_leaves_or_takes_command(fire):
    post = fire.position("Roof", boss="chief")
    for fields in ({}, {"unit": E1, "person": "chief"}):
        assert fire.refused("chief", "position.assign", id=post, **fields) == "400 invalid"
    fire.do("position.assign", id=post, unit=E1)
    assert fire.do("position.relieve", id=post)["text"] == "Engine 1 is relieved of Roof."
    fire.do("position.assign", id=post, unit=E2)
    fire.do("unit.release", unit=E2)
    assert holders(fire) == {"Roof": "Engine 2"}
    fire.do("unit.confirm_release", unit=E2, count=3)
    fire.bring(MEDIC).do("unit.role", unit=MEDIC, title="Triage Group")
    fire.do("patient.transport", tag="1", hospital="MERCY", unit=MEDIC)
    fire.do("unit.role", unit=C2, title="Operations")
    fire.hand_over()
    assert holders(fire) == {"Roof": None, "Triage Group": None, "Operations": None}


def test_a_role_supervises_the_crews_at_its_place_and_its_officer_has_its_authority(fire):
    fire.do("unit.assign", unit=E2, **ATTACK)
    fire.do("unit.role", unit=E1, title="Division 2")
    fire.do("unit.assign", unit=E3, **ATTACK)
    division = fire.one("position")["id"]
    assert (fire.unit(E2)["position"], fire.unit(E3)["position"]) == (division, division)
    assert fire.refused("captain", "unit.assign", unit=E2, task="Search") == "403 not_commander", (
        "Not on scene."
    )
    fire.act("captain", "unit.arrive", unit=E1)
    fire.act("captain", "unit.assign", unit=E2, task="Search")
    assert fire.refused("probie", "unit.assign", unit=E2, task="Overhaul") == "403 not_commander"
    fire.do("unit.assign", unit=E2, place="Alpha", duty="work")
    assert fire.refused("captain", "unit.assign", unit=E2, task="Overhaul") == "403 not_commander"


def test_c8_a_unit_with_a_role_shortens_the_span_and_counts_as_the_safety_officer(fire):
    fire.bring(L1, MEDIC, PINE_E1).do("unit.add", callsign="T5", count=2)
    for unit in (E1, E2):
        fire.do("unit.assign", unit=unit, **ATTACK)
    assert ("span_of_control" in fire.due(), "no_safety_officer" in fire.due()) == (True, False)
    fire.do("unit.assign", unit=E3, task="Water supply")
    prompt = fire.due()["no_safety_officer"]
    assert (prompt["urgency"], prompt["action"], prompt["ask"]) == ("suggested", "unit.role", True)

    def named():
        [line] = [
            one for one in fire.state()["worksheet"]["incident"]["lines"] if "safety officer" in one["title"]
        ]
        return bool(line["done_at"]), "no_safety_officer" not in fire.due()

    given = fire.do("unit.role", unit=C2, **prompt["fields"])
    assert named() == (True, True)
    fire.undo(given)
    assert named() == (False, False)
    fire.do("unit.role", unit=C2, title="Division 2")
    assert "span_of_control" not in fire.due()


def test_j5_command_records_a_units_read_back(api):
    fire = commanded(api, "on-scene-transfer").bring(C2)
    assert fire.do("unit.role", unit=C2, title="Safety")["text"] == "Chief 2 has Safety, pending read-back."
    assert fire.refused("captain", "position.read_back", id=fire.one("position")["id"]) == "403 not_holder"
    answer = fire.tap("chief", "read_back")
    assert (answer["text"], fire.one("position")["pending"]) == ("Chief 2 read back Safety.", False)
    assert answer["radio"] == ["Command from Chief 2. Chief 2 is designated Safety."]


def test_r5_a_unit_may_lead_the_rescue_division_with_a_warning(api):
    fire = commanded(api, "rescue-district", "rescue").bring(E1)
    assert codes(fire.do("unit.role", unit=E1, title="Rescue Division")) == ["not_qualified"]
    assert ("rescue_division" in fire.due(), "rescue_report" in fire.due()) == (False, True)
