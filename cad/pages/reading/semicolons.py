"""Reads NATURE;ADDRESS;CITY;DETAILS."""

import re

from cad import natures
from cad.pages.reading import labeled, labels, values
from cad.pages.reading.fields import Piece

# What the details may also give, each under its label.
IN_DETAILS = ("number", "units", "cross_streets", "place_name", "apartment", "caller", "phone", "position")
MOST_DETAILS = 40


def split(text: str) -> list[Piece] | None:
    if ";" not in text:
        return None
    start = text.rfind("\n", 0, text.index(";")) + 1
    parts = text[start:].split(";", 3)
    if len(parts) < 4:  # With no details, whatever is on the next line is not part of the last field.
        last, _, rest = parts.pop().partition("\n")
        parts += [last, *[""] * (2 - len(parts)), rest]
        complete = False
    else:
        complete = True
    if any("\n\n" in part for part in parts[:3]):
        return None
    nature, street, city = map(values.one_line, parts[:3])
    if not _is_page(nature, street, city, complete=complete):
        return None
    details = parts[3].strip()
    label = next((one for one in labels.find(nature) if one.known and not one.start), None)
    cut = label.end if label else 0
    return [
        Piece(None, text[:start].strip()),
        Piece("nature", nature[cut:].strip(), nature[:cut]),
        Piece("street", street),
        Piece("city", city),
        Piece("notes", details),
        *_labeled_in(details),
    ]


def _is_page(nature: str, street: str, city: str, *, complete: bool) -> bool:
    """Prose has semicolons too, and so do pages whose fields come in another order."""
    if any(label.field and label.starts_line for label in labels.find(street)):
        return False
    if values.is_call_number(nature) and not natures.guess(nature):
        return False
    if values.is_location(street):
        return bool(nature or complete) and not re.fullmatch(r"[\d/:. -]{8,}", nature)
    if re.match(r"\d+ \w", nature) or re.match(r"\d+ \w", city) or not nature:
        return False
    is_short = all(len(part.split()) <= 6 for part in (nature, street, city))
    is_prose = street[:1].islower() and not nature.islower()
    return is_short and not is_prose and bool(natures.guess(nature) or complete)


def _labeled_in(details: str) -> list[Piece]:
    found: dict[str, Piece] = {}
    for part in re.split(r"[;\n]", details, maxsplit=MOST_DETAILS)[:MOST_DETAILS]:
        before, *pieces = labeled.split(part.strip())
        for piece in () if before.value else pieces:
            if piece.field in IN_DETAILS:
                found.setdefault(piece.field, piece)
    return list(found.values())
