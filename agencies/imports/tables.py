"""Turns a file, however it was saved, into rows with named cells."""

import codecs
import csv
import io
import json
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from agencies.errors import BadInput, TooLarge
from agencies.inputs import CONTROL_CHARACTER
from agencies.terms import listed

MOST_BYTES = 50 * 1024 * 1024
HEADER_WITHIN_ROWS = 30
UNKNOWN = {"", "-999", "-999.0", "not available", "n/a", "#n/a", "na", "null", "none", "unknown", "-", "?"}
YES = {"y", "yes", "true", "t", "1", "x"}
NO = {"n", "no", "false", "f", "0"}

# A column's name in Muster, and the headings that it goes by in files, best first.
Columns = Mapping[str, Sequence[str]]


@dataclass(frozen=True)
class Row:
    number: int
    cells: dict[str, str]
    headings: dict[str, str]

    def wrong(self, column: str, why: str) -> BadInput:
        where = f"Row {self.number}, column {self.headings[column]}"
        return BadInput("invalid", f"{where}: {json.dumps(self.cells[column], ensure_ascii=False)} {why}.")

    def text(self, column: str) -> str:
        value = self.cells.get(column, "")
        if CONTROL_CHARACTER.search(value):
            raise self.wrong(column, "holds a control character")
        return "" if value.casefold() in UNKNOWN else value

    def required(self, column: str) -> str:
        if not self.text(column):
            raise self.wrong(column, "is blank or unknown, and every row needs one")
        return self.text(column)

    def decimal(self, column: str) -> float | None:
        value = self.text(column).replace(",", ".").replace("\N{MINUS SIGN}", "-")
        if not value:
            return None
        if not re.fullmatch(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,2})?", value):
            raise self.wrong(column, "is not a number")
        return None if float(value) == -999 else float(value)

    def whole(self, column: str) -> int | None:
        value = self.text(column)
        # Nobody has a fraction of a bed, so "1,200" and "1.200" both mean twelve hundred.
        if re.fullmatch(r"[1-9]\d{0,2}([,. ']\d{3})+", value):
            return int(re.sub(r"\D", "", value))
        number = self.decimal(column)
        if number is not None and not number.is_integer():
            raise self.wrong(column, "is not a whole number")
        return None if number is None else int(number)

    def flag(self, column: str) -> bool | None:
        value = self.text(column).casefold()
        if value and value not in YES | NO:
            raise self.wrong(column, "is neither yes nor no")
        return value in YES if value else None


def read_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            raw = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise BadInput("unreadable", f"Cannot read {path}: {error.strerror}.") from None
    if len(raw) > MOST_BYTES:
        raise TooLarge("too_large", f"{path.name} is larger than {MOST_BYTES // 2**20} MB.")
    for encoding in _encodings(raw):
        try:
            text = raw.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text.lstrip("\ufeff").rstrip("\x1a")
    raise BadInput("unreadable", f"{path.name} is not a text file. From a spreadsheet, save it as CSV.")


def _encodings(raw: bytes) -> list[str]:
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return ["utf-16"]
    if b"\0" in raw[:2]:
        return ["utf-16-be" if raw[0] == 0 else "utf-16-le"]
    return ["utf-8", "cp1252"]


def read_rows(path: Path, columns: Columns, required: Collection[str]) -> list[Row]:
    text = read_text(path)
    closest: Collection[str] = ()
    for delimiter in ",;\t|":
        records = _records(text, delimiter)
        for _, header in islice(records, HEADER_WITHIN_ROWS):
            places = _places(header, columns)
            if places.keys() >= set(required):
                return list(_rows(records, header, places))
            closest = max(closest, places, key=len)
    missing = [listed((f'"{name}"' for name in columns[key]), "or") for key in required if key not in closest]
    raise BadInput("invalid", f"{path.name} has no column headed {', and none headed '.join(missing)}.")


def _records(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    try:
        for number, record in enumerate(reader, 1):
            yield number, [" ".join(cell.replace("\u200b", "").split()) for cell in record]
    except csv.Error as error:
        raise BadInput("invalid", f"Line {reader.line_num} cannot be read: {error}.") from None


def _places(header: list[str], columns: Columns) -> dict[str, int]:
    found = [_plain(heading) for heading in header]
    places = {}
    for column, names in columns.items():
        if name := next((name for name in map(_plain, names) if name in found), None):
            places[column] = found.index(name)
    return places


def _plain(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading).casefold()


def _rows(
    records: Iterator[tuple[int, list[str]]], header: list[str], places: dict[str, int]
) -> Iterator[Row]:
    headings = {column: header[place] for column, place in places.items()}
    for number, record in records:
        if not any(record) or record == header:
            continue
        if any(record[len(header) :]):
            cause = "A cell may hold the separator without quotes around it"
            raise BadInput("invalid", f"Row {number} has more cells than there are headings. {cause}.")
        record += [""] * (len(header) - len(record))
        yield Row(number, {column: record[place] for column, place in places.items()}, headings)
