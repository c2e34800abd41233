"""Decides how well what a family says fits a patient's tag, name and description."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from enum import IntEnum

from anyascii import anyascii
from rapidfuzz.distance import OSA

from patients import tags

# "tag 002", "Tag #2", "#002" or "no. 2", anywhere in a query.
TAG = re.compile(r"(?:\b(?:triage\s+)?(?:tag|number|no)(?![^\W\d_])|#)(?:[\s#:.-]|number\b|no\b)*(\S*\d\S*)")
UNTAGGED = re.compile(r"^untagged\W*")
# Scripts that put no space between a family name and a given name.
UNSPACED = ("CJK", "HANGUL", "HIRAGANA", "KATAKANA", "THAI")
# Spellings that sound alike. The last makes a doubled letter single.
ALIKE = ((r"^mac", "mc"), ("ph", "f"), ("ck", "k"), ("y", "i"), (r"(.)\1+", r"\1"))
# The most words that one name is written in, as in "van der Berg".
LONGEST_NAME = 3
# With fewer, too many names differ only in their vowels, as Martin and Morton do.
FEWEST_CONSONANTS = 5


class Fit(IntEnum):
    """Best first."""

    WHOLE = 0
    START = 1
    NEAR = 2
    NONE = 3


class Search:
    """One query, which is then tried against each patient."""

    def __init__(self, query: str) -> None:
        self.text = UNTAGGED.sub("", tags.key(query))
        named = TAG.search(self.text)
        self.tag = named[1].rstrip(",.") if named else None
        self.words = _words(TAG.sub(" ", self.text, count=1))

    def fit(self, tag: str, names: Iterable[str], description: str) -> Fit:
        """Every word must fit. A near fit is allowed in a name or a tag, and not in a description."""
        as_tag = _tag_fit(re.sub(r"^(tag\s+|#\s*)", "", self.text), tag) if self.text != tag else Fit.WHOLE
        if not self.words:
            return min(as_tag, _tag_fit(self.tag, tag)) if self.tag else as_tag
        described = _forms(description)
        by_words = min(_all_fit(self.words, name, described) for name in [*names] or [""])
        return min(as_tag, max(by_words, _tag_fit(self.tag, tag) if self.tag else Fit.WHOLE))


def _tag_fit(said: str, tag: str) -> Fit:
    """Leading zeros count in a tag (T5), so "2" is only near 002, and near A-002."""
    if said == tag:
        return Fit.WHOLE
    wanted, parts = _tag_parts(said), _tag_parts(tag)
    near = wanted == parts or (said.isdigit() and wanted == parts[-1:])
    return Fit.NEAR if wanted and near else Fit.NONE


def _tag_parts(tag: str) -> list[str]:
    return [part.lstrip("0") for part in re.findall(r"\d+|[^\W\d_]+", tag)]


def _plain(text: str) -> str:
    """The text without case or accents. Latin letters such as ø become ASCII, and other scripts stay."""
    # A keyboard may give any of several marks for an apostrophe, and Unicode counts some as letters.
    letters = unicodedata.normalize("NFKD", re.sub("[`\u00b4\u02b9-\u02bf]", "'", text).casefold())
    bare = unicodedata.normalize("NFC", "".join(c for c in letters if not unicodedata.combining(c)))
    return "".join(anyascii(c).lower() if unicodedata.name(c, "").startswith("LATIN") else c for c in bare)


def _pieces(text: str) -> list[str]:
    return "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in _plain(text)).split()


def _words(text: str) -> list[str]:
    """An apostrophe is inside a word, and any other punctuation ends one."""
    return _pieces(re.sub("['`\u00b4\u02b9-\u02bf\u2018\u2019]", "", text))


def _forms(text: str) -> set[str]:
    """Each word both whole and in its pieces, so that O'Brien is "obrien" and "brien"."""
    return {*_words(text), *_pieces(text), *("".join(_pieces(word)) for word in text.split())}


def _runs(words: Sequence[str]) -> set[str]:
    """Neighbors written as one word, so that "De La Cruz" is "delacruz"."""
    lengths = range(2, LONGEST_NAME + 1)
    return {"".join(words[at : at + length]) for length in lengths for at in range(len(words) - length + 1)}


def _all_fit(wanted: Sequence[str], name: str, described: set[str]) -> Fit:
    """The worst fit of any word, in any order, with neighbors run together wherever that fits better."""
    forms, runs = _forms(name), _runs(_words(name))
    exact = forms | described
    # A short name is one slip from many others, so it needs another word of the name to be right.
    backed = any(word in forms for word in wanted if len(word) > 2)
    best = [Fit.WHOLE]
    for end in range(1, len(wanted) + 1):
        fits = []
        for start in range(max(0, end - LONGEST_NAME), end):
            word, alone = "".join(wanted[start:end]), end - start == 1
            if word in exact or word in runs:
                fit = Fit.WHOLE
            elif any(_begins(word, form, initial=len(wanted) > 1) for form in exact):
                fit = Fit.START
            elif any(
                _near(word, form, backed=backed and alone) for form in (forms | runs if alone else forms)
            ):
                fit = Fit.NEAR
            else:
                fit = Fit.NONE
            fits.append(max(best[start], fit))
        best.append(min(fits))
    return best[-1]


def _begins(word: str, form: str, *, initial: bool) -> bool:
    if unicodedata.name(word[0], "").startswith(UNSPACED):
        return word in form
    return not word.isdigit() and (initial or len(word) > 1) and form.startswith(word)


def _near(word: str, form: str, *, backed: bool) -> bool:
    """Whether the two sound alike, are one name in two scripts, or differ by a slip of the finger."""
    if word.isdigit() or all(unicodedata.name(one[0], "").startswith(UNSPACED) for one in (word, form)):
        return False
    typed, known = (re.sub("[^a-z]", "", anyascii(one).lower()) for one in (word, form))
    short, long = sorted((len(typed), len(known)))
    if short < 3:
        return short == 2 and typed == known
    if _sound(typed) == _sound(known):
        return True
    if len(frame := _consonants(typed)) >= FEWEST_CONSONANTS and frame == _consonants(known):
        return True
    slips = min(OSA.distance(typed, known), OSA.distance(_sound(typed), _sound(known)))
    if short >= 8:
        return slips <= 2 if typed[0] == known[0] else slips <= 1
    swapped = sorted(typed) == sorted(known)
    return slips <= 1 and (short >= 5 or (typed[0] == known[0] and (long >= 5 or backed or swapped)))


def _consonants(word: str) -> str:
    """What is left of a name whose vowels were guessed, so that Kathryn is Catherine."""
    plain = re.sub("c(?![ehi])", "k", _sound(word))
    return plain[0] + re.sub("[aeiou]", "", plain[1:])


def _sound(word: str) -> str:
    for pattern, plain in ALIKE:
        word = re.sub(pattern, plain, word)
    return word
