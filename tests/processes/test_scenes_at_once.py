"""Scenes that act on each other at the same moment, against a real server."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial


def at_once(calls):
    with ThreadPoolExecutor(len(calls)) as pool:
        return list(pool.map(lambda call: call(), calls))


def test_patients_who_cross_between_two_scenes_at_once_each_end_in_one_queue(live):
    mall, school = live.open(address="100 Mall Dr"), live.open(address="7 School St")
    school.act("dispatch", "scene.link", other=mall.id)
    calls = []
    for here, there, tags in ((mall, school, "123"), (school, mall, "456")):
        count = {"red": len(tags), "yellow": 0, "green": 0, "hospitals": ["MERCY"]}
        calls.append(partial(here.post, "dispatch", "casualties.estimate", count))
        for tag in tags:
            here.triage(tag)
            calls.append(
                partial(here.post, "dispatch", "patient.change_scene", {"tag": tag, "other": there.id})
            )
            calls.append(partial(here.post, "dispatch", "patient.update", {"tag": tag, "age": 30}))
    assert {answer.status_code for answer in at_once(calls)} == {200}
    assert [sorted(one["tag"] for one in scene.all("patient")) for scene in (school, mall)] == [
        [*"123"],
        [*"456"],
    ]
    notices = (one for scene in (mall, school) for one in scene.all("notice", hospital="MERCY"))
    assert "Total for all scenes: 6 red" in max(notices, key=lambda one: one["created_at"])["text"]


def test_hospitals_that_raise_the_alert_at_once_open_one_incident(live):
    count = {"red": 1, "yellow": 0, "green": 0}
    answers = at_once(
        [partial(live.call, one, "POST", "mci-alerts/", count) for one in ("mercy", "univ", "kids")]
    )
    assert len({answer.json()["id"] for answer in answers}) == 1
