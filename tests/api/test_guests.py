import json

import pytest


@pytest.fixture
def code(scene):
    scene.led("engine2").act("engine1", "pass.issue")
    return scene.get("pass/", "engine1")["code"]


def knock(api, code, key=None):
    return api.call(
        None, "POST", "join/", {"code": code, "callsign": "Engine 1", "agency": "Cedar Fire", "count": 4}, key
    )


def admitted(api, scene, code):
    token = knock(api, f"{code[:4].lower()} {code[4:]}").json()["token"]
    scene.tap("engine1", "guest")
    return token


def status(api, token, path):
    return api.call(token, "GET", path).status_code


def test_a_guest_sees_nothing_until_admitted_and_is_then_a_crew_like_any_other(api, scene, code):
    tokens = [knock(api, code, "repeat").json()["token"] for _ in range(2)]
    assert status(api, tokens[0], f"incidents/{scene.id}/") == 404
    scene.act("engine1", "guest.admit", id=scene.one("guest")["id"])
    unit = scene.one("unit", tokens[1], label="Cedar Fire Engine 1")
    assert (unit["headcount"], unit["kind"], scene.unit("engine1")["label"]) == (
        4,
        "engine",
        "Alder Engine 1",
    )
    scene.act("engine1", "par.start")
    scene.act(tokens[0], "par.answer", unit=unit["id"], count=4)
    assert scene.one("par")["answered"] == [unit["id"]]
    assert scene.refused(tokens[0], "par.answer", unit="AFD/E2", count=1) == "403 wrong_agency"


def test_a_pass_covers_one_incident_and_no_identity(api, scene, code):
    guest = admitted(api, scene, code)
    scene.triage("1", name="Secret Name")
    seen = json.dumps([scene.state(guest), scene.events(guest)])
    assert "Secret" not in seen
    assert code not in seen
    assert status(api, guest, f"incidents/{api.open().id}/") == 404
    assert {
        status(api, guest, path)
        for path in ("directory/", "drills/", "rules/", f"incidents/{scene.id}/pass/")
    } == {403}
    assert scene.refused(guest, "command.takeover", function="incident", reason="Mine") == "403 wrong_role"
    assert status(api, "engine2", f"incidents/{scene.id}/pass/") == 403


@pytest.mark.parametrize("end", ["revoked", "expired"])
def test_a_pass_ends(under, end):
    api = under(guest_pass_s=60)
    scene = api.open().led()
    scene.act("engine1", "pass.issue")
    code = scene.get("pass/")["code"]
    guest = admitted(api, scene, code)
    if end == "revoked":
        scene.act("engine1", "pass.revoke")
    else:
        api.wait(61)
    assert (status(api, guest, f"incidents/{scene.id}/"), knock(api, code).status_code) == (401, 404)


def test_guessing_codes_is_limited(api, code):
    assert [knock(api, "WRONG").status_code for _ in range(11)] == [404] * 10 + [429]
    assert knock(api, code).status_code == 429
    api.wait(301)
    assert knock(api, code).status_code == 201
