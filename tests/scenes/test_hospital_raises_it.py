"""Patients arrive before any call, and the hospital raises the MCI alert itself (H1, H6)."""

from tests.support.scene import Scene, codes

COUNT = {"red": 2, "yellow": 1, "green": 4}


def post(api, user="mercy", key=None, **body):
    return api.call(user, "POST", "mci-alerts/", body, key)


def raised(api, user="mercy", **body):
    response = post(api, user, **body)
    assert response.status_code == 201, response.content
    return Scene(api, response.json()["id"])


def walk_in(scene, user="mercy"):
    scene.act(user, "patient.receive", untagged=True, category="red", walk_in=True, confirmed=[])


def test_it_reaches_dispatch_supervisors_and_the_other_hospitals(api):
    alert = raised(api, type="shooting", origin="A Name's party", **COUNT)
    incident = alert.one("incident", "mercy")
    assert (incident["type"], incident["agency"], incident["lat"]) == ("shooting", "AEMS", None)
    assert alert.one("estimate", "univ")["red"] == 2
    assert {notice["hospital"] for notice in alert.all("notice")} == {"UNIV", "VALLEY", "KIDS"}
    text = alert.one("notice", "univ")["text"]
    assert "patients are arriving on their own. Its count: 2 red" in text
    assert "A Name" not in text

    assert alert.due()["raised_alert"]["urgency"] == "alarm"
    key = alert.one("raised_alert", "ems1")["id"]
    assert alert.refused("medic1", "mci.acknowledge", id=key) == "403 wrong_role"
    alert.act("ems1", "mci.acknowledge", id=key)
    alert.tap("dispatch", "raised_alert")
    assert "raised_alert" not in alert.due()
    heard = alert.one("raised_alert", "mercy")
    assert (heard["dispatch_acknowledged_by"], heard["ems_acknowledged_by"]) == (
        "Dispatcher",
        "Medical Commander",
    )


def test_p4_no_count_is_not_zero_and_bad_input_opens_nothing(api):
    assert post(api, red=2).status_code == 400
    assert post(api, "dispatch").status_code == 403
    assert post(api, incident=99).status_code == 404
    assert api.get("dispatch", "incidents/")["incidents"] == []
    alert = raised(api)
    assert alert.all("estimate") == []
    assert "It has no count yet." in alert.one("notice", "univ")["text"]


def test_a_repeat_or_a_second_hospital_opens_no_second_incident(api):
    first = post(api, key="once", **COUNT).json()
    assert post(api, key="once", **COUNT).json() == first
    question = post(api, "univ", confirmed=[]).json()
    assert (question["code"], question["incident"]) == ("mci_under_way", first["id"])
    alert = raised(api, "univ", incident=first["id"], confirmed=[], **COUNT)
    assert (alert.id, alert.one("estimate")["red"]) == (first["id"], 4)
    assert "The count for the whole incident is 4 red" in alert.one("notice", "mercy")["text"]
    again = post(api).json()
    assert (again["id"], codes(again), alert.one("estimate")["red"]) == (alert.id, ["mci_under_way"], 4)
    assert raised(api, "kids", confirmed=["mci_under_way"]).id != alert.id


def test_s8_a_drill_never_joins_a_real_alert(api):
    real = raised(api)
    assert raised(api, drill=True).id != real.id
    assert post(api, drill=True, incident=real.id, **COUNT).json()["code"] == "drill_and_real"
    assert real.all("estimate") == []


def test_the_hospital_updates_it_and_calls_it_off_with_its_walk_ins_kept(api):
    alert = raised(api, **COUNT)
    walk_in(alert)
    alert.act("mercy", "mci.raise", **COUNT | {"red": 5})
    assert "5 red" in alert.one("notice", "univ", superseded=False)["text"]
    assert alert.refused("univ", "mci.call_off") == "409 not_raised"
    alert.act("mercy", "mci.call_off")
    assert (alert.one("incident")["status"], alert.all("estimate")) == ("closed", [])
    assert "called off" in alert.one("notice", "univ", superseded=False)["text"]
    assert "called off" in alert.all("dispatch_item")[-1]["text"]
    assert alert.one("patient", "mercy")["walk_in"]


def test_a_hospital_neither_closes_nor_recounts_what_crews_have_taken_up(api):
    alert = raised(api, **COUNT)
    alert.act("dispatch", "incident.describe", address="100 Mall Dr")
    alert.arrive("medic1").establish("medic1", "ems")
    assert "scene_count" in alert.due()
    alert.estimate("medic1", red=20)
    assert "scene_count" not in alert.due()
    alert.act("mercy", "mci.raise", **COUNT | {"red": 3})
    alert.act("mercy", "mci.call_off")
    assert (alert.one("incident")["status"], alert.one("estimate")["red"]) == ("open", 20)


def test_a_merge_with_the_real_call_keeps_every_walk_in_and_the_scenes_count(api, mall):
    mall.estimate(red=20, hospitals=["UNIV"])
    mall.act("dispatch", "patient.triage", untagged=True, category="green")
    alert = raised(api, **COUNT)
    walk_in(alert)
    alert.act("dispatch", "incident.merge", into=mall.id)
    walk_in(alert)  # The wall had not heard of the merge.
    assert (len(mall.all("patient", "mercy")), len(mall.all("patient"))) == (2, 3)
    assert (mall.one("estimate")["red"], "raised_alert" in mall.due()) == (20, True)


def test_the_real_call_gives_its_address_when_it_is_merged_into_the_alert(api, mall):
    alert = raised(api)
    mall.act("dispatch", "incident.merge", into=alert.id)
    assert alert.one("incident")["address"] == "100 Mall Dr"


def test_linked_to_the_real_call_its_count_is_one_share_of_the_total(api, mall):
    alert = raised(api, **COUNT)
    mall.estimate()
    alert.act("dispatch", "scene.link", other=mall.id)
    assert alert.one("event", "mercy")["total"] == {"red": 4, "yellow": 4, "green": 9}


def test_merging_two_alerts_counts_each_hospital_once(api):
    first = raised(api, **COUNT)
    raised(api, "univ", incident=first.id, **COUNT)
    second = raised(api, confirmed=["mci_under_way"], **COUNT | {"red": 3})
    second.act("dispatch", "incident.merge", into=first.id)
    assert first.one("estimate")["red"] == 5
