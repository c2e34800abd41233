"""What a page says, whatever its shape. What fits no field becomes a note."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from cad.pages.reading import public, values
from incidents.rules import naming

Field = Literal[
    "nature", "street", "apartment", "city", "place_name", "cross_streets", "district", "number", "units",
    "caller", "phone", "position", "lat", "lon", "notes",
]  # fmt: skip
PageShape = Literal["labeled", "semicolons", "taught", "unread"]

LONGEST: dict[Field, int] = {
    "nature": 120, "street": 120, "apartment": 20, "city": 40, "place_name": 120, "cross_streets": 120,
    "district": 120, "number": 60, "caller": 120, "phone": 30,
}  # fmt: skip
LONGEST_ADDRESS = 120
LONGEST_UNIT_NAME = 40
MOST_UNITS = 60


class Piece(NamedTuple):
    """A stretch of a page. One with no field was not understood."""

    field: Field | None
    value: str
    label: str = ""

    def __str__(self) -> str:
        return f"{self.label} {self.value}".strip()


@dataclass
class Reading:
    shape: PageShape = "unread"
    format_name: str = ""
    nature: str = ""
    street: str = ""
    apartment: str = ""
    city: str = ""
    place_name: str = ""
    cross_streets: str = ""
    district: str = ""
    number: str = ""
    caller: str = ""
    phone: str = ""
    position: tuple[float, float] | None = None
    units: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    # Labels, mail headers, disclaimers and the like. Only the kept original shows them.
    set_aside: list[str] = field(default_factory=list)
    ends_call: bool = False
    drill: bool = False

    @property
    def location(self) -> str:
        """The best that the page gives."""
        point = self.position and f"{self.position[0]:.5f}, {self.position[1]:.5f}"
        return self.street or self.place_name or self.cross_streets or point or ""

    @property
    def whole_address(self) -> str:
        if not (address := self.location):
            return ""
        if self.apartment:
            named = naming.APARTMENT.match(f" {self.apartment}") or " " in self.apartment
            address += f" {self.apartment}" if named else f" Apt {self.apartment}"
        has_city = address.casefold().endswith(f", {self.city.casefold()}")
        return f"{address}, {self.city}" if self.city and not has_city else address

    @property
    def address(self) -> str:
        return self.whole_address[:LONGEST_ADDRESS].strip()


def assemble(shape: PageShape, pieces: Iterable[Piece]) -> Reading:
    """The first value for a field stands, and any other is a note."""
    reading = Reading(shape)
    pieces = _with_position_joined(list(pieces))
    caller = next((one.value[: LONGEST["caller"]] for one in pieces if one.field == "caller"), "")
    for piece in pieces:
        if values.is_nothing(piece.value) and not (piece.field in ("nature", "notes") and piece.value):
            reading.set_aside.append(str(piece))
        elif piece.field == "notes":
            reading.notes.append(piece.value)
            reading.set_aside.append(piece.label)
        elif _fill(reading, piece, caller):
            reading.set_aside.append(piece.label)
        else:
            reading.notes.append(str(piece))
    if len(reading.whole_address) > LONGEST_ADDRESS and reading.whole_address != reading.location:
        reading.notes.append(reading.whole_address)
    reading.position = reading.position or values.position(reading.street)
    return reading


def _with_position_joined(pieces: list[Piece]) -> list[Piece]:
    lat, lon = (next((one for one in pieces if one.field == name), None) for name in ("lat", "lon"))
    if not (lat and lon):
        return pieces
    both = Piece("position", f"{lat.value}, {lon.value}", f"{lat.label} {lon.label}")
    return [both if piece is lat else piece for piece in pieces if piece is not lon]


def _fill(reading: Reading, piece: Piece, caller: str) -> bool:
    """Whether the field took all of it."""
    value = values.one_line(piece.value)
    if piece.field == "units":
        names = [*reading.units, *values.unit_names(value)]
        fit = (name for name in names if len(name) <= LONGEST_UNIT_NAME and not values.PHONE.search(name))
        reading.units = list(fit)[:MOST_UNITS]
        reading.set_aside.append(value)
        return reading.units == names
    if piece.field == "position" and not reading.position:
        reading.position = values.position(value)
        reading.set_aside.append(value)
        return bool(reading.position) or values.degrees(value) == [0, 0]
    if piece.field not in LONGEST:
        return False
    assert piece.field is not None
    if earlier := getattr(reading, piece.field):
        return bool(earlier == value)
    kept = value[: LONGEST[piece.field]]
    if piece.field in public.FIELDS:
        kept = public.part_of(piece.field, kept, caller)
    if piece.field == "number" and re.fullmatch(r"[2-9]\d\d-\d{3}-\d{4}", kept):
        return False  # "ID" was the caller's.
    if piece.field == "number" and (kept != value or not kept.strip("0-")):
        return False  # Two calls could share what is left of it.
    setattr(reading, piece.field, kept.strip())
    return kept == value
