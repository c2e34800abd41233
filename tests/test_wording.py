"""Keeps the product in its users' words: American spelling, and no rule's id inside a sentence."""

import re

from tests.support.county import ROOT

BRITISH = re.compile(
    r"\b\w*(?:colour|behaviour|neighbour|centre\b|metres?\b|storey|licence|practise|labelled|travell|judgement"
    r"|(?:stabil|organ|author|recogn|serial|summar|normal|priorit|util|real)is(?:e|ing|ation))\w*",
    re.IGNORECASE,
)
# Programs already read these names, or a standard or a library fixes them.
RELEASED = {
    "colour_differs",
    "not_authorised",
    "Colours",
    "Colour",
    "OrganisationName",
    "labelledby",
    "normalise_times",
}
OLD_TITLES = ROOT / "procedure/worksheets.py"  # It maps the titles of released worksheet lines to today's.
RULE_FIRST = re.compile(r"""["`][A-Z]\d{1,2}(?:(?:,| and) [A-Z]\d{1,2})*[:.]["\s]""")
GENERATED = re.compile(r"/migrations/|/static/web/|schema\.d\.ts")
WRITTEN = (".py", ".ts", ".tsx", ".css", ".html", ".toml", ".typ", ".md")


def lines():
    folders = [*(path.parent for path in ROOT.glob("*/migrations")), ROOT / "web/src", ROOT / "docs"]
    for path in [ROOT / "README.md", *(path for folder in folders for path in folder.rglob("*"))]:
        if path.suffix in WRITTEN and path != OLD_TITLES and not GENERATED.search(str(path)):
            for number, line in enumerate(path.read_text().splitlines(), 1):
                yield f"{path.relative_to(ROOT)}:{number}", line


def test_spelling_is_american():
    assert [
        (at, word) for at, line in lines() for word in BRITISH.findall(line) if word not in RELEASED
    ] == []


def test_no_message_or_docstring_begins_with_a_rules_id():
    assert [at for at, line in lines() if RULE_FIRST.search(line)] == []
