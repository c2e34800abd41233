"""The text of a page that was posted, in whatever encoding its sender used."""

import codecs

from django.http import HttpRequest

from agencies.errors import BadInput, Refusal
from cad.pages.reading.envelope import printable

# curl calls its data a form unless it is told otherwise.
PLAIN_TYPES = ("text/plain", "", "application/x-www-form-urlencoded", "application/octet-stream")
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


class WrongContentType(Refusal):
    status = 415


def text_of(request: HttpRequest) -> str:
    if (request.content_type or "") not in PLAIN_TYPES:
        raise WrongContentType(
            "unsupported_media_type",
            "Send the page's own text, with Content-Type: text/plain. "
            "A call that is in JSON goes to PUT /api/v1/cad/incidents/NUMBER/.",
        )
    text = printable(decoded(request.body, (request.content_params or {}).get("charset", "")))
    if not text.strip():
        raise BadInput("empty_page", "The page is empty. Send its text as the body of the request.")
    return text


def decoded(content: bytes, charset: str) -> str:
    """A wrong byte must not lose a call. Text that fits neither its charset nor UTF-8 is Windows-1252."""
    for mark, encoding in BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return content.decode(encoding, errors="replace")
    for encoding in (charset, "utf-8"):
        try:
            return content.decode(encoding)
        except (LookupError, ValueError):
            continue
    return content.decode("cp1252", errors="replace")
