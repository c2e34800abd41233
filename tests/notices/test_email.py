import asyncio
import re
import socket
import uuid
from contextlib import contextmanager

import pytest
from django.core import signing

from notifications import short_links, smtp
from notifications.errors import Undelivered
from tests.support.receivers import closed_port, mail_server, serving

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


def test_a_link_that_an_earlier_release_sent_still_opens(mailed, client):
    scene, _ = mailed()
    key = uuid.UUID(scene.one("notice")["id"])
    token = signing.TimestampSigner(salt="notice link", sep=".").sign(key.hex)
    assert "2 red" in client.get(f"/n/{token}/").text


def test_no_character_of_a_link_can_be_changed_and_it_never_comes_round_again(mailed, client):
    scene, inbox = mailed()
    token = link_in(inbox[0]).split("/")[2]
    altered = [f"{token[:at]}{'B' if was == 'A' else 'A'}{token[at + 1 :]}" for at, was in enumerate(token)]
    assert {client.get(f"/n/{one}/").status_code for one in altered} == {410}
    scene.api.wait(short_links.DIAL_S)
    assert client.get(f"/n/{token}/").status_code == 410


def failure_of(settings, url, timeout_s=30):
    settings.MUSTER_SMTP_URL = url
    with pytest.raises(Undelivered) as raised:
        smtp.send("charge@mercy.example", "Subject", "Body", message_id="1", timeout_s=timeout_s)
    return str(raised.value).removeprefix("the mail server "), raised.value.permanent


@contextmanager
def scripted_server(*replies):
    """Greets with the first reply, answers each command with the next, and then hangs up."""

    async def talk(reader, writer):
        for reply in replies:
            writer.write(f"{reply}\r\n".encode())
            await (reader.readuntil(b"\r\n.\r\n") if reply.startswith("354") else reader.readline())
        writer.close()

    with serving(lambda _: asyncio.start_server(talk, "127.0.0.1", 0)) as port:
        yield f"127.0.0.1:{port}"


@pytest.mark.parametrize(
    ("start", "replies", "cause", "permanent"),
    [
        ("smtp://", ["421 Busy"], "refused to take any mail (SMTP 421)", False),
        ("smtp://", ["* OK IMAP"], "did not answer in SMTP", False),
        ("smtp://", ["220 Hi", "250 Hi"], "hung up", False),
        (
            "smtp://",
            ["220 Hi", "250 Hi", "553 No"],
            "refused mail from the address in MUSTER_EMAIL_FROM",
            True,
        ),
        (
            "smtp://",
            ["220 Hi", "250 Hi", "530 5.7.0 No"],
            "refused mail without encryption or a sign-in",
            True,
        ),
        (
            "smtp://",
            ["220 Hi", "250 Hi", "250 OK", "550 5.1.1 Who?"],
            "refused that address (SMTP 550: there is no such mailbox)",
            True,
        ),
        (
            "smtp://a:b@",
            ["220 Hi", "250-Hi\r\n250 AUTH PLAIN", "535 No"],
            "refused the user name or password",
            True,
        ),
        ("smtp+starttls://", ["220 Hi", "250 Hi"], "lacks the encryption", True),
        ("smtps://", ["220 Hi"], "encryption with the mail server failed", False),
    ],
)
def test_a_failure_to_send_mail_names_its_cause(settings, start, replies, cause, permanent):
    with scripted_server(*replies) as address:
        said, for_good = failure_of(settings, f"{start}{address}")
    assert (said[: len(cause)], for_good) == (cause, permanent)


def test_a_mail_server_that_is_off_is_told_apart_from_one_that_is_silent(settings):
    with closed_port() as port, socket.create_server(("127.0.0.1", 0)) as silent:
        assert failure_of(settings, f"smtp://127.0.0.1:{port}")[0] == "cannot be reached (connection refused)"
        url = f"smtp://127.0.0.1:{silent.getsockname()[1]}"
        assert failure_of(settings, url, timeout_s=0.1)[0] == "did not answer in 0.1 seconds"


def test_mail_that_was_accepted_is_not_sent_again_because_of_a_bad_goodbye(under, settings):
    with scripted_server("220 Hi", "250 Hi", "250 OK", "250 OK", "354 Go", "250 Queued") as address:
        settings.MUSTER_SMTP_URL = f"smtp://{address}"
        scene = under(contacts={"MERCY": [EMAIL]}).open()
        scene.estimate(hospitals=["MERCY"])
        scene.api.wait(20)
    assert [attempt["ok"] for attempt in scene.one("notice")["attempts"]] == [True]
