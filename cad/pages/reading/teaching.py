"""Works out a format from a few pages whose fields an administrator has marked."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import combinations, pairwise
from typing import NamedTuple

from cad.pages.reading import envelope, labels, layouts, values
from cad.pages.reading.fields import Field
from cad.pages.reading.layouts import PADDING, SUBJECT, Column, Layout, Step, Token

NAMES: dict[Field, str] = {
    "nature": "nature", "street": "address", "apartment": "apartment", "city": "city",
    "place_name": "place name", "cross_streets": "cross streets", "district": "district",
    "number": "call number", "units": "units", "caller": "caller", "phone": "callback number",
    "position": "position", "lat": "latitude", "lon": "longitude", "notes": "notes",
}  # fmt: skip
JOINING_WORDS = {"at", "in", "on", "to", "for", "near", "respond", "reported"}
BRACKETS = {"(": ")", "[": "]"}
MOST_STEPS = 80
LONGEST_SAMPLE = 4000


class Mark(NamedTuple):
    """A field, and the places of its first and last word among the sample's tokens."""

    field: Field
    first: int
    last: int


class Disagreement(Exception):
    """The marks do not make one format. The message says why, and what to do."""


@dataclass
class Sample:
    text: str
    marks: Sequence[Mark]

    @cached_property
    def tokens(self) -> list[Token]:
        return list(layouts.tokens(self.text))

    @cached_property
    def spans(self) -> list[Mark]:
        """The marks in order. Only words can be tapped, so each takes in the bracket that it lacks."""
        spans = []
        words = [token.text for token in self.tokens]
        for field, first, last in sorted(self.marks, key=lambda mark: mark.first):
            inside = words[first : last + 1]
            for opening, closing in BRACKETS.items():
                unclosed = inside.count(opening) - inside.count(closing)
                last += unclosed > 0 and words[last + 1 : last + 2] == [closing]
                first -= unclosed < 0 and words[max(0, first - 1) : first] == [opening]
            spans.append(Mark(field, first, last))
        return spans

    def value(self, mark: Mark) -> str:
        return values.one_line(self.text[self.tokens[mark.first].start : self.tokens[mark.last].end])

    def gaps(self, start: int) -> list[list[Token]]:
        """What is before each mark, and what is after the last."""
        ends = [start, *(mark.last + 1 for mark in self.spans)]
        starts = [*(mark.first for mark in self.spans), len(self.tokens)]
        return [self.tokens[end:start] for end, start in zip(ends, starts, strict=True)]

    @property
    def body_start(self) -> int:
        """The place of the first token after the subject's line."""
        words = [token.text for token in self.tokens]
        return words.index("\n") + 1 if self.text.startswith(SUBJECT) and "\n" in words else 0


def sample_text(text: str, subject: str = "") -> str:
    """The part of a message that a format is matched against. A subject is its first line."""
    letters = envelope.letters(envelope.printable(text).strip("\n"), envelope.printable(subject))
    letter = next((one for one in reversed(letters) if one.text), letters[-1])
    body = letter.without_signature()[0]
    return (f"{SUBJECT}{letter.subject}\n{body}" if letter.subject else body)[:LONGEST_SAMPLE]


def parts_of(text: str) -> tuple[str, str]:
    """A sample's body and subject."""
    first, _, rest = text.partition("\n")
    return (rest, first.removeprefix(SUBJECT)) if text.startswith(SUBJECT) else (text, "")


def infer(samples: Sequence[Sample]) -> Layout:
    """Learns from the samples that have marks, and checks that it reads each as it was marked."""
    marked = {number: sample for number, sample in enumerate(samples, 1) if sample.marks}
    if not marked:
        raise Disagreement("Mark the nature and the address on a page.")
    for number, sample in marked.items():
        _check_marks(number, sample)
    _check_order(marked)
    taught = list(marked.values())
    uses_subject = any(sample.spans[0].first < sample.body_start for sample in taught)
    gaps = [sample.gaps(0 if uses_subject else sample.body_start) for sample in taught]
    in_gaps = [{token.text for gap in own for token in gap if token.text.isalpha()} for own in gaps]
    constant = set.intersection(*in_gaps) if len(taught) > 1 else set()
    steps: list[Step] = []
    for sample, own in zip(taught, gaps, strict=True):
        found = _steps(sample, own, constant)
        if len(found) > MOST_STEPS:
            raise Disagreement("A page has too much between its fields. Mark its long text as notes.")
        steps = _merged(steps, found) if steps else found
    cities = {one.value(mark).casefold() for one in taught for mark in one.spans if mark.field == "city"}
    layout = Layout(
        steps=[*steps, Step(leads=[[]])],
        columns=_columns(taught, uses_subject),
        uses_subject=uses_subject,
        cities=sorted(cities),
        set_apart=_set_apart(taught, gaps),
    )
    for number, sample in marked.items():
        _check_reading(number, sample, layout)
    return layout


def _check_marks(number: int, sample: Sample) -> None:
    marks = sorted(sample.marks, key=lambda mark: mark.first)
    fields = [mark.field for mark in marks]
    if (
        any(not 0 <= mark.first <= mark.last < len(sample.tokens) for mark in marks)
        or any(one.last >= other.first for one, other in pairwise(marks))
        or len(set(fields)) < len(fields)
    ):
        raise Disagreement(f"The marks on page {number} do not fit it. Clear them, and mark it again.")
    if "street" not in fields:
        raise Disagreement(f"Mark the address on page {number}.")


def _check_order(marked: dict[int, Sample]) -> None:
    seen: dict[tuple[Field, Field], int] = {}
    for number, sample in marked.items():
        for one, other in combinations((mark.field for mark in sample.spans), 2):
            if earlier := seen.get((other, one)):
                raise Disagreement(
                    f"Page {earlier} has the {NAMES[other]} before the {NAMES[one]}, and page {number} has "
                    "it after. Correct the marks, or teach these as two formats."
                )
            seen.setdefault((one, other), number)


def _check_reading(number: int, sample: Sample, layout: Layout) -> None:
    fitted = layouts.best_fit({"": layout}, *parts_of(sample.text))
    if fitted is None:
        raise Disagreement(
            f"Muster cannot find the fields of page {number} from these marks. Check its address, mark more "
            "of its fields, or teach it as a format of its own."
        )
    said = {piece.field: values.one_line(piece.value) for piece in fitted.pieces if piece.value}
    for mark in sample.spans:
        wanted, found = sample.value(mark), said.get(mark.field, "")
        if labels.plain(found) != labels.plain(wanted) and not (mark.field == "notes" and wanted in found):
            instead = f'"{found}"' if found else "nothing"
            raise Disagreement(
                f'On page {number} you marked "{wanted}" as the {NAMES[mark.field]}, but the format would '
                f"read {instead} there. Mark each field the same way on every page."
            )


def _steps(sample: Sample, gaps: list[list[Token]], constant: set[str]) -> list[Step]:
    between = [[token.text for token in gap] for gap in (gaps[0][-1:], *gaps[1:-1], gaps[-1][:1])]
    # Padding separates two fields only where nothing else does.
    separators = {
        word for gap in between for word in gap[:1] + gap[-1:] if word != PADDING or gap == [PADDING]
    }
    separators = {word for word in separators if not word[-1].isalnum()} | {"\n"}
    steps = [Step(leads=[[]], lengths=[0])]
    for gap, mark in zip(gaps, [*sample.spans, None], strict=True):
        gap = [token for token in gap if token.text != PADDING or PADDING in separators]
        runs = _fixed_text(gap, constant, separators)
        if not mark and len(runs) > 2:  # What follows the last field is one note, whatever it holds.
            runs[1:] = [(runs[1][0], len(gap) - runs[0][1] - len(runs[1][0]))]
        for lead, length in runs:
            if lead or steps[-1].field:
                steps += [Step(leads=_spellings(lead), lengths=[length])] if lead or length else []
            else:
                steps[-1].lengths = [length]
        if mark:
            if steps[-1].field or any(steps[-1].lengths):
                steps.append(Step(leads=[[]]))
            inside = sample.tokens[mark.first : mark.last + 1]
            steps[-1].field, steps[-1].lengths = mark.field, [len(inside)]
            steps[-1].marks = sorted({token.text for token in inside if not token.is_word})
    # A page may come with a line above it that the samples did not have.
    return [Step(leads=[[]], lengths=[0]), *steps] if steps[0].field else steps


def _fixed_text(gap: list[Token], constant: set[str], separators: set[str]) -> list[tuple[list[str], int]]:
    """Each run of fixed text in a gap, and the length of what varies after it. The first run is empty."""
    words = [token.text for token in gap]
    is_label = [False] * (len(gap) + 1)
    for at in reversed(range(len(gap))):
        word, following = words[at], words[at + 1 : at + 2]
        is_familiar = word in constant or word in labels.WORDS or word in JOINING_WORDS
        if word.isalpha() and following in ([":"], ["="], ["#"]):
            is_label[at] = is_label[at + 1] = True
            is_label[at + 2] |= words[at + 1 : at + 3] == ["#", ":"]
        elif is_familiar and (
            word in constant or not following or (is_label[at + 1] and gap[at + 1].is_word)
        ):
            is_label[at] = True
    runs: list[tuple[list[str], int]] = [([], 0)]
    for at, token in enumerate(gap):
        lead, length = runs[-1]
        if is_label[at] and at and is_label[at - 1] and (gap[at - 1].is_word or not token.is_word):
            lead.append(token.text)
        elif is_label[at] or (not token.is_word and (token.text in separators or not length)):
            runs.append(([token.text], 0))
        else:
            runs[-1] = lead, length + 1
    return runs


def _set_apart(samples: list[Sample], gaps: list[list[list[Token]]]) -> list[str]:
    marks = [
        (token.text, layouts.is_set_apart(token, sample.text))
        for sample, own in zip(samples, gaps, strict=True)
        for gap in own
        for token in gap
    ]
    return [mark for mark in "-/*" if (mark, True) in marks and (mark, False) not in marks]


def _spellings(lead: list[str]) -> list[list[str]]:
    """The words before a label's last one may be a value that the samples happened to share."""
    return [lead, lead[-2:]] if len(lead) > 2 and lead[-2].isalpha() else [lead]


def _merged(ours: list[Step], theirs: list[Step]) -> list[Step]:
    """Lines the two up. A step that only one of them has is optional."""

    def likeness(one: Step, other: Step) -> float:
        same_lead = any(lead in other.leads for lead in one.leads)
        if one.field and other.field:
            return 10 + same_lead if one.field == other.field else -1
        is_elsewhere = (one.field and one.field in their_fields) or (
            other.field and other.field in our_fields
        )
        return 1 + 0.1 * (one.field == other.field) if same_lead and not is_elsewhere else -1

    @cache
    def best(left: int, right: int) -> tuple[float, tuple[Step, ...]]:
        if left == len(ours) or right == len(theirs):
            return 0, tuple(map(_optional, ours[left:] + theirs[right:]))
        one, other = ours[left], theirs[right]
        ways = [(0.0, _optional(one), best(left + 1, right)), (0.0, _optional(other), best(left, right + 1))]
        if (alike := likeness(one, other)) > 0:
            ways.insert(0, (alike, _both(one, other), best(left + 1, right + 1)))
        gain, step, (score, rest) = max(ways, key=lambda way: way[0] + way[2][0])
        return gain + score, (step, *rest)

    our_fields, their_fields = ({step.field for step in steps} for steps in (ours, theirs))
    merged = list(best(0, 0)[1])
    if len(merged) > MOST_STEPS:
        raise Disagreement("These pages have too little in common. Teach them as separate formats.")
    return merged


def _optional(step: Step) -> Step:
    return step.model_copy(update={"optional": True})


def _both(one: Step, other: Step) -> Step:
    return Step(
        leads=one.leads + [lead for lead in other.leads if lead not in one.leads],
        field=one.field or other.field,
        optional=one.optional,
        lengths=sorted({*one.lengths, *other.lengths}),
        marks=sorted({*one.marks, *other.marks}),
    )


def _columns(samples: list[Sample], uses_subject: bool) -> list[Column]:
    """Where each field starts, if that never varies and uneven runs of spaces make it so."""
    places: dict[Field, set[tuple[int, int]]] = {}
    unmarked: list[set[tuple[int, int]]] = []
    paddings = set()
    for sample in samples:
        skipped = 0 if uses_subject or not sample.body_start else 1

        def place(token: Token, text: str = sample.text, skipped: int = skipped) -> tuple[int, int]:
            return text.count("\n", 0, token.start) - skipped, token.start - text.rfind(
                "\n", 0, token.start
            ) - 1

        for mark in sample.spans:
            places.setdefault(mark.field, set()).add(place(sample.tokens[mark.first]))
        gaps = sample.gaps(0)[1:]
        paddings |= {gap[0].end - gap[0].start for gap in gaps if gap and gap[0].text == PADDING}
        unmarked.append({place(gap[1]) for gap in gaps if len(gap) > 1 and gap[0].text == PADDING})
    if len(paddings) < 2 or any(len(found) > 1 for found in places.values()):
        return []
    fields: dict[tuple[int, int], Field | None] = dict.fromkeys(set.union(*unmarked))
    fields |= {found.pop(): field for field, found in places.items()}
    return [Column(field=fields[line, start], line=line, start=start) for line, start in sorted(fields)]
