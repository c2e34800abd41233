"""What people choose for themselves, and their texts and emails."""

import re
from datetime import timedelta
from urllib.parse import parse_qsl

import pytest
from apprise.plugins.twilio import NotifyTwilio
from apprise.plugins.vonage import NotifyVonage
from django.utils import timezone
from hypothesis import given, settings
from hypothesis import strategies as st

from agencies.models import Person
from paging import duty, phone_numbers, sending
from paging.models import Delivery, Page
from tests.support.office import administrator
from tests.support.push import CALL, TWILIO, page, people
from tests.support.receivers import Reply, Webhook, mail_server

QUEUED = Reply(201, {"sid": "SM1", "status": "queued"})


def choose(api, user, **choices):
    answer = api.call(user, "POST", "paging/", choices)
    assert answer.status_code == 200, answer.content
    return answer.json()


def results(api, user):
    return [
        (one["channel"], one["outcome"], one["problem"])
        for one in api.get(user, "paging/")["test"]["results"]
    ]


def forms(gateway):
    return [dict(parse_qsl(body.decode())) for _, body in gateway.requests]


@pytest.fixture
def twilio(api, settings, monkeypatch, exits):
    """Alder Fire's text service. Engine 1's officer has a phone and an email address."""
    gateway = exits.enter_context(Webhook(usually=QUEUED))
    monkeypatch.setattr(NotifyTwilio, "notify_sms_url", f"http://{gateway.address}/{{sid}}/Messages.json")
    settings.MUSTER_URL = "https://muster.example.org"
    gateway.office = administrator(api)
    gateway.office.post("paging/gateway/", **TWILIO)
    Person.objects.filter(username="engine1").update(phone="(202) 555-0143", email="engine1@example.org")
    return gateway


@pytest.fixture
def inbox(settings, exits):
    settings.MUSTER_SMTP_URL, received = exits.enter_context(mail_server())
    return received


def test_off_duty_lasts_until_its_time_or_until_they_come_back(api, scene, pagers):
    def on_duty():
        listed = duty.on_duty(Person.objects.filter(username__in=["engine1", "engine2"]))
        paged = page(scene, "engine1", "engine2")
        assert paged == [person.username for person in listed]
        return paged

    pagers.give()
    choose(api, "engine1", off_duty=True, off_until=(timezone.now() + timedelta(hours=1)).isoformat())
    choose(api, "engine2", off_duty=True)
    assert choose(api, "engine1", email=True)["off_until"]
    assert on_duty() == []
    assert sending.page_now(people("engine2"), CALL, even_off_duty=True) == people("engine2")
    api.wait(3601)
    assert (on_duty(), api.get("engine1", "paging/")["off_duty"]) == (["engine1"], False)
    choose(api, "engine2", off_duty=False)
    choose(api, "engine1", off_duty=True)  # The time that has passed does not end this break too.
    assert on_duty() == ["engine2"]


@pytest.mark.parametrize(("off_duty", "days"), [(True, -1), (True, 400), (False, 1), (None, 1)])
def test_a_time_to_come_back_that_makes_no_sense_is_refused(api, off_duty, days):
    until = (timezone.now() + timedelta(days=days)).isoformat()
    answer = api.call("engine1", "POST", "paging/", {"off_duty": off_duty, "off_until": until})
    assert (answer.status_code, answer.json()["fields"]) == (400, ["off_until"])


def test_a_late_repeat_of_going_off_duty_changes_nothing(api):
    api.call("engine1", "POST", "paging/", {"off_duty": True}, key="first")
    choose(api, "engine1", off_duty=False)
    api.call("engine1", "POST", "paging/", {"off_duty": True}, key="first")
    assert not api.get("engine1", "paging/")["off_duty"]


def test_by_default_only_responders_get_texts_and_nobody_gets_email(api, scene, twilio, inbox):
    administrator(api, "MERCY", "hospitals").post("paging/gateway/", **TWILIO)
    Person.objects.update(phone="202-555-0144", email="someone@example.org")
    # Alder EMS has no text service, and is not sent through Alder Fire's.
    assert page(scene, "engine1", "medic1", "mercy", "dispatch") == ["engine1"]
    choose(api, "mercy", text=True)
    choose(api, "engine1", text=False)
    assert page(scene, "engine1", "mercy") == ["mercy"]
    assert list(duty.reachable(Person.objects.filter(username__in=["engine1", "mercy"]))) == people("mercy")
    api.work()
    assert (len(twilio.requests), inbox) == (1, [])


def test_a_drills_text_and_email_say_so_and_link_to_the_screen(api, twilio, inbox):
    choose(api, "engine1", email=True)
    page(
        api.open(drill=True), "engine1", title="Structure fire\r\nBcc: x@example.org", body="12 Oak St " * 40
    )
    api.work()
    [text], [mail] = forms(twilio), inbox
    link = f"https://muster.example.org{CALL.path}"
    assert (text["From"], text["To"], mail["To"]) == ("+12025550100", "+12025550143", "engine1@example.org")
    assert text["Body"].startswith("DRILL: Structure fire")
    assert text["Body"].endswith(link)
    assert len(text["Body"]) <= 160
    assert (mail["Subject"], mail["Bcc"]) == ("DRILL: Structure fire Bcc: x@example.org", None)
    assert link in mail.get_content()


def test_a_text_that_was_held_up_says_how_old_it_is(api, scene, twilio):
    twilio.statuses.append(Reply(429, {"code": 20429}, retry_after="300"))
    page(scene, "engine1")
    api.wait(310)
    assert [form["Body"].partition(".")[0] for form in forms(twilio)] == [
        CALL.title,
        f"5 min ago: {CALL.title}",
    ]


def test_vonage_and_any_other_service_are_given_the_persons_number(api, scene, twilio, monkeypatch):
    with Webhook(usually=Reply(200, {"messages": [{"status": "0"}]})) as service:
        monkeypatch.setattr(NotifyVonage, "notify_url", f"http://{service.address}/sms/json")
        for gateway in (
            {"provider": "vonage", "account": "key1", "secret": "secret1", "sender": "202 555 0100"},
            {"provider": "apprise", "url": f"json://{service.address}/?:to={{number}}"},
        ):
            twilio.office.post("paging/gateway/", **gateway)
            page(scene, "engine1")
            api.work()
    assert [b"12025550143" in body for _, body in service.requests] == [True, True]
    assert set(Delivery.objects.values_list("status", flat=True)) == {"accepted"}


def test_a_test_is_as_long_as_a_real_page_and_gives_each_channels_true_result(
    api, twilio, inbox, push_service
):
    phone = push_service.subscribe(api, "engine1")
    choose(api, "engine1", email=True, off_duty=True)
    twilio.statuses.append(Reply(400, {"code": 21610}))
    api.call("engine1", "POST", "paging/tests/")
    assert {outcome for _, outcome, _ in results(api, "engine1")} == {"waiting"}
    api.work()
    stopped = ("text", "failed", "Twilio refused it (error 21610: that phone has replied STOP)")
    assert results(api, "engine1") == [("push", "accepted", ""), stopped, ("email", "accepted", "")]
    assert len(forms(twilio)[0]["Body"]) == 160
    # An email's id is in its headers, and proves nothing.
    for key in (phone.pages[0]["id"], str(Delivery.objects.get(channel="email").pk)):
        api.call(None, "POST", "paging/receipts/", {"id": key})
    assert results(api, "engine1") == [("push", "shown", ""), stopped, ("email", "accepted", "")]


def test_tests_are_limited_and_need_a_channel(api, pagers):
    def send(key=None):
        answer = api.call("engine1", "POST", "paging/tests/", key=key)
        return answer.json().get("code", "sent")

    assert send() == "no_channel"
    pagers.give("engine1")
    assert [send("same"), send("same"), *(send() for _ in range(5))] == ["sent"] * 6 + ["too_many_tests"]
    assert Page.objects.count() == 5
    api.wait(3601)
    assert send() == "sent"


@pytest.mark.parametrize(
    "typed",
    [
        "2025550143",
        "(202) 555-0143",
        "1-202-555-0143",
        "+1 202.555.0143",
        "Cell: 202/555-0143",
        "202-555-0143 (mobile)",
        "\u202a+1\u00a0(202)\u00a0555\u20110143\u202c",
        "\uff12\uff10\uff12 555\u20130143",
    ],
)
def test_a_number_is_read_as_people_type_it(typed):
    assert phone_numbers.normalized(typed) == "+12025550143"


@pytest.mark.parametrize("typed", ["+44 (0)7700 900143", "011 44 7700 900143"])
def test_a_number_abroad_keeps_its_country(typed):
    assert phone_numbers.normalized(typed) == "+447700900143"


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        (" ", "no phone number"),
        ("555-0143", "no area code"),
        ("202-555-0143 x12", "extension"),
        ("202-555-0143 / 202-555-0144", "one number"),
        ("+1 202 555 014", "10 digits"),
        ("911", "10 digits"),
        ("2025550143/../x", "10 digits"),
    ],
)
def test_a_number_that_cannot_be_texted_says_why(typed, cause):
    with pytest.raises(phone_numbers.NotTextable, match=cause):
        phone_numbers.normalized(typed)


@settings(derandomize=True, max_examples=200, deadline=None, database=None)
@given(st.lists(st.sampled_from(["202", "555", "0143", "44", *"1+-( x/?@\n\u0663\uff12"]), max_size=8))
def test_only_digits_ever_reach_a_gateways_url(parts):
    typed = "".join(parts)
    try:
        number = phone_numbers.normalized(typed)
    except phone_numbers.NotTextable:
        return
    assert re.fullmatch(r"\+[0-9]{8,15}", number)
    assert phone_numbers.normalized(number) == number
