import json
import re
import tomllib

from agencies.profiles import library
from drills import scenario
from hub import cli
from reports.catalog import REPORTS
from tests.support.county import ROOT

PAGES = [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]
SECTIONS = {"S": 11, "P": 5, "C": 8, "E": 15, "J": 6, "N": 8, "F": 11, "R": 8, "A": 8, "T": 6, "H": 9}
RULES = [f"{section}{number}" for section, size in SECTIONS.items() for number in range(1, size + 1)]


def prose(page):
    """The page without its blocks of code."""
    return re.sub(r"^ *```.*?^ *```", "", page.read_text(), flags=re.DOTALL | re.MULTILINE)


def links():
    """Each link within the repository, as its page, the file that it names, and its anchor."""
    for page in PAGES:
        for target in re.findall(r"\]\((?!https?:)([^)]+)\)", prose(page)):
            path, _, anchor = target.partition("#")
            yield page, page.parent / path if path else page, anchor


def anchors(page):
    """The anchor that GitHub gives each heading."""
    headings = re.findall(r"^#+ (.+)$", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_the_table_has_every_rule_and_every_key_with_its_true_default():
    rows = re.findall(
        r"^\| ([A-Z]\d+) \| .* \| (.*) \| (.*) \|$", (ROOT / "docs/profiles.md").read_text(), re.MULTILINE
    )
    assert [rule for rule, _, _ in rows] == RULES
    stated = {
        key.strip("`"): value
        for _, keys, values in rows
        if keys
        for key, value in zip(keys.split("<br>"), values.split("<br>"), strict=True)
    }
    defaults = tomllib.loads(library.shipped()["nims"])
    assert stated.keys() == defaults.keys()
    assert [
        key
        for key, value in stated.items()
        if value not in ("see the file", f"`{json.dumps(defaults[key])}`")
    ] == []


def test_every_rule_has_a_test_named_for_it():
    source = "".join(path.read_text() for path in (ROOT / "tests").rglob("test_*.py"))
    assert [rule for rule in RULES if f"def test_{rule.lower()}_" not in source] == []


def test_every_link_and_image_is_there():
    assert [(page.name, str(target)) for page, target, _ in links() if not target.exists()] == []


def test_every_anchor_is_a_heading():
    to_pages = [
        (page, target, anchor) for page, target, anchor in links() if anchor and target.suffix == ".md"
    ]
    assert to_pages
    assert [(page.name, anchor) for page, target, anchor in to_pages if anchor not in anchors(target)] == []


def test_every_command_is_in_the_table_of_commands():
    [commands] = [action.choices for action in cli.parser()._actions if action.choices]
    table = re.findall(r"^\| (`muster .*?) \|", (ROOT / "docs/running.md").read_text(), re.MULTILINE)
    assert set(re.findall(r"`muster ([\w-]+)", " ".join(table))) == set(commands)


def test_the_manual_has_every_setting_and_no_other():
    # A variable is read by its name in quotes. A bare name is one of Django's settings.
    code = "".join(path.read_text() for path in (ROOT / "hub").rglob("*.py"))
    proxy = (ROOT / "deploy/Caddyfile").read_text()
    settings = {*re.findall(r'"(MUSTER_\w+)"', code), *re.findall(r"\{\$(MUSTER_\w+)", proxy)}
    manual = "".join((ROOT / "docs" / name).read_text() for name in ("running.md", "deploying.md"))
    assert set(re.findall(r"\bMUSTER_\w+", manual)) == settings


def test_every_report_is_in_the_table_of_reports():
    table = re.findall(r"^\| (`.*?) \|", (ROOT / "docs/reports.md").read_text(), re.MULTILINE)
    assert set(re.findall(r"`(.+?)`", " ".join(table))) == set(REPORTS)


def test_the_example_scenario_can_be_read(tmp_path):
    example, *_ = re.findall(r"```toml\n(.*?)```", (ROOT / "docs/drills.md").read_text(), re.DOTALL)
    (tmp_path / "shed.toml").write_text(example)
    assert len(scenario.read(tmp_path / "shed.toml").steps) == 3
