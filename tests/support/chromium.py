"""Finds a Chromium for the browser tests, gets one if there is none, and launches it."""

import os
import shutil
import signal
import subprocess
import sys

from playwright.sync_api import sync_playwright

from tests.support import packages

HOW_TO_GET = (
    "Install Chromium or Chrome (on Debian, `sudo apt-get install chromium`), "
    "or set MUSTER_TEST_CHROMIUM to its path."
)
# The shell comes first. It draws no window around each page, which saves a third of the browser's time.
PACKAGES = ["chromium-headless-shell", "chromium"]
PROGRAMS = [
    *PACKAGES,
    "chromium-browser",
    "google-chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
]
DOWNLOAD = [sys.executable, "-m", "playwright", "install", "--no-shell", "chromium"]
DOWNLOAD_LIMIT_S = 90
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--no-proxy-server",
]
CHEAP = ["--disable-gpu", "--in-process-gpu"]  # A test machine has no graphics card to imitate.
PHONE, TABLET, WALL = (
    {"width": width, "height": height} for width, height in ((360, 740), (1180, 820), (1920, 1080))
)


def find(playwright=None):
    """The path of a browser that runs, or None."""
    named = os.environ.get("MUSTER_TEST_CHROMIUM", "")
    return first_that_runs(named, *PROGRAMS) or first_that_runs(download_path(playwright))


def find_or_install():
    """Tries the system's packages and then Playwright's download, once each."""
    if found := find():
        return found
    packages.install(*PACKAGES)
    if not find():
        download()
    return find()


def first_that_runs(*programs):
    # Ubuntu's package is only a pointer to a snap, and a download may lack the system's libraries.
    paths = filter(None, map(shutil.which, programs))
    return next((path for path in paths if packages.succeeds(path, "--version")), None)


def download_path(playwright):
    if playwright:
        return playwright.chromium.executable_path
    with sync_playwright() as started:
        return started.chromium.executable_path


def download():
    quiet = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
    env = {"PLAYWRIGHT_DOWNLOAD_CONNECTION_TIMEOUT": "5000"} | dict(os.environ)
    with subprocess.Popen(DOWNLOAD, env=env, start_new_session=True, **quiet) as downloading:
        try:
            downloading.wait(DOWNLOAD_LIMIT_S)
        except subprocess.TimeoutExpired:
            pass
        finally:
            if downloading.poll() is None:
                os.killpg(downloading.pid, signal.SIGKILL)  # Its children do the work.


def launch(playwright, *flags):
    if not (path := find(playwright)):
        raise RuntimeError(f"There is no browser. {HOW_TO_GET}")
    # muster.test stands for a command vehicle's LAN: plain HTTP on a name that is not localhost.
    lan = "--host-resolver-rules=MAP muster.test 127.0.0.1"
    return playwright.chromium.launch(executable_path=path, args=[*QUIET, lan, *CHEAP, *flags])
