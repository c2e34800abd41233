"""Undoes the HTML or quoted-printable of a mail body that a gateway passed on as plain text."""

import quopri
import re
from contextlib import suppress

from cad import html_text

# "ADDR=20 OAK ST" is also valid quoted-printable, so it takes one of these to show that a text is.
SURELY_QUOTED = re.compile(r"=0D=0A|=C[23]=[89AB][0-9A-F]|=E2=80|^.{60,76}=$", re.M)
BARE_EQUALS_SIGN = re.compile(r"=(?![0-9A-F]{2}|$)", re.M)
LAYOUT_TAG = re.compile(r"<(html|body|table|div|p|pre|br)\b[^<>]{0,500}>", re.I)
LINE_BREAK_TAG = re.compile(r"<br ?/?>", re.I)


def removed(text: str) -> str:
    if SURELY_QUOTED.search(text) and not BARE_EQUALS_SIGN.search(text):
        with suppress(UnicodeError):
            text = quopri.decodestring(text.encode("ascii")).decode()
    # A tag further on is part of what somebody typed.
    if text.lstrip().startswith("<") and LAYOUT_TAG.search(text):
        return html_text.to_text(text) or text
    return text if "\n" in text.strip() else LINE_BREAK_TAG.sub("\n", text)
