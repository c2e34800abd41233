import re
from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.support import fireground
from tests.support.fireground import CHIEF
from tests.support.scene import ago
from tests.support.screens import at
from tests.support.waiting import eventually

# The device lives through the ten minutes that end now. To the page, each jump is a spell asleep.
MOVABLE_CLOCK = """{
    const real = Date.now;
    Date.now = () => real() - Number(localStorage.getItem("minutes-behind")) * 60_000;
    let hidden = false;
    Object.defineProperty(document, "hidden", { get: () => hidden });
    window.moveClock = (behind) => {
        for (hidden of [true, false]) {
            if (!hidden) localStorage.setItem("minutes-behind", behind);
            document.dispatchEvent(new Event("visibilitychange"));
        }
    };
}"""
PLACED = """[...document.querySelectorAll(".place .tile")]
    .map((tile) => tile.closest(".place").ariaLabel + tile.dataset.meaning)"""


@pytest.fixture(scope="module", autouse=True)
def three_alarms(shared_server):
    shared_server.load(fireground.directory())


def kept_for_no_signal(screen, scene, link):
    chief = screen(
        CHIEF,
        at(scene, "command"),
        url=link.url,
        service_workers="allow",
        sound=True,
        before=lambda one: one.add_init_script(MOVABLE_CLOCK),
    )
    eventually(
        lambda: (
            chief.evaluate("!!navigator.serviceWorker.controller")
            and all(part in chief.stored() for part in ("/board/", "/tray/"))
        ),
        "the app and the board to be kept",
    )
    chief.lose_signal(link)
    return chief


def test_ten_minutes_of_the_fire_with_the_link_cut_reach_the_log_as_they_were_tapped(screen, live, link):
    scene = fireground.house_fire(live, minutes=17)
    fireground.arrive(scene, "AFD/E1", at=ago(minutes=16))
    scene.act(CHIEF, "unit.assign", unit="AFD/E1", place="Floor 2", task="Fire attack", at=ago(minutes=15))
    before, tapped = scene.get("")["seq"], []
    chief = kept_for_no_signal(screen, scene, link)
    chief.add_init_script("localStorage['minutes-behind'] ??= 10")
    chief.reload()
    behind = 10

    def minute(number):
        nonlocal behind
        behind = 10 - number
        chief.evaluate(f"moveClock({behind})")

    def noted(*entries):
        """Each is an action, and the words that its line in the log must have."""
        expect(chief.locator(".unsent")).to_have_text(f"{len(tapped) + len(entries)} unsent")
        tapped.extend((*entry, datetime.now(UTC) - timedelta(minutes=behind)) for entry in entries)

    chief.assign("Engine 2", "Floor 1", "Search")
    noted(
        ("unit.arrive", "Engine 2 on scene"),
        ("unit.assign", "Engine 2 assigned to Floor 1"),
        ("unit.assign", "Engine 2 assigned to Search, Floor 1"),
    )
    minute(1)
    chief.assign("Engine 3", "RIT")
    noted(("unit.arrive", "Engine 3 on scene"), ("unit.assign", "Engine 3 assigned to RIT"))
    chief.tap("Utilities off")
    chief.tap("Undo: Utilities off", "Water on fire")
    noted(("benchmark.mark", "Water on fire"))
    minute(2)
    chief.tap("2nd alarm", "Strike the alarm")
    noted(("incident.alarm", "Engine 6"))
    chief.tap("More", "PAR clock", "Every 5 min")
    noted(("par.clock", "5 min"))
    chief.tap("PAR")
    noted(("par.start", "PAR called"))
    for crew in ("Battalion 1", "Engine 1", "Engine 2"):
        chief.pick(crew)
        noted(("par.answer", f"{crew} has PAR"))

    minute(5)
    chief.reload()
    chief.shows("Engine 3 has not answered the PAR. Last assignment: RIT.")
    expect(chief.tile("Engine 2", "Floor 1")).to_contain_text(re.compile(r"air [56]:\d\d"))
    chief.pick("Engine 3")
    noted(("par.answer", "PAR is complete: 4 crews"))
    chief.assign("Engine 6", "On deck")
    noted(("unit.arrive", "Engine 6 on scene"), ("unit.assign", "Engine 6 assigned to On deck"))

    minute(8)
    tones = chief.evaluate("tones")
    chief.shows("The timed PAR is due.")
    eventually(lambda: chief.evaluate("tones") > tones, "the alarm to sound")
    chief.shows(re.compile(r"Engine 1 has been on air for 1\d min"))
    chief.tap("Relieve", within=chief.region("Due now"))
    noted(("unit.relieve", "Engine 6"))
    minute(9)
    chief.tap_mayday()
    chief.tap("Mayday: Engine 2")
    noted(("mayday.declare", "MAYDAY: Engine 2"))
    chief.tap("Deploy RIT Engine 3")
    noted(("mayday.deploy", "Engine 3"))
    chief.pick("Engine 6")
    noted(("par.answer", "Engine 6 has PAR"))
    minute(10)
    chief.reload()
    chief.shows("This mayday is only on this device")
    drawn_alone = chief.evaluate(PLACED)
    assert [event for event in scene.events(after=before) if event["actor"]] == []

    link.mend(losing=2)
    expect(chief.region("Mayday").get_by_text("only on this device")).to_have_count(0)
    expect(chief.locator(".unsent", has_text=re.compile("unsent|to review"))).to_have_count(0)
    logged = [event for event in scene.events(after=before) if event["actor"]]
    # A mayday waits behind nothing. Everything else goes in order.
    assert [one["type"] for one in logged if one["type"] != "mayday.declare"] == [
        action for action, _, _ in tapped if action != "mayday.declare"
    ]
    logged.sort(key=lambda event: datetime.fromisoformat(event["at"]))
    for event, (action, words, moment) in zip(logged, tapped, strict=True):
        assert (event["type"], words in event["text"]) == (action, True), event["text"]
        assert abs(datetime.fromisoformat(event["at"]) - moment) < timedelta(seconds=30)
    eventually(lambda: chief.evaluate(PLACED) == drawn_alone, "the server's board to be the device's")
    assert scene.one("mayday")["place"] == "Floor 1"
    assert sorted(scene.one("par", for_mayday=True)["outstanding"]) == ["AFD/B1", "AFD/E1", "AFD/E2"]
    air_since = datetime.fromisoformat(scene.unit("AFD/E2")["air_since"])
    assert abs(air_since - tapped[1][2]) < timedelta(seconds=30)


def test_an_air_alarm_sounds_with_no_signal_and_entries_wait_if_command_changed_hands(screen, live, link):
    scene = fireground.house_fire(live)
    scene.act("engine2", "unit.arrive", unit="AFD/E2", crew=["engine2"], count=4)
    chief = kept_for_no_signal(screen, scene, link)
    chief.assign("Engine 1", "Basement", "Search")
    chief.tap("360 done")
    chief.evaluate("tones = 0; moveClock(-20)")
    chief.shows("Engine 1 needs rehab: its air time is up.")
    eventually(lambda: chief.evaluate("tones"), "the alarm to sound")
    chief.evaluate("localStorage.removeItem('minutes-behind')")
    scene.act("engine2", "command.takeover", function="incident", reason="The chief cannot be reached")
    successor = screen("engine2", at(scene, "command")).live()

    link.mend()
    chief.shows("4 entries from this device were not applied")
    assert (scene.unit("AFD/E1")["status"], scene.all("benchmark")) == ("dispatched", [])
    expect(chief.tile("Engine 1", "En route")).to_be_visible()
    chief.tap("Review")
    expect(chief.top.get_by_text("Not applied", exact=True)).to_have_count(4)

    successor.tap(
        scene.due()["held_entries"]["button"], re.compile("Dismiss: .*360 done"), "Apply all 3, in order"
    )
    expect(chief.top.get_by_text("Applied", exact=True)).to_have_count(3)
    assert (scene.unit("AFD/E1")["place"], scene.all("benchmark")) == ("Basement", [])


def test_an_evacuation_with_no_signal_says_that_nobody_has_it_and_flags_the_roof(screen, live, link):
    scene = fireground.house_fire(live)
    chief = kept_for_no_signal(screen, scene, link)
    chief.assign("Ladder 1", "Roof", "Ventilation")
    chief.assign("Engine 1", "Alpha", "Water supply")
    chief.tap("Evacuate")
    chief.submit("EVACUATE")
    chief.shows("EVACUATION NOT SENT")
    expect(chief.locator(".radio q")).to_contain_text("All units, evacuate")
    expect(chief.tile("Ladder 1")).to_contain_text("Told to get out")
    expect(chief.tile("Engine 1")).to_contain_text("Water supply")
    link.mend()
    expect(chief.locator(".unsent", has_text=re.compile("unsent|to review"))).to_have_count(0)
    assert sorted(scene.one("evacuation")["outstanding"]) == ["AFD/B1", "AFD/E1", "AFD/L1"]
    expect(chief.tile("Ladder 1")).to_contain_text("Told to get out")
