"""Makes the manual's screenshots. It runs only when named: ./run test tests/screenshots.py"""

from playwright.sync_api import sync_playwright

from tests.support import chromium
from tests.support.chromium import PHONE, TABLET
from tests.support.county import ROOT
from tests.support.scene import ago
from tests.support.screens import Screen
from tests.support.showcase import bus_crash


def keep_awake(screen):
    """The headless shell has no screen to keep awake, and the app would say so in every picture."""
    screen.add_init_script("navigator.wakeLock.request = async () => ({ release() {} })")


def test_make_screenshots(live):
    live.open("structure_fire", "1420 Oak St", at=ago(minutes=31))
    at = f"/incidents/{bus_crash(live).id}"
    shots = {
        "dispatch": ("dispatch", "/", TABLET, "Power company"),
        "command": ("engine1", f"{at}/command", TABLET, "requests Harbor Road Command"),
        "ems": ("medic1", f"{at}/ems", TABLET, "Hazards: Diesel"),
        "crew": ("medic2", f"{at}/crew", PHONE, "Briefing"),
        "triage": ("medic2", f"{at}/triage?tag=0107", PHONE, "Can they walk?"),
        "hospital": ("univ", "/", {"width": 1440, "height": 810}, "Chest injury"),
    }
    with (
        sync_playwright() as playwright,
        chromium.launch(playwright, "--autoplay-policy=no-user-gesture-required") as browser,
    ):
        for name, (user, path, size, text) in shots.items():
            screen = Screen(browser, live, user, path, size, before=keep_awake).live()
            screen.shows(text)
            screen.screenshot(path=ROOT / f"docs/images/{name}.png", animations="disabled")
            screen.context.close()
