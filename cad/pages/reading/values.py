"""What an address, a position, a phone number and a list of units look like on a page."""

import re

from incidents.rules import naming
from incidents.rules.addresses import DIRECTIONS

STREET_WORDS = {
    *naming.STREET_TYPES,
    *map(str.lower, naming.STREET_TYPES.values()),
    *("pike", "loop", "alley", "route", "rte", "mm", "exit", "block", "blk"),
}
NOTHING = {"", "n/a", "na", "none", "null", "unk", "unknown", "tbd"}
FULL_PHONE = r"(?<![\d.])(?:\+?1[-. ]?)?\(?[2-9]\d\d[-.) ]{0,2}\d{3}[-. ]?\d{4}(?!\d)"
# Seven digits that start a value, or that a street follows, are a range of house numbers.
PHONE = re.compile(rf"{FULL_PHONE}|(?<=[ (#])[2-9]\d\d[-.]\d{{4}}(?![\d-]| \w)")
DEGREES = re.compile(
    r"(?P<before>\b[NSEW] ?)?(?P<number>[-+]?\d{1,3}(?:\.\d{1,20})?)"
    r"(?: ?° ?(?:(?P<minutes>\d{1,2}(?:\.\d{1,9})?) ?' ?(?:(?P<seconds>\d{1,2}(?:\.\d{1,9})?) ?\")?)?)?"
    r"(?(before)|(?: ?(?P<after>[NSEW])\b)?)"
)
LONGEST_POSITION = 80


def one_line(text: str) -> str:
    return " ".join(text.split())


def is_nothing(value: str) -> bool:
    """Whether it is what a CAD prints for a blank field."""
    return value.strip(" -/&.,*?()").casefold() in NOTHING


def has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def is_call_number(text: str) -> bool:
    """Such as "26-0412" or "F260412", and not a nature such as "10-50 PI" or "29B1"."""
    return " " not in text and sum(map(str.isdigit, text)) >= max(3, len(text) / 2) and len(text) > 4


def is_location(text: str) -> bool:
    """Whether it reads as a house, a street, a corner or a position, rather than as prose."""
    text = one_line(text[:200])
    words = re.findall(r"[^\W_]+", text.casefold())
    return bool(
        re.match(r"[NSEW]?\d{1,6}(?:-\d{1,4}|[A-Za-z]\d{0,6})? (?:1/2 )?\w", text)
        or naming.ROUTE.match(text)
        or STREET_WORDS.intersection(words[1:6])
        or (len(words) <= 6 and re.search(r"[A-Za-z] ?[/&@] ?[A-Za-z]{2}", text) and "W/" not in text.upper())
        or position(text)
    )


def is_end_of_address(line: str) -> bool:
    """Such as "Mill Road" or "Apt 4", on the line after "ADDR: 1200 Old"."""
    words = re.findall(r"[^\W_]+", line[:200].casefold())
    is_short = 0 < len(words) <= 4
    return is_short and (words[-1] in STREET_WORDS | DIRECTIONS or bool(naming.APARTMENT.match(f" {line}")))


def degrees(text: str) -> list[float]:
    """The angles in a text that holds nothing else, whether as decimals or with minutes and seconds."""
    text = text.upper()
    if len(text) > LONGEST_POSITION or re.search(r"\w", DEGREES.sub("", text)):
        return []
    found = []
    for angle in DEGREES.finditer(text):
        if "." not in angle[0] and not angle["minutes"] and float(angle["number"]):
            return []  # A whole number is a map grid or a house.
        size = abs(float(angle["number"])) + float(angle["minutes"] or 0) / 60
        size += float(angle["seconds"] or 0) / 3600
        found.append(-size if re.search("[-SW]", angle[0]) else size)
    return found


def position(text: str) -> tuple[float, float] | None:
    """A latitude and a longitude. A CAD that has no position sends zeros."""
    if len(angles := degrees(text)) != 2 or not all(angles):
        return None
    lat, lon = reversed(angles) if abs(angles[0]) > 90 else angles
    return (lat, lon) if abs(lat) <= 90 and abs(lon) <= 180 else None


def unit_names(text: str) -> list[str]:
    """Splits "E1 E2", "E1/E2" and "Engine 1, Medic 2" alike."""
    names: list[str] = []
    for group in re.split(r"[,;|&+]|(?<=\d)/|\b(?i:and)\b", text):
        waiting: list[str] = []  # Words that a number may yet follow.
        for word in filter(None, (word.strip(".:()[]*/-") for word in group.split())):
            if not has_digit(word):
                waiting.append(word)
                continue
            names += [" ".join([*waiting, word])] if word[0].isdigit() else [*waiting, word]
            waiting = []
        names += [" ".join(waiting)] if "," in text else waiting
    return [name for name in names if not is_nothing(name)]
