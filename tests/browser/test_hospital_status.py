import re

import pytest
from playwright.sync_api import expect

from tests.support.chromium import PHONE
from tests.support.remote import events_until
from tests.support.scene import ago
from tests.support.screens import stated_taps


@pytest.fixture
def reopened(live):
    """A status outlasts every incident, and the server is shared."""
    yield
    for code, service in (("VALLEY", "trauma"), ("KIDS", "ed")):
        live.call("dispatch", "POST", f"hospitals/{code}/diversions/", {"service": service, "minutes": 0})


def test_a_diversion_reaches_the_region_and_no_screen_claims_more_than_it_knows(screen, live, link, reopened):
    scene = live.open()
    scene.estimate(hospitals=["VALLEY"])
    scene.act("valley", "notice.acknowledge", id=scene.one("notice")["id"])
    nurse = screen("valley").live()
    medic = screen("medic1", "/hospitals", size=PHONE, url=link.url).live()
    valley, ours = medic.region("Valley Regional"), nurse.region("Our status")
    medic.shows("Open", within=valley)

    with live.socket("dispatch", f"incidents/{scene.id}/") as watching:
        nurse.tap("Trauma", within=ours)
        nurse.choose("No surgeon")
        nurse.submit("Divert")
        assert nurse.taps == stated_taps("Divert a service for an hour")
        events_until(watching, lambda event: event["type"] == "hospital.refresh")
    medic.shows("Diverting trauma", within=valley)
    medic.shows("No surgeon · Valley Charge Nurse", within=valley)

    # The nurse ends it on a form that was opened before dispatch changed it, and is asked first (S4).
    nurse.tap("Trauma", within=ours)
    relayed = {"service": "trauma", "minutes": 120, "reason": "No operating room"}
    assert live.call("dispatch", "POST", "hospitals/VALLEY/diversions/", relayed).status_code == 200
    nurse.tap("End diversion", "Replace it with mine")
    medic.shows("Open", within=valley)
    nurse.tap("Log", within=ours)
    nurse.shows("is on trauma diversion for 120 min. No operating room", within=nurse.top)

    scene.act("dispatch", "unit.arrive", unit="AEMS/M2", crew=["medic2"], at=ago(minutes=60))
    scene.triage("1", at=ago(minutes=59))
    scene.act("medic2", "patient.transport", tag="1", hospital="KIDS", unit="AEMS/M2", at=ago(minutes=55))
    scene.act("medic2", "patient.arrive", tag="1", at=ago(minutes=41))
    dispatch = screen("dispatch").live()
    late = dispatch.button("Medic 2 is waiting to offload")
    expect(late).to_contain_text(re.compile(r"Alder Children's, past its 30 min target.*4\d min"))
    dispatch.tap("Medic 2 is waiting to offload", "Diversion", "Emergency department")
    dispatch.choose("No beds")
    dispatch.submit("Divert")
    medic.shows("No beds · Dispatcher", within=medic.region("Alder Children's"))
    scene.act("kids", "patient.receive", tag="1")
    expect(late).to_have_count(0)

    medic.lose_signal(link)
    medic.shows("Call to confirm")
    expect(medic.page.locator(".tag", has_text="Open")).to_have_count(0)
    expect(valley.get_by_role("link", name="Call 555-0115")).to_be_visible()
