"""A worker keeps one browser and one server for as long as it runs the files of this package."""

import os
from contextlib import ExitStack

import pytest
from playwright.sync_api import sync_playwright

from tests.support import chromium, remote
from tests.support.link import Link
from tests.support.screens import Screen


# Not for the session, because Playwright's event loop must be gone before a test uses the ORM.
@pytest.fixture(scope="package")
def playwright():
    with sync_playwright() as driver:
        yield driver


@pytest.fixture(scope="package")
def browser(playwright):
    with chromium.launch(playwright) as launched:
        yield launched


@pytest.fixture(scope="package")
def running_server(template, tmp_path_factory):
    with ExitStack() as stack:
        yield remote.serve(template, tmp_path_factory.mktemp("server") / "data", stack).server


@pytest.fixture(scope="module")
def shared_server(template, request):
    """Each file finds the county alone in the database, whatever the file before it loaded or did."""
    if os.environ.get("MUSTER_TEST_DATABASE_URL"):
        yield request.getfixturevalue("shared_server")  # The one in tests/conftest.py.
        return
    api = remote.start_over(template, request.getfixturevalue("running_server"))
    with api.http:
        yield api


@pytest.fixture
def link(live):
    with Link(live.server) as link:
        yield link


@pytest.fixture
def screen(browser, live):
    """Opens a screen as someone. No screen may throw."""
    opened = []

    def open_screen(*args, **options):
        opened.append(Screen(options.pop("browser", browser), live, *args, **options))
        return opened[-1]

    yield open_screen
    for one in opened:
        if one.context.browser.is_connected():
            one.context.close()
    assert [fault for one in opened for fault in one.faults] == []
