from playwright.sync_api import expect

from tests.browser.test_design import faults
from tests.support.counties import two_counties
from tests.support.office import administrator


def test_two_chiefs_agree_to_mutual_aid_and_the_other_countys_dispatcher_answers_a_request(screen, live):
    live.load(two_counties(DFD=[]))
    alder, dogwood = administrator(live), administrator(live, "DFD")
    theirs = screen(dogwood.username, dogwood.page("neighbors"), reduced_motion="reduce")
    theirs.shows("You name no center")
    theirs.tap("Add a center", "Choose Dogwood County 911")
    theirs.submit("Name this center")
    theirs.tap("Add a neighbor")
    theirs.type(Search_by_name="alder fire")
    expect(theirs.button("Choose Alder Police")).to_have_count(0)
    found = faults(theirs, "search")
    theirs.tap("Choose Alder Fire")
    theirs.top.get_by_label("Share every unit").uncheck()
    theirs.choose("Engine 7")
    theirs.submit("Send the proposal")
    theirs.shows("No answer yet")

    ours = screen(alder.username, alder.page("neighbors"), reduced_motion="reduce")
    ours.tap("Answer Dogwood Fire", "Accept")
    ours.submit("Agree to mutual aid")
    ours.shows("You see: Engine 7")
    found += faults(ours, "neighbors")

    scene = live.open().led()
    center = screen("dogwood.dispatch").live()
    center.shows("No incident is open.")
    center.shows("AFD (mutual aid)")
    asking = screen("dispatch", reduced_motion="reduce").live()
    asking.tap("More", "Request mutual aid")
    asking.choose("Dogwood Fire: 1 engine available")
    asking.shows("Available: Engine 7.")
    found += faults(asking, "request")
    asking.submit("Send request")
    center.shows("Aid requested from Dogwood Fire")
    center.tap("Answer", within=center.region("Requests and mutual aid"))
    center.choose("Engine 7")
    center.submit("Answer")
    assert scene.one("aid")["status"] == "accepted"

    dogwood.post("dispatch-centers/", add="ECC", remove="DCC", confirmed=["open_incidents"])
    center.shows("Your center no longer dispatches for any agency on that incident.")
    ours.tap("Manage Dogwood Fire", "End mutual aid", "End the agreement")
    ours.shows("You have no mutual-aid agreement yet.")
    assert found == []


def test_a_chief_reads_who_is_asking_and_a_second_answer_starts_from_the_first(screen, live):
    scene = live.open().led()
    scene.act("engine1", "aid.request", agency="BVFD", kind="engine", count=2)
    chief = screen("birchchief", "/rules").live()
    chief.shows("Mutual aid: Alder Fire requests 2 engines")
    chief.tap("See the request")
    chief.shows("Alder Fire asks you for 2 engines")
    chief.shows("They are waiting for your answer")
    scene.act("dispatch", "aid.answer", id=scene.one("aid")["id"], count=1, eta_minutes=30)
    chief.shows("Sending 1")
    chief.tap("Answer")
    expect(chief.top.get_by_label("Sending", exact=True)).to_have_value("1")
    chief.submit("Answer")
    aid = scene.one("aid")
    assert (aid["offered"], bool(aid["eta"])) == (1, True)
