"""Headless Chromium has no push service. So `web-push-testing` gives the subscription and decrypts each push,
and the test hands what it decrypted to the real service worker."""

import json
import os
import re
import time

from playwright.sync_api import expect

from tests.support.chromium import PHONE
from tests.support.office import administrator
from tests.support.push import TWILIO
from tests.support.waiting import eventually

IPHONE = (
    "Mozilla/5.0 (iPhone; CPU iPhone OS 17_4 like Mac OS X) AppleWebKit/605.1.15 Version/17.4 Safari/604.1"
)
SUBSCRIBE_WITH = """(made) => {
    const subscription = { endpoint: made.endpoint, toJSON: () => made, unsubscribe: async () => true };
    const permission = () => localStorage.permission ?? "default";
    Object.defineProperty(Notification, "permission", { get: permission });
    Notification.requestPermission = async () => (localStorage.permission = localStorage.answer ?? "granted");
    PushManager.prototype.getSubscription = async () => (localStorage.subscribed ? subscription : null);
    PushManager.prototype.subscribe = async () => (localStorage.subscribed = "yes") && subscription;
}"""
# The headless shell cannot draw a notification either.
KEEP_NOTIFICATIONS = """() => {
    self.shown = [];
    registration.showNotification = async (title, options) => void shown.push({ title, ...options });
    registration.getNotifications = async () => shown.map(() => ({ close: () => shown.pop() }));
}"""
FIRE = """([type, more]) => new Promise((resolve) =>
    dispatchEvent(Object.assign(new Event(type), more, { waitUntil: resolve },
        more.data && { notification: { data: more.data, close() {} } })))"""


def fetch(live, path):
    return live.http.get(live.server.url + path)


def picture(screen, tmp_path, name):
    if os.environ.get("MUSTER_TEST_PICTURES") == "1":
        screen.screenshot(path=tmp_path / f"{name}.png", full_page=True)


class Worker:
    def __init__(self, screen, origin):
        eventually(lambda: screen.evaluate("!!navigator.serviceWorker.controller"), "the service worker")
        [worker] = screen.context.service_workers
        self.evaluate, self.origin, found = worker.evaluate, origin, []
        self.evaluate(KEEP_NOTIFICATIONS)
        self.tools = screen.context.new_cdp_session(screen.page)
        self.tools.on(
            "ServiceWorker.workerRegistrationUpdated", lambda got: found.extend(got["registrations"])
        )
        self.tools.send("ServiceWorker.enable")
        self.id = eventually(lambda: screen.evaluate("1") and found, "its registration")[0]["registrationId"]

    def push(self, data):
        """Gives the notification that it shows."""
        before = self.evaluate("shown.length")
        push = {"origin": self.origin, "registrationId": self.id, "data": data}
        self.tools.send("ServiceWorker.deliverPushMessage", push)
        return eventually(lambda: self.evaluate("(at) => shown[at]", before), "a notification")

    def fire(self, kind, **more):
        self.evaluate(FIRE, [kind, more])


def test_a_volunteer_turns_on_push_tests_it_goes_off_duty_and_signs_out(screen, live, push_service, tmp_path):
    def own():
        return live.get("engine1", "paging/")

    key = own()["push_key"]
    receiver, script = push_service.phone(key), "({})({})"
    stand_in = script.format(SUBSCRIBE_WITH, json.dumps(receiver.subscription))
    phone = screen(
        None,
        size=PHONE,
        service_workers="allow",
        before=lambda one: one.context.add_init_script(stand_in),
    )
    worker = Worker(phone, live.server.url)

    # A tap on a page finds the app signed out.
    worker.fire("notificationclick", data={"path": "/paging"})
    phone.sign_in("engine1")
    phone.shows("no page can reach you")
    picture(phone, tmp_path, "before")
    phone.tap("Turn on push here")
    phone.shows("Push is on")
    phone.tap("Send me a test page")
    phone.shows("Waiting for the device to show it")
    [sent] = receiver.pages
    shown = worker.push(json.dumps(sent))
    assert (shown["title"], shown["tag"]) == ("Test page, not a call", sent["topic"])
    assert all(shown[option] for option in ("renotify", "requireInteraction", "vibrate"))
    for image in (shown["icon"], shown["badge"]):
        assert fetch(live, image).headers["Content-Type"] == "image/png"
    phone.shows("The device showed it")
    picture(phone, tmp_path, "tested")

    late = sent | {"title": "DRILL: Structure fire", "at": (time.time() - 310) * 1000}
    assert re.fullmatch(r"DRILL: \d+ min ago: Structure fire", worker.push(json.dumps(late))["title"])
    assert "could not be read" in worker.push("{")["body"]

    phone.tap("Go off duty", "For 8 hours")
    phone.shows("You are off duty until")
    # The app is open on another screen, with a dialog over it, and is not loaded again.
    phone.evaluate("window.sameLoad = true")
    phone.tap(re.compile("^Menu"))
    worker.fire("notificationclick", data={"path": "/"})
    expect(phone.top).to_have_count(0)
    phone.shows("You are off duty until", phone.locator(".strip"))
    assert (phone.evaluate("window.sameLoad"), phone.url) == (True, f"{live.server.url}/")
    picture(phone.live(), tmp_path, "home")
    phone.tap("Go on duty")
    eventually(lambda: not own()["off_duty"], "the return to duty")

    # The push service changes the subscription while the app is closed.
    renewed = push_service.phone(key)
    worker.fire("pushsubscriptionchange", newSubscription=renewed.subscription)
    live.call("engine1", "POST", "paging/tests/")
    eventually(lambda: renewed.pages, "a push to the new subscription")

    # It loses that one too. Opening the app mends it, until notifications are blocked.
    renewed.expire()
    live.call("engine1", "POST", "paging/tests/")
    eventually(lambda: not own()["reachable"], "the subscription to be gone")
    phone.reload()
    eventually(lambda: phone.evaluate("1") and own()["reachable"], "a new subscription")
    phone.evaluate("localStorage.permission = 'denied'")
    phone.reload()
    phone.shows("This device has stopped getting your pages.")
    phone.tap("Fix it")
    phone.shows("Notifications are blocked")
    assert not own()["reachable"]

    phone.tap(re.compile("^Menu"), "Sign out")
    eventually(lambda: not worker.evaluate("shown.length"), "the pages to be cleared")
    eventually(lambda: phone.evaluate("1") and not own()["devices"], "the device to be forgotten")


def test_each_device_is_told_what_it_lacks_and_the_office_sees_who_is_unreachable(screen, live, tmp_path):
    def as_in_safari(one):
        one.context.add_init_script("delete window.PushManager; delete window.Notification")

    iphone = screen("engine2", size=PHONE, user_agent=IPHONE, before=as_in_safari)
    iphone.shows("Muster can page you when the app is closed.")
    picture(iphone, tmp_path, "prompt")
    iphone.tap("Set up pages")
    iphone.shows("only when Muster is on its Home Screen")
    expect(iphone.button("Turn on push here")).to_have_count(0)
    icons = [icon["src"] for icon in fetch(live, "/static/web/manifest.json").json()["icons"]]
    for icon in [*icons, iphone.locator("[rel=apple-touch-icon]").get_attribute("href").rpartition("/")[2]]:
        assert fetch(live, f"/static/web/{icon}").headers["Content-Type"].startswith("image/")
    iphone.goto(live.server.url.replace("127.0.0.1", "muster.test") + "/paging")
    iphone.shows("Push needs HTTPS")

    office = administrator(live)
    desk = screen(office.username, office.page("paging"))
    desk.tap("Set up a text service")
    typed = {
        "Account SID": TWILIO["account"],
        "Auth token": TWILIO["secret"],
        "Sending number": TWILIO["sender"],
    }
    desk.submit("Save", **typed)
    desk.shows("Texts go through Twilio, from +12025550100.")
    iphone.tap("Change email or phone")
    iphone.submit("Save", Phone="555-0143")
    iphone.shows("555-0143 has no area code")
    picture(iphone, tmp_path, "iphone")
    desk.reload()
    row = desk.get_by_role("listitem").filter(has_text="Engine 2 Officer")
    expect(row).to_contain_text(re.compile("no area code.*Not reachable"))
    picture(desk, tmp_path, "office")
    desk.tap("Remove")
    desk.submit("Remove")
    desk.shows("Set up a text service")
