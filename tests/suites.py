"""A pytest plugin that chooses which tests a run holds, and gets a browser if they need one.

A suite lists only what it leaves out, so a new folder of tests is in every suite.
"""

from dataclasses import dataclass
from pathlib import Path

import pytest

from tests.support import chromium

BROWSER, PROCESSES, CLIENT = "tests/browser", "tests/processes", "tests/test_client.py"
UPGRADES = "tests/compatibility/upgrades"  # Each takes an earlier release through its migrations.
RACES = f"{PROCESSES}/test_feed_and_races.py"
# These make few or no queries that other tests do not. `--postgres` runs them there all the same.
# A single slow test says so with the marker `same_on_any_database`.
SAME_ON_ANY_DATABASE = (
    "tests/tooling",
    "tests/test_design_tokens.py",
    "tests/test_wording.py",
    "tests/libraries/test_declared_versions.py",
    "tests/libraries/test_daphne.py",
    "tests/compatibility/test_programs.py",
    "tests/imports/test_files.py",
    "tests/office/sign_on/test_protocol.py",
    "tests/office/sign_on/test_real_provider.py",
    "tests/office/test_rules_as_a_file.py",
    "tests/cad/test_reading.py",
    "tests/cad/test_teaching.py",
    "tests/notices/test_hl7.py",
    "tests/notices/test_text_messages.py",
    "tests/notices/test_webhook.py",
    "tests/office/test_password_resets.py",
    "tests/office/test_rules.py",
    "tests/api/test_radio_drills.py",
    "tests/api/test_reports.py",  # The sweep makes each report.
    "tests/api/test_riding.py",
    "tests/hospitals/test_report.py",
    "tests/scenes/test_counted_once.py",
    "tests/scenes/test_one_total.py",
    "tests/security/test_new_entities.py",
    "tests/api/test_declarations.py",  # It tries each action for each reader.
    f"{UPGRADES}/test_earlier_backups.py",  # A restore migrates in a scratch SQLite.
)
NEEDS_BROWSER = (BROWSER, "tests/screenshots.py")
# Each file goes to one worker, so these start first, in this order, and the workers finish together.
SLOWEST = (
    f"{BROWSER}/test_webkit_and_firefox.py",  # On a new machine, it installs them while other tests run.
    PROCESSES,
    BROWSER,
    "tests/doctrine/test_any_order.py",
    UPGRADES,
    "tests/doctrine/test_any_sequence.py",
    "tests/security",
    "tests/api",
    "tests/doctrine",
)
NO_BROWSER = pytest.StashKey[bool]()


@dataclass(frozen=True)
class Suite:
    leaves_out: tuple[str, ...] = ()
    but_keeps: tuple[str, ...] = ()

    def holds(self, path):
        return not within(path, self.leaves_out) or within(path, self.but_keeps)


SUITES = {
    "quick": Suite((BROWSER, PROCESSES, UPGRADES), but_keeps=(f"{BROWSER}/test_smoke.py",)),
    "postgres": Suite((BROWSER, PROCESSES, CLIENT), but_keeps=(RACES,)),
    "all": Suite(),
    # `--all` runs every test on SQLite, and then runs these again on PostgreSQL. Between them they carry out
    # every action and make every report there, so the rules and the tooling are not tested a second time.
    "again-on-postgres": Suite(
        (BROWSER, PROCESSES, CLIENT, "tests/doctrine", *SAME_ON_ANY_DATABASE),
        but_keeps=(RACES, "tests/doctrine/test_any_order.py", "tests/doctrine/test_promises_at_once.py"),
    ),
}


def within(path, places):
    return any(path.is_relative_to(place) for place in places)


def from_root(config, path):
    path, root = (config.invocation_params.dir / path).resolve(), config.rootpath.resolve()
    return path.relative_to(root) if path.is_relative_to(root) else path


def named_paths(config):
    if config.args_source != pytest.Config.ArgsSource.ARGS:
        return []
    return [from_root(config, argument.partition("::")[0]) for argument in config.args]


def chosen_suite(config):
    """A path, `-k` or `--last-failed` may pick any test, however slow."""
    if named_paths(config):
        return SUITES["all"]
    picks = config.getoption("keyword") or config.getoption("lf", False)
    return SUITES[config.getoption("suite") or ("all" if picks else "quick")]


def is_quick(config):
    return chosen_suite(config) is SUITES["quick"]


@pytest.fixture
def at_full_length(pytestconfig):
    """Whether a property test runs its longer sequences. It does under `--all`, and when it is named."""
    return chosen_suite(pytestconfig) is SUITES["all"]


def pytest_addoption(parser):
    parser.addoption("--suite", choices=SUITES, help="Which tests to run where no path is given.")


@pytest.hookimpl(tryfirst=True)  # Before xdist starts its workers, so that only one process installs.
def pytest_sessionstart(session):
    config, named = session.config, named_paths(session.config)
    asked_for = any(within(path, NEEDS_BROWSER) or Path(BROWSER).is_relative_to(path) for path in named)
    included = not named and chosen_suite(config).holds(Path(BROWSER, "test_smoke.py"))
    if config.getoption("collectonly") or not (asked_for or included):
        return
    is_worker = hasattr(config, "workerinput")
    config.stash[NO_BROWSER] = not (chromium.find() if is_worker else chromium.find_or_install())
    if config.stash[NO_BROWSER] and (asked_for or config.getoption("suite") == "all"):
        raise pytest.UsageError(f"These tests need a browser. {chromium.HOW_TO_GET}")


def pytest_ignore_collect(collection_path, config):
    path = from_root(config, collection_path)
    if config.stash.get(NO_BROWSER, False) and within(path, NEEDS_BROWSER):
        return True
    if collection_path.is_file() and not chosen_suite(config).holds(path):
        return True
    return None  # False would overrule --ignore.


def pytest_configure(config):
    config.addinivalue_line("markers", "same_on_any_database: `--all` does not run it again on PostgreSQL.")


def pytest_collection_modifyitems(config, items):
    if chosen_suite(config) is SUITES["again-on-postgres"]:
        items[:] = [item for item in items if not item.get_closest_marker("same_on_any_database")]
    items.sort(key=lambda item: [not from_root(config, item.path).is_relative_to(one) for one in SLOWEST])


def pytest_terminal_summary(terminalreporter, config):
    if config.stash.get(NO_BROWSER, False):
        terminalreporter.write_line(f"The browser test did not run. {chromium.HOW_TO_GET}", yellow=True)
