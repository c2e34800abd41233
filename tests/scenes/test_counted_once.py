"""A patient who moves between scenes is counted once, and two people are never made one unasked (S6)."""

from patients.photos import checking
from reports.catalog import REPORTS
from tests.support import photos
from tests.support.scene import ago, codes


def people(scene):
    scene.api.snapshots.clear()
    return [one for one in scene.all("patient") if one["status"] != "merged"]


def total(scene):
    scene.api.snapshots.clear()
    return scene.one("event_patients")


def move(source, target, tag="12", **more):
    return source.act("dispatch", "patient.change_scene", tag=tag, other=target.id, **more)


def answer_same(scene, **more):
    [pair] = total(scene)["shared_tags"]
    return scene.post(
        "dispatch", "scene.same_patient", {"id": pair["id"], "other": pair["there"]["incident"]} | more
    )


def test_history_identity_and_photos_go_with_the_patient_and_back(api, mall, school):
    mall.arrive("medic1")
    school.arrive("medic2")
    mall.triage("12", "yellow", name="A Name")
    mall.triage("12", "red")
    mall.act("dispatch", "patient.move", tag="12", area="North door")
    photos.add(mall, "12")
    mall.act("medic1", "patient.change_scene", tag="12", other=school.id)
    moved = school.one("patient", "medic2")
    assert (moved["name"], moved["category"], moved["area"]) == ("A Name", "red", "")
    assert (len(moved["assessments"]), len(moved["photos"])) == (2, 1)
    assert (people(mall), total(mall)["patients"]) == ([], 1)
    assert checking.fault(mall.id) is checking.fault(school.id) is None
    assert mall.refused("medic1", "patient.change_scene", tag="12", other=school.id) == "409 already_moved"

    photos.add(mall, "12", key="late")
    assert len(school.one("patient", "medic2")["photos"]) == 2
    assert total(mall)["moved"] == [{"tag": "12", "incident": school.id}]
    mall.act("medic1", "patient.bring_back", tag="12", other=school.id)
    assert ([one["id"] for one in people(mall)], people(school)) == ([moved["id"]], [])


def test_only_a_waiting_patient_moves_and_only_to_an_open_scene(api, mall, school):
    stranger = api.open(address="9 Elm St")
    mall.triage("12")
    mall.act("dispatch", "patient.transport", tag="13", hospital="MERCY")
    assert mall.refused("dispatch", "patient.change_scene", tag="12", other=stranger.id) == "400 not_a_scene"
    assert mall.refused("dispatch", "patient.change_scene", tag="13", other=school.id) == "409 not_on_scene"
    school.act("dispatch", "incident.close")
    assert (
        mall.refused("dispatch", "patient.change_scene", tag="12", other=school.id) == "409 incident_closed"
    )


def test_s4_late_entries_for_the_old_scene_reach_the_patient(api, mall, school):
    mall.arrive("medic1")
    seen = mall.triage("12", "yellow")["seq"]
    mall.triage("13")
    move(mall, school)
    late = mall.triage("12", "red", "medic1", seen=seen)
    assert (codes(late), late["undoable"]) == (["patient_moved"], False)
    assert "had moved to #" in mall.events(after=late["seq"] - 1)[0]["text"]
    mall.triage("12", "green", "medic1", at=ago(minutes=5))
    [patient] = people(school)
    assert (patient["category"], len(patient["assessments"])) == ("red", 3)

    mall.act("medic1", "patient.load", tags=["12", "13"], hospital="MERCY")
    assert [one["status"] for one in people(mall) + people(school)] == ["en_route", "en_route"]
    mall.act("mercy", "patient.receive", tag="12")
    assert (people(school)[0]["status"], total(mall)["patients"]) == ("received", 2)


def test_a_late_entry_follows_a_move_and_then_a_merge(api, mall, school):
    mall.triage("12")
    move(mall, school)
    survivor = api.open(address="102 Mall Dr")
    survivor.triage("12", "green")
    mall.act("dispatch", "incident.merge", into=survivor.id)
    mall.act("dispatch", "patient.transport", tag="12", hospital="MERCY")
    assert (people(school)[0]["status"], people(survivor)[0]["status"]) == ("en_route", "on_scene")


def test_a_new_triage_at_the_old_scene_puts_someone_in_its_queue(api, mall, school):
    mall.triage("12")
    move(mall, school)
    assert codes(mall.triage("12")) == ["shared_tag"]
    assert (len(people(mall)), total(mall)["in_doubt"]) == (1, 1)


def test_a_move_onto_a_tag_in_use_keeps_two_patients(api, mall, school):
    mall.triage("12", "red")
    school.triage("12", "green")
    asked = mall.refused("dispatch", "patient.change_scene", tag="12", other=school.id, confirmed=[])
    assert asked == "409 same_tags"
    move(mall, school, confirmed=["same_tags"])
    number = mall.one("incident")["number"]
    assert {one["tag"]: one["category"] for one in people(school)} == {"12": "green", f"12 ({number})": "red"}
    mall.act("dispatch", "patient.bring_back", tag="12", other=school.id)
    assert [one["tag"] for one in people(mall)] == ["12"]


def test_t5_no_label_means_two_people_in_one_event(api, mall, school):
    for scene in (mall, school):
        scene.act("dispatch", "patient.triage", untagged=True, category="red")
    move(mall, school, "Anchor 1")
    mall.act("dispatch", "patient.triage", untagged=True, category="red")
    assert sorted(one["tag"] for one in people(mall) + people(school)) == ["Anchor 1", "Banjo 1", "Cactus 1"]


def test_p2_one_tag_at_two_scenes_is_recorded_and_both_are_asked(api, mall, school):
    mall.triage("a12", "yellow")
    assert codes(school.triage(" A12", "red")) == ["shared_tag"]
    assert (total(mall)["patients"], total(mall)["in_doubt"]) == (2, 1)
    assert "shared_tags" in mall.due().keys() & school.due().keys()

    assert answer_same(mall, confirmed=[]).json()["code"] == "colors_differ"
    assert answer_same(mall).status_code == 200
    [patient] = people(school)  # It saw them last.
    assert (patient["tag"], patient["category"], len(patient["assessments"])) == ("A12", "red", 2)
    assert (people(mall), total(school)["patients"], total(mall)["in_doubt"]) == ([], 1, 0)
    assert "shared_tags" not in mall.due().keys() | school.due().keys()
    school.act("dispatch", "patient.unmerge", tag=school.one("patient", status="merged")["tag"])
    assert total(school)["patients"] == 2


def test_two_people_with_one_tag_stay_two_and_the_answer_can_be_undone(api, mall, school):
    for scene in (mall, school):
        scene.triage("12")
    ids = [pair["id"] for pair in total(mall)["shared_tags"]]
    done = mall.act("dispatch", "scene.different_patients", ids=ids)
    assert (total(school)["patients"], total(school)["shared_tags"]) == (2, [])
    assert (
        school.refused("dispatch", "scene.same_patient", id=ids[0], other=mall.id) == "409 already_answered"
    )
    mall.act("dispatch", "log.undo", seq=done["seq"])
    assert total(school)["in_doubt"] == 1


def test_h6_a_patient_received_under_the_wrong_scene_becomes_one_arrival(api, mall, school):
    mall.estimate(hospitals=["MERCY"])
    school.estimate()
    mall.act("mercy", "hospital.capacity", red=5, yellow=5, green=5)
    mall.arrive("medic1").triage("12")
    mall.act("medic1", "patient.transport", tag="12", hospital="MERCY", unit="AEMS/M1")
    assert codes(school.act("mercy", "patient.receive", tag="12")) == ["shared_tag"]
    assert answer_same(school, confirmed=[]).status_code == 200
    [patient] = people(mall)
    assert (patient["tag"], patient["status"], patient["walk_in"]) == ("12", "received", False)
    assert (people(school), mall.unit("medic1")["aboard"]) == ([], 0)
    assert mall.one("hospital", id="MERCY")["remaining"]["red"] == 4
    assert mall.all("notice", kind="cancellation") == []


def test_a_waiting_patient_does_not_vanish_into_one_who_had_left(api, mall, school):
    mall.triage("12")
    mall.act("dispatch", "patient.transport", tag="12", hospital="MERCY")
    school.triage("12")
    assert answer_same(school, confirmed=[]).json()["code"] == "seen_after_leaving"
    assert len(people(school)) == 1


def test_both_scenes_reports_open_after_a_move_and_list_the_patient_once(api, mall, school):
    mall.estimate()
    mall.triage("0777")
    move(mall, school, "0777")
    listed = []
    for scene in (mall, school):
        scene.get("review/")
        made = {name: api.call("dispatch", "GET", f"incidents/{scene.id}/reports/{name}") for name in REPORTS}
        assert [name for name, answer in made.items() if answer.status_code >= 500] == []
        listed.append(b"0777" in made["patients.csv"].content)
    assert listed == [False, True]
