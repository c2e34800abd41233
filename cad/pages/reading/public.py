"""Keeps the caller out of the fields that reach the log, guests, hospitals and locked phones.

What is cut from a field is never lost, because the whole value then goes into the call's notes.
"""

import re

from cad import natures
from cad.pages.reading import values
from incidents.rules.addresses import DIRECTIONS

FIELDS = ("nature", "street", "apartment", "city", "place_name", "cross_streets", "district")
CALLER_FOLLOWS = re.compile(
    r"\b(caller|rp|r/p|complainant|reporting party|reported by|call ?back)\b(?=\W{1,3}\w)", re.I
)
# A CAD often puts these after its last field, with no label.
STAMP = re.compile(r"https?://|(?<= )(\d\d?/\d\d?/\d\d(\d\d)?|\d{4}-\d\d-\d\d|\d\d?:\d\d(:\d\d)?)\b", re.I)
HOME = re.compile(r"\b(res|residence|home|house|family|farm|property)\b", re.I)
APARTMENT = re.compile(r"[ ,.]*(#|(apt|suite|ste|unit|lot|room|rm)\b)[.# ]*[\w-]+", re.I)
LOOSE_ENDS = " ,;/-([*|"


def part_of(field: str, value: str, caller: str = "") -> str:
    """The start of a value, up to where it tells of the caller or stops being that field."""
    if field == "place_name" and _is_home_of(caller, value):
        return ""
    stamp = STAMP.search(value) if field != "nature" else None
    cues = (stamp, CALLER_FOLLOWS.search(value), _name_in(field, value, caller))
    end = min((cue.start() for cue in cues if cue and _may_end(field, value, cue)), default=len(value))
    if phone := values.PHONE.search(value[:end]):
        end = _before_any_name(field, value[: phone.start()])
    return value if end == len(value) else value[:end].rstrip(LOOSE_ENDS)


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]{2,}", name)


def _is_home_of(caller: str, place: str) -> bool:
    names, said = (set(_words(text.casefold())) for text in (caller, place))
    return bool(names & said) and (names <= said or bool(HOME.search(place)))


def _name_in(field: str, value: str, caller: str) -> re.Match[str] | None:
    """One word may as well be a street or a town, and a caller such as "Alarm Co" is no person."""
    words = _words(caller)
    if len(words) < 2 or (field == "nature" and natures.guess(caller)):
        return None
    orders = (r"\W{1,3}".join(order) for order in (words, [*words[1:], words[0]], [words[-1], *words[:-1]]))
    return re.search(rf"\b({'|'.join(orders)})\b", value, re.I)


def _may_end(field: str, value: str, cue: re.Match[str]) -> bool:
    """Not in "12 RP Jones Rd" or "CALLER REPORTS HOUSE FIRE", where the rest is what a crew needs."""
    before, after = value[: cue.start()], _words(value[cue.end() :].casefold())
    if field == "nature":
        return bool(natures.guess(before) or (before and not natures.guess(value)))
    if field == "street":
        return bool(_end_of_street(before)) or (
            len(before.split()) > 1 and not values.STREET_WORDS.intersection(after[:2])
        )
    return True


def _before_any_name(field: str, text: str) -> int:
    """The words ahead of a phone number may be a name, so only what is surely the field is kept."""
    if field == "nature":
        ends = (word.end() for word in re.finditer(r"\S+", text))
        guess = natures.guess(text)
        return next((end for end in ends if guess and natures.guess(text[:end]) == guess), len(text))
    if field in ("street", "cross_streets"):
        return _end_of_street(text) or len(text)
    return len(text) if field != "place_name" and len(text.rstrip(LOOSE_ENDS).split()) == 1 else 0


def _end_of_street(text: str) -> int:
    """After its last word such as "St", with any route number, direction or apartment. Zero if none."""
    end, follows = 0, False
    for word in list(re.finditer(r"[^\W_]+", text))[1:]:
        said = word[0].casefold()
        is_tail = said.isdigit() or said in DIRECTIONS or re.fullmatch("[ns][ew]?|[ew]|[nsew]b", said)
        if follows := said in values.STREET_WORDS or bool(follows and is_tail):
            end = word.end()
    if end and re.match(r" ?([/&@]|(?i:and|at) )", text[end:]):
        return 0  # The other street of a corner has no such word.
    apartment = APARTMENT.match(text, end) if end else None
    return apartment.end() if apartment else end
