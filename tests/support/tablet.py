"""A chief's tablet in WebKit or Firefox. Selenium taps it with a real pointer."""

import os

from selenium.webdriver.common.actions.action_builder import ActionBuilder

from tests.support.chromium import TABLET
from tests.support.waiting import eventually

# Gives a place on the control once it has settled and nothing covers it, and notes what the tap then does.
AIM = """
const [name] = arguments;
const nameOf = (one) =>
    (one.dataset.meaning ?? one.ariaLabel ?? one.innerText).replace(/\\s+/g, " ").trim();
const scope = [...document.querySelectorAll("body, dialog[open]")].at(-1);
const control = [...scope.querySelectorAll("button, a, summary, label")].find(
    (one) => one.getClientRects().length && new RegExp(`^(?:${name})$`).test(nameOf(one)),
);
if (!control || control.matches(":disabled, [aria-disabled], :has([aria-disabled])")) return null;
if (control.closest("dialog")) control.scrollIntoView({ block: "nearest" });
const box = control.getBoundingClientRect();
// A crew's tile may lie over the middle of a place, but not over its name.
const places = [[box.width / 2, box.height / 2], [20, 20]].map(([x, y]) => [box.x + x | 0, box.y + y | 0]);
window.tap = null;
// The guard listens first, and marks a control whose touch it refuses.
window.onpointerdown = ({ target }) => {
    window.tap = control.contains(target) && !control.closest("[data-missed]") ? "taken" : "refused";
};
return places.find((place) => control.contains(document.elementFromPoint(...place)));
"""
SCROLLING = """
const page = document.documentElement;
const scrolls = (one) => one === page || /auto|scroll/.test(getComputedStyle(one).overflow);
return [page, ...document.querySelectorAll("body *")]
    .filter((one) => one.scrollHeight > one.clientHeight + 1 || one.scrollWidth > one.clientWidth + 1)
    .filter((one) => scrolls(one) && !one.closest(arguments[0]))
    .map((one) => `${one.localName}.${one.className}`);
"""
# WebKit's driver cannot run a script ahead of the page's own, so this starts once the page has loaded.
KEEP_ERRORS = """
const keep = (error) => (sessionStorage.pageErrors = `${sessionStorage.pageErrors ?? ""}${error}\\n`);
addEventListener("error", ({ message }) => keep(message));
addEventListener("unhandledrejection", ({ reason }) => keep(reason));
"""


class Tablet:
    def __init__(self, driver, folder):
        self.driver, self.folder, self.run = driver, folder, driver.execute_script

    def open(self, url, token):
        self.driver.get(url)
        self._fit_window()
        # Leaving the page while its service worker installs can leave WebKit with no copy for no signal.
        state = "return navigator.serviceWorker.getRegistration().then((found) => found?.active?.state)"
        eventually(lambda: self.run(state) == "activated", "the service worker")
        self.run("localStorage.setItem('muster.token', arguments[0])", token)
        self.reload()

    def reload(self):
        self.driver.get(self.driver.current_url)  # Firefox's `refresh` would bypass the service worker.
        self.run(KEEP_ERRORS)

    def page_errors(self):
        return self.run("return sessionStorage.pageErrors ?? ''").splitlines()

    def _fit_window(self):
        """A window is larger than its page by the browser's own bars."""
        wanted = [TABLET["width"], TABLET["height"]]
        bars = self.run("return [outerWidth - innerWidth, outerHeight - innerHeight]")
        self.driver.set_window_size(wanted[0] + bars[0], wanted[1] + bars[1])
        eventually(lambda: self.run("return [innerWidth, innerHeight]") == wanted, "a tablet's size")

    def tap(self, *names):
        """Each is a pattern for a control's whole name. If a dialog is open, the control is in it."""
        for name in names:
            eventually(lambda name=name: self._try_tap(name), f"a tap on {name}")

    def _try_tap(self, name):
        """False if the control is not ready, or a live update unsettled it before the pointer landed."""
        if not (place := self.run(AIM, name)):
            return False
        actions = ActionBuilder(self.driver, duration=0)
        actions.pointer_action.move_to_location(*place).pointer_down().pointer_up()
        actions.perform()
        return eventually(lambda: self.run("return window.tap"), "the pointer to land") == "taken"

    def assign(self, unit, place, *task):
        self.tap(unit, f"Assign to {place}", *task)

    def picture(self, name):
        """Only where pictures are asked for, because WebKit's driver sometimes never answers this."""
        if os.environ.get("MUSTER_TEST_PICTURES") == "1":
            self.driver.save_screenshot(self.folder / f"{name}.png")

    def type(self, words):
        """Types in the field that the page has given the focus."""
        self.has("input:focus")
        self.driver.switch_to.active_element.send_keys(words)

    def text(self, selector="body"):
        read = "return [...document.querySelectorAll(arguments[0])].map((one) => one.innerText).join(' ')"
        return " ".join(self.run(read, selector).split())

    def shows(self, words, within="body"):
        eventually(lambda: words.lower() in self.text(within).lower(), f'"{words}" in {within}')

    def has(self, selector):
        eventually(lambda: self.run("return !!document.querySelector(arguments[0])", selector), selector)

    def scrolling(self, but):
        """The parts of the page that have to be scrolled, apart from those within the selector `but`."""
        return self.run(SCROLLING, but)
