"""A chief's tablet in WebKit or Firefox. Selenium taps it with a real pointer."""

from selenium.webdriver.common.actions.action_builder import ActionBuilder

from tests.support.chromium import TABLET
from tests.support.waiting import eventually

# Gives the middle of the control once it has settled and nothing covers it, and notes what the tap then does.
AIM = """
const [name, within] = arguments;
const nameOf = (one) => (one.ariaLabel ?? one.innerText).replace(/\\s+/g, " ").trim();
const scope = [...document.querySelectorAll(within)].at(-1);
const control = [...(scope?.querySelectorAll("button, a, summary, label") ?? [])].find(
    (one) => one.getClientRects().length && new RegExp(`^(?:${name})$`).test(nameOf(one)),
);
if (!control || control.matches(":disabled, [aria-disabled], :has([aria-disabled])")) return null;
if (control.closest("dialog")) control.scrollIntoView({ block: "nearest" });
const box = control.getBoundingClientRect();
const place = [Math.round(box.x + box.width / 2), Math.round(box.y + box.height / 2)];
window.tap = null;
// The guard listens first, and marks a control whose touch it refuses.
window.onpointerdown = ({ target }) => {
    window.tap = control.contains(target) && !control.closest("[data-missed]") ? "taken" : "refused";
};
return control.contains(document.elementFromPoint(...place)) ? place : null;
"""
SCROLLING = """
const page = document.documentElement;
const scrolls = (one) => one === page || /auto|scroll/.test(getComputedStyle(one).overflow);
return [page, ...document.querySelectorAll("body *")]
    .filter((one) => one.scrollHeight > one.clientHeight + 1 || one.scrollWidth > one.clientWidth + 1)
    .filter((one) => scrolls(one) && !one.closest(arguments[0]))
    .map((one) => `${one.localName}.${one.className}`);
"""
# WebKit's driver cannot run a script ahead of the page's own. An error before this leaves the page blank.
KEEP_ERRORS = """
const keep = (error) => (sessionStorage.pageErrors = `${sessionStorage.pageErrors ?? ""}${error}\\n`);
addEventListener("error", ({ message }) => keep(message));
addEventListener("unhandledrejection", ({ reason }) => keep(reason));
"""


class Tablet:
    def __init__(self, driver):
        self.driver, self.run = driver, driver.execute_script

    def open(self, url, token):
        self.driver.get(url)
        self._fit_window()
        self.run("localStorage.setItem('muster.token', arguments[0])", token)
        self.reload()

    def reload(self):
        self.driver.get(self.driver.current_url)  # Firefox's `refresh` would bypass the service worker.
        self.run(KEEP_ERRORS)

    def wait_for_offline_copy(self):
        state = "return navigator.serviceWorker.getRegistration().then((found) => found?.active?.state)"
        eventually(lambda: self.run(state) == "activated", "the service worker")

    def page_errors(self):
        return self.run("return sessionStorage.pageErrors ?? ''").splitlines()

    def _fit_window(self):
        """A window is larger than its page by the browser's own bars."""
        wanted = [TABLET["width"], TABLET["height"]]
        bars = self.run("return [outerWidth - innerWidth, outerHeight - innerHeight]")
        self.driver.set_window_size(wanted[0] + bars[0], wanted[1] + bars[1])
        eventually(lambda: self.run("return [innerWidth, innerHeight]") == wanted, "a tablet's size")

    def tap(self, *names, within="body"):
        """Each name is a pattern for a control's whole name. `within` is a CSS selector."""
        for name in names:
            eventually(lambda name=name: self._try_tap(name, within), f"a tap on {name}")

    def _try_tap(self, name, within):
        """False if the control is not ready, or a live update unsettled it before the pointer landed."""
        if not (place := self.run(AIM, name, within)):
            return False
        actions = ActionBuilder(self.driver, duration=0)
        actions.pointer_action.move_to_location(*place).pointer_down().pointer_up()
        actions.perform()
        return eventually(lambda: self.run("return window.tap"), "the pointer to land") == "taken"

    def type(self, selector, words):
        eventually(lambda: self.driver.find_elements("css selector", selector), selector)[0].send_keys(words)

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
