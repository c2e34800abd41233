import json
import logging

import pytest
from django.test import Client

from hub.monitoring import logs
from patients import identity

NAME = "Quorra Zyx"


@pytest.fixture
def lines(caplog):
    caplog.set_level(logging.INFO, "hub")
    return lambda form=logs.JsonLines: [form().format(record) for record in caplog.records]


def test_a_failure_is_logged_with_its_place_and_without_what_was_sent(scene, lines, monkeypatch):
    def fail(act, patient, details):
        raise ValueError(f"cannot store {details}")

    monkeypatch.setattr(identity, "write", fail)
    response = Client(raise_request_exception=False).post(
        f"/api/v1/incidents/{scene.id}/actions/patient.triage/?name={NAME}",
        {"tag": "1", "category": "red", "name": NAME},
        "application/json",
        headers={"Authorization": f"Bearer {scene.api.tokens['dispatch']}"},
    )
    assert (response.status_code, response.json()["code"]) == (500, "server_error")
    failure, request = map(json.loads, lines()[-2:])
    assert (failure["error"], failure["frames"][-1].endswith(" fail")) == ("ValueError", True)
    assert (request["route"], request["status"], request["incident"]) == (
        "api/v1/incidents/<int:id>/actions/patient.triage/",
        500,
        scene.id,
    )
    assert isinstance(request["person"], int)
    assert "Quorra" not in str(lines() + lines(logs.Text))


def test_a_link_or_a_key_in_a_path_is_not_logged(api, client, lines):
    client.get("/n/the-secret/")
    client.post("/setup/the-secret/")
    client.generic("THE-SECRET", "/the-secret")
    assert [line["route"] for line in map(json.loads, lines()) if "route" in line] == [
        "n/<str:token>/",
        "setup/<str:key>/",
        "",
    ]
    assert "the-secret" not in str(lines()).lower()


def test_a_librarys_message_keeps_its_numbers_and_loses_its_values(lines):
    library = logging.getLogger("library")
    library.error("Cannot connect to %s, try %d", "redis://:hunter2@host", 3)
    library.error("Task %(name)s failed %(times)d times", {"name": NAME, "times": 2})
    library.error("No route to redis://:hunter2@host/0 today")
    library.error(f"It failed: {NAME}", exc_info=ValueError(NAME))
    assert [json.loads(line)["message"] for line in lines()] == [
        "Cannot connect to *, try 3",
        "Task * failed 2 times",
        "No route to * today",
        "It failed: *",
    ]
