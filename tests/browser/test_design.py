import re
from urllib.parse import urlsplit

from playwright.sync_api import expect

from tests.support.chromium import PHONE, TABLET, WALL
from tests.support.county import ROOT
from tests.support.screens import at
from tests.support.showcase import bus_crash
from tests.support.waiting import eventually

AXE = ROOT / "web/node_modules/axe-core/axe.min.js"
SERIOUS = """async () => (await axe.run({ resultTypes: ["violations"] })).violations
    .filter(({ impact }) => ["serious", "critical"].includes(impact))
    .map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 120)}`)"""
MISFITS = """() => {
    const shown = (element) => element.checkVisibility() && !element.closest(".leaflet-pane");
    const wide = [...document.querySelectorAll("html, main, .body, .column, .work, dialog, button, nav")]
        .filter((element) => shown(element) && element.scrollWidth > element.clientWidth + 1);
    const small = [...document.querySelectorAll("button, a, select, textarea, input, summary")]
        .map((element) => element.closest("label.check") ?? element)
        .filter((element) => shown(element) && Math.min(element.offsetWidth, element.offsetHeight) < 48);
    const name = (element) => element.outerHTML.slice(0, 100);
    return [...wide.map((one) => `overflows: ${name(one)}`), ...small.map((one) => `small: ${name(one)}`)];
}"""

LOADED_FONTS = (
    """async () => [...(await document.fonts.ready)].filter(({ status }) => status === "loaded").length"""
)
KEPT_FONTS = """async () => (await (await caches.open((await caches.keys())[0])).keys())
    .flatMap(({ url }) => url.match(/inter-(.+)-wght/)?.[1] ?? []).sort()"""
# A toast lets taps through, so whatever is hit at a point inside one lies under it.
UNDER_TOASTS = """() => [...document.querySelectorAll(".toast")].flatMap((toast) => {
    const { left, top, width, height } = toast.getBoundingClientRect();
    const shares = [0.02, 0.25, 0.5, 0.75, 0.98];
    const hitAt = (x, y) => document.elementFromPoint(left + x * width, top + y * height);
    return shares.flatMap((x) => shares.map((y) => hitAt(x, y)))
        .filter((hit) => !toast.contains(hit) && hit.closest("button, a, label, input, .result"))
        .map((hit) => hit.outerHTML.slice(0, 100));
})"""


def keep_toasts(screen):
    screen.add_init_script(
        "const later = setTimeout;"
        "window.setTimeout = (f, ms, ...a) => later(f, ms === 10000 ? 1e6 : ms, ...a)"
    )


def faults(screen, name):
    """What axe finds in either theme, and what does not fit at any of the three sizes."""
    found = []
    if not screen.evaluate("'axe' in window"):
        screen.evaluate(AXE.read_text())
    for size in (PHONE, WALL, TABLET):
        screen.set_viewport_size(size)
        found += [f"{name} at {size['width']}: {fault}" for fault in screen.evaluate(MISFITS)]
    for theme in ("day", "night"):
        screen.evaluate(f"document.documentElement.dataset.theme = '{theme}'")
        found += [f"{name} by {theme}: {fault}" for fault in screen.evaluate(SERIOUS)]
    return found


def test_every_screen_is_accessible_in_both_themes_and_fits_three_sizes_with_48_px_targets(screen, live):
    scene, found = bus_crash(live), []
    scene.act("engine1", "par.start")
    board = screen("medic1", f"/incidents/{scene.id}/command", reduced_motion="reduce").live()
    tabs = {
        "Command": ".tile",
        "Org chart": ".chart",
        "Plan": ".plan",
        "Map": ".pin.staging",
        "Crew": ".assignment",
        "Triage": "#tag",
        "EMS": ".totals",
    }
    for tab, landmark in tabs.items():
        board.go(tab)
        expect(board.locator(landmark).first).to_be_visible()
        found += faults(board, tab)
    board.tap("Send 0102")
    board.shows("best first")
    found += faults(board, "loading")
    board.tap("Close", "Update count")
    board.shows("An estimate is enough.")
    found += faults(board, "a form")
    pages = [
        ("dispatch", "/", "No run card"),
        ("dispatch", "/rules", "Taking command"),
        ("dispatch", "/drills", "Bus crash"),
        ("dispatch", f"/incidents/{scene.id}/review", "Replay"),
        ("dispatch", "/past", "The latest 100"),
        ("engine2", "/paging", "Send me a test page"),
        ("univ", "/", "Chest injury"),
        ("univ", "/search", "Search every hospital"),
        (None, "/", "Username"),
        (None, "/join", "Call sign"),
        (None, "/design", "Take over the screen"),
    ]
    for user, path, text in pages:
        page = screen(user, path, reduced_motion="reduce")
        page.shows(text)
        found += faults(page, f"{user} {path}")
        page.context.close()
    scene.act("engine2", "mayday.declare")
    board.shows("Waiting for command.")
    found += faults(board, "mayday")
    scene.act("engine1", "evacuation.order")
    board.shows("We are getting out")
    mayday = board.get_by_role("dialog", name="Evacuate").locator(".mayday-button").bounding_box()
    assert mayday["width"] > 2 * mayday["height"]  # Its word is on one line.
    assert found + faults(board, "evacuation") == []


def test_the_first_load_is_under_200_kb_and_nothing_leaves_the_origin(screen, live):
    requests, scene = [], live.open().led()
    board = screen(
        "engine1",
        f"/incidents/{scene.id}/command",
        before=lambda one: one.on("request", lambda request: requests.append(request)),
    )
    expect(board.live().locator(".tile").first).to_be_visible()
    assert board.evaluate(LOADED_FONTS) == 1
    # Headers and bodies as they crossed the wire: the page, its code, the font and the incident itself.
    sizes = [request.sizes() for request in list(requests)]
    loaded = sum(size["responseHeadersSize"] + size["responseBodySize"] for size in sizes)
    print(f"The first load is {loaded:,} bytes in {len(sizes)} requests.")
    assert 100_000 < loaded < 200_000
    assert not [one.url for one in requests if re.search("sceneMap|barcodes|DesignPage", one.url)]
    board.go("Map")
    board.shows("100 ft")
    assert {urlsplit(one.url).netloc for one in requests if not one.url.startswith("data:")} == {
        urlsplit(live.server.url).netloc
    }
    manifest = board.context.new_cdp_session(board.page).send("Page.getAppManifest")
    assert (manifest["errors"], '"standalone"' in manifest["data"]) == ([], True)


def test_the_font_is_kept_for_no_signal_with_the_accents_that_the_device_has_shown(screen, live):
    scene = live.open().led()
    crew = screen("engine1", at(scene, "crew"), PHONE, service_workers="allow").live()
    eventually(lambda: crew.evaluate("!!navigator.serviceWorker.controller"), "the service worker")
    assert crew.evaluate(KEPT_FONTS) == ["latin"]
    scene.act("dispatch", "incident.describe", address="12 Dvořák St at Phương Ave")
    crew.shows("Dvořák")
    eventually(lambda: crew.evaluate(KEPT_FONTS) == ["latin", "latin-ext", "vietnamese"], "the accents")
    assert crew.evaluate(LOADED_FONTS) == 3


def test_the_theme_follows_the_device_until_the_person_chooses(screen):
    page = screen("dispatch", "/rules", color_scheme="dark").live()
    root = page.locator("html")
    expect(root).to_have_attribute("data-theme", "night")
    page.emulate_media(color_scheme="light")
    expect(root).to_have_attribute("data-theme", "day")
    page.tap(re.compile("^Menu"), "Use the night theme")
    for scheme in ("dark", "light"):
        page.emulate_media(color_scheme=scheme)
    page.reload()
    page.live()
    expect(root).to_have_attribute("data-theme", "night")


def test_on_a_phone_a_toast_covers_no_control_and_not_the_triage_result(screen, live):
    scene = live.open().led()
    phone = screen("engine1", at(scene, "triage"), PHONE, before=keep_toasts).live()
    phone.triage("7", "Yes")
    phone.shows("Tag 7 triaged green.", phone.region("Last patient"))
    phone.locator(".mayday-button").click()
    phone.shows("Hold MAYDAY for a second")
    expect(phone.region("Last patient")).to_be_in_viewport(ratio=1)
    for tab in ("Triage", "Plan", "EMS", "Command"):
        phone.go(tab)
        eventually(lambda: phone.evaluate(UNDER_TOASTS) == [], f"a clear view of {tab}")
    phone.tap(re.compile("^Menu"))
    eventually(lambda: phone.evaluate(UNDER_TOASTS) == [], "a clear view of the menu")
    expect(phone.locator(".toast")).to_be_in_viewport(ratio=1)


def test_a_live_update_does_not_move_a_button_under_a_finger(screen, live):
    scene, frames = live.open().led("engine2"), []

    def watch_frames(one):
        # The hold has a time limit, which a slow machine must not reach.
        one.add_init_script(
            "const later = setTimeout;"
            "window.setTimeout = (f, ms, ...a) => later(f, ms === 4000 ? 1e6 : ms, ...a)"
        )
        one.on("websocket", lambda socket: socket.on("framereceived", lambda frame: frames.append(frame)))

    board = screen("engine1", f"/incidents/{scene.id}/command", before=watch_frames).live()
    board.hold(board.tile("Engine 2"))
    scene.act("engine1", "unit.assign", unit="AFD/E2", task="Rehab")
    eventually(lambda: board.title() and any("assigned to Rehab" in frame for frame in frames), "the update")
    board.evaluate("new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn)))")
    assert board.tile("Engine 2", "Unassigned").count() == 1
    board.mouse.up()
    expect(board.tile("Engine 2", "Rehab")).to_be_visible()
