import os
import shutil
import subprocess
import sys
from pathlib import Path

HOW = """No Chromium was found, and Playwright could not download one. Do one of these:
  sudo apt-get install chromium        (Debian)
  brew install --cask google-chrome    (macOS)
  MUSTER_TEST_CHROMIUM=/path/to/chrome ./run test"""
# The shell comes first. It draws no window around each page, which saves a third of the browser's time.
BROWSERS = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"]
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--no-proxy-server",
]
PHONE, TABLET, WALL = (
    {"width": width, "height": height} for width, height in ((360, 740), (1180, 820), (1920, 1080))
)


def find(playwright):
    named = [os.environ.get("MUSTER_TEST_CHROMIUM"), *BROWSERS]
    mac = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"
    if found := next(filter(None, (shutil.which(name) for name in (*named, mac) if name)), None):
        return found
    own = playwright.chromium.executable_path
    if (
        not Path(own).exists()
        and subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"]).returncode
    ):
        raise RuntimeError(HOW)
    return own


def launch(playwright, *flags):
    # muster.test stands for a command vehicle's LAN: plain HTTP on a name that is not localhost.
    lan = "--host-resolver-rules=MAP muster.test 127.0.0.1"
    return playwright.chromium.launch(executable_path=find(playwright), args=[*QUIET, lan, *flags])
