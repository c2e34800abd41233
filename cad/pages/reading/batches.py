"""Divides a message that holds several calls, so that none is buried in another's notes."""

from itertools import combinations, pairwise

from cad import natures
from cad.pages.reading import envelope, labels, reader, semicolons, values
from incidents.rules.addresses import same_place

MOST_CALLS = 10
LONGEST_BATCH = 20_000


def pages_in(text: str) -> list[str]:
    """Each must have its own nature and its own street. What a reply or a forward quotes is never divided."""
    lines = text.split("\n")
    starts = _starts(lines) if len(text) <= LONGEST_BATCH else []
    if not 1 < len(starts) <= MOST_CALLS or len(envelope.letters(text)) > 1:
        return [text]
    pages = ["\n".join(lines[start:end]) for start, end in pairwise([0, *starts[1:], len(lines)])]
    readings = [reader.read(page) for page in pages]
    are_whole = all(one.nature and values.is_location(one.street) for one in readings)
    are_apart = not any(
        same_place(one.street, other.street) or (one.number and one.number == other.number)
        for one, other in combinations(readings, 2)
    )
    return pages if are_whole and are_apart else [text]


def _starts(lines: list[str]) -> list[int]:
    """The lines that are each a page, or else those that start with the same label as the first."""
    if separated := [at for at, line in enumerate(lines) if _is_whole_page(line)]:
        return separated
    firsts = {at: next(labels.find(line), None) for at, line in enumerate(lines)}
    names = {at: label.name for at, label in firsts.items() if label and label.field and label.starts_line}
    first = next(iter(names.values()), None)
    return [at for at, name in names.items() if name == first]


def _is_whole_page(line: str) -> bool:
    said = {piece.field: piece.value for piece in semicolons.split(line) or ()}
    return line.count(";") > 2 and bool(natures.guess(said.get("nature", "")))
