import io
import re

import pypdfium2
import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.support import chromium
from tests.support.chromium import PHONE, WALL
from tests.support.screens import stated_taps
from tests.support.waiting import eventually


def test_a_walker_takes_two_taps_the_longest_path_six_and_a_wedge_scanner_none(screen, live):
    scene = live.open().arrive("medic2")
    phone = screen("medic2", f"/incidents/{scene.id}/triage", PHONE)
    expect(phone.button("SALT")).to_be_visible()
    phone.triage("1", "Yes")
    assert phone.taps == stated_taps("Triage a walking patient") == 2
    phone.triage("2", "No", "Yes", "10 to 30", "Yes", "Yes")
    assert phone.taps - 2 == stated_taps("Triage by the longest START path") == 6
    phone.shows("Yellow: Delayed")
    phone.tap("JumpSTART")
    phone.keyboard.type("003\n")
    phone.tap("No", "No", "No", "Yes", "Yes", "No tag", "Set color", "Gray: Expectant")
    phone.shows("Untagged patient Anchor 1 triaged gray.")
    assert [(p["tag"], p["category"]) for p in scene.all("patient")] == [
        ("1", "green"),
        ("2", "yellow"),
        ("003", "red"),
        ("Anchor 1", "gray"),
    ]


@pytest.mark.parametrize("box", [(790, 130, 1200, 540), (130, 540, 800, 720)], ids=["QR", "Code 128"])
def test_the_camera_reads_a_tag_from_the_printed_sheet(screen, live, playwright, tmp_path, box):
    sheet = live.call("medic2", "GET", "tags.pdf?prefix=M2-&first=42&count=9").content
    pages = pypdfium2.PdfDocument(io.BytesIO(sheet))
    assert len(pages) == 2
    view = Image.new("RGB", (1280, 720), "white")
    code = pages[0].render(scale=4).to_pil().crop(box)
    view.paste(code, (640 - code.width // 2, 360 - code.height // 2))
    view.save(tmp_path / "camera.mjpeg", "JPEG", quality=95)
    camera = [
        "--use-fake-ui-for-media-stream",
        "--use-fake-device-for-media-stream",
        f"--use-file-for-fake-video-capture={tmp_path}/camera.mjpeg",
    ]
    scene = live.open().arrive("medic2")
    with chromium.launch(playwright, *camera) as browser:
        phone = screen("medic2", f"/incidents/{scene.id}/triage", PHONE, browser=browser)
        phone.tap("Scan by camera")
        phone.shows("M2-0042")


def test_a_hospital_covers_all_its_incidents_and_does_not_sound_again_for_what_it_acknowledged(screen, live):
    first, second = live.open(), live.open(address="1 Oak St")
    for scene, minutes in ((first, 20), (second, 5)):
        scene.triage(f"eta-{minutes}", injuries="Chest injury")
        scene.act(
            "dispatch", "patient.transport", tag=f"eta-{minutes}", hospital="VALLEY", eta_minutes=minutes
        )
    wall = screen("valley", size=WALL, sound=True)
    expect(wall.region("Inbound: 2")).to_contain_text(re.compile("eta-5.*Chest injury.*eta-20"))
    wall.locator("h1").click()
    eventually(lambda: wall.evaluate("tones"), "the alarm")
    wall.tap("Acknowledge")
    wall.shows("No new alerts")
    wall.reload()
    wall.locator("h1").click()
    wall.tap("Walk-in", "They have a tag, or a name")
    wall.choose("Yellow")
    wall.submit("Record arrival", Name="Tëst Pätient")
    wall.tap("Received")
    wall.shows("Tëst Pätient")
    assert wall.evaluate("tones") == 0

    searcher = screen("univ", "/search")
    searcher.type(**{"Tag, name or description": "patient"})
    searcher.tap("Search")
    searcher.shows("At Valley Regional, 555-0115")


def test_a_hospital_is_told_loudly_when_its_sound_is_blocked(screen):
    blocked = "Object.defineProperty(BaseAudioContext.prototype, 'state', {get: () => 'suspended'})"
    screen("kids", size=WALL, sound=True, before=lambda one: one.add_init_script(blocked)).shows(
        "SOUND IS OFF"
    )
