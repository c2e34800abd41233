"""Turns a message's bytes into a subject and plain text, whatever shape it came in."""

import base64
import logging
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from email import message_from_bytes, policy
from email.message import Message
from email.parser import BytesHeaderParser
from email.utils import parsedate_to_datetime
from itertools import takewhile

from cad import html_text

logger = logging.getLogger(__name__)

LARGEST_MESSAGE = 2_000_000  # No more than this many bytes are fetched.
LARGEST_PART = 300_000
DEEPEST_PART = 10
LONGEST_TEXT = 60_000
LONGEST_HEADER = 2000
CUT_SHORT = "[This message was too long to read in full. The rest is in the mailbox.]"

# A phone company's gateway attaches the text under such a name, behind a body that advertises the company.
TEXT_MESSAGE = re.compile(r"text[_\d]*\.txt")
LINE_BREAK = re.compile(r"\r\n|[\r\v\f\x85\u2028\u2029]")
INVISIBLE = re.compile(r"[\x00-\x08\x0e-\x1f\x7f-\x9f\xad\u200b\u202a-\u202e\ufeff\ud800-\udfff]")


@dataclass(frozen=True)
class Page:
    subject: str
    text: str


class Headers:
    """A message's own headers as they were written, with no encoded word decoded."""

    def __init__(self, raw: bytes) -> None:
        parsed = BytesHeaderParser().parsebytes(raw[:LARGEST_PART])
        self._values = [(name.lower(), value) for name, value in parsed.raw_items()]

    def all(self, name: str) -> list[str]:
        return [" ".join(value.split()) for known, value in self._values if known == name]

    def first(self, name: str) -> str:
        return next(iter(self.all(name)), "")

    @property
    def sent_at(self) -> datetime | None:
        with suppress(ValueError, OverflowError, IndexError):
            moment = parsedate_to_datetime(self.first("date"))
            return moment.replace(tzinfo=moment.tzinfo or UTC).astimezone(UTC)
        return None


def read(raw: bytes, most_bytes: int = LARGEST_MESSAGE) -> Page:
    """A message that cannot be taken apart is given as it came, so that its call still opens."""
    try:
        page = _read(message_from_bytes(raw[:most_bytes]))
    except Exception:
        logger.exception("A message could not be taken apart, and was read as plain text.")
        page = Page("", _decoded(re.split(rb"\r?\n\r?\n", raw, maxsplit=1)[-1][:LARGEST_PART]))
    text = _plain(page.text).strip()
    if len(text) > LONGEST_TEXT or len(raw) >= most_bytes:
        text = f"{text[: LONGEST_TEXT - len(CUT_SHORT) - 2]}\n\n{CUT_SHORT}".strip()
    return Page(" ".join(_plain(page.subject).split()), text)


def _plain(text: str) -> str:
    lines = INVISIBLE.sub("", LINE_BREAK.sub("\n", text)).replace("\xa0", " ").split("\n")
    return "\n".join(line.rstrip() for line in lines)


def _read(message: Message) -> Page:
    """What was forwarded or texted is the page, so it goes ahead of the words that came with it."""
    first: list[str] = []
    rest: list[str] = []
    subject, unread = "", []
    for part in _parts(message):
        name = (part.get_filename() or "").lower()
        if forwarded := _forwarded(part, name):
            page = _read(forwarded)
            subject = subject or page.subject
            first.append(page.text)
        elif (text := _text(part, name)) is None:
            unread.append(name or part.get_content_type())
        else:
            (first if TEXT_MESSAGE.fullmatch(name) else rest).append(text)
    text = "\n\n".join(filter(None, (one.strip() for one in [*first, *rest])))
    if unread and not text:
        text = f"[This message has no text. Open its attachment in the mailbox: {', '.join(unread)}]"
    return Page(subject or _subject(message), text)


def _subject(message: Message) -> str:
    written = next((value for name, value in message.raw_items() if name.lower() == "subject"), "")
    as_text = _decoded(written[:LONGEST_HEADER].encode("ascii", "surrogateescape"))
    return str(policy.default.header_factory("subject", " ".join(as_text.split())))


def _children(part: Message) -> list[Message]:
    payload = part.get_payload() if part.is_multipart() else []
    return [child for child in payload if isinstance(child, Message)]


def _parts(part: Message, depth: int = 0) -> Iterator[Message]:
    if depth > DEEPEST_PART:
        raise ValueError("The parts are nested too deeply.")
    if part.get_content_maintype() != "multipart" or not part.is_multipart():
        yield part
    elif part.get_content_subtype() == "alternative":
        yield from _best([list(_parts(child, depth + 1)) for child in _children(part)])
    else:
        for child in _children(part):
            yield from _parts(child, depth + 1)


def _best(versions: list[list[Message]]) -> list[Message]:
    """The plainest, which comes first, unless it only says to look at the other."""
    sizes = [sum(len((_text(part, "") or "").split()) for part in parts) for parts in versions]
    full = (parts for parts, size in zip(versions, sizes, strict=True) if size * 3 >= max(sizes) * 2)
    return next(full, [])


def _forwarded(part: Message, name: str) -> Message | None:
    if part.get_content_type() in ("message/rfc822", "message/global") and (inner := _children(part)):
        if _encoding(part) == "base64" and not inner[0].keys():  # It is not allowed, and it is done.
            return message_from_bytes(base64.b64decode(f"{inner[0].get_payload()}=="))
        return inner[0]
    return message_from_bytes(_content(part)) if name.endswith(".eml") else None


def _encoding(part: Message) -> str:
    return str(part.get("Content-Transfer-Encoding", "")).strip().lower()


def _content(part: Message) -> bytes:
    if encoding := _encoding(part):
        part.replace_header("Content-Transfer-Encoding", encoding)  # The library is thrown by a space.
    content = part.get_payload(decode=True)
    return content if isinstance(content, bytes) else b""


def _text(part: Message, name: str) -> str | None:
    kind = part.get_content_type()
    is_html = kind == "text/html" or name.endswith((".htm", ".html"))
    # A multipart that gets here has lost its boundary, and is read as it stands.
    if not (is_html or kind == "text/plain" or kind.startswith("multipart/") or name.endswith(".txt")):
        return None
    content = _content(part)
    text = _decoded(content[:LARGEST_PART], part.get_content_charset() or "")
    if is_html or re.match(r"\s*<(!doctype html|html\b)", text, re.IGNORECASE):
        text = html_text.to_text(text)
    elif str(part.get_param("format")).lower() == "flowed":
        text = _unflowed(text, delete_space=str(part.get_param("delsp")).lower() == "yes")
    return f"{text}\n\n{CUT_SHORT}" if len(content) > LARGEST_PART else text


def _decoded(content: bytes, declared: str = "") -> str:
    """A declared charset is often wrong, and what reads as UTF-8 nearly always is UTF-8."""
    from bs4.dammit import UnicodeDammit  # It is slow to import.

    if declared.startswith("utf-16") and b"\0" not in content:
        declared = ""
    likely = ["utf-8", *([declared] if declared not in ("", "iso-8859-1") else []), "windows-1252", "latin-1"]
    if declared and (b"\0" in content or b"\x1b" in content):  # UTF-16 and ISO 2022 can pass for UTF-8.
        likely.insert(0, declared)
    return (UnicodeDammit(content, user_encodings=likely).unicode_markup or "") if content else ""


def _unflowed(text: str, *, delete_space: bool) -> str:
    """Joins the lines that a mail program broke, each of which ends in a space (RFC 3676)."""
    pieces: list[str] = []
    flowing_at: int | None = None
    for written in LINE_BREAK.sub("\n", text).split("\n"):
        depth = len(list(takewhile(">".__eq__, written)))
        line = written[depth:].removeprefix(" ")
        if flowing_at != depth or line == "-- ":
            pieces.append(f"\n{'>' * depth} " if depth else "\n")
        flowing_at = depth if line.endswith(" ") and line != "-- " else None
        pieces.append(line[:-1] if delete_space and flowing_at is not None else line)
    return "".join(pieces)
