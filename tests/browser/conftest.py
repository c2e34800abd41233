import pytest
from playwright.sync_api import sync_playwright

from tests.support import chromium
from tests.support.link import Link
from tests.support.screens import Screen


# For each module, because Playwright's event loop must be gone before a test uses the ORM.
@pytest.fixture(scope="module")
def playwright():
    with sync_playwright() as driver:
        yield driver


@pytest.fixture(scope="module")
def browser(playwright):
    with chromium.launch(playwright) as launched:
        yield launched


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
