import base64
import re
from urllib.parse import parse_qsl

import pytest
from apprise.plugins.twilio import NotifyTwilio
from apprise.plugins.vonage import NotifyVonage
from hypothesis import given, settings
from hypothesis import strategies as st

from agencies import lookups
from notifications import channels, gateways, payloads, sms
from tests.support.receivers import Reply, Webhook

# GSM 03.38's basic table, in its own order, without the escape.
GSM = set(
    "@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞÆæßÉ !\"#¤%&'()*+,-./0123456789:;<=>?"
    "¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà"
)
URLS = {"twilio": "twilio://ACabc:token@15555550100", "vonage": "vonage://key:secret@15555550100"}
ACCEPTED = {
    "twilio": Reply(201, {"sid": "SM1", "status": "queued"}),
    "vonage": Reply(200, {"message-count": "1", "messages": [{"status": "0"}]}),
}


def vonage(status):
    return Reply(200, {"message-count": "1", "messages": [{"status": status, "error-text": "No"}]})


def twilio(status, code):
    return Reply(status, {"code": code, "message": "The number +15555550101 is wrong.", "status": status})


@pytest.fixture
def texted(under, settings, monkeypatch, exits):
    """Sends an MCI alert through a local stand-in for the service, with a webhook as the next contact."""

    def send(service, *replies, numbers=("15555550101",), **opening):
        gateway = exits.enter_context(Webhook(*replies, usually=ACCEPTED[service]))
        spare = exits.enter_context(Webhook())
        monkeypatch.setattr(NotifyTwilio, "notify_sms_url", f"http://{gateway.address}/{{sid}}/Messages.json")
        monkeypatch.setattr(NotifyVonage, "notify_url", f"http://{gateway.address}/sms/json")
        monkeypatch.setattr(gateways, "PAUSES_S", (0, 0))
        settings.MUSTER_URL = "https://muster.aldercounty.example.org"
        contact = {"kind": "apprise", "address": "/".join([URLS[service], *numbers])}
        scene = under(contacts={"MERCY": [contact, spare.contact]}).open(**opening)
        scene.estimate(hospitals=["MERCY"])
        scene.api.wait(20)
        return scene, gateway, spare

    return send


def forms(gateway):
    return [dict(parse_qsl(body.decode())) for _, body in gateway.requests]


def test_a_text_is_one_gsm_segment_with_the_count_first_and_a_link_that_works(texted, client):
    scene, gateway, _ = texted("twilio", address=f"12 “Łódź” [rear] 🔥 {'Long ' * 18}")
    [form] = forms(gateway)
    text = form["Body"]
    assert (form["From"], form["To"]) == ("+15555550100", "+15555550101")
    assert gateway.requests[0][0]["Authorization"] == f"Basic {base64.b64encode(b'ACabc:token').decode()}"
    assert (len(text) <= 160, set(text) <= GSM) == (True, True)
    assert text.startswith("MCI alert: 2 red, 3 yellow, 5 green")
    assert "Acknowledge" in client.get(re.search(r"/n/\w{20}/$", text)[0]).text
    assert scene.one("notice")["status"] == "delivered"


def test_the_test_message_fills_a_segment_and_its_link_opens(texted, client):
    _, gateway, _ = texted("vonage")
    mercy = lookups.hospital("MERCY")
    assert channels.attempt(payloads.for_test(mercy), mercy.contacts.first()) is None
    text = forms(gateway)[-1]["text"]
    assert (len(text), text[:6]) == (160, "DRILL:")
    assert "The test worked" in client.get(re.search(r"/n/\w{20}/$", text)[0]).text


@settings(max_examples=200, derandomize=True, database=None, deadline=None)
@given(
    st.text(max_size=400), st.sampled_from(["", "https://example.org/n/abc/", "http://[fd00::1]:8000/n/abc/"])
)
def test_any_words_fit_one_segment_beside_their_link(words, link):
    text = sms.one_segment(words, link)
    assert (text.endswith(link), set(text.removesuffix(link)) <= GSM) == (True, True)
    assert len(text) + text.count("[") + text.count("]") <= 160


def test_a_cut_never_turns_one_number_into_another():
    for padding in range(140, 160):
        assert set(re.findall(r"\d+", sms.one_segment(f"{'a' * padding} 120 red and more to come"))) <= {
            "120"
        }


@pytest.mark.parametrize(
    ("service", "reply", "cause"),
    [
        ("vonage", vonage("9"), "Vonage refused it (status 9: the account is out of credit)"),
        ("vonage", vonage("22"), "Vonage refused it (status 22)"),
        ("vonage", Reply(401), "Vonage refused it (HTTP 401)"),
        ("twilio", twilio(400, 21610), "Twilio refused it (error 21610: that phone has replied STOP)"),
        ("twilio", twilio(400, 21999), "Twilio refused it (error 21999)"),
        (
            "twilio",
            Reply(201, {"sid": "SM1", "status": "failed", "error_code": 30007}),
            "Twilio refused it (error 30007)",
        ),
    ],
)
def test_a_refusal_for_good_is_not_retried_and_the_next_contact_is_tried_at_once(
    texted, service, reply, cause
):
    scene, gateway, spare = texted(service, reply)
    attempt = scene.one("notice")["attempts"][0]
    assert (attempt["ok"], attempt["detail"], len(gateway.requests), len(spare.requests)) == (
        False,
        cause,
        1,
        1,
    )


@pytest.mark.parametrize(
    ("service", "reply"),
    [
        ("vonage", vonage("1")),
        ("vonage", Reply(200, "A hotel's sign-in page")),
        ("twilio", twilio(429, 20429)),
        ("twilio", Reply(503)),
        ("twilio", Reply(200)),
    ],
)
def test_a_passing_fault_is_retried(texted, service, reply):
    scene, _, spare = texted(service, reply)
    assert ([attempt["ok"] for attempt in scene.one("notice")["attempts"]], spare.requests) == (
        [False, True],
        [],
    )


@pytest.mark.parametrize(
    ("refusal", "sent_to", "detail"),
    [
        (twilio(429, 20429), "1 2 2", ""),
        (twilio(400, 21614), "1 2", "it reached only 1 of 2 numbers. For the one that ends in 0102, Twilio"),
    ],
)
def test_trouble_with_one_number_sends_no_duplicate_to_another(texted, refusal, sent_to, detail):
    scene, gateway, _ = texted("twilio", ACCEPTED["twilio"], refusal, numbers=["15555550101", "15555550102"])
    assert " ".join(form["To"][-1] for form in forms(gateway)) == sent_to
    attempt = scene.one("notice")["attempts"][0]
    assert (attempt["ok"], attempt["detail"].startswith(detail)) == (not detail, True)


@pytest.mark.parametrize(
    ("allowed", "statuses", "outcome"),
    [
        (True, [], ""),
        (True, [403], "the service refused it (HTTP 403)"),
        (True, [Reply(503, retry_after="60")], "the service refused it (HTTP 503)"),
        (False, [], "its address is private"),
    ],
)
def test_apprise_reaches_an_allowed_gateway_and_no_other(under, settings, allowed, statuses, outcome):
    settings.MUSTER_NOTIFY_ALLOW = settings.MUSTER_NOTIFY_ALLOW if allowed else []
    with Webhook(*statuses) as gateway:
        contact = {"kind": "apprise", "address": f"json://{gateway.address}/"}
        scene = under(contacts={"MERCY": [contact]}).open()
        scene.estimate(hospitals=["MERCY"])
        scene.api.wait(20)
    [attempt] = scene.one("notice")["attempts"]
    assert (attempt["ok"], attempt["detail"].startswith(outcome)) == (not outcome, True)
    texts = [body["title"] + body["message"] for body in gateway.bodies]
    assert [("2 red, 3 yellow, 5 green" in text, "/n/" in text, len(text) <= 160) for text in texts] == (
        [(True, True, True)] if allowed else []
    )
