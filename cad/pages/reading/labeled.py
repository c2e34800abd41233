"""Reads a page of labeled values, whether each has its own line or they share one."""

import re

from cad import natures
from cad.pages.reading import labels, values
from cad.pages.reading.fields import Field, Piece
from cad.pages.reading.labels import Label

SEPARATORS = " \t\n;|,*"
# No mail program wraps its lines shorter than this.
NARROWEST_WRAP = 60


def split(text: str) -> list[Piece]:
    """The first piece is whatever comes before any label."""
    found = _labels_that_count(text)
    pieces = [Piece(None, text[: found[0].start if found else None].strip())]
    shares_lines = any(label.known and not label.starts_line for label in found)
    width = max(map(len, text.split("\n")))
    for label, following in zip(found, [*found[1:], None], strict=False):
        value = text[label.end : following.start if following else None]
        written = values.one_line(text[label.start : label.end])
        if label.field in (None, "notes"):
            pieces.append(Piece(label.field, value.removeprefix("* ").strip(" \t\n;|,"), written))
            continue
        column = label.end - text.rfind("\n", 0, label.end) - 1
        runs_on = following is not None and not following.starts_line
        wrap = width if shares_lines or width >= NARROWEST_WRAP else None
        own, rest = _own_lines(value, column, wrap, runs_on=runs_on, is_street=label.field == "street")
        if label.field != "units":
            own, _, more = own.strip(SEPARATORS).partition(";")
            rest = f"{more}\n{rest}"
        if label.field == "number" and (number := re.fullmatch(r"(\S*\d\S*)\s(\D+)", own[:200])):
            own, rest = number[1], f"{own[number.start(2) :]}\n{rest}"
        if runs_on:
            own = re.sub(r" [-/~]{1,3}$", "", own.strip(SEPARATORS))
        pieces += [Piece(label.field, own.strip(SEPARATORS), written), Piece(None, rest.strip(SEPARATORS))]
    return _settled(pieces)


def _labels_that_count(text: str) -> list[Label]:
    """A narrative may have a colon anywhere, so a label ends one only if it looks like the page's others."""
    kept: list[Label] = []
    shares_lines = False
    for label in labels.find(text):
        last = kept[-1] if kept else None
        set_off = label.starts_line or label.after_separator
        if last is None:
            counts = label.known
        elif last.field == "notes":
            alike = text[label.start : label.end].isupper() == text[last.start : last.end].isupper()
            alike = alike and text[label.start].isupper() == text[last.start].isupper()
            is_new = all(label.name != one.name for one in kept) or label.field == "notes"
            is_taken = label.field and any(label.field == one.field for one in kept)
            is_prose = len(re.findall(r" [a-z]+\b", text[label.end : label.end + 80].partition("\n")[0])) > 1
            has_own_line = label.starts_line and (alike or not (is_taken or is_prose))
            counts = label.known and is_new and (has_own_line or (shares_lines and alike))
        elif label.known:
            # A page with a label on each line may still put two on one, but not in a line of prose.
            counts = set_off or last.known or shares_lines
        else:
            is_value = not text[last.end : label.start].strip(" \t")
            counts = set_off if last.field == "nature" or not last.known else set_off or not is_value
            counts = counts and not (is_value and last.field == "nature")
        if counts:
            shares_lines |= last is not None and label.known and not label.starts_line
            kept.append(label)
    return kept


def _own_lines(
    value: str, column: int, wrap: int | None, *, runs_on: bool, is_street: bool
) -> tuple[str, str]:
    """Splits a short field's value from the lines after it, which may be prose that names the caller."""
    lines = value.split("\n")
    taken, length, has_text = 1, column + len(lines[0]), bool(lines[0].strip())
    for line in lines[1:]:
        if not line.strip():
            break
        wrapped = wrap is not None and length + 1 + len(line.split()[0]) > wrap
        unfinished = lines[taken - 1].rstrip().endswith((",", "/", "&"))
        unfinished |= is_street and taken == 1 and values.is_end_of_address(line)
        if has_text and not (runs_on or wrapped or unfinished or line[0] in " \t"):
            break
        taken, length, has_text = taken + 1, len(line), True
    return " ".join(lines[:taken]), "\n".join(lines[taken:])


def _settled(pieces: list[Piece]) -> list[Piece]:
    """Some labels mean different things to different CADs. The value, and the other labels, say which."""
    given = [piece for piece in pieces if piece.label and not values.is_nothing(piece.value)]
    names = {labels.plain(piece.label) for piece in given}
    fields = [piece.field for piece in given]
    streets = [piece for piece in given if piece.field == "street"]
    street = next((one for one in streets if values.is_location(one.value)), streets[0] if streets else None)

    def meaning(piece: Piece) -> Field | None:
        name, value = labels.plain(piece.label), piece.value
        if name == "call" and values.is_call_number(value) and fields.count("nature") > 1:
            return "number"
        if piece.field == "number" and name != "id" and (not values.has_digit(value) or natures.guess(value)):
            return "nature" if "nature" not in fields else None
        if piece.field == "number" and name == "case" and fields.count("number") > 1:
            return None
        if name in ("description", "desc") and "nature" not in fields and natures.guess(value):
            return "nature"
        if piece.field == "street" and street and piece is not street:
            is_place = name in ("loc", "location") and not values.is_location(value)
            return "place_name" if is_place and "place_name" not in fields else None
        if name == "unit" and "units" in names and re.fullmatch(r"\d{1,4}[A-Za-z]?|[A-Za-z]", value):
            return "apartment"
        if name in ("x", "y") and re.fullmatch(r"[-+]?[\d.]+", value):
            return "lon" if name == "x" else "lat"
        if piece.field == "caller" and not re.search("[A-Za-z]", value):
            return "phone"
        return piece.field

    return [piece._replace(field=meaning(piece)) if piece.value else piece for piece in pieces]
