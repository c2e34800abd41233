"""Pages, each in a browser context of its own, signed in as one person."""

import json
import re
import time
from functools import cached_property

from playwright.sync_api import expect

from tests.support.chromium import TABLET
from tests.support.county import ROOT
from tests.support.remote import PASSWORD
from tests.support.scene import Scene
from tests.support.waiting import PATIENCE_S, eventually

expect.set_options(timeout=PATIENCE_S * 1000)

COUNT_TONES = """window.tones = 0;
    OscillatorNode.prototype.start = () => window.tones++;
    OscillatorNode.prototype.stop = () => {}"""
# A real AudioContext takes a twentieth of a core for as long as its page is open, even in silence.
NO_SPEAKER = """AudioContext = class extends OfflineAudioContext {
    constructor() { super(1, 1, 44100); }
    get state() { return "running"; }
    async resume() {}
}"""

READ_DATABASE = """async () => {
    const result = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    if (!(await indexedDB.databases()).length) return {};
    const database = await result(indexedDB.open("muster"));
    const items = database.transaction("items").objectStore("items");
    const [keys, values] = await Promise.all([result(items.getAllKeys()), result(items.getAll())]);
    database.close();
    return Object.fromEntries(keys.map((key, index) => [key, values[index]]));
}"""

# Waits for the control to settle, starts to count taps, and gives the place to tap.
AIM = """async ([control]) => {
    const frame = () => new Promise(requestAnimationFrame);
    control?.scrollIntoView({ block: "center" });
    do await frame();
    while (control?.isConnected && control.ariaDisabled);
    if (!control?.isConnected) return null;
    window.taps = { landed: 0 };
    document.onpointerdown = ({ target }) => void (taps.onTarget ??= control.contains(target));
    document.onclick = (tap) =>
        void (taps.landed += tap.composedPath().some((node) => node.matches?.("button, a, input")));
    const box = control.getBoundingClientRect();
    const place = { x: box.x + box.width / 2, y: box.y + box.height / 2 };
    return control.contains(document.elementFromPoint(place.x, place.y)) ? place : null;
}"""
# A touch's click follows it by up to a frame.
COUNT_TAPS = "new Promise(requestAnimationFrame).then(() => (taps.onTarget ? taps.landed : 0))"


def at(scene, view):
    return f"/incidents/{scene.id}/{view}"


def click(device, place, moment):
    for kind in ("mousePressed", "mouseReleased"):
        press = {"type": kind, "button": "left", "clickCount": 1, "timestamp": moment}
        device.send("Input.dispatchMouseEvent", press | place)


def touch(device, place, moment):
    for kind, points in (("touchStart", [place]), ("touchEnd", [])):
        device.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points, "timestamp": moment})


class Screen:
    """A page, with a count of the taps made through it. With `sound`, the page counts its `tones` too."""

    def __init__(
        self, browser, api, user, path="/", size=TABLET, url=None, before=None, *, sound=False, **options
    ):
        self.context = browser.new_context(viewport=size, **{"service_workers": "block"} | options)
        self.context.set_default_timeout(PATIENCE_S * 1000)
        self.context.add_init_script(COUNT_TONES if sound else NO_SPEAKER)
        if user:
            self.context.add_init_script(
                f"localStorage.setItem('muster.token', {json.dumps(api.tokens[user])})"
            )
        self.page = self.context.new_page()
        self.faults, self.taps = [], 0
        self.page.on("pageerror", lambda error: self.faults.append(str(error)))
        if before:
            before(self)
        self.page.goto((url or api.server.url) + path)

    def __getattr__(self, name):
        return getattr(self.page, name)

    @cached_property
    def input_device(self):
        return self.context.new_cdp_session(self.page)

    @property
    def top(self):
        """The dialog that is open, or else the page."""
        return self.page.locator("dialog[open]").last

    def button(self, name, within=None):
        """By its name, or by what a tap on it means where its words keep changing."""
        scope = within or self.page
        named = scope.get_by_role("button", name=name, exact=isinstance(name, str))
        meant = isinstance(name, str) and scope.locator(f"button[data-meaning={json.dumps(name)}]")
        return named.or_(meant) if meant else named

    def tap(self, *names, within=None):
        for name in names:
            self.button(name, within).first.click()
            self.taps += 1

    def region(self, name):
        return self.page.get_by_role("region", name=name, exact=isinstance(name, str))

    def go(self, tab):
        self.page.get_by_role("navigation").get_by_role("link", name=tab, exact=True).click()

    def choose(self, *labels):
        for label in labels:
            self.top.get_by_label(label).first.check()
            self.taps += 1

    def type(self, **fields):
        for label, value in fields.items():
            self.page.get_by_label(label.replace("_", " "), exact=True).last.fill(str(value))

    def submit(self, name, **fields):
        """Fills in the open form, sends it, and waits for it to close."""
        form = self.page.locator("dialog[open]").filter(has=self.button(name))
        expect(form).to_be_visible()
        self.type(**fields)
        self.tap(name, within=form)
        expect(form).to_have_count(0)

    def shows(self, text, within=None):
        expect((within or self.page).get_by_text(text).locator("visible=true").first).to_be_visible()

    def live(self):
        expect(self.page.locator(".signal.live")).to_be_visible()
        return self

    def lose_signal(self, link):
        self.live()
        link.cut()
        expect(self.page.locator(".signal.down")).to_be_visible()

    def sign_in(self, username):
        self.type(Username=username, Password=PASSWORD)
        self.tap("Sign in")
        return self.live()

    def stored(self):
        """Everything that the page has stored on the device, as text."""
        return self.page.evaluate("JSON.stringify([localStorage, sessionStorage])") + json.dumps(
            self.database()
        )

    def database(self):
        """What IndexedDB has committed, by key."""
        return self.page.evaluate(READ_DATABASE)

    def double_tap(self, control, gap_s, *, finger=False):
        """Two taps on a control. Gives the number of them that reached that control or any other."""
        return eventually(lambda: self.try_double_tap(control, gap_s, finger=finger), f"a tap on {control}")

    def try_double_tap(self, control, gap_s, *, finger=False):
        """The same, but gives 0 if a live update moved or removed the control before the first tap landed."""
        if not (place := control.evaluate_all(AIM)):
            return 0
        device, began = self.input_device, time.time()
        # Each tap carries its own time, so a slow machine cannot stretch the gap.
        for moment in (began, began + gap_s):
            time.sleep(max(0, moment - time.time()))
            (touch if finger else click)(device, place, moment)
        return self.page.evaluate(COUNT_TAPS)

    def hold(self, control):
        """Leaves the mouse down on a control. If a live update moves it first, this aims again."""

        def pressed():
            if not (place := control.evaluate_all(AIM)):
                return False
            self.page.mouse.move(**place)
            self.page.mouse.down()
            if not (on_target := self.page.evaluate("taps.onTarget")):
                self.page.mouse.up()
            return on_target

        eventually(pressed, f"a press on {control}")

    def scene(self, api):
        """The incident that the page is showing."""
        return Scene(api, int(re.search(r"/incidents/(\d+)", self.page.url)[1]))

    def chip(self, label):
        return self.page.locator(f'.chip[data-name="{label}"]')

    def tile(self, label, within=None):
        return (self.region(within) if within else self.page).locator(f'.tile[data-name="{label}"]')

    def pick(self, label):
        self.tile(label).click()
        self.taps += 1

    def assign(self, label, place, task=None):
        """A place is tapped on its name, because a crew's tile may lie over its middle."""
        self.pick(label)
        self.button(f"Assign to {place}").click(position={"x": 20, "y": 20})
        self.taps += 1
        if task:
            self.tap(task)

    def tap_mayday(self):
        self.page.locator(".mayday-button").click()
        self.taps += 1

    def triage(self, tag, *answers):
        self.page.locator("#tag").fill(tag)
        self.tap("Start triage", *answers)

    def hold_mayday(self, until):
        self.hold(self.page.locator(".mayday-button"))
        self.shows(until)
        self.page.mouse.up()
        self.taps += 1


def stated_taps(task):
    """What the manual says that a task takes."""
    return int(re.search(rf"^\| {task} \| (\d+) \|$", (ROOT / "docs/guides.md").read_text(), re.MULTILINE)[1])
