"""Whether two addresses, as two people typed them, may be one place."""

import re
import unicodedata
from typing import NamedTuple

from incidents.rules import naming

SPELLED_OUT = {short: word.casefold() for short, word in (naming.STREET_TYPES | naming.COMPASS).items()} | {
    "ne": "northeast",
    "nw": "northwest",
    "se": "southeast",
    "sw": "southwest",
    "mt": "mount",
    "saint": "street",
}
ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
STREET_TYPES = {word.casefold() for word in naming.STREET_TYPES.values()}
DIRECTIONS = {"north", "south", "east", "west", "northeast", "northwest", "southeast", "southwest"}


class Street(NamedTuple):
    name: tuple[str, ...]  # With the house number, if there is one.
    type: str
    direction: str

    def may_be(self, other: "Street") -> bool:
        """Callers often leave out "Street" or "North", so only two different ones tell streets apart."""
        pairs = ((self.type, other.type), (self.direction, other.direction))
        return self.name == other.name and all(not a or not b or a == b for a, b in pairs)


def same_place(one: str, other: str) -> bool:
    """It ignores case, punctuation, abbreviations, the apartment, the town and the order of cross streets."""
    ours, theirs = _streets(one), _streets(other)
    if not ours or not theirs:
        return one.casefold() == other.casefold()
    fewer, more = sorted((ours, theirs), key=len)
    # A house is the same with or without its cross street. A whole street is not one of its corners.
    house = fewer[0].name[0].isdigit() and len(fewer[0].name) > 1
    return (house or len(fewer) == len(more)) and all(any(map(street.may_be, more)) for street in fewer)


def _streets(address: str) -> list[Street]:
    plain = "".join(c for c in unicodedata.normalize("NFKD", address) if not unicodedata.combining(c))
    parts = re.sub(r"^(\d+),", r"\1", plain).split(",")
    # In "Walmart, 12 Oak St, Alder" the street is the part with the house number.
    text = next((part for part in parts[:2] if naming.HOUSE_NUMBER.match(part.strip())), parts[0])
    text = naming.APARTMENT.sub("", text).replace(" 1/2", " half")
    return [street for part in naming.CROSSING.split(text) if (street := _street(part))]


def _street(text: str) -> Street | None:
    text = naming.ROUTE.sub(lambda route: f"{naming.ROUTES[route[1].lower()]} {route[2]}", text, count=1)
    words = [_plain(word) for word in re.findall(r"[^\W_]+", re.sub(r"['\u2019]", "", text.casefold()))]
    number = [words.pop(0)] if len(words) > 1 and words[0].isdigit() else []
    direction = words.pop() if len(words) > 1 and words[-1] in DIRECTIONS else ""
    kind = words.pop() if len(words) > 1 and words[-1] in STREET_TYPES else ""
    direction = words.pop(0) if len(words) > 1 and words[0] in DIRECTIONS else direction
    return Street((*number, *words), kind, direction) if words else None


def _plain(word: str) -> str:
    if word in ORDINALS:
        return f"{ORDINALS.index(word) + 1}th"
    return re.sub(r"^0*(\d+)(st|nd|rd|th)$", r"\1th", SPELLED_OUT.get(word, word))
