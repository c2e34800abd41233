"""Reads a page by a format that an administrator taught. `teaching` works the format out.

A layout is a row of steps. Each is some fixed text, such as ";" or "Units:", and then a value. A page may
leave steps out, and its values may hold the same marks that separate them. So every way of dividing the page
is given a cost for how unlike the samples it is, and the cheapest is taken.
"""

import re
from collections.abc import Iterator, Mapping
from functools import cache
from itertools import islice
from typing import NamedTuple

from pydantic import BaseModel

from cad import natures
from cad.pages.reading import labels, values
from cad.pages.reading.fields import Field, Piece

TOKEN = re.compile(
    r"(?:(?<![\w-])-(?=\d{1,3}\.\d{3}))?[^\W_]+"
    r"(?:(?:(?<=\d)[-./](?=\d)|(?<=\d):(?=\d\d(?![-/\d]))|')[^\W_]+)*|\S|[\n\t]| {2,}"
)
PADDING = "  "
SUBJECT = "Subject: "
# Only a last field can reach beyond this many words and marks.
MOST_TOKENS = 300
LONGEST_VALUE = 24
LONGEST_LIST = 60
LONGEST_JUDGED = 200
CLOSE_FIT = 2.5
WORST_FIT = 7.0


class Token(NamedTuple):
    text: str
    start: int
    end: int

    @property
    def is_word(self) -> bool:
        return self.text[-1].isalnum()


class Step(BaseModel):
    # The fixed text before the value, in each way that the samples wrote it. It may be empty.
    leads: list[list[str]]
    field: Field | None = None
    optional: bool = False
    # How many words and marks the samples' values had, and which marks.
    lengths: list[int] = []
    marks: list[str] = []


class Column(BaseModel):
    field: Field | None
    line: int
    start: int


class Layout(BaseModel):
    steps: list[Step]
    columns: list[Column] = []
    uses_subject: bool = False
    # The samples' towns, which show where an address ends when nothing else does.
    cities: list[str] = []
    # The separators that were always doubled or had a space on each side. Otherwise, such a mark is part of
    # a value, as in "I-5" and "W/INJ".
    set_apart: list[str] = []


def tokens(text: str) -> Iterator[Token]:
    for found in TOKEN.finditer(text):
        yield Token(PADDING if found[0][0] == " " else found[0].casefold(), found.start(), found.end())


def is_set_apart(token: Token, text: str) -> bool:
    beside = text[max(0, token.start - 1) : token.start] + text[token.end : token.end + 1]
    return not beside.strip() or token.text in beside


class Fit(NamedTuple):
    cost: float
    name: str
    pieces: list[Piece]


def best_fit(formats: Mapping[str, Layout], body: str, subject: str) -> Fit | None:
    fits = []
    for name, layout in formats.items():
        text = f"{SUBJECT}{subject}\n{body}" if layout.uses_subject else body
        if found := fit(layout, text):
            fits.append(Fit(found[0], name, found[1]))
    return min(fits, key=lambda one: one.cost, default=None)


def fit(layout: Layout, text: str) -> tuple[float, list[Piece]] | None:
    """The page's pieces and their cost, unless it is too unlike the samples."""
    pieces = _by_columns(layout.columns, text) if layout.columns else None
    if pieces and _is_credible(pieces, leads=len(layout.columns)):
        return 0, pieces
    return _Division(layout, text).cheapest()


def _by_columns(columns: list[Column], text: str) -> list[Piece] | None:
    pieces, is_padded = [], False
    for number, line in enumerate(text.split("\n")):
        own = [column for column in columns if column.line == number]
        edges = [line[max(0, one.start - 2) : one.start + 1] for one in own if 0 < one.start < len(line)]
        if any(edge[-2:].isalpha() or edge[-2:].isdigit() for edge in edges):
            return None  # A column starts inside a word.
        is_padded |= any(edge.startswith(PADDING) and edge.strip() for edge in edges)
        starts = [column.start for column in own]
        pieces.append(Piece(None, line[: starts[0] if own else None].strip()))
        for column, end in zip(own, [*starts[1:], None], strict=False):
            pieces.append(Piece(column.field, line[column.start : end].strip()))
    return pieces if is_padded else None


def _is_credible(pieces: list[Piece], leads: int) -> bool:
    """Any text has lines and spaces, so a format with little fixed text must also find a likely call."""
    said = {piece.field: piece.value for piece in pieces if piece.value}
    nature, street = said.get("nature", ""), said.get("street") or said.get("position", "")
    if not street or any(one.field in ("nature", "street") for one in labels.find(f"{nature}\n{street}")):
        return False
    return (
        values.is_location(street) or leads >= 3 or bool(natures.guess(nature) and len(nature.split()) <= 5)
    )


class _Way(NamedTuple):
    """The cheapest way that has been found to a place in the page."""

    cost: float
    # For each step that was taken: its field, and where its lead starts, its value starts and its value ends.
    taken: tuple[tuple[Field | None, int, int, int], ...]


class _Division:
    def __init__(self, layout: Layout, text: str) -> None:
        self.layout, self.text = layout, text
        self.last_field = max(index for index, step in enumerate(layout.steps) if step.field)
        leads = [lead for step in layout.steps for lead in step.leads if lead]
        self.separators = {lead[-1] for lead in leads if len(lead) == 1} | {";", "|"}
        counted = (one for one in tokens(text) if one.text.strip() or one.text in self.separators)
        self.tokens = list(islice(counted, MOST_TOKENS))
        self.words = [
            f"{token.text} "
            if token.text in layout.set_apart and not is_set_apart(token, text)
            else token.text
            for token in self.tokens
        ]
        self.oddness = cache(self._oddness)
        labeled = [lead for lead in leads if len(lead) > 1]
        self.label_at = [any(self._has(lead, at) for lead in labeled) for at in range(len(self.words))]

    def cheapest(self) -> tuple[float, list[Piece]] | None:
        ways = {0: _Way(0, ())}
        for index, step in enumerate(self.layout.steps):
            onward: dict[int, _Way] = {}
            for at, way in ways.items():
                for cost, taken, end in self._choices(index, step, at):
                    total = way.cost + cost
                    if total <= WORST_FIT and (end not in onward or total < onward[end].cost):
                        onward[end] = _Way(total, way.taken + taken)
            ways = onward
        if (best := ways.get(len(self.tokens))) is None:
            return None
        pieces = [self._piece(*taken) for taken in best.taken]
        leads = sum(bool("".join(self.words[lead:start]).strip()) for _, lead, start, _ in best.taken)
        return (best.cost, pieces) if _is_credible(pieces, leads) else None

    def _has(self, lead: list[str], at: int) -> bool:
        return self.words[at : at + len(lead)] == lead

    def _choices(
        self, index: int, step: Step, at: int
    ) -> Iterator[tuple[float, tuple[tuple[Field | None, int, int, int], ...], int]]:
        size = len(self.words)
        if step.field != "street":
            yield self._cost_of_skipping(step, at), (), at
        is_last = index == len(self.layout.steps) - 1
        is_free = step.field in (None, "notes")
        for start in {at + len(lead) for lead in step.leads if self._has(lead, at)}:
            if is_last:
                yield self._cost_of_rest(start), ((None, at, start, size),), size
                continue
            longest = size if is_free else LONGEST_LIST if step.field == "units" else LONGEST_VALUE
            swallowed = 0.0
            longest = LONGEST_VALUE if step.field is None and not any(step.lengths) else longest
            for end in range(start, min(size, start + longest) + 1):
                swallowed += self._cost_of_holding(index, step, end - 1) if end > start else 0
                if swallowed > WORST_FIT:
                    break
                yield swallowed + self._cost_of_value(step, start, end), ((step.field, at, start, end),), end

    def _cost_of_skipping(self, step: Step, at: int) -> float:
        if step.field == "nature":
            return 5
        if step.optional or not (step.field or any(step.leads)):
            return 0.2
        is_labeled = any(len(lead) > 1 for lead in step.leads)
        return 0.7 if is_labeled or at == len(self.words) or not any(step.lengths) else 2

    def _cost_of_rest(self, start: int) -> float:
        """Text after the last field is a note, but a field does not end for no reason."""
        if start == len(self.words):
            return 0
        before = self.text[self.tokens[start - 1].end if start else 0 : self.tokens[start].end]
        return 0.4 if "\n\n" in before else 1 if "\n" in before or self.words[start] in self.separators else 3

    def _cost_of_holding(self, index: int, step: Step, at: int) -> float:
        word = self.words[at]
        if self.label_at[at]:
            return 3
        if step.field in (None, "notes") and index >= self.last_field:
            return 0
        if word not in self.separators:
            gap = self.text[self.tokens[at - 1].end : self.tokens[at].start] if at else ""
            return 0 if "\n" not in gap or step.field in (None, "notes") else 4 if "\n\n" in gap else 0.3
        if self.words[at + 1 : at + 2] == [word] or self.words[max(0, at - 1) : at] == [word]:
            return 0.3 if step.field == "notes" else 2
        return 0.3 if word in step.marks or step.field == "notes" else 1.5 if word not in ";|\n\t" else 3.5

    def _cost_of_value(self, step: Step, start: int, end: int) -> float:
        length = end - start
        if not length:
            return {"street": WORST_FIT + 1, "nature": 5}.get(
                step.field or "", 0.3 if all(step.lengths) else 0
            )
        if step.field == "notes":
            return 0
        if not any(step.lengths):
            return 2.5 + 0.01 * length
        unusual = 0.05 * min(20, *(abs(length - usual) for usual in step.lengths if usual))
        if step.field is None:
            return unusual + 0.1
        value = self.text[self._offset(start) : min(self._offset(end), self._offset(start) + LONGEST_JUDGED)]
        return unusual + self.oddness(step.field, values.one_line(value))

    def _oddness(self, field: Field, value: str) -> float:
        """How unlike such a field the value is. One that is very like it earns something back."""
        words = value.casefold().replace(",", " ").split() or [""]
        match field:
            case "street":
                ends_well = words[-1].rstrip(".") in values.STREET_WORDS
                return 1.5 - values.is_location(value) - 0.5 * value[:1].isdigit() - 0.5 * ends_well
            case "nature":
                return (
                    0.4 * (not natures.guess(value))
                    + any(map(str.isdigit, words))
                    + values.is_location(value)
                )
            case "city":
                is_odd = values.has_digit(value) or words[0] in values.STREET_WORDS - {"st"}
                return -0.5 if value.casefold() in self.layout.cities else 3 * is_odd
            case "number":
                return 5 * (not values.has_digit(value)) + 2 * (len(words) - 1)
            case "units":
                names = values.unit_names(value)
                return min(
                    3, sum(1 if not values.has_digit(name) else 0.4 * name.count(" ") for name in names)
                )
            case "phone":
                return 3 * (sum(map(str.isdigit, value)) < 7)
            case "position" | "lat" | "lon":
                return 3 * (len(values.degrees(value)) != (2 if field == "position" else 1))
            case "apartment":
                return 0.5 * (len(words) - 1)
        return 0.1

    def _offset(self, at: int) -> int:
        return self.tokens[at].start if at < len(self.tokens) else len(self.text)

    def _between(self, start: int, end: int) -> str:
        return self.text[self._offset(start) : self._offset(end)].strip()

    def _piece(self, field: Field | None, lead: int, start: int, end: int) -> Piece:
        label = self._between(lead, start)
        return Piece(field, self._between(start, end), label if re.search(r"[^\W_]", label) else "")
