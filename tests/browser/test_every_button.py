"""S10, for whatever buttons the main screens have, so that a new one cannot be left out."""

import pytest
from playwright.sync_api import expect

from tests.support.chromium import PHONE, TABLET, WALL
from tests.support.screens import at
from tests.support.showcase import bus_crash

SCREENS = [
    ("univ", None, WALL),
    ("medic2", "crew", PHONE),
    ("medic2", "triage?tag=0107", PHONE),
    ("medic1", "ems", TABLET),
    ("engine1", "command", TABLET),
    ("dispatch", None, TABLET),
]
# Buttons are of one kind if they look alike and begin with the same word. Units that look alike are one kind.
UNTRIED = """(tried) => {
    const name = (button) =>
        (button.dataset.meaning ?? button.ariaLabel ?? button.textContent).trim().match(/^[A-Za-z]*/)[0];
    const kind = (button) => button.matches(".chip, .tile") ? button.className
        : `${button.className} ${name(button)}`;
    const buttons = [...document.querySelectorAll("button:not([data-hold], [data-repeats], .toasts *)")];
    const next = buttons.find((one) => one.checkVisibility() && !one.disabled && !tried.includes(kind(one)));
    for (const button of buttons) button.toggleAttribute("data-next", button === next);
    return next && kind(next);
}"""


@pytest.mark.parametrize("gap_s", [0.08, 0.25])
def test_s10_two_touches_on_each_kind_of_button_make_one_press(screen, live, gap_s):
    scene, tried, missed = bus_crash(live), [], []
    scene.act("engine1", "par.start")
    for user, view, size in SCREENS:
        page = screen(user, at(scene, view) if view else "/", size, has_touch=True).live()
        expect(page.locator("main button").first).to_be_visible()
        while kind := page.evaluate(UNTRIED, tried):
            # What the last button did may arrive only now, and move this one or take it away.
            presses = page.try_double_tap(page.locator("[data-next]"), gap_s, finger=True)
            (tried if presses else missed).append(kind)
            assert presses <= 1, kind
            assert missed.count(kind) < 5, kind
            while page.locator("dialog[open]").count():
                page.tap("Close", within=page.top)
        page.context.close()
    assert len(tried) > 40
