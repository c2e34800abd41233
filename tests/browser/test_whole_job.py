import re

from playwright.sync_api import expect

from tests.support.chromium import PHONE, WALL
from tests.support.receivers import Webhook
from tests.support.remote import PASSWORD
from tests.support.scene import Scene
from tests.support.screens import stated_taps
from tests.support.waiting import eventually


def test_a_bus_crash_from_dispatch_to_termination_with_no_reload(screen, live, exits):
    hook = exits.enter_context(Webhook())
    univ = {
        "code": "UNIV",
        "name": "University Medical Center",
        "trauma_level": 1,
        "contacts": [hook.contact],
    }
    live.load({"hospitals": [univ]})
    dispatch, ems, chief, hospital = (
        screen("dispatch"),
        screen("medic1"),
        screen("battalion1"),
        screen("univ", size=WALL),
    )
    crew, fire = screen("medic2", size=PHONE), screen(None)
    fire.type(Username="engine1", Password=PASSWORD)
    fire.tap("Sign in")
    fire.live()

    dispatch.tap("New incident")
    dispatch.choose("Vehicle crash")
    dispatch.submit("Open incident", Address="393 Front St", District_or_zone="District 1")
    dispatch.tap(re.compile("Send E1, R1, M1|Send M1, E1, R1"))
    expect(dispatch.button("Rescue 1 On this incident")).to_be_visible()
    dispatch.tap("Medic 2 Available", "Battalion 1 Available")
    scene = Scene(live, live.get("dispatch", "incidents/")["incidents"][0]["id"])

    fire.tap("Responding", "On scene", "Just me")
    dispatch.shows("Units are on scene and nobody has command.")
    fire.tap("Establish command")
    fire.choose("Bus or truck", "Type my own words")
    fire.submit(
        "Take command", Description="on its side", Conditions="Ten hurt", Hazards="Diesel", Actions="Triage"
    )
    fire.shows("Engine 1 has Front Street Command.")
    ems.tap("Responding", "On scene", "Just me", "Take EMS Command")
    ems.submit("Take EMS Command")
    dispatch.shows("Front Street EMS Command: Medic 1 Paramedic")
    crew.tap("Responding", "On scene", "Just me")
    expect(fire.region("Unassigned")).to_contain_text("Medic 2")

    fire.assign("Medic 2", "Vehicle 1", "Triage")
    expect(crew.region("My assignment")).to_contain_text("Triage")

    ems.tap("MCI alert")
    ems.submit("Send to hospitals", Red=2, Yellow=3, Green=5)
    hospital.shows("2 red, 3 yellow, 5 green", hospital.get_by_role("alert"))
    eventually(lambda: hook.bodies, "the webhook")
    hospital.tap("Acknowledge", "Bed count")
    hospital.submit("Send bed count", Red=3, Yellow=6, Green=9)
    card = ems.button(re.compile("^University"))
    expect(card).to_contain_text(re.compile("Acknowledged.*Has Muster open.*3 Red"))

    crew.go("Triage")
    crew.triage("0042", "No", "Yes", "Over 30")
    crew.shows("Tag 0042 triaged red.")
    fire.shows("1 on scene", fire.region("Latest entries"))
    ems.taps = 0
    ems.tap("Send 0042")
    ems.shows("3 red beds, level 1 trauma center")
    ems.choose("Medic 2")
    ems.submit("Go")
    assert ems.taps == stated_taps("Send a patient to the advised hospital")
    expect(card).to_contain_text("2 Red")
    hospital.tap("Arrived: 0042", "Care transferred: 0042")
    expect(ems.region("Transport log")).to_contain_text("received")

    chief.tap("Responding", "On scene", "Just me")
    fire.shows("3 on scene", fire.region("Support"))
    fire.tap("More", "Transfer", "Brief and offer command")
    fire.choose("Battalion 1 Chief", "We are face to face")
    fire.submit("Offer command")
    chief.tap("Read briefing")
    chief.shows("Bus or truck, on its side", chief.top)
    chief.submit("Accept Front Street Command")
    ems.shows("Battalion 1 Chief", ems.locator(".command-header"))
    chief.shows("Battalion 1 Chief", chief.locator(".topbar"))

    ems.tap("More", "Terminate EMS Command")
    ems.submit("Terminate")
    chief.tap("More", "Release units")
    chief.choose("Release all")
    chief.submit("Release")
    for responder in (fire, ems, crew, chief):
        responder.go("Crew")
        responder.tap("All 1 with me: leaving")
        responder.shows("Released. Return to quarters")
    eventually(
        lambda: scene.unit("medic2")["release"]["step"] == "return", "the worker to tell the home agency"
    )
    crew.tap("Back in service")
    expect(dispatch.button("Medic 2 Available")).to_be_visible()
    chief.go("Command")
    chief.tap("More", "Terminate command")
    chief.shows("Nothing is left open.")
    chief.submit("Terminate")
    hospital.shows("Scene closed")
    dispatch.shows("Front Street Command is terminated.")
    assert not [event for event in scene.events() if event["override"]]
