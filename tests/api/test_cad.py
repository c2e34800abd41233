import pytest

from agencies import tokens
from agencies.models import Person
from tests.support.scene import Scene, ago

SENT, CAME = ago(minutes=9), ago(minutes=4)
CALL = {"type": "vehicle_crash", "address": "1 Oak St", "units": [{"callsign": "E1", "dispatched_at": SENT}]}


@pytest.fixture
def put(api):
    agency = Person.objects.get(username="engine1").agency
    api.tokens["cad"] = tokens.issue(Person.objects.create_user("cad", role="cad", agency=agency))
    return lambda call, user="cad": api.call(user, "PUT", "cad/incidents/26-0042/", call)


def test_a_call_is_opened_and_updated_by_its_own_number_and_a_repeat_is_harmless(api, put):
    scene = Scene(api, put(CALL).json()["id"])
    scene.estimate()
    scene.act("dispatch", "incident.describe", type="rescue")
    units = [
        CALL["units"][0] | {"arrived_at": CAME},
        {"callsign": "M77", "agency": "AEMS", "dispatched_at": SENT},
    ]
    later = CALL | {"address": "3 Oak St", "lat": 37.7, "lon": -121.0, "units": units}
    assert put(later).json() == {"id": scene.id, "created": False, "warnings": []}
    snapshot = scene.get("")
    assert (put(later).json()["warnings"], scene.get("")) == ([], snapshot)
    assert (scene.one("incident")["address"], scene.one("incident")["type"]) == ("3 Oak St", "rescue")
    assert [(unit["status"], unit["kind"]) for unit in scene.all("unit")] == [
        ("on_scene", "engine"),
        ("dispatched", "ambulance"),
    ]
    put(
        later
        | {"units": [unit | {"cleared_at": ago(minutes=1)} for unit in units], "closed_at": ago(minutes=1)}
    )
    assert scene.one("incident")["status"] == "closed"


def test_the_cad_cannot_clear_a_unit_or_close_an_incident_over_commands_head(api, put):
    scene = Scene(api, put(CALL).json()["id"]).led()
    over = CALL | {
        "units": [CALL["units"][0] | {"arrived_at": CAME, "cleared_at": ago(minutes=0)}],
        "closed_at": ago(minutes=0),
    }
    assert [warning["code"] for warning in put(over).json()["warnings"]] == ["not_released", "not_commander"]
    assert scene.unit("engine1")["status"] == "on_scene"


def test_its_token_can_do_nothing_else_and_can_be_revoked(api, put):
    incident = put(CALL).json()["id"]
    assert (put(CALL, "dispatch").status_code, api.get("cad", "incidents/")["incidents"]) == (403, [])
    assert api.call("cad", "GET", f"incidents/{incident}/").status_code == 404
    assert (
        api.call("cad", "POST", "incidents/", {"agency": "AFD", "type": "alarm", "address": "x"}).status_code
        == 403
    )
    tokens.revoke(api.tokens["cad"])
    assert put(CALL).status_code == 401


def test_a_repeat_of_the_closing_message_leaves_a_reopened_incident_open(api, put):
    over = CALL | {"units": [], "closed_at": ago(minutes=1)}
    scene = Scene(api, put(over).json()["id"])
    scene.act("dispatch", "incident.reopen", reason="Rekindle")
    snapshot = scene.get("")
    assert (put(over).json()["warnings"], scene.get("")) == ([], snapshot)
    put(over | {"closed_at": ago(minutes=0)})
    assert (scene.one("incident")["number"], scene.one("incident")["status"]) == ("26-0042", "closed")


def test_a_merged_calls_updates_reach_the_survivor_and_closing_it_closes_nothing(api, put):
    duplicate = Scene(api, put(CALL).json()["id"])
    moved = CALL | {"address": "3 Oak St"}  # The CAD's dispatcher has put Engine 1 on this call too.
    main = Scene(api, api.call("cad", "PUT", "cad/incidents/26-0041/", moved | {"units": []}).json()["id"])
    duplicate.act("dispatch", "incident.merge", into=main.id)
    api.call("cad", "PUT", "cad/incidents/26-0041/", moved)
    units = [
        CALL["units"][0] | {"cleared_at": ago(minutes=1)},
        {"callsign": "E2", "dispatched_at": SENT, "arrived_at": CAME},
    ]
    answer = put(CALL | {"units": units, "closed_at": ago(minutes=0)}).json()
    assert (answer["id"], [warning["code"] for warning in answer["warnings"]]) == (
        main.id,
        ["incident_merged"],
    )
    assert [unit["status"] for unit in main.all("unit")] == ["dispatched", "on_scene"]
    assert main.one("incident")["status"] == "open"
