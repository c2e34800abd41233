from tests.support.county import ROOT, county
from tests.support.scene import codes
from tests.support.waiting import eventually


def test_an_air_clock_still_runs_out_after_the_servers_clock_goes_back_an_hour(serve, tmp_path):
    step = tmp_path / "step"
    api = serve(
        county(air_s=8), PYTHONPATH=str(ROOT / "tests/support/stepping_clock"), STEP_CLOCK_WHEN=str(step)
    )
    scene = api.open("structure_fire").led("engine2")
    scene.act("engine1", "unit.assign", unit="AFD/E2", task="Fire attack")
    step.touch()
    eventually(lambda: "clock.step" in [event["type"] for event in scene.events()], "the step to be noticed")
    eventually(lambda: scene.unit("engine2")["clock_alert"] == "air", "the air clock")
    assert codes(scene.act("engine2", "unit.air", unit="AFD/E2", on_air=False)) == []
