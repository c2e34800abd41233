"""The command board's main path in the engines that iPads and Firefox use."""

import pytest

from tests.support import other_browsers
from tests.support.tablet import Tablet
from tests.support.waiting import eventually


@pytest.fixture(scope="module")
def installed():
    """Installing here, and not before the run, lets the other tests go on meanwhile."""
    try:
        return other_browsers.install_what_is_missing()
    except other_browsers.Missing as missing:
        advice = str(missing)
    return pytest.fail(advice, pytrace=False)


@pytest.fixture(params=["WebKit", "Firefox"])
def tablet(installed, request, tmp_path):
    with other_browsers.launch(request.param, tmp_path) as launched:
        yield Tablet(launched)


def test_the_main_path(tablet, live, link):
    tablet.open(link.url, live.tokens["battalion1"])
    tablet.wait_for_offline_copy()
    link.cut()
    tablet.reload()
    tablet.has(".signal.down")

    # An error of the test's own shows that any other would have been kept.
    tablet.run("reportError(new Error('Thrown by the test'))")
    assert eventually(tablet.page_errors) == ["Error: Thrown by the test"]
