"""Finds or installs WebKit and Firefox, and launches them for Selenium.

The drivers are started here and reached as remote ones. Selenium therefore never runs its own manager, which
downloads drivers and sends statistics.
"""

import os
import re
import shutil
from contextlib import ExitStack, contextmanager

from selenium import webdriver
from selenium.webdriver.common.proxy import Proxy, ProxyType
from selenium.webdriver.remote.client_config import ClientConfig
from selenium.webdriver.remote.remote_connection import RemoteConnection

from tests.support import packages
from tests.support.county import ROOT
from tests.support.services import Process, free_port
from tests.support.waiting import eventually

CONDA_FOLDER = ROOT / ".browsers_cache/geckodriver"
# Each Debian package, with the names that its program goes by.
DEBIAN = {
    "webkit2gtk-driver": ["WebKitWebDriver"],
    "xvfb": ["Xvfb"],  # WebKitGTK has no headless mode.
    "firefox-esr": ["firefox-esr", "firefox"],
}
QUIET_FIREFOX = {
    "network.dns.disabled": True,  # The tests use only 127.0.0.1, so nothing else can be reached.
    "network.proxy.type": 0,
    "network.trr.mode": 5,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "app.normandy.enabled": False,
    "browser.region.network.url": "",
    "datareporting.policy.dataSubmissionEnabled": False,
    "dom.push.connection.enabled": False,
    "extensions.systemAddon.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
    # A test opens one page, so spare processes would only cost time.
    "dom.ipc.processPrelaunch.enabled": False,
    "fission.autostart": False,
}


class Missing(Exception):
    pass


def find(package):
    if package == "geckodriver":
        return shutil.which(package) or shutil.which(package, path=CONDA_FOLDER / "bin")
    return next(filter(None, map(shutil.which, DEBIAN[package])), None)


def install_what_is_missing():
    """Tries each source once, and raises `Missing` with the commands that would get the rest."""

    def absent():
        return [package for package in DEBIAN if not find(package)]

    if absent():
        packages.install_together(*absent())
    if not find("geckodriver"):
        packages.install_from_conda_forge("geckodriver", CONDA_FOLDER)
    advice = [f"On Debian, run `sudo apt-get install {' '.join(absent())}`."] if absent() else []
    if not find("geckodriver"):
        advice.append("Put geckodriver on the PATH, or install micromamba, which gets it from conda-forge.")
    if advice:
        raise Missing(" ".join(["The tests in WebKit and Firefox need more programs.", *advice]))


@contextmanager
def launch(name, folder):
    """Gives Selenium's driver. The browser keeps everything in `folder`, with its log."""
    port, log = free_port(), folder / "driver.log"
    env = {"PATH": os.environ["PATH"], "HOME": str(folder), "TMPDIR": str(folder), "LANG": "C.UTF-8"}
    with ExitStack() as stack:
        command, options, more_env = {"WebKit": _webkit, "Firefox": _firefox}[name](stack, folder)
        process = Process([*command, "--host=127.0.0.1", f"--port={port}"], log, port, env=env | more_env)
        stack.enter_context(process).wait_ready()
        address = f"http://127.0.0.1:{port}"
        direct = ClientConfig(address, proxy=Proxy({"proxyType": ProxyType.DIRECT}), timeout=240)
        yield stack.enter_context(webdriver.Remote(RemoteConnection(client_config=direct), options=options))


def _webkit(stack, folder):
    options = webdriver.WebKitGTKOptions()
    options.add_argument("--automation")
    # With no graphics card, plain drawing is much cheaper than emulated OpenGL.
    env = {"DISPLAY": _display(stack, folder), "WEBKIT_DISABLE_COMPOSITING_MODE": "1", "NO_AT_BRIDGE": "1"}
    # Alarms go to no speaker, whichever sound plugins this machine has.
    env["GST_PLUGIN_FEATURE_RANK"] = "alsasink:NONE,openalsink:NONE,pulsesink:NONE,pipewiresink:NONE"
    return [find("webkit2gtk-driver")], options, env


def _firefox(stack, folder):
    options = webdriver.FirefoxOptions()
    options.binary_location = find("firefox-esr")
    options.add_argument("-headless")
    for preference, value in QUIET_FIREFOX.items():
        options.set_preference(preference, value)
    return [find("geckodriver"), "--websocket-port=0"], options, {}


def _display(stack, folder):
    """Starts an X server, which chooses a free display and prints its number."""
    log = folder / "xvfb.log"
    screen = ["-screen", "0", "1400x1100x24"]
    server = Process([find("xvfb"), "-displayfd", "1", "-nolisten", "tcp", *screen], log).launch()
    stack.callback(server.popen.wait)
    stack.callback(server.popen.terminate)  # Killed, it would leave its socket behind.

    def number():
        assert server.popen.poll() is None, log.read_text()
        return re.search(r"^(\d+)\n", log.read_text(), re.MULTILINE)

    return f":{eventually(number, 'Xvfb to start')[1]}"
