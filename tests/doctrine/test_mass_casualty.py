"""Shootings and mass casualties: their boards, rescue task forces, the police seat and collection points."""

import pytest

from agencies.profiles import library
from agencies.profiles.later_types import LATER_TYPES, NAMES
from agencies.profiles.schema import Profile, offered
from cad.natures import guess
from incidents.models import Incident
from tests.support.scene import ago, codes

M2, P1 = "AEMS/M2", "APD/P1"
NIMS = library.read("", "nims")


@pytest.fixture
def shooting(api):
    return api.open("shooting", "1 School Rd").led("medic2", "patrol1")


def move(scene, unit, place):
    return scene.act("engine1", "unit.assign", unit=unit, place=place)


def undo(scene, answer):
    return scene.act("engine1", "log.undo", seq=answer["seq"])


def rules_from_before_the_types():
    stored = NIMS.model_dump(
        exclude={"mass_casualty_types", "police_seat_types", "police_cover_types", "ambulance_load"}
    )
    for key in NAMES:
        entries, stored[key] = stored[key], []
        for entry in entries:
            entry.pop("kind") if key == "places" else None
            if types := entry["offered_at"]:
                entry["offered_at"] = [kind for kind in types if kind not in LATER_TYPES]
            if entry["offered_at"] or not types:
                stored[key].append(entry)
    return stored


@pytest.mark.parametrize("kind", LATER_TYPES)
def test_ems_command_triage_and_the_mci_alert_are_due_under_the_default_profile(api, kind):
    scene = api.open(kind)
    assert "rough_count" in scene.due()
    assert {"ems_command", "start_triage", "police_seat"} <= scene.led().due().keys()
    assert (
        b"<category>Other" not in api.call("dispatch", "GET", f"incidents/{scene.id}/reports/cap.xml").content
    )


def test_older_rules_get_the_new_boards_and_keep_their_own():
    rules = library.from_stored(rules_from_before_the_types())
    for key, names in NAMES.items():
        for kind in (*LATER_TYPES, "hazmat", "structure_fire"):
            now, default = (sorted(map(names, offered(getattr(one, key), kind))) for one in (rules, NIMS))
            assert now == default, (key, kind)
    assert Profile.model_validate(rules.model_dump()) == library.from_stored(rules.model_dump()) == rules
    hot = {kind: offered(rules.places, kind) for kind in ("hazmat", "shooting")}
    assert [next(one.side for one in hot[kind] if one.name == "Hot zone") for kind in hot] == [
        "inside",
        "either",
    ]


def test_an_agencys_own_list_is_completed_unless_it_names_the_type():
    source = """places = [
      { name = "warm zone", area = "Ours", side = "outside" },
      { name = "Gym", area = "Ours", side = "outside", offered_at = ["mass_casualty"] },
    ]"""
    places = library.read(source, "ours").places
    assert [one.name for one in offered(places, "mass_casualty")] == ["warm zone", "Gym"]
    assert [(one.name, one.kind) for one in offered(places, "shooting")][:2] == [
        ("warm zone", "warm_zone"),
        ("Hot zone", "hot_zone"),
    ]


def test_an_incident_with_older_rules_is_retyped_as_a_shooting(api):
    scene = api.open("medical").led("medic2")
    Incident.objects.filter(pk=scene.id).update(lead_rules=rules_from_before_the_types())
    api.check_feeds = api.snapshots.clear  # No event told of that change.
    move(scene, M2, "Warm zone")
    assert "no_cover" in codes(scene.act("dispatch", "incident.describe", type="shooting"))
    assert "CCP 1" in [place["name"] for place in scene.one("rules", id="incident")["profile"]["places"]]
    assert "police_seat" in scene.due()


def test_a_cads_own_words_give_the_type():
    natures = {
        "ACTIVE SHOOTER": "shooting",
        "Medical - GSW": "shooting",
        "Shots Fired": "shooting",
        "MCI Level 2 - bus crash": "mass_casualty",
        "Multi-Casualty Incident": "mass_casualty",
        "mass_casualty": "mass_casualty",
        "Alarm troubleshooting": "alarm",
        "Medical, McIntyre Hall": "medical",
    }
    assert {nature: guess(nature) for nature in natures} == natures


def test_a6_a_crew_in_the_warm_zone_needs_police_beside_it(shooting):
    assert codes(move(shooting, P1, "Warm zone")) == []
    assert codes(move(shooting, M2, "warm zone")) == ["no_cover"], "Police who are only nearby are not cover."
    assert shooting.unit(M2)["air_since"] is None
    formed = shooting.act("engine1", "task_force.form", unit=M2, cover=[P1])
    assert formed["text"] == "Rescue Task Force 1 is Medic 2, covered by Patrol 1."
    assert "no_cover" not in shooting.due()
    assert codes(move(shooting, P1, "Hot zone")) == ["no_cover"]
    assert shooting.unit(M2)["place"] == "warm zone"
    move(shooting, P1, "Warm zone")
    assert codes(shooting.act("engine1", "task_force.disband", unit=M2)) == ["no_cover"]


def test_a6_cover_that_leaves_the_scene_is_no_cover(shooting):
    shooting.act("engine1", "task_force.form", unit=M2, cover=[P1])
    move(shooting, M2, "Warm zone")
    shooting.triage("1")
    left = shooting.act("dispatch", "patient.transport", tag="1", hospital="UNIV", unit=P1)
    assert "no_cover" in codes(left)


def test_a6_the_hot_zone_is_for_police_and_one_tap_pulls_a_crew_back(shooting):
    assert codes(move(shooting, M2, "Hot zone")) == ["hot_zone"]
    assert shooting.due()["hot_zone"]["urgency"] == "alarm"
    shooting.act("engine1", "task_force.form", unit=M2, cover=[P1])
    assert shooting.due()["hot_zone"]["text"] == "Medic 2 is in the hot zone, where only police should be."
    shooting.tap("engine1", "hot_zone")
    assert [shooting.unit(key)["place"] for key in (M2, P1)] == ["Cold zone"] * 2


def test_an_added_zone_warns_too(shooting):
    shooting.act("engine1", "place.add", name="East hall", area="Zones", side="either", kind="warm_zone")
    assert codes(move(shooting, M2, "East hall")) == ["no_cover"]


def test_a_mass_casualty_asks_for_cover_only_once_a_task_force_is_formed(api):
    scene = api.open("mass_casualty").led("medic2", "engine2")
    assert codes(move(scene, "AFD/E2", "Warm zone")) == []
    assert codes(scene.act("engine1", "task_force.form", unit=M2, officers=2)) == ["no_cover"]


def test_s7_a_task_force_moves_as_one_and_each_step_can_be_undone(shooting):
    before = shooting.all("unit")
    formed = shooting.act("engine1", "task_force.form", unit=M2, cover=[P1, P1])
    undo(shooting, formed)
    assert shooting.all("unit") == before
    shooting.act("engine1", "task_force.form", unit=M2, cover=[P1])
    before = shooting.all("unit")
    moved = move(shooting, M2, "Warm zone")
    assert (codes(moved), shooting.unit(P1)["place"]) == ([], "Warm zone")
    undo(shooting, moved)
    assert shooting.all("unit") == before
    shooting.act("engine1", "unit.assign", unit=M2, task="Rehab", place="")
    assert shooting.unit(P1)["duty"] == "rehab"


def test_s4_a_late_order_does_not_move_cover_that_has_a_newer_one(shooting):
    shooting.act("engine1", "task_force.form", unit=M2, cover=[P1], at=ago(seconds=0))
    given_at = ago(seconds=0)
    shooting.act("engine1", "unit.assign", unit=P1, place="", task="Perimeter")
    late = shooting.act("engine1", "unit.assign", unit=M2, place="Warm zone", at=given_at)
    assert ("no_cover" in codes(late), shooting.unit(P1)["task"]) == (True, "Perimeter")


def test_s1_officers_with_no_unit_are_counted_in_a_par_at_each_of_two_scenes(api, shooting):
    shooting.act("engine1", "task_force.form", unit=M2, officers=2)
    shooting.act("engine1", "par.start")
    assert shooting.one("par")["rosters"]["APD/Cover 1"] == 2
    shooting.act("engine1", "par.answer", unit="APD/Cover 1", count=1)
    assert "Cover 1 counted 1 of 2" in shooting.due()["par_miscount"]["text"]

    other = api.open("shooting", "9 Mall Dr").arrive("engine2", "medic1")
    other.establish("engine2")
    other.act("engine2", "task_force.form", unit="AEMS/M1", officers=3)
    other.act("dispatch", "incident.merge", into=shooting.id)
    numbers = {unit["id"]: unit["task_force"] for unit in shooting.all("unit") if unit["task_force"]}
    assert numbers == {M2: 1, "APD/Cover 1": 1, "AEMS/M1": 2, "AFD/Cover 1": 2}


def test_a_task_force_is_a_medical_crew_and_police(shooting):
    def refused(user="engine1", **fields):
        return shooting.refused(user, "task_force.form", **fields)

    assert refused(unit=M2) == "400 invalid"
    assert refused(unit=M2, cover=["AFD/E1"]) == "400 not_police"
    assert refused(unit=P1, officers=2) == "400 not_medical"
    assert refused("medic2", unit=M2, cover=[P1]) == "403 not_commander"
    shooting.act("engine1", "task_force.form", unit=M2, cover=[P1])
    assert refused(unit="AFD/E1", cover=[P1], confirmed=[]) == "409 cover_taken"


def test_c7_the_officer_in_the_police_seat_is_not_sent_in_as_cover_unasked(shooting):
    shooting.act("engine1", "unified.seat", person="patrol1")
    cover = {"unit": M2, "cover": [P1]}
    assert shooting.refused("engine1", "task_force.form", **cover, confirmed=[]) == "409 cover_has_seat"
    shooting.act("engine1", "task_force.form", **cover, confirmed=["cover_has_seat"])
    assert shooting.one("unit", police=True)["task_force"] == 1


def test_c7_the_police_seat_is_due_until_it_is_filled_and_again_when_it_is_given_up(shooting):
    assert shooting.due()["police_seat"]["urgency"] == "due"
    shooting.act("engine1", "unified.seat", person="patrol1")
    assert "police_seat" not in shooting.due()
    assert shooting.refused("engine1", "unified.seat_police") == "409 seat_taken"
    shooting.act("patrol1", "unified.leave", agency="APD")
    assert "police_seat" in shooting.due()


@pytest.mark.parametrize(
    ("fields", "agency"),
    [({"agency": "APD"}, "Alder Police"), ({"department": "State Patrol"}, "State Patrol"), ({}, "Police")],
)
def test_p1_an_officer_with_no_account_takes_the_seat_and_is_counted(api, fields, agency):
    scene = api.open("shooting").led()
    scene.act("engine1", "unified.seat_police", name="Watch commander", **fields)
    seat = scene.one("seat", holder_name="Watch commander")
    assert (seat["agency_name"], "police_seat" in scene.due()) == (agency, False)
    assert scene.one("unit", police=True)["headcount"] == 1
    assert scene.refused("engine1", "unified.seat_police", **fields) == "409 seat_taken"
    scene.act("engine1", "unified.spokesperson", agency=seat["id"])
    scene.act("engine1", "media.release", text="The school is closed")


def test_an_officer_who_came_with_a_unit_is_not_counted_twice(api):
    scene = api.open("shooting").led()
    scene.act("dispatch", "unit.arrive", unit=P1, crew=[], count=2)
    scene.act("engine1", "unified.seat_police", unit=P1)
    assert (scene.one("unit", police=True)["headcount"], "police_seat" in scene.due()) == (2, False)


def test_s4_a_triage_places_a_patient_unless_they_have_moved_since(shooting):
    shooting.triage("1", area="CCP 1", at=ago(minutes=5))
    assert shooting.one("patient")["area"] == "CCP 1"
    shooting.act("dispatch", "patient.move", tag="1", area="CCP 2")
    shooting.triage("1", area="Warm zone", at=ago(minutes=2))
    assert shooting.one("patient")["area"] == "CCP 2"
    undo(shooting, shooting.triage("1", user="engine1", area="Loading"))
    assert shooting.one("patient")["area"] == "CCP 2"
    shooting.act("dispatch", "patient.transport", tag="1", hospital="UNIV")
    shooting.triage("1", area="CCP 1")
    assert shooting.one("patient")["area"] == ""
