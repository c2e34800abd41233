"""A page's way from an action to a phone."""

import base64
import json
import threading
from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from agencies.models import Person
from incidents import jobs
from incidents.models import Incident, Job
from paging import outcomes, sending
from paging.delivery import attempts, courier, push, vapid
from paging.models import Delivery, Device
from tests.support.push import CALL, crowd, make_reachable, page, people
from tests.support.receivers import Reply, Webhook, closed_port


def fate(username, topic=CALL.topic):
    [person] = people(username)
    return outcomes.of_topic(topic, [person]).get(person)


def test_a_real_receiver_checks_the_signature_and_decrypts_the_page(api, scene, push_service):
    phone, tablet = (push_service.subscribe(api, "engine1") for _ in range(2))
    bystander, before = push_service.subscribe(api, "engine2"), scene.events()
    assert page(scene, "engine1", "rescue1", body="Café <b> 🔥") == ["engine1"]
    assert fate("engine1") == "waiting"
    api.work()
    [got] = phone.pages
    assert (got["title"], got["body"], got["path"]) == (CALL.title, "Café <b> 🔥", CALL.path)
    assert (len(tablet.pages), bystander.pages) == (1, [])
    assert (fate("engine1"), fate("rescue1")) == ("accepted", None)
    assert outcomes.reached(CALL.topic, people("engine1", "rescue1")) == people("engine1")
    assert api.call(None, "POST", "paging/receipts/", {"id": got["id"]}).status_code == 204
    assert fate("engine1") == "shown"
    assert (scene.events(), Job.objects.filter(kind=courier.KIND).count()) == (before, 0)


def test_a_subscription_that_has_gone_is_not_tried_again(api, scene, push_service):
    push_service.subscribe(api, "engine1").expire()
    page(scene, "engine1")
    api.wait(60)
    assert (fate("engine1"), Delivery.objects.get().attempts) == ("failed", 1)
    assert page(scene, "engine1") == []


@pytest.mark.parametrize("filler", ["x", "🔥", '"', "\x01"])
def test_the_request_is_one_that_every_push_service_takes(api, scene, settings, filler):
    settings.MUSTER_URL = "https://muster.example.org:8443"
    with Webhook() as service:
        make_reachable("engine1", service=service.address)
        page(scene, "engine1", title=filler * 5000, body=filler * 5000, topic="a topic/with spaces")
        api.work()
    [(headers, body)] = service.requests
    assert len(body) < 2700
    assert (headers["Urgency"], headers["Content-Encoding"]) == ("high", "aes128gcm")
    assert 800 < int(headers["TTL"]) <= 900
    assert (len(headers["Topic"]), len(base64.urlsafe_b64decode(headers["Topic"]))) == (32, 24)
    claims = json.loads(base64.urlsafe_b64decode(headers["Authorization"].split(".")[1] + "=="))
    assert (claims["aud"], claims["sub"]) == (f"http://{service.address}", "https://muster.example.org")
    assert 3600 < claims["exp"] - timezone.now().timestamp() < 86_400


@pytest.mark.parametrize(
    ("sender", "url", "contact"),
    [
        ("Muster <Pages@Example.org>", "https://muster.example.org", "mailto:pages@example.org"),
        ("muster@localhost", "https://muster.example.org", "https://muster.example.org"),
        ("muster@truck.local", "https://truck.local", vapid.NO_CONTACT),
        ("muster@localhost", "http://127.0.0.1:8000", vapid.NO_CONTACT),
    ],
)
def test_the_contact_is_never_one_that_apple_refuses(settings, sender, url, contact):
    settings.DEFAULT_FROM_EMAIL, settings.MUSTER_URL = sender, url
    assert vapid.contact() == contact


@pytest.mark.parametrize(
    ("statuses", "tries", "outcome", "gone"),
    [((500, 429), 3, "accepted", False), ((403,), 1, "failed", False), ((404,), 1, "failed", True)],
)
def test_only_a_passing_failure_is_tried_again(api, scene, statuses, tries, outcome, gone):
    with Webhook(*statuses) as service:
        make_reachable("engine1", service=service.address)
        page(scene, "engine1")
        api.wait(30)
    assert (len(service.requests), fate("engine1"), bool(Device.objects.get().gone_at)) == (
        tries,
        outcome,
        gone,
    )


def test_retry_after_is_honored_for_as_long_as_the_page_is_worth_sending(api, scene):
    with Webhook(usually=Reply(429, retry_after="600")) as service:
        make_reachable("engine1", service=service.address)
        page(scene, "engine1")
        api.wait(590)
        assert (len(service.requests), fate("engine1")) == (1, "waiting")
        api.wait(20)
    assert (len(service.requests), fate("engine1")) == (2, "failed")


def test_the_guard_on_private_addresses_is_asked_again_at_each_send(api, scene, settings):
    with Webhook() as service:
        make_reachable("engine1", service=service.address)
        settings.MUSTER_NOTIFY_ALLOW = []
        page(scene, "engine1")
        api.work()
    assert (service.requests, fate("engine1")) == ([], "failed")


def test_a_drill_says_so_once(api, pagers):
    pagers.give("engine1", "engine2")
    drill = api.open(drill=True)
    page(drill, "engine1")
    page(drill, "engine2", title="DRILL: Structure fire")
    assert [got["title"] for [got] in pagers.take().values()] == ["DRILL: Structure fire"] * 2


def test_a_newer_page_replaces_an_unsent_one_and_a_dropped_one_is_never_sent(scene, pagers):
    pagers.give()
    page(scene, "engine1", "engine2", "rescue1")
    page(scene, "medic1", topic="another")
    page(scene, "engine1", title="Second page")
    sending.drop_unsent(CALL.topic, people("engine2", "medic1"))
    titles = {name: [one["title"] for one in got] for name, got in pagers.take().items()}
    assert titles == {"engine1": ["Second page"], "rescue1": [CALL.title], "medic1": [CALL.title]}
    page(scene, "engine1", "engine2")
    sending.drop_unsent(CALL.topic)
    assert (pagers.take(), fate("engine1"), fate("engine2")) == ({}, "accepted", "dropped")


def test_once_the_incident_has_closed_only_a_hospital_is_still_paged_about_it(scene, pagers):
    pagers.give()
    page(scene, "engine1")
    page(scene, "mercy", reason="hospital")
    Incident.objects.update(closed_at=timezone.now())
    page(scene, "engine2", title="Canceled")
    assert set(pagers.take()) == {"mercy", "engine2"}


def test_after_a_long_outage_nothing_is_sent(api, scene, pagers, time_machine):
    pagers.give()
    page(scene, "engine1")
    time_machine.move_to(timezone.now() + attempts.LIFETIME + timedelta(seconds=1))
    assert (pagers.take(), fate("engine1")) == ({}, "failed")


def test_a_page_that_waits_does_not_follow_someone_who_was_signed_out_everywhere(scene, pagers):
    pagers.give()
    page(scene, "engine1", "engine2")
    people("engine1")[0].sign_out_everywhere()
    assert set(pagers.take()) == {"engine2"}


def test_paging_200_people_takes_the_action_a_few_queries_and_one_job(scene):
    names = crowd(200)
    make_reachable(*names)
    with CaptureQueriesContext(connection) as queries:
        assert len(page(scene, *names)) == 200
    assert len(queries) < 20
    assert Job.objects.filter(kind=courier.KIND).count() == 1


def test_while_200_pages_hang_a_notice_a_mayday_and_other_services_pages_all_go(under, monkeypatch):
    """The courier's loop stops between two rounds, and this does what other threads of the worker would."""
    with Webhook(*["hang"] * 200) as dead, Webhook() as alive, Webhook() as mercy:
        api = under(contacts={"MERCY": [mercy.contact]})
        scene, names, seen = api.open(), crowd(200), {}
        monkeypatch.setattr("notifications.network.TIME_LIMIT_S", 600)
        make_reachable(*names, service=dead.address)
        make_reachable("engine1", "engine2", service=alive.address)
        page(scene, *names)
        share, renew = courier.AT_ONCE_PER_SERVICE["push"], courier.Courier._renew_leases

        def between_rounds(self):
            renew(self)
            if self.job.lane != "page.routine" or "hanging" in seen or len(dead.requests) < share:
                return
            if "others" not in seen:
                page(scene, "engine1", topic="later")
                page(scene, "engine2", topic="mayday", reason="mayday")
                scene.estimate(hospitals=["MERCY"])
                seen["due"] = sorted(job.lane.partition(".")[0] for job in jobs.due())
                api.work()
                seen["others"] = len(mercy.bodies), fate("engine2", "mayday")
            elif fate("engine1", "later") == "accepted":
                seen["hanging"], seen["delayed"] = len(dead.requests), jobs.delayed()
                sending.drop_unsent(CALL.topic)
                dead.release.set()

        monkeypatch.setattr(courier.Courier, "_renew_leases", between_rounds)
        api.work()
    assert seen == {"due": ["notice", "page"], "others": (1, "accepted"), "hanging": share, "delayed": False}


def test_a_crash_loses_no_page_and_repeats_only_those_that_were_under_way(api, scene, pagers, monkeypatch):
    names, record = crowd(50), attempts.record
    pagers.give(*names)
    page(scene, *names)

    def dying(results):
        if Delivery.objects.filter(status="accepted").count() >= 20:
            raise SystemExit
        record(results)

    monkeypatch.setattr(attempts, "record", dying)
    with pytest.raises(SystemExit):
        api.work()
    monkeypatch.setattr(attempts, "record", record)
    api.wait(2 * jobs.LEASE.total_seconds())
    got = pagers.take()
    assert set(got) == set(names)
    assert 0 < sum(len(pages) - 1 for pages in got.values()) <= courier.AT_ONCE_PER_SERVICE["push"]


def test_an_attempt_that_outlasts_the_lease_is_not_made_twice(api, scene, monkeypatch, time_machine):
    time_machine.move_to(timezone.now())
    make_reachable("engine1")
    answered, renew, stolen = threading.Event(), courier.Courier._renew_leases, []
    monkeypatch.setattr(push, "prepare", lambda *_, **__: lambda: answered.wait(60) and None)

    def slowly(self):
        time_machine.shift(jobs.LEASE / 2)
        due = Delivery.waiting().filter(due_at__lte=timezone.now())
        stolen.append(due.exists() or jobs.due().filter(kind=courier.KIND).exists())
        renew(self)
        if len(stolen) == 4:
            answered.set()

    monkeypatch.setattr(courier.Courier, "_renew_leases", slowly)
    page(scene, "engine1")
    api.work()
    assert (any(stolen), Delivery.objects.get().attempts, fate("engine1")) == (False, 1, "accepted")


def test_one_page_that_cannot_be_built_stops_no_other(api, scene):
    with Webhook() as service:
        make_reachable("engine1", "engine2", service=service.address)
        Device.objects.filter(person__username="engine1").update(p256dh="damaged")
        page(scene, "engine1", "engine2")
        api.work()
    assert (fate("engine1"), fate("engine2")) == ("failed", "accepted")


def test_a_courier_that_keeps_failing_is_set_aside_and_the_next_page_still_goes(
    api, scene, pagers, monkeypatch
):
    pagers.give()
    sending.page_now(people("engine1"), CALL)
    with monkeypatch.context() as broken:
        broken.setitem(jobs.HANDLERS, courier.KIND, lambda job: 1 / 0)
        for seconds in (0, 16, 16):
            with pytest.raises(ZeroDivisionError):
                api.wait(seconds)
    assert Job.objects.get(kind=courier.KIND).set_aside
    page(scene, "engine2")
    assert set(pagers.take()) == {"engine1", "engine2"}


def test_a_service_that_stays_down_is_given_up_on(api, scene):
    with closed_port() as port:
        make_reachable("engine1", service=f"127.0.0.1:{port}")
        page(scene, "engine1")
        api.wait(600)
    assert (fate("engine1"), Delivery.objects.get().problem) == ("failed", "connection refused")
    assert not Job.objects.filter(kind=courier.KIND).exists()


def test_someone_deactivated_is_not_paged(scene, pagers):
    pagers.give()
    Person.objects.filter(username="engine1").update(is_active=False)
    assert page(scene, "engine1", "engine2") == ["engine2"]
