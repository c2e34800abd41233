"""Reads a phone number as people type it."""

import re
import unicodedata

# What may stand around a number in a roster, such as "Cell: 202-555-0143" or "202-555-0143 (mobile)".
LABEL = re.compile(r"\b(cell|mobile|phone|tel|c|m)\b\.?:?", re.IGNORECASE)
EXTENSION = re.compile(r"(x|ext\.?|extension|#)\s*\d+$", re.IGNORECASE)
NORTH_AMERICAN = re.compile(r"1?([2-9]\d\d[2-9]\d{6})")
INTERNATIONAL = re.compile(r"(?:\+|011)([2-9]\d{7,14})")


class NotTextable(ValueError):
    """Its message is a sentence that says why."""


def normalized(typed: str) -> str:
    """The number in E.164 form, such as +12025550143. One with no country code is North American."""
    if not typed.strip():
        raise NotTextable("There is no phone number.")
    plain = LABEL.sub("", unicodedata.normalize("NFKC", typed)).strip()
    if EXTENSION.search(plain):
        raise NotTextable(f"{typed} has an extension, so it cannot get texts.")
    # The (0) in +44 (0)20 is dialed only inside that country.
    digits = "".join(sign for sign in plain.replace("(0)", "") if not _is_punctuation(sign))
    if digits.isascii():
        if found := NORTH_AMERICAN.fullmatch(re.sub(r"^\+(?=1)", "", digits)):
            return f"+1{found[1]}"
        if found := INTERNATIONAL.fullmatch(digits):
            return f"+{found[1]}"
        if re.fullmatch(r"\d{7}", digits):
            raise NotTextable(f"{typed} has no area code, so it cannot get texts.")
    raise NotTextable(f"{typed} cannot get texts. Give one number with 10 digits, or + and a country code.")


def _is_punctuation(sign: str) -> bool:
    """Contact apps add dashes of every width, and invisible marks."""
    return sign in "()./" or sign.isspace() or unicodedata.category(sign) in ("Pd", "Cf")
