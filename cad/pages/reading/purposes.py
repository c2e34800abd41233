"""Whether a page ends a call or is only a test.

Taking a real call for either would keep help away. So only a phrase that stands by itself counts: "CLEAR"
does, and "CLEAR CREEK FLOODING" and "HAND CAUGHT IN DRILL" do not.
"""

import re

from cad import natures

PHRASE_BREAK = re.compile(r"[*:;!.,()\[\]\n]| - |--|^-|-$")
ENDING = re.compile(
    r"((all units|call|incident|event|response|cad) )?"
    r"(cancel(l?ed|lation)?|disregard|clear(ed)?|closed?|completed?|stand down)"
    r"( (call|incident|event|response|report|times|page|all units|per .*|by .*))?"
)
# Unlike "clear" and "closed", these start the name of no emergency.
ENDING_PREFIX = re.compile(r"(cancel(l?ed)?|disregard)\b[ *:;!.,-]*", re.I)
TEST = re.compile(
    r"(this is (only |just )?an? )?((weekly|daily|monthly|nightly|pager|paging|radio|tone|cad|system) ){0,3}"
    r"(test( test){0,3}|testing|drill|exercise)( (page|call|message|only|incident|tones?)){0,2}"
    r"( (please )?(do not respond|disregard|ignore))?"
)


def _phrases(text: str) -> list[str]:
    return [phrase for part in PHRASE_BREAK.split(text[:200]) if (phrase := natures.plain(part))]


def ends_call(heading: str) -> bool:
    phrases = _phrases(heading)
    if not phrases:
        return False
    return bool(ENDING.fullmatch(phrases[0]) or ENDING_PREFIX.match(phrases[0])) or bool(
        ENDING.fullmatch(phrases[-1]) and re.search("cancel|cleared|call|disregard", phrases[-1])
    )


def is_test(heading: str) -> bool:
    phrases = _phrases(heading)
    if "not a" in natures.plain(heading):
        return False
    return bool(phrases and TEST.fullmatch(phrases[0])) or any(
        " " in phrase and TEST.fullmatch(phrase) for phrase in phrases
    )
