"""Decides whether a message may open a call, from its own headers. For a forward, that is the forwarder's."""

import re

from cad.mailbox.models import Mailbox, Outcome
from cad.mailbox.reading import LONGEST_HEADER, Headers

DOMAIN = re.compile(r"[a-z0-9_-]+(?:\.[a-z0-9_-]+)*", re.ASCII | re.IGNORECASE)
ADDRESS = re.compile(rf"[\w.!#$%&'*+/=?^`{{|}}~-]+@{DOMAIN.pattern}", re.ASCII | re.IGNORECASE)
LONGEST_ADDRESS = 254
RECIPIENT_HEADERS = ("to", "cc", "delivered-to", "x-original-to", "envelope-to")
# For each method in Authentication-Results, the properties that name the domain which passed (RFC 8601).
PROVES = {"dmarc": ("header.from",), "dkim": ("header.d", "header.i"), "spf": ("smtp.mailfrom",)}


def refusal(mailbox: Mailbox, headers: Headers) -> Outcome | None:
    sender = sender_of(headers)
    if not sender:
        return Outcome.NO_SENDER
    if _is_automatic(headers):
        return Outcome.AUTOMATIC
    if not is_allowed(sender, mailbox.senders):
        return Outcome.STRANGER
    if lacks_secret_word(mailbox, headers):
        return Outcome.NO_SECRET
    if mailbox.verifier and not _is_verified(sender, mailbox.verifier, headers):
        return Outcome.UNVERIFIED
    return None


def is_allowed(sender: str, allowed: list[str]) -> bool:
    """A domain covers only itself, and none that ends or begins with it."""
    return sender in allowed or _domain(sender) in allowed


def sender_of(headers: Headers) -> str:
    """The one address in From, or nothing.

    Python's own parsers make a best guess at a malformed header, and a forger can steer that guess.
    """
    written = headers.all("from")
    if len(written) != 1 or len(written[0]) > LONGEST_HEADER:
        return ""
    bare = _without_asides(written[0])
    named = re.fullmatch(r"([^<>]*)<([^<>]*)>\s*", bare)
    if named and re.search(r"@.*[,;:]", named[1]):  # That is another address, and not a name.
        return ""
    address = (named[2] if named else bare).strip()
    return address.lower() if len(address) <= LONGEST_ADDRESS and ADDRESS.fullmatch(address) else ""


def _without_asides(header: str) -> str:
    """Drops each comment and empties each quoted string, since a sender can write anything in those."""
    kept, depth, quoted = [], 0, False
    for token in re.findall(r"\\.|.", header):
        if token == '"' and not depth:
            quoted = not quoted
            kept.append(token)
        elif token in "()" and not quoted:
            depth += 1 if token == "(" else -1
            kept.append(" ")
        elif not (quoted or depth):
            kept.append(token)
        if depth < 0:
            return ""
    return "" if quoted or depth else "".join(kept)


def _domain(address: str) -> str:
    return address.rpartition("@")[2]


def _is_automatic(headers: Headers) -> bool:
    """Many CADs mark their pages "auto-generated", so that alone is no reason."""
    return (
        headers.first("auto-submitted").lower().startswith("auto-replied")
        or headers.first("content-type").lower().startswith("multipart/report")
        or headers.first("message-id").endswith(
            "@muster>"
        )  # Or a page out could open a call, and page again.
    )


def lacks_secret_word(mailbox: Mailbox, headers: Headers) -> bool:
    word = mailbox.secret_word.lower()
    recipients = (one.lower() for name in RECIPIENT_HEADERS for one in headers.all(name))
    return bool(word) and not any(word in one for one in recipients)


def _is_verified(sender: str, verifier: str, headers: Headers) -> bool:
    """Reads only the verifier's topmost header. The sender may have written any that is below it."""
    for header in headers.all("authentication-results"):
        server = re.split(r"[\s;(]", header.lower(), maxsplit=1)[0]
        if server == verifier or server.endswith(f".{verifier}"):
            results = _without_asides(header.lower()).split(";")[1:]
            return any(_proves(result, _domain(sender)) for result in results)
    return False


def _proves(result: str, domain: str) -> bool:
    verdict, *properties = [word.partition("=")[::2] for word in result.split()] or [("", "")]
    names = PROVES.get(verdict[0], ()) if verdict[1] == "pass" else ()
    return any(name in names and _domain(value) == domain for name, value in properties)
