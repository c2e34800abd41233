"""Every font size, space, corner and color comes from tokens.css, and the font and icons ship licensed."""

import re

import pytest

from tests.support.county import ROOT

TOKENS = ROOT / "web/src/styles/tokens.css"
BUILT = ROOT / "hub/static/web"
SHEETS = [path for path in [*ROOT.glob("web/src/**/*.css"), *ROOT.glob("*/static/*.css")] if path != TOKENS]
DECLARATION = re.compile(r"([\w-]+)\s*:\s*([^;{}]+)(?=[;}])")
SPACED = re.compile(r"(margin|padding)(-.+)?|(row-|column-)?gap|border(-.+)?-radius")
LENGTH = re.compile(r"(?<![\w.])\d*\.?\d+(px|r?em|ch|pt|[ds]?v[wh]|%)")
PAINTED = re.compile(
    r"(.+-)?color|background|border(-(top|right|bottom|left))?|outline|fill|stroke|.+-shadow|--.+"
)
RAW_COLOR = re.compile(r"#[\da-f]{3,8}\b|\b(rgba?|hsla?|hwb|(ok)?l(ab|ch))\(", re.IGNORECASE)
COLOR_NAME = re.compile(
    r"\b(white|black|red|green|blue|yellow|orange|gr[ae]y|silver|purple|pink|gold|navy)\b"
)


def is_raw(name, value):
    own = re.sub(r"var\(--[\w-]+\)", "", value)
    if name == "font-size":
        return not re.fullmatch(r"var\(--text-\w+\)|inherit", value)
    if name == "font":
        return value != "inherit"
    if SPACED.fullmatch(name):
        return bool(LENGTH.search(own))
    return bool(RAW_COLOR.search(own) or (PAINTED.fullmatch(name) and COLOR_NAME.search(own)))


def raw_values(css):
    declarations = DECLARATION.findall(re.sub(r"/\*.*?\*/", "", css, flags=re.DOTALL))
    return [f"{name}: {value}" for name, value in declarations if is_raw(name, value.strip())]


@pytest.mark.parametrize(
    "declaration",
    [
        "font-size: 13px",
        "font-size: calc(var(--text-md) * 1.1)",
        "font: 18px serif",
        "padding: 0 6px",
        "margin-inline-start: -.5em",
        "gap: var(--space-1) 3px",
        "border-radius: 6px",
        "color: #FFF",
        "background: rgb(0 0 0 / 50%)",
        "border: 1px solid red",
    ],
)
def test_a_raw_value_is_found(declaration):
    assert raw_values(f"a:hover {{ margin: 0 auto; color: var(--red); {declaration}; }}") == [declaration]


def test_no_stylesheet_has_a_raw_size_space_corner_or_color():
    assert len(SHEETS) > 10
    assert [f"{path.name}: {raw}" for path in SHEETS for raw in raw_values(path.read_text())] == []


def test_every_variable_that_the_client_uses_is_set_somewhere():
    sources = [*ROOT.glob("web/src/**/*.css"), *ROOT.glob("web/src/**/*.ts*")]
    text = "".join(path.read_text() for path in sources)
    assert set(re.findall(r"var\((--[\w-]+)\)", text)) - set(re.findall(r"(--[\w-]+)[:\"]", text)) == set()


def test_the_font_ships_once_and_with_the_licenses_of_the_font_and_the_icons():
    assert {path.suffix for path in BUILT.glob("assets/inter-*")} == {".woff2"}
    notices = (BUILT / "licenses.txt").read_text()
    assert re.search(r"# @fontsource-variable/inter .*?SIL OPEN FONT LICENSE", notices, re.DOTALL)
    assert re.search(r"# @tabler/icons \S+\s+MIT License", notices)
