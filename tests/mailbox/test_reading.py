"""Mail in each shape that dispatch centers and mail programs give it."""

import base64
import quopri
import re
from email.message import EmailMessage
from functools import reduce

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from agencies.inputs import CONTROL_CHARACTER
from cad.mailbox import reading, senders
from cad.mailbox.reading import CUT_SHORT, Headers, Page, read

PAGE = "CALL: STRUCTURE FIRE\nADDR: 12 Cañada St\nINFO: Smoke & flames, BP <90"
ESCAPED = PAGE.replace("&", "&amp;").replace("ñ", "&ntilde;")
PAIRS = [line.split(": ") for line in ESCAPED.split("\n")]
SEEDED = settings(derandomize=True, database=None, deadline=None, max_examples=80)


def part(kind, content, encoding="8bit", more=""):
    content = content.encode() if isinstance(content, str) else content
    return f"Content-Type: {kind}\nContent-Transfer-Encoding: {encoding}\n{more}\n".encode() + content


def multipart(kind, *parts):
    body = b"".join(b"--%s\n%s\n" % (kind.encode(), one) for one in parts)
    return part(f"multipart/{kind}; boundary={kind}", body + f"--{kind}--\n".encode())


def html(markup):
    return part("text/html", markup)


def rows(form):
    return html(f"<table>{''.join(form.format(*pair) for pair in PAIRS)}</table>")


PLAIN = part("text/plain; charset=utf-8", PAGE)
PICTURE = part("image/png; name=logo.png", "iVBORw0KGgo=", "base64")
SHAPES = {
    "no headers of MIME": b"\n" + PAGE.encode(),
    "CRLF": PLAIN.replace(b"\n", b"\r\n"),
    "quoted-printable": part(
        "text/plain", quopri.encodestring(PAGE.encode()).replace(b"STRUC", b"STRUC=\n"), "Quoted-Printable"
    ),
    "base64 with no padding": part(
        "text/plain", base64.b64encode(f"{PAGE}\n".encode()).strip(b"="), "base64 "
    ),
    "Windows, called UTF-8": part("text/plain; charset=utf-8", PAGE.encode("cp1252")),
    "UTF-8, called Latin-1": part("text/plain; charset=iso-8859-1", PAGE),
    "UTF-8, called UTF-16": part("text/plain; charset=utf-16", PAGE),
    "an unknown charset": part("text/plain; charset=x-cad", PAGE.encode("cp1252")),
    "a DOS charset": part("text/plain; charset=ibm437", PAGE.encode("cp437")),
    "UTF-16": part("text/plain", base64.b64encode(PAGE.encode("utf-16")), "base64"),
    "flowed": part("text/plain; format=flowed", PAGE.replace("RE FIRE", "RE \nFIRE").replace("\nA", "\n A")),
    "flowed within a word": part("text/plain; format=Flowed; delsp=yes", PAGE.replace("STRUC", "STRUC \n")),
    "breaks": html(ESCAPED.replace(" ST", "\n   ST").replace("\nA", "<BR>\nA").replace("\nI", "<br/>I")),
    "paragraphs": html(
        "<html><head><title>Page</title><style>p > b {}</style><!--[if mso]><xml>x</xml><![endif]--></head>"
        + "".join(f"<p><b>{label}:</b>&nbsp;{value}<o:p></o:p></p>\n" for label, value in PAIRS)
    ),
    "preformatted": html(f"<pre>{ESCAPED}</pre>"),
    "HTML, called plain": part("text/plain", "<html>" + ESCAPED.replace("\n", "<br>")),
    "a table": rows("<tr>\n <th>{}</th>\n <td>{}</td>\n</tr>"),
    "a table with no end tags": rows("<tr><td>{}:<td>{}"),
    "paragraphs in a table": rows("<tr><td><p>{}:</p></td><td>&nbsp;</td><td><p>{}</p></td></tr>"),
    "tables in a table": rows("<tr><td><table><tr><td>{}</td><td>{}</td></tr></table></td></tr>"),
    "headings above": html(
        "<table><tr><th>{}<th>{}<th>{}<tr><td>{}<td>{}<td>{}".format(*sum(zip(*PAIRS, strict=True), ()))
    ),
    "both versions": multipart("alternative", PLAIN, html(ESCAPED.replace("\n", "<br>"))),
    "a plain version that says nothing": multipart(
        "alternative",
        part("text/plain", "Use HTML."),
        multipart("related", rows("<tr><td>{}<td>{}"), PICTURE),
    ),
    "forwarded": multipart("mixed", part("text/plain", ""), part("message/rfc822", PLAIN)),
    "forwarded in base64": multipart("mixed", part("message/rfc822", base64.encodebytes(PLAIN), "base64")),
    "forwarded as a file": multipart(
        "mixed", part("application/octet-stream; name=page.eml", base64.encodebytes(PLAIN), "base64")
    ),
    "a text file": multipart("mixed", part("application/octet-stream; name=PAGE.TXT", PAGE), PICTURE),
    "no last boundary": multipart("mixed", PLAIN).removesuffix(b"--mixed--\n"),
    "no boundary at all": part("multipart/mixed; boundary=lost", PAGE),
    "control characters": part("text/plain", PAGE.replace("FIRE", "FI\0RE\x07\u200b")),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_each_shape_gives_the_same_page(shape):
    assert read(b"Subject: =?utf-8?q?Ca=C3=B1ada?=\n fire\n" + SHAPES[shape]) == Page("Cañada fire", PAGE)


def test_what_was_forwarded_or_texted_comes_before_the_words_around_it():
    forward = multipart("mixed", html("See below"), part("message/rfc822", b"Subject: Fire\n" + PLAIN))
    assert read(b"Subject: Fwd: Fire\n" + forward) == Page("Fire", f"{PAGE}\n\nSee below")
    text = part("text/plain; name=text_0.txt", PAGE)
    gateway = multipart("related", part("application/smil", "<smil/>"), html("Sent by a phone"), text)
    assert read(gateway).text == f"{PAGE}\n\nSent by a phone"


def test_what_cannot_be_read_says_so():
    assert "logo.png" in read(multipart("mixed", PICTURE)).text
    for huge in (PLAIN + b" word" * 50_000, multipart("mixed", PLAIN, PICTURE + b"A" * 2_000_000)):
        text = read(huge[: reading.LARGEST_MESSAGE]).text
        assert (text[: len(PAGE)], text[-len(CUT_SHORT) :]) == (PAGE, CUT_SHORT)
        assert len(text) <= reading.LONGEST_TEXT


def test_a_message_nested_past_all_sense_is_read_as_it_came():
    assert PAGE in read(b"Content-Type: message/rfc822\n\n" * 1200 + PLAIN).text
    assert PAGE in read(reduce(lambda inner, n: multipart(f"level{n}x", inner), range(12), PLAIN)).text


@pytest.mark.parametrize("flood", ["<a ", "<!--", "<table><tr><td>", "<![", "&#", "<b x='>"])
def test_a_flood_of_broken_markup_loses_nothing_before_it(flood):
    assert read(html(f"12 Oak St {flood * 5000}")).text.startswith("12 Oak St")


WORD = st.text("abcXYZ019ñé&<>=:;'\"", min_size=1, max_size=90)


@SEEDED
@given(
    lines=st.lists(st.lists(WORD, min_size=1, max_size=5).map(" ".join), min_size=1, max_size=5),
    charset=st.sampled_from(["utf-8", "windows-1252", "iso-8859-1"]),
    encoding=st.sampled_from(["8bit", "quoted-printable", "base64"]),
    as_html=st.booleans(),
    forwards=st.integers(0, 2),
)
def test_no_way_of_sending_a_page_changes_its_text(lines, charset, encoding, as_html, forwards):
    message = EmailMessage()
    markup = "<br>".join(line.replace("&", "&amp;").replace("<", "&lt;") for line in lines)
    content = (markup, "html") if as_html else ("\n".join(lines), "plain")
    message.set_content(*content, charset=charset, cte=encoding)
    for _ in range(forwards):
        inner, message = message, EmailMessage()
        message.add_attachment(inner)
    assert read(message.as_bytes()).text == "\n".join(lines)


JUNK = st.binary(max_size=8) | st.sampled_from([b"\n", b"\n\n", b"=?", b'"', b"*=", b";", b"<", b"(", b"--"])
HEAD = b"From: A <a@b.example>\nDate: Sat, 2 Jan 2027 10:00:00 -0800\nSubject: =?utf-8?b?RmlyZQ==?=\n"


@SEEDED
@given(st.sampled_from(list(SHAPES.values())), st.lists(st.tuples(st.integers(0, 400), JUNK), max_size=6))
def test_no_damage_makes_the_reader_fail_or_give_what_a_database_refuses(shape, damage):
    raw = HEAD + shape
    for place, junk in damage:
        raw = raw[:place] + junk + raw[place + 1 :]
    page, headers = read(raw), Headers(raw)
    assert not CONTROL_CHARACTER.search((page.subject + page.text).encode().decode())
    assert re.fullmatch(r"|[!-~]+@[!-~]+", senders.sender_of(headers))
    assert headers.sent_at is None or headers.sent_at.tzinfo
