import re

from playwright.sync_api import expect

from tests.support.chromium import PHONE
from tests.support.photos import ecg, encoded
from tests.support.screens import at
from tests.support.waiting import eventually


def choose(phone, content):
    with phone.expect_file_chooser() as chooser:
        phone.tap("Choose a file")
    chooser.value.set_files({"name": "strip.jpg", "mimeType": "image/jpeg", "buffer": content})


def open_photos(phone):
    phone.button(re.compile(r"\b0042\b")).first.click()
    phone.tap(re.compile("^Photos"))


def pinch(phone, gaps):
    phone.wait_for_timeout(500)  # Any sooner, and the guard takes it for the second of two taps (S10).
    device = phone.context.new_cdp_session(phone.page)
    for step, gap in enumerate(gaps):
        fingers = [{"x": 180 + side * gap / 2, "y": 350, "id": id} for id, side in enumerate((-1, 1))]
        kind = "touchMove" if step else "touchStart"
        device.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    device.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def test_an_ecg_gets_across_a_dropped_link_and_a_reload_and_can_be_zoomed(screen, live, link):
    scene = live.open().arrive("medic2")
    scene.triage("0042", user="medic2")
    phone = screen("medic2", at(scene, "ems"), PHONE, url=link.url, has_touch=True).live()
    content, offsets, reloaded = encoded(ecg(3000, 1500, 12)), [], []

    def drop_the_link_at_the_third_chunk(route):
        offsets.append(int(route.request.url.rpartition("=")[2]))
        if len(offsets) == 3:
            link.cut()
        route.continue_() if len(offsets) <= 3 or reloaded else route.abort()

    phone.route(re.compile(r"offset="), drop_the_link_at_the_third_chunk)
    open_photos(phone)
    choose(phone, content)
    phone.shows("No answer from the server. Muster will keep trying.")
    phone.shows(f"{100 * offsets[2] // len(content)}% sent")
    phone.tap("Close", re.compile("^Menu"), "Sign out")
    phone.shows("ECG photo of 0042")
    eventually(lambda: any("/photo-files/" in key for key in phone.database()), "the photo to be stored")

    link.mend()
    phone.goto(link.url)  # It goes on from another page.
    expect(phone.button("1 unsent")).to_be_visible()
    reloaded.append(len(offsets))
    expect(phone.button("1 unsent")).to_have_count(0)
    assert offsets[reloaded[0]] == offsets[2] > 0
    assert len(scene.one("patient", "medic2")["photos"]) == 1
    eventually(lambda: not any("/photo" in key for key in phone.database()), "the device to forget the photo")

    phone.goto(link.url + at(scene, "ems"))
    open_photos(phone)
    choose(phone, content[:50_000])
    phone.shows("This photo is damaged or cut short.")
    phone.choose("Medications")
    choose(phone, encoded(ecg(300, 400), "HEIF"))
    expect(phone.get_by_role("listitem").filter(has_text="Medications photo")).to_contain_text("Sent")
    phone.tap("Discard", re.compile("^ECG photo"))
    picture = phone.get_by_role("img", name="ECG photo")

    def is_drawn(width, height):
        expect(picture).to_have_js_property("naturalWidth", 3000)
        for side, pixels in (("offsetWidth", width), ("offsetHeight", height)):
            expect(picture).to_have_js_property(side, pixels)

    is_drawn(360, 180)
    pinch(phone, [50, 100, 200, 300])
    is_drawn(2160, 1080)
    left = picture.bounding_box()["x"]
    phone.mouse.move(100, 300)
    phone.mouse.down()
    phone.mouse.move(250, 300)
    phone.mouse.up()
    eventually(lambda: round(picture.bounding_box()["x"] - left) == 150, "the photo to follow the drag")
    phone.mouse.wheel(0, 300)
    is_drawn(1080, 540)
    phone.tap("Fit", "Zoom in")
    is_drawn(576, 288)
    phone.tap("Fit")
    phone.try_double_tap(phone.locator(".photo-stage"), 0.1, finger=True)
    is_drawn(1080, 540)
    phone.tap("Rotate")
    eventually(lambda: (box := picture.bounding_box())["height"] > box["width"], "the photo to turn")

    phone.tap("Remove")
    phone.tap("Delete the photo")
    expect(phone.button(re.compile("^ECG photo"))).to_have_count(0)
    assert [photo["label"] for photo in scene.one("patient", "medic2")["photos"]] == ["medications"]
