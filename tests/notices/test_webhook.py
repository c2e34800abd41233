import hashlib
import hmac
import ipaddress
import time

import pytest
from django.utils.http import http_date

from notifications import network, retries
from notifications.addresses import permitted
from tests.support.receivers import Reply, Webhook, closed_port


@pytest.fixture
def alerted(under, exits):
    """Sends Mercy an MCI alert, with a receiver for each list of statuses as its contacts."""

    def alert(*answers, **contact):
        receivers = [exits.enter_context(Webhook(*statuses)) for statuses in answers]
        scene = under(contacts={"MERCY": [receiver.contact | contact for receiver in receivers]}).open()
        scene.estimate(hospitals=["MERCY"])
        return scene, *receivers

    return alert


def not_accepted(status):
    return f"the receiving system did not accept it (HTTP {status})"


def attempts(scene):
    return [attempt["detail"] or "ok" for attempt in scene.one("notice")["attempts"]]


def test_h4_a_signed_patient_notice_gives_all_that_is_known(alerted):
    scene, hook = alerted([], secret="shared")
    known = {
        "age": 44,
        "sex": "male",
        "mechanism": "Ejected",
        "injuries": "Chest",
        "signs": "Pulse 120",
        "treatment": "Oxygen",
    }
    scene.triage("007", **known)
    scene.act("dispatch", "patient.transport", tag="007", hospital="MERCY", unit="AEMS/M1", eta_minutes=9)
    scene.api.work()
    notice, (headers, body) = hook.bodies[-1], hook.requests[-1]
    [patient] = notice["patients"]
    assert notice["incident_number"] == scene.one("incident")["number"]
    assert (notice["id"], notice["incident"], notice["drill"]) == (
        scene.one("notice", kind="patient")["id"],
        scene.id,
        False,
    )
    assert (
        patient.items()
        >= (
            known | {"tag": "007", "category": "red", "unit": "Medic 1", "eta": scene.one("patient")["eta"]}
        ).items()
    )
    expected = hmac.new(
        b"shared", headers["Muster-Timestamp"].encode() + b"." + body, hashlib.sha256
    ).hexdigest()
    assert headers["Muster-Signature"] == f"sha256={expected}"


def test_a_passing_failure_is_retried_with_backoff_and_the_same_id(alerted):
    scene, hook = alerted([503, 429, 500])
    scene.api.work()
    assert scene.one("notice")["status"] == "pending"
    scene.api.wait(30)
    assert attempts(scene) == [*map(not_accepted, (503, 429, 500)), "ok"]
    deliveries = [event for event in scene.events() if event["type"] == "notice.deliver"]
    assert [event["routine"] for event in deliveries] == [False, False, False, True]
    assert (len({body["id"] for body in hook.bodies}), scene.one("notice")["status"]) == (1, "delivered")


@pytest.mark.parametrize("status", [404, 302])
def test_a_permanent_failure_goes_straight_to_the_next_contact(alerted, status):
    scene, first, second = alerted([status], [])
    scene.api.wait(30)
    assert (attempts(scene), len(first.bodies), len(second.bodies)) == ([not_accepted(status), "ok"], 1, 1)


def test_h2_an_unacknowledged_notice_moves_up_the_contacts_and_ends_unanswered(alerted):
    scene, first, second = alerted([], [])
    scene.api.wait(60)
    assert (len(first.bodies), len(second.bodies)) == (1, 0)
    scene.api.wait(90)
    assert (first.bodies[0]["id"], scene.one("notice")["status"]) == (second.bodies[0]["id"], "delivered")
    scene.api.wait(120)
    assert scene.one("notice")["status"] == "unanswered"


def test_a_retry_never_delivers_an_old_destination_after_a_newer_one(alerted):
    scene, hook = alerted([200, 503])
    scene.triage("1")
    scene.act("dispatch", "patient.transport", tag="1", hospital="MERCY")
    scene.api.work()
    scene.act("dispatch", "patient.redirect", tag="1", hospital="UNIV")
    scene.api.wait(60)
    assert [body["kind"] for body in hook.bodies] == ["estimate", "patient", "cancellation"]


def test_a_receiver_that_hangs_is_cut_off(alerted, monkeypatch):
    monkeypatch.setattr(network, "TIME_LIMIT_S", 0.2)
    scene, _ = alerted(["hang"])
    scene.api.work()
    assert attempts(scene)[0] == "there was no answer in 0.2 seconds"


def test_a_receiver_that_is_down_is_tried_again(under):
    with closed_port() as port:
        scene = under(
            contacts={"MERCY": [{"kind": "webhook", "address": f"http://127.0.0.1:{port}/"}]}
        ).open()
        scene.estimate(hospitals=["MERCY"])
        scene.api.wait(2)
    assert attempts(scene)[:2] == ["connection refused"] * 2


def test_a_private_address_is_refused_unless_it_is_allowed(alerted, settings):
    settings.MUSTER_NOTIFY_ALLOW = []
    scene, hook = alerted([])
    scene.api.wait(30)
    assert (hook.bodies, attempts(scene)) == (
        [],
        ["its address is private. An administrator can allow it in MUSTER_NOTIFY_ALLOW"],
    )


@pytest.mark.parametrize(
    "address",
    [
        "127.0.0.1",
        "10.1.2.3",
        "169.254.1.1",
        "100.64.0.1",
        "0.0.0.0",
        "224.0.0.1",
        "::1",
        "::ffff:10.1.2.3",
        "fd00::1",
        "fec0::1",
        "feff::1",
        "fe80::1%lo",
        "64:ff9b::10.1.2.3",
        "64:ff9b::127.0.0.1",
        "64:ff9b:1::93.184.216.34",
        "2002:a01:203::1",
        "::10.1.2.3",
        "192.0.0.192",
    ],
)
def test_which_addresses_are_private(address):
    """This only classifies. It connects to nothing."""
    assert not permitted(address, [])
    assert permitted(address, [ipaddress.ip_network("0.0.0.0/0"), ipaddress.ip_network("::/0")])


@pytest.mark.parametrize("address", ["93.184.216.34", "64:ff9b::93.184.216.34", "2606:2800:220:1::1"])
def test_a_public_address_is_public_through_nat64_too(address):
    assert permitted(address, [])


@pytest.mark.parametrize("as_date", [False, True])
def test_retry_after_is_honored(under, as_date):
    asked = http_date(time.time() + 60) if as_date else "60"
    with Webhook(Reply(503, retry_after=asked)) as hook:
        scene = under(contacts={"MERCY": [hook.contact]}).open()
        scene.estimate(hospitals=["MERCY"])
        scene.api.wait(20)
        assert len(hook.requests) == 1
        scene.api.wait(45)
    assert (len(hook.requests), scene.one("notice")["status"]) == (2, "delivered")


@pytest.mark.parametrize(
    ("header", "wait_s"),
    [
        ("soon", 1),
        ("-5", 1),
        ("Sun, 06 Nov 1994 08:49:37 GMT", 1),
        (" 7 ", 7),
        ("9" * 30, 3600),
        ("9" * 5000, 1),
    ],
)
def test_an_odd_retry_after_neither_breaks_nor_ends_the_retries(header, wait_s):
    assert retries.wait_s(retries.http_failure("Busy", 429, header), attempt=1) == wait_s


def test_a_contact_that_asks_for_longer_than_its_turn_does_not_hold_up_the_next(under):
    with Webhook(Reply(429, retry_after="900")) as busy, Webhook() as spare:
        scene = under(contacts={"MERCY": [busy.contact, spare.contact]}).open()
        scene.estimate(hospitals=["MERCY"])
        scene.api.work()
    assert (len(busy.requests), len(spare.requests)) == (1, 1)


def test_an_administrator_sends_a_test_notice(under, admin_client, django_user_model):
    with Webhook() as good, Webhook(500) as bad:
        under(contacts={"MERCY": [good.contact, bad.contact]})
        form = {
            "action": "send_test_notice",
            "_selected_action": django_user_model.objects.get(username="mercy").hospital_id,
        }
        page = admin_client.post("/admin/agencies/hospital/", form, follow=True).text
    assert (
        good.bodies[0]["kind"],
        "(webhook 1) was delivered" in page,
        f"(webhook 2) failed: {not_accepted(500)}" in page,
    ) == (
        "test",
        True,
        True,
    )


def test_a_retry_never_follows_the_notice_that_cancelled_it(under):
    with Webhook(500) as univ:
        api = under(contacts={"UNIV": [univ.contact]})
        scene = api.open()
        scene.act("dispatch", "patient.transport", tag="1", hospital="UNIV")
        api.work()
        scene.act("univ", "notice.acknowledge", id=scene.one("notice", "univ")["id"])
        scene.act("dispatch", "patient.redirect", tag="1", hospital="MERCY")
        api.wait(5)
    assert [body["kind"] for body in univ.bodies] == ["patient", "cancellation"]
