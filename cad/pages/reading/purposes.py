"""Whether a page ends a call or is only a test.

Taking a real call for either would keep help away. So only a phrase that stands by itself counts: "CLEAR"
does, and "CLEAR CREEK FLOODING" and "HAND CAUGHT IN DRILL" do not.
"""

import re

from cad import natures
from cad.pages.reading import values

PHRASE_BREAK = re.compile(r"[*:;!.,()\[\]\n]| - |--|^-|-$")
ENDING = re.compile(
    r"((all units|call|incident|event|response|cad) )?"
    r"(cancel(l?ed|lation)?|disregard|clear(ed)?|closed?|completed?|stand down)"
    r"( (call|incident|event|response|report|times|page|all units|per .*|by .*))?"
)
# Unlike "clear" and "closed", this starts the name of no emergency.
ENDING_PREFIX = re.compile(r"cancel(l?ed)? (.*)")
ENDING_SENTENCE = re.compile(
    r"(?:call|incident|event|inc) #?([\w-]{1,40}) (?:has been |is |was )?(?:cancell?ed|cleared|closed)\.?",
    re.I,
)
# A longer heading is a sentence, such as "Disregard, the right address is on this page".
LONGEST_ENDING = 6
TEST = re.compile(
    r"(this is (only |just )?an? )?((weekly|daily|monthly|nightly|pager|paging|radio|tone|cad|system) ){0,3}"
    r"(test( test){0,3}|testing|drill|exercise)( (page|call|message|only|incident|tones?)){0,2}"
    r"( (please )?(do not respond|disregard|ignore))?"
)


def _phrases(text: str) -> list[str]:
    return [phrase for part in PHRASE_BREAK.split(text[:200]) if (phrase := natures.plain(part))]


def ends_call(heading: str) -> bool:
    phrases = _phrases(heading)
    if not phrases or len(natures.plain(heading).split()) > LONGEST_ENDING:
        return False
    if (prefixed := ENDING_PREFIX.fullmatch(phrases[0])) and (
        natures.guess(prefixed[2]) or values.has_digit(prefixed[2])
    ):
        return True
    is_plain = re.search("cancel|cleared|call|disregard", phrases[-1])
    return bool(ENDING.fullmatch(phrases[0]) or (is_plain and ENDING.fullmatch(phrases[-1])))


def number_ended_by(text: str) -> str:
    """The number in a page that says only "Call 26-0107 has been canceled"."""
    said = ENDING_SENTENCE.fullmatch(text.strip())
    return said[1] if said and values.has_digit(said[1]) else ""


def is_test(heading: str) -> bool:
    phrases = _phrases(heading)
    if "not a" in natures.plain(heading):
        return False
    return bool(phrases and TEST.fullmatch(phrases[0])) or any(
        " " in phrase and TEST.fullmatch(phrase) for phrase in phrases
    )
