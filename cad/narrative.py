"""Finds what is new in a call's narrative, since most CADs send all of it again with each update."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

CONTINUED = "…"
WORD = re.compile(r"[^\s;|]+")
# Fewer words than this may begin two different statements.
SHORTEST_OVERLAP = 3
MOST_ALIKE = 50

Statement = tuple[str, ...]


class Word(NamedTuple):
    text: str
    start: int
    begins_statement: bool


def _words(text: str) -> list[Word]:
    """A statement ends at a line break, a period, a semicolon or a slash that stands alone."""
    words: list[Word] = []
    end, begins = 0, True
    for found in WORD.finditer(text):
        begins = begins or bool(text[end : found.start()].strip(" \t")) or found[0][0] == "["
        end = found.end()
        if plain := found[0].strip(f".,!?/*{CONTINUED}").casefold():
            words.append(Word(plain, found.start(), begins))
        begins = not plain or found[0][-1] in ".!?"
    return words


def _statements(text: str) -> Iterator[Statement]:
    statement: list[str] = []
    for word in _words(text):
        if word.begins_statement and statement:
            yield tuple(statement)
            statement = []
        statement.append(word.text)
    if statement:
        yield tuple(statement)


class Said:
    """What a call's notes already say. A statement that the narrative makes a second time is news."""

    def __init__(self, notes: Iterable[str]) -> None:
        self.left = Counter(statement for note in notes for statement in _statements(note))
        self.starting: dict[Statement, list[Statement]] = defaultdict(list)
        for statement in sorted(self.left, key=len, reverse=True):
            self.starting[statement[:SHORTEST_OVERLAP]].append(statement)

    def new_in(self, text: str) -> str:
        """Only whole statements are left out, so "breathing" never turns "not breathing" into "not"."""
        words = _words(text)
        plain = tuple(word.text for word in words)
        starts = [0, *(word.start for word in words[1:]), len(text)]
        kept, at = [], 0
        while at < len(words):
            if (end := self._repeated_from(at, words, plain, text)) == at:
                following = (one for one in range(at + 1, len(words)) if words[one].begins_statement)
                end = next(following, len(words))
                lead = "" if words[at].begins_statement else f"{CONTINUED} "
                kept.append(lead + text[starts[at] : starts[end]])
            at = end
        return "".join(kept).strip()

    def _repeated_from(self, start: int, words: list[Word], plain: Statement, text: str) -> int:
        """Where the run of old statements that begins here ends. Its lines may be wrapped differently."""
        at, used = start, []
        while statement := self._statement_at(at, plain):
            self.left[statement] -= 1
            used.append(statement)
            at += len(statement)
            if at >= len(words) or words[at].begins_statement:
                return min(at, len(words))
        # A narrative with no punctuation grows at its end. A labeled value, such as "Units: E1 E2", is whole.
        if start == 0 and at >= SHORTEST_OVERLAP and not re.match(r"[A-Za-z ]{1,20}: ", text):
            return at
        self.left.update(used)
        return start

    def _statement_at(self, at: int, plain: Statement) -> Statement | None:
        for length in range(SHORTEST_OVERLAP, 0, -1):
            for statement in self.starting.get(plain[at : at + length], [])[:MOST_ALIKE]:
                here = plain[at : at + len(statement)]
                # An earlier page that comes late stops short of what is already known.
                if self.left[statement] > 0 and here == statement[: len(here)]:
                    return statement
        return None


def new_note(parts: Iterable[str], notes: Iterable[str]) -> str:
    """One note of whatever is new in a page's parts."""
    said = Said(notes)
    return "\n".join(filter(None, map(said.new_in, parts)))


def new_entries(entries: list[str], notes: list[str]) -> Iterator[str]:
    """The entries of a CAD's list that are new. Of one that has grown, it is only the new part."""
    listed, had = ({" ".join(one.split()): one for one in texts} for texts in (entries, notes))
    others = [note for key, note in had.items() if key not in listed]
    for key, entry in listed.items():
        if key and key not in had:
            earlier = Said(others) if any(_overlaps(key, note) for note in others) else None
            if new := earlier.new_in(entry) if earlier else entry:
                yield new


def _overlaps(entry: str, note: str) -> bool:
    """Whether the entry grew from the note, or came in it on a page."""
    return bool(note) and (entry.startswith(" ".join(note.split())) or entry in note.split("\n"))
