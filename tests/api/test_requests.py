from typing import Annotated

import pytest
from pydantic import Field

from agencies.errors import BadInput
from agencies.inputs import Count, Input, Name, explained, parse
from incidents import reading
from incidents.pipeline import ACTIONS
from tests.support.scene import REPORT, ago, codes


@pytest.mark.parametrize(
    ("action", "body", "status", "cause"),
    [
        ("unit.dispatch", {"unit": "AFD/E9"}, 400, 'no unit "AFD/E9"'),
        ("unit.dispatch", {"unit": 7}, 400, "The unit must be text."),
        ("unit.dispatch", {}, 400, "The unit must be filled in."),
        ("unit.dispatch", {"units": "AFD/E1"}, 400, 'unknown key "units". The choices are at, by, '),
        ("unit.dispatch", b'{"unit": ', 400, "not valid JSON"),
        ("unit.dispatch", b"[1]", 400, "object of named fields"),
        ("unit.dispatch", b"[" * 5000, 400, "not valid JSON"),
        ("unit.arrive", {"unit": "AFD/E2", "crew": ["nobody"]}, 400, 'username "nobody"'),
        ("casualties.estimate", {"red": "2", "yellow": 0, "green": 0}, 400, "must be a whole number"),
        ("casualties.estimate", {"red": -1, "yellow": 0, "green": 0}, 400, "count must be 0 or more"),
        ("patient.triage", {"tag": "1", "category": "blue"}, 400, "'red', 'yellow'"),
        ("patient.triage", {"tag": "1"}, 400, "Choose a triage color"),
        ("patient.transport", {"tag": "1", "hospital": "NOWHERE"}, 400, 'code "NOWHERE"'),
        ("log.note", {"text": "a\0b"}, 400, "control character"),
        ("log.note", {"text": "x", "at": "2026-03-01T14:05:00"}, 400, "with its zone"),
        ("log.note", b'{"text": "\\ud800"}', 400, "not valid JSON"),
        ("log.note", {"text": "x" * 300_000}, 413, "at most 262144 bytes"),
        ("unit.fly", {}, 404, 'no action "unit.fly"'),
    ],
    ids=lambda value: str(value)[:24],
)
def test_a_bad_action_gets_a_4xx_that_names_the_cause_and_changes_nothing(scene, action, body, status, cause):
    before = scene.get("")
    response = scene.api.call("dispatch", "POST", f"incidents/{scene.id}/actions/{action}/", body)
    assert (response.status_code, cause in response.json()["detail"]) == (status, True), response.content
    assert scene.get("") == before


class Crew(Input):
    count: Annotated[
        int, Field(ge=1, le=20), explained(greater_than_equal="A crew has at least 1 person.")
    ] = 1
    code: Annotated[str, Field(pattern=r"^[A-Z]{3}$")] = "AFD"
    riders: list[Name] = []
    eta_minutes: Annotated[float, Field(ge=0)] = 0
    radius_ft: Count = 0


class Roster(Input):
    crews: list[Crew]


@pytest.mark.parametrize(
    ("crew", "detail", "field"),
    [
        ({"count": 0}, "A crew has at least 1 person.", "count"),
        ({"count": 21}, "The count must be 20 or less.", "count"),
        ({"code": "afd"}, "The code must be in the expected format.", "code"),
        ({"riders": ["Ana", " "]}, "Each entry in the riders must be filled in.", "riders[1]"),
        ({"eta_minutes": -1}, "The ETA in minutes must be 0 or more.", "eta_minutes"),
        ({"radius_ft": 1.5}, "The radius in feet must be a whole number.", "radius_ft"),
    ],
)
def test_bad_input_is_told_in_words_and_gives_a_program_the_exact_path(crew, detail, field):
    with pytest.raises(BadInput) as refusal:
        parse(Roster, {"crews": [crew]})
    assert refusal.value.body() == {"code": "invalid", "detail": detail, "fields": [f"crews[0].{field}"]}


def test_an_error_about_a_file_names_each_key_and_value_exactly():
    with pytest.raises(BadInput) as refusal:
        parse(Roster, {"crews": [{"count": 0}, {"eta_minutes": -1}]}, "roster.toml")
    assert refusal.value.detail == (
        "roster.toml: crews[0].count: A crew has at least 1 person. "
        "crews[1].eta_minutes must be 0 or more, not -1."
    )


def test_an_unknown_key_and_a_rule_across_fields_are_listed_in_fields(scene):
    assert scene.post("dispatch", "log.note", {"txet": "x"}).json()["fields"] == ["txet"]
    assert scene.post("dispatch", "patient.triage", {"category": "red"}).json()["fields"] == [
        "tag",
        "untagged",
    ]


def test_no_action_fails_on_ids_and_names_that_match_nothing(scene):
    scene.led(ems=True)
    values = {
        "function": "incident",
        "count": 1,
        "report": REPORT,
        "red": 1,
        "yellow": 1,
        "green": 1,
        "seq": 999,
    }
    for name, action in ACTIONS.items():
        body = {
            key: values.get(key, "9" * 30)
            for key, field in action.fields.model_fields.items()
            if field.is_required()
        }
        assert scene.post("engine1", name, body).status_code < 500, name


def test_a_repeat_returns_the_first_answer_and_changes_nothing(api, scene):
    first = scene.post("dispatch", "log.note", {"text": "Once"}, key="k").json()
    scene.act("dispatch", "log.note", text="Other")
    assert scene.post("dispatch", "log.note", {"text": "Once", "at": ago(minutes=1)}, key="k").json() == first
    assert scene.post("dispatch", "log.note", {"text": "Twice"}, key="k").json()["code"] == "key_reused"
    assert scene.post("engine1", "log.note", {"text": "Mine"}, key="k").status_code == 200
    assert [event["text"] for event in scene.events()[1:]] == ["Once", "Other", "Mine"]
    new = {"agency": "AFD", "type": "alarm", "address": "1 Oak St"}
    assert len({api.call("dispatch", "POST", "incidents/", new, "open").json()["id"] for _ in range(2)}) == 1


def test_a_refusal_is_repeated_too(scene):
    claim = {"function": "incident", "report": REPORT}
    assert scene.post("engine1", "command.establish", claim, key="k").status_code == 409
    assert (
        scene.arrive("engine1").post("engine1", "command.establish", claim, key="k").json()["code"]
        == "not_on_scene"
    )


def test_an_event_has_when_it_happened_and_when_it_was_recorded(api):
    scene = api.open(at="2026-03-01T14:00:00Z")
    past = scene.act("dispatch", "log.note", text="Earlier", at="2026-03-01T06:05:00-08:00")
    future = scene.act("dispatch", "log.note", text="Later", at=ago(hours=-1))
    assert codes(future) == ["clock_ahead"]
    earlier, later = scene.events()[1:]
    assert (past["at"], future["at"]) == (earlier["at"], later["at"])
    assert (earlier["at"], later["at"]) == ("2026-03-01T14:05:00Z", later["recorded_at"])


def test_the_log_is_paged_for_a_reader_who_sees_little_of_it(scene, monkeypatch):
    monkeypatch.setattr(reading, "PAGE", 2)
    for _ in range(5):
        scene.act("dispatch", "log.note", text="Not for hospitals")
    scene.estimate()
    assert [event["seq"] for event in scene.events()] == list(range(1, 8))
    assert [event["seq"] for event in scene.events("mercy")] == [1, 7]
    assert scene.api.call("dispatch", "GET", f"incidents/{scene.id}/events/?after=-1").status_code == 400


@pytest.mark.parametrize(
    ("user", "status"),
    [
        (None, 401),
        ("wrong-token", 401),
        ("patrol1", 404),
        ("mercy", 404),
        ("engine2", 200),
        ("dispatch", 200),
    ],
)
def test_who_may_see_an_incident(api, scene, user, status):
    scene.triage("1")
    for path in ("", "events/", "actions/log.note/"):
        method, body = ("POST", {"text": "Hello"}) if "actions" in path else ("GET", None)
        assert api.call(user, method, f"incidents/{scene.id}/{path}", body).status_code == status
    if status != 401:
        assert len(api.get(user, "incidents/")["incidents"]) == (status == 200)


def test_a_hospital_cannot_act_for_the_scene_and_the_demos_sign_in_is_closed(api, scene):
    scene.estimate()
    assert scene.refused("mercy", "unit.dispatch", unit="AFD/E1") == "403 wrong_role"
    assert api.call("mercy", "GET", "directory/").status_code == 403
    assert api.call(None, "POST", "session/demo/", {"username": "dispatch"}).status_code == 404
    assert api.call(None, "GET", "session/").json()["demo"] == []


def test_the_schema_has_every_action_with_its_own_fields(api):
    schema = api.get("dispatch", "schema/")
    for name, action in ACTIONS.items():
        operation = schema["paths"][f"/api/v1/incidents/{{id}}/actions/{name}/"]["post"]
        shape = operation["requestBody"]["content"]["application/json"]["schema"]["$ref"].rpartition("/")[2]
        assert (
            schema["components"]["schemas"][shape]["properties"].keys() == action.fields.model_fields.keys()
        )
        assert operation["description"]
