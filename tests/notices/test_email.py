import re

import pytest

from tests.support.receivers import Webhook, mail_server

EMAIL = {"kind": "email", "address": "charge@mercy.example"}


@pytest.fixture
def mailed(under, settings, exits):
    def start(*replies):
        settings.MUSTER_SMTP_URL, inbox = exits.enter_context(mail_server(*replies))
        scene = under(contacts={"MERCY": [EMAIL]}, text_gap_s=100, notice_escalate_s=1000).open(
            address="1 Café St\nBcc: x@y.example"
        )
        scene.estimate(hospitals=["MERCY"])
        scene.api.work()
        return scene, inbox

    return start


def link_in(message):
    return re.search(r"/n/\S+", message.get_content())[0]


def test_h9_a_burst_becomes_one_current_summary_with_no_identity(mailed):
    scene, inbox = mailed()
    for tag in range(6):
        scene.triage(str(tag), "red" if tag < 2 else "green", name="Secret Name", injuries="Secret injury")
        scene.act("dispatch", "patient.transport", tag=str(tag), hospital="MERCY")
    scene.estimate(red=7)
    scene.act("dispatch", "hospital.message", hospital="MERCY", text="Secret Name is coming")
    scene.api.wait(400)
    first, summary = inbox
    subject = f"Vehicle crash at 1 Café St Bcc: x@y.example (#{scene.one('incident')['number']})"
    assert (first["Subject"].strip(), first["Bcc"]) == (subject, None)
    text = summary.get_content()
    assert ("7 red" in text, "Inbound: 2 red and 4 green." in text, "Secret" in summary.as_string()) == (
        True,
        True,
        False,
    )
    assert {notice["status"] for notice in scene.all("notice")} == {"delivered"}


@pytest.mark.parametrize(("reply", "delivered"), [("451 Try later", 1), ("550 No such box", 0)])
def test_the_mail_servers_code_says_whether_to_retry(mailed, reply, delivered):
    scene, inbox = mailed(reply)
    scene.api.wait(30)
    assert (len(inbox), scene.one("notice")["attempts"][0]["detail"]) == (
        delivered,
        f"the mail server refused it (SMTP {reply[:3]})",
    )


def test_the_link_acknowledges_only_when_it_is_answered_and_only_what_it_showed(mailed, client):
    scene, inbox = mailed()
    link = link_in(inbox[0])
    shown = re.findall(r'name="shown" value="(.*?)"', client.get(link).text)
    assert scene.one("notice")["status"] == "delivered"
    scene.act("dispatch", "patient.transport", tag="1", hospital="MERCY")
    assert client.post(link, {"shown": shown, "red": 1}).status_code == 400
    assert client.post(link, {"shown": shown, "red": 1, "yellow": 2, "green": 3}).status_code == 303
    scene.api.check_feeds()
    assert (
        scene.one("notice", kind="estimate")["status"],
        scene.one("notice", kind="patient")["status"],
    ) == ("acknowledged", "pending")
    assert scene.one("hospital")["reported"] == {"red": 1, "yellow": 2, "green": 3}


def test_the_link_expires_and_cannot_be_made_up(mailed, client):
    scene, inbox = mailed()
    link = link_in(inbox[0])
    assert client.get(link[:-3] + "/").status_code == 410
    scene.api.wait(4 * 3600 + 5)
    assert client.post(link).status_code == 410


@pytest.mark.parametrize(
    ("allowed", "statuses", "outcome"),
    [
        (True, [], ""),
        (True, [403], "the service refused it (HTTP 403)"),
        (False, [], "its address is private"),
    ],
)
def test_apprise_reaches_an_allowed_gateway_and_no_other(under, settings, allowed, statuses, outcome):
    settings.MUSTER_NOTIFY_ALLOW = settings.MUSTER_NOTIFY_ALLOW if allowed else []
    with Webhook(*statuses) as gateway:
        scene = under(
            contacts={"MERCY": [{"kind": "apprise", "address": f"json://{gateway.address}/"}]}
        ).open()
        scene.estimate(hospitals=["MERCY"])
        scene.api.wait(20)
    [attempt] = scene.one("notice")["attempts"]
    assert (attempt["ok"], attempt["detail"].startswith(outcome), len(gateway.bodies)) == (
        not outcome,
        True,
        allowed,
    )
    assert all(
        "2 red, 3 yellow, 5 green" in body["message"] and "/n/" in body["message"] for body in gateway.bodies
    )
