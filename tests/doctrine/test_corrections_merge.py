"""Two incidents for one event are merged, and nothing that was on either is lost."""

import pytest
from django.apps import apps

from incidents import jobs, merges
from incidents.entities import kinds
from incidents.models import Incident, Job, Shown
from tests.support.corrections import correct, entry_at, logs_verify, pdf_text, shifted
from tests.support.scene import ago, codes
from tests.support.world import furnished_world


@pytest.fixture
def extra(api):
    """The duplicate, which is merged away."""
    return api.open("structure_fire", "12 Oak St", at=ago(minutes=10))


@pytest.fixture
def main(api):
    return api.open("structure_fire", "14 Oak St", at=ago(minutes=5))


def merge(extra, main, user="dispatch", *confirmed):
    return extra.act(user, "incident.merge", into=main.id, confirmed=list(confirmed))


def number(scene):
    return scene.one("incident")["number"]


def test_everything_that_belongs_to_an_incident_has_a_merge_rule():
    """Add a new model to RULES in its package's merge_rules.py."""
    owned = {
        model
        for model in apps.get_models()
        if any(field.name == "incident" for field in model._meta.fields) or issubclass(model, Shown)
    }
    assert owned - {Incident} - merges.rules().keys() == set()


@pytest.mark.parametrize("way", ["into an empty one", "from an empty one"])
def test_an_incident_with_one_of_everything_keeps_it_all(api, way):
    full, empty = furnished_world(api).scene, api.open(address="9 Elm St")
    before = full.state()
    source, target = (full, empty) if way == "into an empty one" else (empty, full)
    source.act("dispatch", "incident.merge", into=target.id)
    after = target.state()
    own = {"incident", "time_correction", "drill"}
    assert {kind: before[kind].keys() - after[kind].keys() for kind in kinds() if kind not in own} == {
        kind: set() for kind in kinds() if kind not in own
    }
    assert source.get("review/")["measures"]
    assert len(target.get("review/")["lanes"]) == len(before["unit"]) + len(before["command"])


def test_units_clocks_emergencies_and_both_logs_come_through(api, extra, main):
    extra.arrive("engine2", "birchchief").establish("engine2")
    assigned = extra.act("engine2", "unit.assign", unit="AFD/E2", task="Fire attack", place="Floor 2")["seq"]
    extra.act("engine2", "mayday.declare", unit="BVFD/C1")
    extra.act("engine2", "mayday.acknowledge", id=extra.one("mayday")["id"])
    extra.position("Division 2", "birchchief", boss="engine2")
    main.led("rescue1").position("Division 2", "rescue1")
    was, logs = extra.unit("engine2"), [extra.events(), main.events()]

    assert extra.refused("dispatch", "incident.merge", into=main.id, confirmed=[]) == "409 two_commanders"
    extra.act("dispatch", "incident.merge", into=str(main.id), confirmed=["two_commanders"])

    gone, kept = extra.one("incident"), main.one("incident")
    assert (gone["status"], gone["merged_into"], gone["merged_into_number"]) == (
        "closed",
        main.id,
        number(main),
    )
    assert kept["merged_from"] == [{"id": extra.id, "number": number(extra), "address": "12 Oak St"}]
    assert kept["opened_at"] == gone["opened_at"]
    assert [scene.events()[:-1] for scene in (extra, main)] == logs
    assert (extra.all("unit"), extra.command()["status"]) == ([], "terminated")
    engine = main.unit("engine2")
    assert engine == was | {"message": engine["message"]}
    assert f"{main.command()['holder_name']} has {main.command()['name']}" in engine["message"]
    assert (main.command()["holder"], main.due()["meet"]["urgency"]) == ("engine1", "alarm")
    assert main.one("mayday", "birchchief")["status"] == "open"  # Its new commander has not heard it (S5).
    assert set(main.one("par")["outstanding"]) == {"AFD/E1", "AFD/E2", "AFD/R1", "BVFD/C1"}
    assert {one["title"] for one in main.all("position")} == {"Division 2", f"Division 2 ({number(extra)})"}

    correct(extra, assigned, "engine1", minutes=-1)
    assert main.unit("engine2")["air_since"] == shifted(entry_at(extra, assigned), minutes=-1)
    api.wait(main.one("rules", id="incident")["profile"]["air_s"])
    assert (main.unit("engine2")["clock_alert"], main.one("mayday")["escalated"]) == ("air", True)
    assert main.all("par", status="overdue")
    elapsed = [event["text"] for event in main.events() if event["type"] == "clock.elapsed"]
    assert elapsed == [f"The incident clock is at {minutes} minutes." for minutes in (10, 20, 30)]
    assert not Job.objects.filter(incident=extra.id).exists()
    assert logs_verify()
    text = pdf_text(main, "ics-214.pdf")
    assert f"(includes {number(extra)})" in text
    assert f"[#{number(extra)}] Engine 2 assigned to Fire attack" in text
    main.act("dispatch", "unit.dispatch", unit="APD/P1")
    assert extra.events("patrol1")  # An agency that joins later can read the whole record too.


def test_a_lone_commander_keeps_command_and_a_unit_on_both_has_one_tile(api, extra, main):
    extra.led("engine2")
    extra.act("engine1", "unit.assign", unit="AFD/E2", task="Fire attack")
    was, name = extra.unit("engine2"), extra.command()["name"]
    main.act("dispatch", "unit.reassign", unit="AFD/E2")
    main.arrive("rescue1")
    extra.act("engine1", "evacuation.order")
    merge(extra, main, "engine1")

    assert (main.command()["holder"], main.command()["name"]) == ("engine1", name)
    engine = main.unit("engine2")
    same = ("status", "air_since", "crew", "dispatched_at", "earlier_stays", "reassigned_to")
    assert [engine[part] for part in same] == [was[part] for part in same]
    assert "AFD/R1" in main.one("evacuation")["outstanding"]
    assert [one["reported_unit_id"] for one in main.get("reports/neris.json")["unit_responses"]] == [
        "AFD/E1", "AFD/E2", "AFD/R1",
    ]  # fmt: skip
    third = api.open(address="9 Elm St")
    assert third.refused("dispatch", "unit.dispatch", unit="AFD/E2") == "409 unit_committed"
    assert main.one("clocks")["next_par_at"]


def test_s6_patients_with_one_tag_stay_two_and_later_entries_find_the_right_one(api, extra, main):
    extra.triage("1", "red", user="dispatch", name="First Name")
    extra.act("dispatch", "patient.transport", tag="1", hospital="MERCY")
    notice = extra.one("notice")["id"]
    for tag in "12":
        main.triage(tag, "yellow")
    assert extra.refused("dispatch", "incident.merge", into=main.id, confirmed=[]) == "409 same_tags"
    merge(extra, main, "dispatch", "same_tags")

    marked = f"1 ({number(extra)})"
    assert main.one("patient", "mercy")["name"] == "First Name"
    assert marked in main.one("notice", "mercy", superseded=False)["text"]
    assert marked in main.one("discrepancy", settled=False)["text"]
    extra.act("mercy", "notice.acknowledge", id=notice, seen=1)
    assert main.one("notice", id=notice)["status"] == "acknowledged"
    extra.act("mercy", "patient.receive", tag="1")
    assert "same_tags" in codes(extra.triage("2", "green"))
    for color in ("green", "red"):
        extra.triage("3", color)
    assert {one["tag"]: (one["category"], one["status"]) for one in main.all("patient")} == {
        marked: ("red", "received"),
        "1": ("yellow", "on_scene"),
        "2": ("yellow", "on_scene"),
        f"2 ({number(extra)})": ("green", "on_scene"),
        "3": ("red", "on_scene"),
    }


def test_s9_what_was_waiting_on_a_device_or_a_worker_reaches_the_survivor(api, extra, main):
    last = api.open("structure_fire", "16 Oak St")
    extra.arrive("engine2")
    sent = extra.act("dispatch", "unit.dispatch", unit="AFD/R1")["seq"]
    extra.act("dispatch", "mayday.declare")
    claimed = Job.objects.get(kind="mayday.escalate")
    tapped = {"at": ago(seconds=0), "seen": extra.get("")["seq"]}
    merge(extra, main)
    merge(main, last)

    jobs.HANDLERS[claimed.kind](claimed)  # A worker had read it just before the merge.
    api.check_feeds()
    assert last.one("mayday")["escalated"]
    assert "incident_merged" in codes(extra.act("engine2", "mayday.declare", **tapped))
    extra.act("rescue1", "unit.arrive", unit="AFD/R1", **tapped)
    assert (last.one("mayday", unit="AFD/E2")["status"], last.unit("rescue1")["status"]) == (
        "open",
        "on_scene",
    )
    for action, fields in {
        "incident.close": {},
        "incident.reopen": {"reason": "By mistake"},
        "incident.merge": {"into": last.id},
        "log.undo": {"seq": sent},
    }.items():
        assert extra.refused("dispatch", action, **fields) == "409 incident_closed"
        assert f"#{number(last)}" in extra.detail


def test_a_merge_needs_two_open_incidents_of_one_kind_and_authority_on_both(api, extra, main):
    extra.arrive("engine2", "birchchief").establish("birchchief")
    main.led()

    def refused(user, into, source=extra):
        return source.refused(user, "incident.merge", into=into)

    assert refused("dispatch", api.open(drill=True).id) == "409 drill_and_real"
    assert refused("dispatch", extra.id) == "400 same_incident"
    assert refused("dispatch", "26-0412") == refused("dispatch", True) == "400 invalid"
    assert refused("dispatch", 999) == refused("birchchief", main.id) == "400 unknown_incident"
    closed = api.open(address="9 Elm St")
    closed.act("dispatch", "incident.close")
    assert refused("dispatch", closed.id) == "409 incident_closed"
    main.act("dispatch", "unit.add", callsign="T9", agency="BVFD")
    assert refused("birchchief", main.id) == refused("engine1", main.id) == "403 not_commander"
    assert refused("engine1ff", extra.id, main) == "403 not_commander"
    merge(main, extra, "engine1", "two_commanders")  # A commander may give way.
    assert extra.command()["holder"] == "birchchief"


def test_two_drills_that_share_a_unit_keep_its_larger_count_and_earlier_air_clock(api):
    one, other = (api.open("structure_fire", address, drill=True) for address in ("1 Oak St", "2 Elm St"))
    for drill, count in ((one, 4), (other, 2)):
        drill.led().act("dispatch", "unit.arrive", unit="AFD/E2", count=count)
        drill.act("engine1", "unit.assign", unit="AFD/E2", task="Fire attack")
        drill.estimate(red=count)
    since = one.unit("engine2")["air_since"]
    assert "two_counts" in codes(merge(one, other, "engine1"))
    assert (other.unit("engine2")["headcount"], other.unit("engine2")["air_since"]) == (4, since)
    assert other.one("estimate")["red"] == 2


def test_s9_orders_from_a_commander_who_gave_way_are_held_and_the_board_comes_along(extra, main):
    extra.arrive("engine2", "rescue1").establish("engine2")
    main.led()
    extra.act("engine2", "benchmark.mark", key="primary_search")
    extra.act("engine2", "incident.alarm", level=2)
    extra.act("engine2", "place.add", name="Garage", area="Outside", side="outside")
    order = {"unit": "AFD/R1", "task": "Search", "for_command": True, "seen": extra.get("")["seq"]}
    merge(extra, main, "dispatch", "two_commanders")
    assert (main.one("benchmark")["id"], main.one("alarm")["level"]) == ("primary_search", 2)
    assert {"2nd alarm struck", "Primary clear"} < {
        measure["title"] for measure in main.get("review/")["measures"]
    }
    assert main.one("place")["name"] == "Garage"

    assert "command_changed" in codes(extra.act("engine2", "unit.assign", **order))
    assert main.unit("rescue1")["task"] is None
    main.act("engine1", "held.apply", ids=[main.one("held_entry")["id"]])
    assert main.unit("rescue1")["task"] == "Search"
