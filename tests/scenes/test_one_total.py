"""Several scenes, each with its own command, give hospitals and supervisors one total."""

from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.support.scene import Scene, codes


def standing_notices(hospital, *scenes):
    notices = (one for scene in scenes for one in scene.all("notice", hospital=hospital, superseded=False))
    return [one["text"] for one in notices if one["status"] != "acknowledged"]


def test_p4_a_scene_with_no_count_is_unknown_and_the_total_says_so(api, mall, school):
    assert mall.one("event")["total"] is None
    mall.estimate(hospitals=["MERCY"])
    event = mall.one("event", "mercy")
    assert (event["total"], event["uncounted"]) == ({"red": 2, "yellow": 3, "green": 5}, 1)
    assert [scene["count"] and scene["count"]["by"] for scene in event["scenes"]] == ["Dispatcher", None]
    assert standing_notices("MERCY", mall) == [
        "Mall shooting, 2 scenes. Total for all scenes: 2 red, 3 yellow, 5 green, with no count yet from "
        "1 scene. This replaces the earlier counts. News from 100 Mall Dr. "
        "MCI alert: 2 red, 3 yellow, 5 green."
    ]


def test_h1_a_hospital_told_of_one_scene_gets_the_total_when_another_counts(api, mall, school):
    mall.estimate(hospitals=["MERCY"])
    api.wait(1)
    school.estimate(red=4, hospitals=["UNIV"])
    api.work()
    for scene in (mall, school):
        assert scene.one("event", "mercy")["total"] == {"red": 6, "yellow": 6, "green": 10}
    [only] = standing_notices("MERCY", mall, school)
    assert "Total for all scenes: 6 red, 6 yellow, 10 green. This replaces" in only


def test_linking_two_alerts_replaces_them_and_unlinking_gives_each_its_own_count(api, mall):
    park = api.open("mass_casualty", "2 Park Rd")
    mall.estimate(hospitals=["MERCY"])
    park.estimate(red=1, hospitals=["MERCY"])
    api.wait(1)
    park.act("dispatch", "scene.link", other=mall.id)
    api.wait(1)
    [only] = standing_notices("MERCY", mall, park)
    assert only.startswith("Shooting at 100 Mall Dr, 2 scenes. Total for all scenes: 3 red")
    assert codes(mall.act("dispatch", "scene.link", other=park.id)) == ["already_linked"]

    park.act("dispatch", "scene.unlink")
    api.work()
    assert mall.all("event") == park.all("event") == mall.all("event_patients") == []
    texts = standing_notices("MERCY", mall, park)
    assert ["MCI count: 2 red" in texts[0], "MCI count: 1 red" in texts[1], len(texts)] == [True, True, 2]


def test_t6_h9_tagged_patients_are_kept_apart_and_hidden_from_hospitals(api, mall, school):
    mall.estimate(hospitals=["MERCY"])
    mall.triage("1")
    school.triage("2", "green", name="A Name")
    api.snapshots.clear()  # No job has run, so the mall catches up as it is read.
    tagged = mall.one("event_patients")
    assert (tagged["patients"], tagged["colors"]) == (2, {"red": 1, "green": 1})
    assert mall.one("event")["total"]["red"] == 2
    assert mall.all("event_patients", "mercy") == mall.all("patient", "mercy") == []


def test_each_scene_keeps_its_own_command_and_only_those_in_charge_link(api, mall, school):
    mall.led("engine2")
    school.arrive("battalion1").establish("battalion1")
    assert (mall.command()["holder"], school.command()["holder"]) == ("engine1", "battalion1")
    assert mall.refused("engine2", "scene.unlink") == "403 not_commander"
    unseen = api.open(address="9 Elm St", agency="BVFD")
    assert mall.refused("engine1", "scene.link", other=unseen.id) == "400 unknown_incident"
    assert mall.refused("engine1", "scene.link", other=mall.id) == "400 same_incident"
    mall.act("engine1", "scene.rename_event", name="Downtown shooting")
    api.work()
    assert school.one("event")["name"] == "Downtown shooting"


def test_s8_a_drill_is_never_a_scene_of_a_real_event(api, mall):
    drill = api.open(address="1 Drill Way", drill=True)
    assert mall.refused("dispatch", "scene.link", other=drill.id) == "409 drill_and_real"
    drill.act("dispatch", "scene.open", address="2 Drill Way")
    assert Scene(api, drill.one("event")["scenes"][1]["incident"]).one("incident")["drill"]


def test_dispatch_opens_a_further_scene_and_a_close_keeps_its_count(api, mall, school):
    school.estimate(hospitals=["MERCY"])
    mall.act("dispatch", "scene.open", address="2 Park Rd")
    school.act("dispatch", "incident.close")
    api.work()
    event = mall.one("event")
    assert [(one["address"], one["closed"]) for one in event["scenes"]] == [
        ("100 Mall Dr", False), ("7 School St", True), ("2 Park Rd", False),
    ]  # fmt: skip
    assert event["total"]["red"] == 2
    school.act("dispatch", "incident.reopen", reason="More patients")
    api.work()
    assert not any(one["closed"] for one in mall.one("event")["scenes"])


def test_merging_two_scenes_keeps_the_total(api, mall, school):
    mall.estimate(hospitals=["MERCY"])
    school.estimate(red=4)
    api.wait(1)
    school.act("dispatch", "incident.merge", into=mall.id)
    api.work()
    assert (mall.one("estimate")["red"], mall.all("event"), school.all("event")) == (6, [], [])
    [only] = standing_notices("MERCY", mall)
    assert "MCI count: 6 red" in only


def test_the_survivor_of_a_merge_takes_the_scenes_place(api, mall, school):
    second_call = api.open("shooting", "9 School St")
    school.act("dispatch", "incident.merge", into=second_call.id)
    api.work()
    assert [one["incident"] for one in mall.one("event")["scenes"]] == [mall.id, second_call.id]


def test_two_events_are_not_joined_by_accident(api, mall, school):
    park = api.open(address="2 Park Rd")
    park.act("dispatch", "scene.open", address="3 Lake Rd")
    assert park.refused("dispatch", "scene.link", other=mall.id) == "409 two_events"
    assert park.refused("dispatch", "incident.merge", into=mall.id, confirmed=[]) == "409 two_events"


def test_a_triage_costs_the_same_with_unrelated_incidents_open(api, mall, school, monkeypatch):
    monkeypatch.setattr(api, "check_feeds", lambda: None)

    def queries(tag):
        with CaptureQueriesContext(connection) as made:
            mall.triage(tag)
        return len(made)

    queries("1")
    alone = queries("2")
    for number in range(5):
        api.open(address=f"{number} Elm St").act("dispatch", "scene.open", address=f"{number} Oak St")
    assert queries("3") == alone
