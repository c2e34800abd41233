"""The house fire: one chief, one tablet, and radio traffic that follows what the board shows."""

import json

import pytest

from agencies.errors import BadInput
from agencies.models import Person
from drills import scenario
from hub import demo
from tests.support.scene import Scene


class Fire(Scene):
    def radio(self, wait_s=6):
        """What is heard once the pause between two lines is over."""
        self.api.wait(wait_s)
        drill = self.one("drill")
        return f"{drill['speaker']}: {drill['words']}"

    def play_until(self, words):
        heard = [self.radio()]
        while words not in heard[-1]:
            assert len(heard) < 60, heard
            self.act("chief", "drill.stand_in")
            heard.append(self.radio())
        return heard

    def assign(self, unit, task, **more):
        self.act("chief", "unit.arrive", unit=unit, crew=[], count=3)
        self.act("chief", "unit.assign", unit=unit, task=task, **more)

    def start_again(self, user="chief"):
        return self.api.call(user, "POST", f"incidents/{self.id}/start-again/", {})


@pytest.fixture
def county(api):
    api.load(json.loads(demo.COUNTY.read_text()))
    return api


@pytest.fixture
def fire(county):
    return Fire(county, demo.start_for(Person.objects.get(username="chief")))


@pytest.mark.same_on_any_database
def test_every_line_is_heard_in_order_and_only_the_chief_changes_the_board(fire):
    heard = fire.play_until("Good stop")
    said = [line.says.partition("$")[0] for line in scenario.named("house-fire").traffic]
    remaining = iter(heard)
    assert [words for words in said if not any(words in line for line in remaining)] == []
    assert sum("low-air" in line for line in heard) == 1
    assert "PAR: Medic 1 has 2. Battalion 1 has 1. Engine 1 has 4." in heard
    assert [line for line in heard if "ready to go in" in line or "new RIT" in line] == [
        "Engine 3: We copy the mayday, and we're at the door, ready to go in.",
        "Engine 31: We can stand by as your new RIT.",
    ]
    events = fire.events()
    assert [event["text"] for event in events if "could not" in event["text"]] == []
    assert {event["actor"] for event in events[2:]} == {None, "chief"}
    assert ({par["status"] for par in fire.all("par")}, len(fire.all("unit"))) == ({"complete"}, 13)
    assert fire.one("incident")["drill"]

    fire.act("chief", "drill.stand_in")
    fire.radio()
    assert (fire.one("incident")["status"], fire.one("drill")["running"]) == ("closed", False)


def test_the_radio_waits_for_the_chief_nudges_once_and_asks_again_after_an_undo(fire):
    fire.play_until("full first alarm")
    assert "full first alarm" in fire.radio(100)
    assert (len(fire.all("unit")), fire.one("drill")["repeated"]) == (1, True)
    assert sum("did you copy" in event["text"] for event in fire.events()) == 1

    # Two taps on "Play it for me" play one line.
    fire.act("chief", "drill.stand_in")
    fire.act("chief", "drill.stand_in")
    assert "all four sides" in fire.radio()
    marked = fire.act("chief", "benchmark.mark", key="walk_around")
    assert ("house is sound" in fire.radio(), fire.one("drill")["repeated"]) == (True, False)
    fire.act("chief", "log.undo", seq=marked["seq"])
    assert "all four sides" in fire.radio()


@pytest.mark.same_on_any_database
def test_the_radio_follows_a_chief_who_does_it_another_way(fire):
    fire.play_until("full first alarm")
    fire.act("chief", "strategy.declare", strategy="offensive")
    fire.act("chief", "benchmark.mark", key="walk_around")
    for unit in ("AFD/E1", "AFD/E2", "AFD/L1", "BVFD/E22"):  # From the tray, with no alarm.
        fire.act("chief", "unit.dispatch", unit=unit)
    fire.assign("AFD/E1", "Fire attack", place="Floor 1")
    assert fire.radio() == "Engine 2: On scene with 4."  # It does not offer to do Engine 1's job.
    fire.assign("AFD/E2", "RIT")
    fire.assign("BVFD/E22", "Staging")
    fire.assign("AFD/L1", "Ventilation", place="Roof")
    assert fire.radio() == "Engine 1: We have water on the fire."

    fire.act("chief", "par.start")
    assert fire.radio() == "PAR: Engine 1 has 3. Engine 2 has 3. Ladder 1 has 3."
    fire.act("chief", "par.answer", unit="AFD/E2", count=3)
    assert fire.radio() == "PAR: Engine 1 has 3. Engine 2 has 3. Ladder 1 has 3."

    # A crew in trouble reports no PAR, and the RIT comes first.
    fire.act("chief", "mayday.declare", unit="AFD/E1", heard=True)
    heard = fire.play_until("awake and talking")
    assert [line.partition(":")[0] for line in heard[:2]] == ["Engine 2", "Engine 22"]
    assert not [line for line in heard if "Engine 1 has" in line]

    fire.act("chief", "evacuation.order")
    assert fire.radio() == "Evacuation: Engine 1 copies. Engine 2 copies. Ladder 1 copies."


def test_no_crew_offers_to_go_inside_at_a_defensive_fire(fire):
    fire.play_until("all four sides")
    fire.act("chief", "strategy.declare", strategy="defensive")
    assert fire.play_until("Engine 2")[-1] == "Engine 2: On scene with 4."


def test_starting_again_closes_even_a_fire_with_a_mayday_and_opens_only_one(fire, county):
    fire.play_until("all four sides")
    fire.act("chief", "mayday.declare", heard=True)
    assert fire.start_again("engine1").status_code == 403
    first, second = fire.start_again().json(), fire.start_again().json()
    fresh = Fire(county, first["id"])
    assert (first, demo.start_for(Person.objects.get(username="chief"))) == (second, fresh.id)
    assert fresh.radio().startswith("Dispatch: Chief 1, house fire at 1420 Oak St.")
    assert (fire.one("incident")["status"], fire.one("drill")["running"]) == ("closed", False)

    # Nobody has taken command of this one.
    assert fresh.start_again().status_code == 201
    assert fresh.one("incident")["status"] == "closed"
    assert Fire(county, county.open().id).start_again().json()["code"] == "no_drill"


def test_any_agency_with_two_alarms_on_its_run_cards_can_run_it(county):
    def start(user):
        return county.call(user, "POST", "drills/", {"scenario": "house-fire", "trainees": {"chief": user}})

    assert start("birchchief").json()["detail"] == (
        "This drill needs Birch Volunteer Fire to have structure fire run cards for alarm 1 and alarm 2 "
        "in one district. Add them to the directory."
    )
    assert Fire(county, start("battalion1").json()["id"]).radio().startswith("Dispatch: Battalion 1,")
    assert [one["solo_for"] for one in county.get("dispatch", "incidents/")["incidents"]] == ["battalion1"]


@pytest.mark.same_on_any_database
def test_with_no_trainee_a_simulated_commander_keeps_the_board(county):
    started = county.call("dispatch", "POST", "drills/", {"scenario": "house-fire", "speed": 10})
    fire = Fire(county, started.json()["id"])
    county.wait(5)
    assert (fire.one("alarm")["level"], fire.unit("AFD/E1")["task"]) == (1, "Water supply")


@pytest.mark.same_on_any_database
def test_dispatch_starts_on_a_bus_crash_which_starts_again_once_it_is_over(county):
    dispatcher = Person.objects.get(username="dispatch")
    crash = Scene(county, demo.start_for(dispatcher))
    assert set(crash.state()["hospital"]) == {"MERCY", "VALLEY", "NORTH", "KIDS"}
    assert (demo.start_for(dispatcher), len(crash.all("patient", "medic1"))) == (crash.id, 3)
    crash.act("dispatch", "drill.stop")
    crash.act(
        "dispatch",
        "command.terminate",
        function="incident",
        override_reason="Over",
        by=crash.command()["holder"],
    )
    assert demo.start_for(dispatcher) > crash.id


@pytest.mark.same_on_any_database
def test_the_medic_and_the_nurse_start_on_one_ordinary_day_which_starts_again_once_it_is_stale(county):
    def traffic():
        [row] = [one for one in county.get("univ", "hospitals/")["hospitals"] if one["code"] == "UNIV"]
        return row["inbound"], row["waiting"]

    for name in ("medic1", "univ"):
        assert demo.start_for(Person.objects.get(username=name)) is None
    [earlier] = county.get("medic1", "alerts/?unit=AEMS/M1")["alerts"]
    assert (traffic(), earlier["patient"]["outcome"]["text"]) == ((2, 1), "Admitted to the ICU.")
    county.wait(3600)
    demo.start_for(Person.objects.get(username="univ"))
    assert (traffic(), len(county.get("medic1", "alerts/?unit=AEMS/M5")["alerts"])) == ((2, 1), 2)


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        ('"engine 1"', '"pumper 1"', 'the speaker "pumper 1" should be like "engine 2"'),
        ('"engine 1"', '"dispatch"', 'its speaker cannot be "dispatch"'),
        ("level = 1", 'level = "1"', "incident.alarm needs a number in fields.level"),
        ("$crew", "$crews", r"\$crews is unknown"),
        ("[parts]", 'steps = [{ part = "chief", action = "par.start" }]\n[parts]', "has no steps"),
    ],
)
def test_a_mistake_in_the_traffic_is_named(tmp_path, right, wrong, message):
    shipped = (demo.COUNTY.parents[2] / "drills/scenarios/house-fire.toml").read_text()
    (tmp_path / "ours.toml").write_text(shipped.replace(right, wrong, 1))
    with pytest.raises(BadInput, match=message):
        scenario.read(tmp_path / "ours.toml")
