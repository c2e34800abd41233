"""Who may open a call."""

import pytest

from cad.mailbox import senders
from cad.mailbox.models import Mailbox
from cad.mailbox.reading import Headers

CAD = "From: cad@county.example"


def refusal(*headers, **checks):
    mailbox = Mailbox(senders=["cad@county.example", "center.example"], **checks)
    return senders.refusal(mailbox, Headers("\r\n".join([*headers, "", CAD]).encode()))


@pytest.mark.parametrize(
    ("written", "refused"),
    [
        ("CAD@County.Example", None),
        ('"Dispatch, County (CAD)" <cad@county.example>', None),
        ("Dispatch, County\r\n <cad@county.example>", None),
        ("cad@county.example <cad@county.example>", None),
        ("cad@county.example (Dispatch)", None),
        ("=?utf-8?q?Ca=C3=B1ada?= <anyone@center.example>", None),
        ("other@county.example", "stranger"),
        ("xcad@county.example", "stranger"),
        ("a@evilcenter.example", "stranger"),
        ("a@sub.center.example", "stranger"),
        ("a@center.example.evil.example", "stranger"),
        ("center.example@evil.example", "stranger"),
        ("cad@county.example <a@evil.example>", "stranger"),
        ('"<cad@county.example>" <a@evil.example>', "stranger"),
        ('"\\" <cad@county.example>" <a@evil.example>', "stranger"),
        ("a@evil.example (<cad@county.example>)", "stranger"),
        ("=?utf-8?q?cad=40county.example?= <a@evil.example>", "stranger"),
        ("a@evil.example, cad@county.example", "no_sender"),
        ("a@evil.example, CAD <cad@county.example>", "no_sender"),
        ("<a@evil.example> <cad@county.example>", "no_sender"),
        ("a@evil.example\r\nFrom: cad@county.example", "no_sender"),
        ("a@evil.example@center.example", "no_sender"),
        ('"a@center.example"@evil.example', "no_sender"),
        ("cad@c\u043eunty.example", "no_sender"),
        ("cad@county.example (", "no_sender"),
        ("center.example", "no_sender"),
        ("", "no_sender"),
    ],
)
def test_only_the_one_address_in_from_counts(written, refused):
    assert (
        refusal(f"From: {written}", "Reply-To: cad@county.example", "Sender: cad@county.example") == refused
    )


@pytest.mark.parametrize(
    ("header", "refused"),
    [
        ("Auto-Submitted: auto-generated", None),
        ("Auto-Submitted: auto-replied", "automatic"),
        ("Content-Type: multipart/report; boundary=x", "automatic"),
        ("Message-ID: <page.1@muster>", "automatic"),
    ],
)
def test_a_reply_a_bounce_or_a_page_of_our_own_opens_no_call(header, refused):
    assert refusal(CAD, header) == refused


def test_the_secret_word_must_be_in_an_address_that_the_mail_went_to():
    assert refusal(CAD, "Delivered-To: pages+LADDER42@alder.example", secret_word="Ladder42") is None
    assert refusal(CAD, "To: pages@alder.example", "Subject: Ladder42", secret_word="Ladder42") == "no_secret"


@pytest.mark.parametrize(
    ("results", "verified"),
    [
        (["mx.alder.example; dmarc=pass (p=NONE; sp=NONE) header.from=county.example"], True),
        (["mx.alder.example;\r\n spf=fail;\r\n dkim=pass header.i=@county.example header.s=a"], True),
        (["in2.mx.alder.example; spf=pass smtp.mailfrom=bounce@county.example;"], True),
        ([], False),
        (["mx.alder.example; dmarc=fail header.from=county.example"], False),
        (["mx.alder.example; dkim=pass header.d=evil.example; spf=pass smtp.mailfrom=a@evil.example"], False),
        (["mx.alder.example; dkim=pass header.d=notcounty.example"], False),
        (["mx.alder.example; none", "mx.alder.example; dmarc=pass header.from=county.example"], False),
        (["evilmx.alder.example; dmarc=pass header.from=county.example"], False),
        (["mx.alder.example; spf=fail (; dmarc=pass header.from=county.example )"], False),
        (['mx.alder.example; spf=fail smtp.mailfrom="; dmarc=pass header.from=county.example "@a'], False),
    ],
)
def test_only_our_own_servers_word_verifies_a_sender(results, verified):
    headers = [f"Authentication-Results: {one}" for one in results]
    assert refusal(*headers, CAD, verifier="mx.alder.example") == (None if verified else "unverified")
