import pytest

from tests.support.alerts import send_alert
from tests.support.callouts import MEMBERS, birch, call
from tests.support.displays import pair_station_display
from tests.support.office import administrator


@pytest.fixture
def office(api, pagers):
    api.load(birch())
    pagers.give(*MEMBERS)
    return administrator(api, "BVFD")


def test_the_wall_shows_its_own_calls_and_who_is_coming_but_no_patient_or_caller(api, office):
    token = pair_station_display(office)["token"]
    api.open()
    call(api, "1 Drill Way", drill=True).send()
    idle = api.get(token, "station/")
    assert idle["calls"] == []
    assert [one["name"] for one in idle["on_duty"] if not one["reachable"]] == ["BVFD Administrator"]

    sick = call(api, type="medical", nature="EXAMPLE, PAT: OVERDOSE", place_name="Example home")
    sick.act("dispatch", "call.caller", name="Sam Example", phone="555-0142")
    sick.act("dispatch", "call.note", text="Pat Example is not breathing")
    sick.send()
    sick.answer("emt", "scene")
    [shown] = api.get(token, "station/")["calls"]
    assert [
        (one["name"], one["qualifications"]) for one in shown["members"] if one["turnout"] == "scene"
    ] == [("Birch Emt", ["emt"])]
    assert not any(word in str(shown).casefold() for word in ("example", "555"))

    sick.act("dispatch", "incident.close", override_reason="False alarm")
    assert [one["over"] for one in api.get(token, "station/")["calls"]] == [True]
    api.wait(601)
    assert api.get(token, "station/")["calls"] == []


def test_an_ambulances_own_run_is_not_on_its_wall(api):
    send_alert(api)
    assert api.get("medic2", "station/")["calls"] == []


def test_its_account_can_only_look_at_the_wall_until_it_is_revoked(api, office):
    display, fire = pair_station_display(office), call(api)
    token = display["token"]
    assert api.get(token, "session/")["me"]["station_display"]
    overview = api.get(token, "incidents/")
    assert (overview["incidents"], overview["units"], overview["riding"]) == ([], [], {})
    refused = [
        api.call(token, "GET", f"incidents/{fire.id}/"),
        api.call(token, "GET", "directory/"),
        api.call(token, "POST", "incidents/", {"agency": "BVFD", "type": "alarm", "address": "1 Elm St"}),
        api.call(token, "DELETE", "session/"),
        fire.post(token, "mayday.declare"),
    ]
    assert [response.status_code for response in refused] == [404, 403, 403, 403, 404]
    assert office.refused("station-displays/", code="ABC234", name="station 1 BAY") == "400 name_taken"
    office.delete(f"station-displays/{display['id']}/")
    assert api.call(token, "GET", "station/").status_code == 401
