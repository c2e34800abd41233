"""Splits a name, as a medic typed it, into the parts that HL7 wants."""

from typing import NamedTuple

SUFFIXES = {"jr", "sr", "ii", "iii", "iv"}
TITLES = {"mr", "mrs", "ms", "miss", "dr"}
# A family name starts at the first of these that follows the given name.
PARTICLES = {"da", "de", "del", "della", "di", "dos", "du", "el", "la", "le", "st", "van", "von"}


class Name(NamedTuple):
    """In the order of the XPN data type."""

    family: str
    given: str = ""
    middle: str = ""
    suffix: str = ""
    title: str = ""


def split(name: str) -> Name:
    """Reads "First Middle Last" and "Last, First Middle". One word alone is a family name."""
    parts = [words for part in name.split(",") if (words := part.split())]
    suffix = ""
    for words in reversed(parts):
        if _bare(words[-1]) in SUFFIXES and sum(map(len, parts)) > 1:
            suffix = words.pop()
            break
    first, *rest = [words for words in parts if words] or [[""]]
    given = [word for words in rest for word in words] or first
    title = given.pop(0) if len(given) > 1 and _bare(given[0]) in TITLES else ""
    if rest:
        family = first
    else:
        start = next((at for at, word in enumerate(given) if at and _bare(word) in PARTICLES), -1)
        given, family = given[:start], given[start:]
    return Name(" ".join(family), " ".join(given[:1]), " ".join(given[1:]), suffix, title)


def _bare(word: str) -> str:
    return word.rstrip(".").casefold()
