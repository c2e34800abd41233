import pytest

from drills import scenario
from tests.support.receivers import Webhook
from tests.support.scene import Scene

# The sources' worked examples give these names.
NAMES = {
    "county-chiefs": ["Main Street Command"],
    "ems-command": ["7th Avenue EMS Command"],
    "mass-casualty": ["Harbor Road Command", "Harbor Road EMS Command"],
    "on-scene-transfer": ["Washington Street Command"],
    "rescue-district": ["FM 1960 Command"],
    "volunteer-council": ["Front Street Command"],
}


def start(api, name, **more):
    response = api.call("dispatch", "POST", "drills/", {"scenario": name} | more)
    assert response.status_code == 201, response.content
    return Scene(api, response.json()["id"])


@pytest.mark.same_on_any_database
@pytest.mark.parametrize("name", [name for name, script in scenario.shipped().items() if script.steps])
def test_each_scenario_plays_through_with_nothing_refused_or_overridden(api, name):
    scene = start(api, name)
    api.wait(1500)
    assert [
        event["text"] for event in scene.events() if "skipped" in event["text"] or event["override"]
    ] == []
    assert [command["name"] for command in scene.all("command")] == NAMES[name]
    assert (scene.one("incident")["status"], scene.one("drill")["running"]) == ("closed", False)


def test_the_simulation_waits_for_a_trainee_and_plays_the_rest(api):
    scene = start(api, "volunteer-council", trainees={"medic": "medic1"})
    api.wait(8)
    assert (scene.one("drill")["waiting_for"], scene.one("drill")["cue"]) == (
        "Medic 1 Paramedic",
        "Report on scene.",
    )
    scene.act("medic1", "unit.arrive", unit="AEMS/M91", crew=["medic1"])
    api.wait(3)
    scene.act("dispatch", "drill.stand_in")
    api.wait(17)
    assert (scene.command()["holder"], scene.unit("AFD/E1")["status"]) == ("medic1", "on_scene")
    scene.act("dispatch", "drill.stop")
    assert scene.refused("dispatch", "drill.stop") == "409 no_drill"


def test_a_drill_pages_only_hospitals_that_have_opted_in_and_says_drill(under, django_user_model):
    with Webhook() as mercy, Webhook() as univ:
        api = under(contacts={"MERCY": [mercy.contact], "UNIV": [univ.contact]})
        hospital = django_user_model.objects.get(username="univ").hospital
        hospital.drills = True
        hospital.save()
        scene = api.open(drill=True)
        scene.estimate()
        api.wait(300)
    [notice] = univ.bodies
    assert (mercy.bodies, notice["drill"], notice["text"][:6]) == ([], True, "DRILL:")
    assert (scene.one("notice", "mercy")["quiet"], scene.one("notice", "mercy")["status"]) == (
        True,
        "delivered",
    )
