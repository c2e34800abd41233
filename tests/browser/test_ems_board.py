"""The EMS board at a 40-patient shooting, on the smallest tablet."""

import re

from playwright.sync_api import expect

from tests.support.chromium import PHONE, WALL
from tests.support.screens import at, stated_taps
from tests.support.showcase import shooting
from tests.support.waiting import eventually

SMALL_TABLET = {"width": 1024, "height": 768}
# Those that are a full-size target, uncovered at every corner, and have all their words inside them.
IN_FULL_VIEW = """(controls) => controls.filter((control) => {
    const { left, top, right, bottom, width, height } = control.getBoundingClientRect();
    const hit = (x, y) => control.contains(document.elementFromPoint(x, y));
    const whole = (box) => box.scrollWidth <= box.clientWidth && box.scrollHeight <= box.clientHeight + 1;
    return Math.min(width, height) >= 48 && [control, ...control.querySelectorAll("small")].every(whole)
        && [left + 4, right - 4].every((x) => hit(x, top + 4) && hit(x, bottom - 4));
}).length"""
SCROLLS = """() => [...document.querySelectorAll(
    "html, main, .column, :is(.waiting-panel, .ambulances, .hospitals) > .body"
)].filter((box) => box.scrollHeight > box.clientHeight + 1 || box.scrollWidth > box.clientWidth + 1)
    .map((box) => box.parentElement?.className + " " + box.className)"""


def test_forty_patients_are_all_in_view_and_an_ambulance_is_sent_in_three_taps(screen, live, link):
    scene = shooting(live)
    ems = screen("medic1", at(scene, "ems"), size=SMALL_TABLET, url=link.url).live()
    tiles, vehicles = ems.locator(".patient-tile"), ems.region("Ambulances").get_by_role("button")
    hospitals = ems.region("Hospital beds available").get_by_role("button")

    def in_view():
        return [some.evaluate_all(IN_FULL_VIEW) for some in (tiles, vehicles, hospitals)]

    for size in (WALL, SMALL_TABLET):
        ems.set_viewport_size(size)
        eventually(lambda: in_view() == [40, 10, 4], f"everything to be in view at {size}")
        assert ems.evaluate(SCROLLS) == []
    expect(ems.region("CCP 2").get_by_role("button")).to_have_text(
        [re.compile(color) for color in ["Red"] * 2 + ["Yellow"] * 4 + ["Green"] * 4]
    )

    ems.tap("Medic 2: Available")
    ems.shows("Medic 2: 001 to University Medical Center")
    ems.shows("3 red beds, level 1 trauma center")
    ems.tap("Load Medic 2")
    ems.submit("Go")
    assert ems.taps == stated_taps("Send an ambulance with the advised patients to the advised hospital")
    sent = scene.one("patient", status="en_route")
    assert (sent["tag"], sent["unit"], sent["hospital"]) == ("001", "AEMS/M2", "UNIV")
    assert sent["eta"], "With no coordinates, the chip that was already chosen gives it."

    ems.tap(re.compile("^Red 001"), "Update ETA", "45 min")
    eventually(lambda: scene.one("patient", tag="001")["eta"] > sent["eta"], "the new ETA")
    scene.act("medic2", "patient.arrive", tag="001")
    expect(hospitals.filter(has_text="University")).to_contain_text("1 waiting to offload")
    expect(ems.button("Medic 2: Offloading")).to_be_visible()

    live.call("univ", "POST", "hospitals/UNIV/diversions/", {"service": "trauma", "minutes": 30})
    expect(hospitals.filter(has_text="University")).to_contain_text("Diverting trauma until")
    ems.tap(
        "Medic 11: Available",
        "Choose 006",
        "Choose 002",
        "Choose 007",
        re.compile("^Valley"),
        "Load Medic 11",
    )
    ems.submit("Go")
    assert [one["tag"] for one in scene.all("patient", hospital="VALLEY", unit="AEMS/M11")] == ["002", "007"]

    ems.lose_signal(link)
    ems.tap("Medic 12: Available", re.compile("^Mercy"), "Load Medic 12")
    ems.submit("Go")
    expect(ems.button("Medic 12: Loaded")).to_have_attribute("aria-pressed", "false")
    link.mend()
    eventually(lambda: scene.all("patient", tag="006", hospital="MERCY"), "the transport that had no signal")

    for number in range(45):
        scene.triage(f"B{number}", "green" if number else "red", area="Far lot")
    ems.shows("Not all fit.")
    reds = ems.region("Red").get_by_role("button")
    assert reds.count() == len(scene.all("patient", category="red", status="on_scene"))
    expect(reds.last).to_be_in_viewport(ratio=1)
    ems.set_viewport_size(PHONE)
    expect(tiles).to_have_count(len(scene.all("patient", status="on_scene")))
    assert ems.evaluate("document.querySelector('main').scrollWidth") <= PHONE["width"]


def test_command_seats_police_and_covers_a_medic_who_triages_at_a_collection_point(screen, live, link):
    scene = live.open("shooting", "2 Mall Dr").led("medic2", "patrol1", "engine2")
    fire = screen("engine1", at(scene, "command"), size=SMALL_TABLET, url=link.url).live()
    fire.assign("Medic 2", "Warm zone", "Treatment")
    expect(fire.tile("Medic 2")).to_contain_text("No cover")
    expect(fire.button("Add cover")).to_be_visible()  # The tile changes at once, and this is the server's.
    fire.lose_signal(link)
    fire.tap("Add cover")
    fire.choose("Patrol 1")
    fire.submit("Form the task force")
    fire.assign("Medic 2", "Hot zone", "Treatment")
    expect(fire.tile("Patrol 1", "Hot zone")).to_contain_text("RTF 1")
    link.mend()
    fire.tap("Pull back")
    expect(fire.tile("Patrol 1", "Cold zone")).to_be_visible()
    fire.pick("Engine 2")
    fire.tap("Form RTF")
    fire.top.get_by_label("2", exact=True).check()
    fire.submit("Form the task force")
    expect(fire.tile("Cover 1", "Elsewhere")).to_contain_text("RTF 2")
    fire.assign("Medic 2", "CCP 2", "Treatment")
    expect(fire.tile("Patrol 1", "CCP 2")).to_be_visible()

    fire.tap("Police seat: empty")
    fire.choose("Another officer")
    fire.submit("Give the seat", Name_or_call_sign="Watch commander")
    expect(fire.tile("Police 1", "Command")).to_be_visible()
    expect(fire.button("Police seat: empty")).to_have_count(0)

    medic = screen("medic2", at(scene, "triage"), size=PHONE).live()
    medic.triage("7", "Yes")
    eventually(lambda: scene.all("patient", area="CCP 2"), "the patient to be at the crew's collection point")
