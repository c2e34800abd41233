"""Command changed hands while its entries were waiting for signal."""

import pytest

from incidents import held_entries
from incidents.pipeline import ACTIONS
from tests.support.scene import codes
from tests.support.volunteers import ATTACK, E1, E2, E3, L1, Tablet, working_fire


@pytest.fixture
def fire(api):
    return working_fire(api)


def test_s9_entries_for_the_last_commander_wait_until_the_present_one_applies_them(fire):
    tablet = Tablet(fire)
    tablet.tap("unit.add", callsign="E9", kind="engine", count=3)
    tablet.tap("unit.assign", unit="OAK/E9", task="RIT")
    sent_in = tablet.tap("unit.assign", unit=E2, **ATTACK)
    tablet.tap("unit.assign", unit=E1, task="Water supply")
    tablet.tap("unit.assign", unit=E3, task="On deck")
    tablet.tap("par.start", ref="p")
    tablet.tap("par.answer", par="p", unit=E1, count=4)
    tablet.queue.append(tablet.queue[-1])
    fire.api.wait(5)
    fire.hand_over()
    fire.act("deputy", "unit.assign", unit=E1, task="Ventilation")
    fire.act("deputy", "unit.release", unit=E3)
    before = fire.all("unit")
    assert tablet.reconnect() == ["command_changed"] * 8
    assert (fire.all("unit"), fire.all("par")) == (before, [])
    held = fire.all("held_entry", "chief")
    assert (len(held), held) == (7, fire.all("held_entry", "deputy"))
    assert held[2] | {"id": ""} == {
        "id": "", "action": "unit.assign", "fields": {"unit": E2, **ATTACK}, "at": sent_in, "author": "chief",
        "author_name": "Chief", "text": "Engine 2 to Floor 2, Fire attack", "status": "waiting",
    }  # fmt: skip
    prompt = fire.due()["held_entries"]
    assert (prompt["urgency"], prompt["action"], prompt["ask"]) == ("alarm", "held.apply", True)
    assert "held_entries" in [item["code"] for item in fire.get("command/")["open_items"]]

    ids = prompt["fields"]["ids"]
    assert fire.refused("chief", "held.apply", ids=ids) == "403 not_commander"
    answer = fire.act("deputy", "held.apply", ids=ids[::-1])
    assert (codes(answer), answer["seq"]) == (["still_held", "still_held"], fire.events()[-1]["seq"])
    assert (fire.unit(E2)["air_since"], fire.unit(E1)["task"]) == (sent_in, "Ventilation")
    assert (fire.unit("OAK/E9")["duty"], fire.one("par")["answered"]) == ("rescue_crew", [E1])
    waiting, units = fire.all("held_entry", status="waiting"), fire.all("unit")
    assert [entry["fields"]["unit"] for entry in waiting] == [E1, E3]
    fire.act("deputy", "held.apply", ids=ids)
    assert (fire.all("held_entry", status="waiting"), fire.all("unit")) == (waiting, units)
    fire.act("deputy", "held.dismiss", ids=ids)
    assert [len(fire.all("held_entry", status=status)) for status in ("applied", "dismissed")] == [5, 2]
    assert "held_entries" not in fire.due()


def test_p2_emergencies_notes_and_patients_are_never_held(fire):
    tablet = Tablet(fire)
    tablet.tap("mayday.declare", heard=True, ref="m")
    tablet.tap("mayday.update", id="m", unit=E1)
    tablet.tap("mayday.deploy", id="m", unit=E2)
    tablet.tap("evacuation.order", ref="out")
    tablet.tap("evacuation.acknowledge", evacuation="out", unit=E3)
    tablet.tap("hazard.report", text="Wires down")
    tablet.tap("log.note", text="Heavy smoke")
    tablet.tap("patient.triage", tag="1", category="red", name="Quorra Zyx")
    fire.hand_over()
    tablet.reconnect()
    held = fire.all("held_entry")
    assert sorted(entry["action"] for entry in held) == ["evacuation.acknowledge", "mayday.deploy"]
    assert (fire.one("mayday")["unit"], fire.one("mayday")["command_has_it"]) == (E1, False)
    fire.act("deputy", "held.apply", ids=[entry["id"] for entry in held])
    assert fire.one("mayday")["deployed"][0]["unit"] == E2
    assert E3 not in fire.one("evacuation")["outstanding"]


def test_only_someone_who_wrote_for_the_last_commander_has_an_entry_held(fire):
    fire.act("captain", "unit.arrive", unit=E1)
    too_early = fire.get("")["seq"]
    fire.do("unit.role", unit=E1, title="Aide", kind="staff", duty="aide")
    seen = fire.get("")["seq"]
    fire.hand_over()
    order = {"unit": E2, "task": "Search", "for_command": True, "seen": seen}
    for user, change in (
        ("probie", {}),
        ("dispatch", {}),
        ("captain", {"by": "chief", "seen": too_early}),
        ("chief", {"seen": 1}),
        ("chief", {"seen": fire.get("")["seq"]}),
        ("chief", {"for_command": None}),
    ):
        assert fire.refused(user, "unit.assign", **order | change) == "403 not_commander", (user, change)
    assert (
        fire.refused("chief", "command.terminate", function="incident", for_command=True, seen=seen)
        == "403 not_commander"
    )
    for user in ("captain", "dispatch"):
        assert codes(fire.act(user, "unit.assign", **order | {"by": "chief"})) == ["command_changed"]
    assert [entry["author"] for entry in fire.all("held_entry")] == ["captain", "dispatch"]

    fire.act("captain", "unit.dispatch", unit=L1, by="deputy", for_command=True, seen=seen)
    fire.act("captain", "held.apply", ids=[fire.all("held_entry")[0]["id"]], by="deputy")
    assert (fire.unit(L1)["status"], fire.unit(E2)["task"]) == ("dispatched", "Search")
    assert (fire.events()[-2]["actor"], fire.events()[-2]["recorded_by"]) == ("deputy", "captain")


def test_every_action_that_can_be_held_has_words_for_it():
    assert {name for name, action in ACTIONS.items() if held_entries.may_be_held(action)} == set(
        held_entries.DESCRIBERS
    )
