"""What the boards say about crews, and which buttons they offer."""

import re

from playwright.sync_api import expect

from tests.support.chromium import PHONE, WALL
from tests.support.screens import at
from tests.support.waiting import eventually

E2 = {"unit": "AFD/E2"}


def test_s1_arrival_asks_for_a_count_and_a_reassigned_crew_is_counted_out_first(screen, live):
    scene = live.open("structure_fire").led()
    scene.act("dispatch", "unit.dispatch", **E2)
    phone, fire = screen("engine2", at(scene, "crew"), PHONE), screen("engine1", at(scene, "command"))
    phone.tap("Responding", "On scene", "Crew of 3")
    fire.shows("4 on scene")

    scene.act("engine1", "unit.assign", task="Fire attack", **E2)
    live.open(address="1 Oak St").act("dispatch", "unit.reassign", **E2)
    phone.shows("Reassigned to 1 Oak St. Tell command, and count your crew out first")
    fire.shows("Dispatch reassigned Engine 2 to 1 Oak St.", fire.get_by_role("alert"))
    fire.shows("4 on scene")
    phone.tap("All 3 with me: leaving")
    phone.shows("Respond to 1 Oak St")
    fire.shows("1 on scene")


def test_s1_a_divisions_par_hides_no_other_and_a_count_with_no_roster_says_so(screen, live):
    scene = live.open().led("engine2")
    scene.act("dispatch", "unit.arrive", unit="AFD/L1", crew=[])
    division = scene.position("Division 2")
    scene.act("engine1", "unit.assign", task="Extrication", position=division, **E2)
    scene.act("engine1", "par.start")
    scene.act("engine1", "par.start", position=division)
    fire = screen("engine1", at(scene, "command"))
    fire.tap("Open the PAR")
    fire.shows("0 of 3 crews have answered")
    fire.tap("Ladder 1: give a count", within=fire.top)
    fire.submit("Record the count", People_counted=4)
    fire.tap("Open the PAR")
    fire.shows("Counted with no roster to check against: Ladder 1.")


def test_s1_a_par_that_is_closed_incomplete_leaves_its_crews_marked_until_they_answer_another(screen, live):
    scene = live.open().led()
    scene.act("dispatch", "unit.arrive", count=3, **E2)
    scene.act("engine1", "par.start")
    scene.act("dispatch", "par.answer", count=2, **E2)
    scene.act("engine1", "par.close", id=scene.one("par")["id"], override_reason="The radio is busy")
    fire = screen("engine1", at(scene, "command"))
    fire.shows("2 crews missed the last PAR")
    expect(fire.tile("Engine 2")).to_contain_text("Last PAR: 2")
    expect(fire.tile("Engine 1")).to_contain_text("Missed PAR")
    scene.act("engine1", "par.start")
    fire.tap("Open the PAR")
    fire.shows("Counted 2 in the last PAR", fire.top)
    expect(fire.tile("Engine 2")).to_contain_text("Last PAR: 2")
    scene.answer_par()
    expect(fire.get_by_text(re.compile("last PAR", re.IGNORECASE))).to_have_count(0)


def test_s2_a_crew_in_no_listed_place_keeps_its_task_and_clock_and_an_unlisted_task_asks(screen, live):
    scene = live.open("structure_fire").led("engine2", "rescue1")
    division = scene.position("Search Group", kind="group")
    scene.act("engine1", "unit.assign", task="Fire attack", **E2)
    fire = screen("engine1", at(scene, "command"))
    fire.pick("Engine 2")
    fire.tap("Other")
    fire.choose("Search Group")
    fire.submit("Assign")
    eventually(lambda: scene.unit("engine2")["position"] == division, "the new supervisor")
    expect(fire.tile("Engine 2", "Elsewhere")).to_contain_text(re.compile("Fire attack.*air"))

    fire.pick("Rescue 1")
    fire.tap("Other")
    fire.type(Task="Fast attack", Location="Attic")
    fire.tap("Assign", within=fire.top)
    expect(fire.top.get_by_label("Inside", exact=True)).to_be_focused()
    fire.top.get_by_label("Inside", exact=True).check()
    fire.submit("Assign")
    expect(fire.tile("Rescue 1", "Elsewhere")).to_contain_text(re.compile("Attic, Fast attack.*air"))
    fire.tap("More", "Add a place")
    fire.submit("Add the place", Name="attic")
    expect(fire.tile("Rescue 1", "attic")).to_be_visible()


def test_a_new_task_keeps_a_crew_under_its_supervisor_unless_it_comes_from_staging(screen, live):
    scene = live.open("structure_fire").led("engine2", "rescue1")
    division, staging = scene.position("Division 2"), scene.position("Staging area", kind="staging")
    scene.act("engine1", "unit.assign", task="Fire attack", place="Floor 2", position=division, **E2)
    scene.act("engine1", "unit.assign", unit="AFD/R1", task="Staging", position=staging)
    fire = screen("engine1", at(scene, "command"))
    for unit in ("Engine 2", "Rescue 1"):
        fire.pick(unit)
        fire.tap("Search")
    eventually(lambda: len(scene.all("unit", task="Search")) == 2, "both tasks")
    assert [scene.unit(unit)["position"] for unit in ("engine2", "rescue1")] == [division, None]
    fire.pick("Engine 2")
    fire.tap("More for Engine 2", "Report to command")
    expect(fire.region("Latest entries")).to_contain_text("It now reports to command.")
    expect(fire.tile("Engine 2", "Floor 2")).to_contain_text(re.compile("Search.*air"))
    fire.assign("Engine 2", "RIT")
    expect(fire.tile("Engine 2", "RIT")).to_contain_text("air")


def test_s1_a_mayday_moves_to_another_crew_only_after_a_question_and_its_old_words_go(screen, live):
    scene = live.open("structure_fire").led("engine2", "rescue1")
    fire = screen("engine1", at(scene, "command")).live()
    scene.act("engine2", "mayday.declare")
    fire.tap("Acknowledge", "Details", within=fire.region("Mayday"))
    expect(fire.tile("Engine 2")).to_contain_text("MAYDAY")
    fire.choose("Rescue 1")
    fire.tap("Send", within=fire.top)
    fire.shows("This takes the mayday off Engine 2.")
    assert scene.one("mayday")["unit"] == "AFD/E2"
    fire.tap("It is Rescue 1, not Engine 2")
    expect(fire.locator(".radio q")).to_have_text("The mayday is from Rescue 1, not Engine 2.")
    scene.act("dispatch", "mayday.update", id=scene.one("mayday")["id"], **E2)
    expect(fire.locator(".radio q")).to_have_count(0)


def test_a_mayday_held_twice_with_no_signal_says_where_the_crew_is_and_goes_once(screen, live, link):
    scene = live.open("structure_fire").led("engine2")
    scene.act("engine1", "unit.assign", task="Search", place="Floor 2", **E2)
    phone = screen("engine2", at(scene, "crew"), PHONE, url=link.url).live()
    phone.lose_signal(link)
    phone.locator(".mayday-button").click()
    phone.shows("Hold MAYDAY for a second")
    phone.hold_mayday(until="MAYDAY NOT SENT")
    assert phone.get_by_text("Hold MAYDAY for a second").count() == 0
    expect(phone.locator(".radio q")).to_have_text("Mayday, mayday, mayday. Engine 2, Floor 2, Search.")
    phone.hold_mayday(until="Your mayday will be sent as soon as there is a signal.")
    link.mend()
    expect(phone.get_by_text("MAYDAY NOT SENT")).to_have_count(0, timeout=30_000)
    assert [mayday["unit"] for mayday in scene.all("mayday")] == ["AFD/E2"]


def test_s3_an_offline_acknowledgment_of_one_evacuation_leaves_the_next_outstanding(screen, live, link):
    scene = live.open().led("engine2")
    scene.act("engine1", "evacuation.order")
    phone = screen("engine2", at(scene, "crew"), PHONE, url=link.url)
    phone.lose_signal(link)
    phone.tap("We are getting out")
    scene.act("engine1", "evacuation.end")
    scene.act("engine1", "evacuation.order", reason="Second")
    link.mend()
    eventually(lambda: scene.events()[-1]["type"] == "evacuation.acknowledge", "the late acknowledgment")
    expect(phone.get_by_role("dialog", name="Evacuate")).to_contain_text("Second")
    assert "AFD/E2" in scene.one("evacuation", ended_at=None)["outstanding"]


def test_s2_lifting_an_evacuation_sends_nobody_back_inside(screen, live):
    scene = live.open("structure_fire").led("engine2")
    scene.act("engine1", "unit.assign", task="Search", **E2)
    scene.act("engine1", "evacuation.order")
    scene.act("engine2", "evacuation.acknowledge", **E2)
    scene.act("engine1", "evacuation.end")
    order = screen("engine2", at(scene, "crew"), PHONE).region("My assignment").get_by_role("heading")
    expect(order).to_have_text("Evacuation lifted. Wait for an assignment")
    scene.act("engine1", "unit.assign", task="Search", **E2)
    expect(order).to_have_text("Search")


def test_s1_a_short_count_that_waited_for_signal_sounds_for_command_until_it_is_checked(screen, live, link):
    scene = live.open().led()
    scene.act("dispatch", "unit.arrive", crew=["engine2"], count=3, **E2)
    scene.act("engine1", "par.start")
    phone = screen("engine2", at(scene, "crew"), PHONE, url=link.url)
    phone.lose_signal(link)
    phone.tap("A different number")
    phone.submit("Record the count", People_counted=2)
    fire = screen("engine1", at(scene, "command"))
    fire.tap("Engine 2 has all 3")
    eventually(lambda: scene.one("par")["answered"], "command's count")
    phone.wait_for_timeout(1500)  # An entry that is any fresher is sent with no time of its own.
    link.mend()
    alarm = fire.get_by_role("alert").filter(has_text="Engine 2 counted 2 of 3, before the count from")
    expect(alarm).to_be_visible()
    expect(fire.tile("Engine 2")).to_contain_text("Count in doubt")
    fire.tap("Enter count")
    fire.submit("Record the count", People_counted=3)
    expect(alarm).to_have_count(0)


def test_s8_a_newer_drill_comes_after_a_real_incident_on_a_hospitals_wall_and_says_so(screen, live):
    real, drill = live.open(address="11 Real St"), live.open(address="12 Drill St", drill=True)
    for scene in (real, drill):
        scene.act("dispatch", "patient.transport", tag="1", hospital="UNIV")
    wall = screen("univ", size=WALL)
    expect(wall.region("Inbound: 1, and 1 in a drill")).to_be_visible()
    expect(wall.locator(".wall .column").last.locator("h2").first).to_contain_text("11 Real St")
    wall.tap("Acknowledge")
    wall.shows("DRILL: Inbound", wall.get_by_role("alert"))
    assert [scene.one("notice")["status"] == "acknowledged" for scene in (real, drill)] == [True, False]
    wall.tap("Walk-in", within=wall.region(re.compile("12 Drill St")))
    expect(wall.top).to_have_accessible_name(re.compile("^DRILL: "))


def test_s5_a_mayday_that_dispatch_acknowledges_says_so_and_still_calls_for_command(screen, live):
    scene = live.open().arrive("engine1", "engine2")
    scene.act("engine2", "mayday.declare")
    dispatch, phone = screen("dispatch"), screen("engine2", at(scene, "crew"), PHONE)
    dispatch.tap("Acknowledge", within=dispatch.top)
    phone.shows("dispatch has it, and command has NOT answered")
    scene.establish("engine1")
    fire = screen("engine1", at(scene, "command"))
    fire.tap("Acknowledge", within=fire.region("Mayday"))
    phone.shows("command has it")


def test_buttons_follow_what_the_server_allows_as_authority_moves(screen, live):
    scene = live.open().led("engine2", "rescue1", "battalion1")
    scene.act("dispatch", "unit.dispatch", unit="AFD/L1")
    aide = screen("engine2", at(scene, "command")).live()
    aide.pick("Ladder 1")
    expect(aide.button("On scene")).to_be_visible()
    expect(aide.button(re.compile("^(PAR|Role|Assign to .*)$"))).to_have_count(0)
    scene.position("Aide", "engine2", kind="staff", duty="aide")
    expect(aide.button("Assign to Staging")).to_be_visible()
    aide.tap("More for Ladder 1", "Cancel")
    eventually(lambda: scene.unit("AFD/L1")["status"] == "cancelled", "the cancellation")
    assert (scene.events()[-1]["actor"], scene.events()[-1]["recorded_by"]) == ("engine1", "engine2")

    old = screen("engine1", at(scene, "command"))
    old.pick("Rescue 1")
    old.tap("Extrication", "Done")
    expect(old.button(re.compile("^Undo: Rescue 1"))).to_be_visible()
    scene.transfer("engine1", "battalion1")
    expect(old.button(re.compile("^Undo: Rescue 1"))).to_have_count(0)


def test_a_hospital_keeps_its_walk_ins_and_its_diversion_after_the_scene_closes(screen, live):
    scene = live.open(address="7 Closed St")
    scene.estimate(hospitals=["KIDS"])
    scene.act("kids", "hospital.divert", minutes=30)
    scene.act("kids", "patient.receive", tag="before", category="green")
    scene.act("dispatch", "incident.close")
    wall = screen("kids", size=WALL)
    wall.tap(re.compile("^Emergency department"))
    wall.submit("End diversion")
    wall.tap("Walk-in", within=wall.region(re.compile("7 Closed St")))
    wall.tap("They have a tag, or a name")
    wall.choose("Yellow")
    wall.submit("Record arrival", Tag="after")
    wall.tap("Received")
    expect(wall.top).to_contain_text(re.compile("after.*before"))
    assert [
        one["diversions"] for one in live.get("kids", "hospitals/")["hospitals"] if one["code"] == "KIDS"
    ] == [[]]


def test_s6_a_mistyped_tag_a_merge_and_a_second_destination_are_each_asked_about(screen, live):
    scene = live.open(address="8 Question St").led("medic2", ems=True)
    scene.estimate("medic1")
    for tag, color in (("1", "red"), ("2", "green"), ("3", "yellow"), ("4", "yellow")):
        scene.triage(tag, color)
    scene.act("medic1", "patient.load", tags=["3", "4"], hospital="UNIV", unit="AEMS/M2")
    wall, ems = screen("mercy", size=WALL), screen("medic1", at(scene, "ems"))
    before = scene.all("patient")

    wall.tap("Walk-in", within=wall.region(re.compile("8 Question St")))
    wall.tap("They have a tag, or a name")
    wall.choose("Green")
    wall.type(Tag="3")
    wall.tap("Record arrival")
    wall.shows("Tag 3 is en route to another hospital.")
    wall.tap("Go back")
    expect(wall.get_by_label("Tag", exact=True)).to_have_value("3")

    ems.tap(re.compile("^Red 1"), "This is a duplicate")
    ems.choose("2: green")
    ems.tap("Merge")
    ems.shows("Tag 1 is red and tag 2 is green.")
    ems.tap("Go back", "Close", "Send 2")
    ems.choose("Medic 2", "Mercy")
    ems.tap("Go")
    ems.shows("Medic 2 is taking 3, 4 to University Medical Center.")
    ems.tap("Go back", "Close", re.compile("^Yellow 3"), "Redirect")
    ems.choose("Valley")
    ems.tap("Redirect", within=ems.top)
    ems.shows("Medic 2 also carries tag 4.")
    assert scene.all("patient") == before
    ems.tap("Redirect everyone aboard")
    eventually(lambda: len(scene.all("patient", hospital="VALLEY")) == 2, "the redirect")


def test_s2_and_s6_the_vehicle_of_a_crew_inside_and_a_red_who_refuses_are_each_asked_about(screen, live):
    scene = live.open("structure_fire", "10 Inside St").led("medic2", ems=True)
    scene.estimate("medic1")
    scene.act("engine1", "unit.assign", unit="AEMS/M2", task="Search")
    scene.triage("1")
    ems = screen("medic1", at(scene, "ems"))
    ems.tap(re.compile("^Red 1"), "Refused care")
    ems.shows("Tag 1 is red.")
    ems.tap("Go back", "Send 1")
    ems.choose("Medic 2", "Mercy")
    ems.tap("Go")
    ems.shows("Medic 2 is shown inside or on air.")
    assert scene.one("patient")["status"] == "on_scene"
    ems.tap("They are all out and leaving")
    eventually(lambda: scene.unit("medic2")["status"] == "transporting", "the transport")


def test_s3_terminate_asks_again_about_what_came_up_while_its_form_was_open(screen, live):
    scene = live.open().led()
    fire = screen("engine1", at(scene, "command"))
    fire.tap("More", "Terminate command")
    fire.type(Reason_to_go_ahead_anyway="We are leaving together")
    scene.triage("1")
    fire.tap("Terminate")
    fire.shows("1 patient still on scene: 1 red.", fire.top)
    assert scene.one("incident")["status"] == "open"
    fire.tap("Go ahead anyway")
    eventually(lambda: scene.one("incident")["status"] == "closed", "the termination")


def test_s6_a_wrong_arrival_is_taken_back_by_the_hospital_or_by_the_scene(screen, live):
    scene = live.open(address="9 Slip St").led(ems=True)
    ems = screen("medic1", at(scene, "ems"))
    ems.tap("MCI alert", "Send to hospitals")
    ems.shows("This tells the hospitals that nobody is hurt.")
    ems.tap("Go back", "Close")
    scene.triage("1", "yellow")
    ems.shows("Waiting: 1")
    ems.tap("MCI alert")
    ems.submit("Send to hospitals")
    assert [scene.one("estimate")[color] for color in ("red", "yellow", "green")] == [0, 1, 0]

    scene.act("valley", "patient.receive", tag="1", category="green")
    screen("valley", size=WALL).tap("Received", "Undo")
    ems.shows("Waiting: 1")
    eventually(lambda: scene.all("patient", status="on_scene"), "the undo")
    expect(ems.button("Check it")).to_have_count(0)
    scene.act("valley", "patient.receive", tag="1", category="green")
    ems.tap("Check it")
    ems.shows("Valley Regional says that it has tag 1, who was yellow", ems.top)
    ems.submit("I checked, and the board is right")
    expect(ems.button("Check it")).to_have_count(0)
    ems.tap(re.compile("^Green 1"), "Still on scene: wrong tag", "They are still on scene")
    expect(ems.region("Waiting: 1")).to_contain_text("Yellow")
