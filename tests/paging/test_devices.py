"""A subscription belongs to one person (S9), and outlasts their session."""

import pytest
from django.contrib.sessions.models import Session
from django.test import Client

from agencies.models import Person
from paging import devices, reach
from paging.models import Device
from tests.support.office import administrator
from tests.support.push import people
from tests.support.push_service import subscription
from tests.support.riding import pair_tablet

# Nothing is sent in these tests, so nothing connects to it.
ENDPOINT = "http://127.0.0.1:9/first"


class Browser(Client):
    def send(self, path, body=None):
        return self.post(f"/api/v1/{path}", body or {}, "application/json")

    def sign_in(self, username):
        [person] = people(username)
        if not person.has_password:
            person.set_password("ladder hose hydrant")
            person.save()
        assert (
            self.send("session/", {"username": username, "password": "ladder hose hydrant"}).status_code
            == 200
        )

    def check(self, endpoint=ENDPOINT):
        return self.send("paging/devices/check/", {"endpoint": endpoint}).json()["standing"]


@pytest.fixture
def phone(api):
    browser = Browser()
    browser.sign_in("engine1")
    assert browser.send("paging/devices/", subscription(ENDPOINT)).status_code == 200
    return browser


def paged_at(username):
    return [device.endpoint for device in reach.of(people(username)[0]).live_devices]


def test_pages_go_on_after_a_session_expires_and_the_worker_can_still_renew(phone):
    Session.objects.all().delete()
    assert phone.get("/api/v1/paging/").status_code == 401
    assert paged_at("engine1") == [ENDPOINT]
    assert phone.get("/api/v1/paging/devices/renewal/").json()["push_key"]
    assert phone.send("paging/devices/renewal/", subscription(f"{ENDPOINT}/2")).status_code == 204
    phone.sign_in("engine1")
    assert paged_at("engine1") == [f"{ENDPOINT}/2"]


def sign_out_with_no_signal(phone):
    phone.cookies["muster_signed_out"] = "1"
    phone.get("/api/v1/session/")


def deactivate_and_bring_back(phone):
    for active in (False, True):
        [person] = people("engine1")
        person.is_active = active
        person.save()


def hand_over_after_expiry(phone):
    Session.objects.all().delete()
    phone.sign_in("engine2")


@pytest.mark.parametrize(
    "end",
    [
        lambda phone: phone.delete("/api/v1/session/"),
        sign_out_with_no_signal,
        hand_over_after_expiry,
        deactivate_and_bring_back,
        lambda phone: people("engine1")[0].sign_out_everywhere(),
    ],
)
def test_what_ends_a_sign_in_on_purpose_ends_its_pages(phone, end):
    end(phone)
    assert phone.send("paging/devices/renewal/", subscription(ENDPOINT)).status_code == 404
    assert (paged_at("engine1"), paged_at("engine2")) == ([], [])


def test_signing_out_of_one_browser_leaves_the_others_pages(phone):
    laptop = Browser()
    laptop.sign_in("engine1")
    laptop.delete("/api/v1/session/")
    assert paged_at("engine1") == [ENDPOINT]


def test_the_next_person_ends_it_even_if_the_browser_has_lost_its_cookies(phone):
    phone.cookies.clear()
    phone.sign_in("engine2")
    assert (phone.check(), paged_at("engine1")) == ("off", [])


def test_a_browser_that_has_lost_its_subscription_is_not_counted_until_it_has_another(phone):
    assert phone.check() == "on"
    assert (phone.check(""), paged_at("engine1")) == ("lapsed", [])
    for _ in range(2):
        [device] = phone.send("paging/devices/", subscription(f"{ENDPOINT}/2")).json()["devices"]
    assert (device["is_this_one"], paged_at("engine1")) == (True, [f"{ENDPOINT}/2"])


def test_only_its_owner_removes_a_device(api, phone):
    route = f"paging/devices/{Device.objects.get().pk}/"
    api.call("engine2", "DELETE", route)
    assert paged_at("engine1") == [ENDPOINT]
    api.call("engine1", "DELETE", route)
    assert (paged_at("engine1"), phone.check()) == ([], "off")


def test_a_revoked_token_takes_its_pages_with_it(api, push_service):
    push_service.subscribe(api, "mercy")
    assert len(paged_at("mercy")) == 1
    api.call("mercy", "DELETE", "session/")
    assert paged_at("mercy") == []


def test_a_tablet_is_paged_until_it_is_revoked(api, push_service):
    office = administrator(api)
    paired = pair_tablet(office, "E1")
    tablet = Person.objects.get(is_tablet=True).username
    push_service.subscribe(api, paired["token"])
    assert len(paged_at(tablet)) == 1
    office.delete(f"tablets/{paired['id']}/")
    assert paged_at(tablet) == []


def test_the_device_that_was_used_longest_ago_makes_room(api, phone):
    for number in range(devices.MOST_DEVICES):
        del phone.cookies[devices.COOKIE]
        phone.send("paging/devices/", subscription(f"{ENDPOINT}/{number}"))
    assert paged_at("engine1") == [f"{ENDPOINT}/{number}" for number in range(devices.MOST_DEVICES)]


@pytest.mark.parametrize(
    "fault",
    [
        {"endpoint": "file:///push"},
        {"endpoint": "http://name:password@127.0.0.1:9/"},
        {"endpoint": "http://127.0.0.1:99999/"},
        {"endpoint": "http://127.0.0.1:9/a\r\nb"},
        {"endpoint": f"{ENDPOINT}/{'x' * 2000}"},
        {"keys": subscription("")["keys"] | {"p256dh": "BA" + "A" * 85}},
        {"keys": subscription("")["keys"] | {"p256dh": "é"}},
        {"keys": subscription("")["keys"] | {"auth": "c2hvcnQ"}},
        {"keys": None},
    ],
)
def test_a_bad_subscription_is_refused_and_the_old_one_stays(phone, fault):
    for route in ("paging/devices/", "paging/devices/renewal/"):
        assert phone.send(route, subscription(f"{ENDPOINT}/2") | fault).status_code == 400
    assert paged_at("engine1") == [ENDPOINT]


def test_a_private_endpoint_is_refused_unless_it_is_allowed(phone, settings):
    settings.MUSTER_NOTIFY_ALLOW = []
    for route in ("paging/devices/", "paging/devices/renewal/"):
        refusal = phone.send(route, subscription("https://127.0.0.1:9/push")).json()
        assert (refusal["code"], "private" in refusal["detail"]) == ("bad_endpoint", True)
