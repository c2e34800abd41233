"""Runs the child processes, starts again any that dies, and leaves none behind."""

import ctypes
import logging
import os
import signal
import ssl
import subprocess
import sys
import threading
import time
import urllib.error
import urllib.request
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from agencies.errors import Refusal

logger = logging.getLogger(__name__)

TICK_S = 0.1
RESTART_AFTER_S = 1
GRACE_S = 5
PR_SET_PDEATHSIG = 1


@dataclass
class Child:
    name: str
    command: list[str]
    files: Sequence[int] = ()
    process: subprocess.Popen[bytes] | None = None
    started: float = 0

    def start(self) -> None:
        self.started = time.monotonic()
        self.process = subprocess.Popen(
            self.command, stdin=subprocess.DEVNULL, pass_fds=self.files, preexec_fn=_tie_to_parent
        )

    @property
    def dead(self) -> bool:
        return self.process is None or self.process.poll() is not None


def _tie_to_parent() -> None:
    if sys.platform == "linux":
        # Even kill -9 of the supervisor then leaves no orphan, and Ctrl-C reaches only the supervisor.
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)
        os.setpgid(0, 0)


def supervise(children: list[Child], health_url: str, on_ready: Callable[[], None]) -> None:
    stopping = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda *_: stopping.set())
    try:
        for child in children:
            child.start()
        ready = False
        while not stopping.is_set():
            if not ready and (ready := _answers(health_url)):
                on_ready()
            for child in children:
                if child.dead and not stopping.is_set():
                    _revive(child, ready)
            time.sleep(TICK_S)
    finally:
        # The first goes last. That is Valkey, if it is here, and nobody then complains of losing it.
        _stop(children[1:])
        _stop(children[:1])


def _revive(child: Child, ready: bool) -> None:
    if not ready:
        raise Refusal("not_started", f"{child.name} stopped while starting. Its message is above.")
    if time.monotonic() - child.started > RESTART_AFTER_S:
        logger.warning("A child stopped. Starting it again.", extra={"child": child.name})
        child.start()


def _answers(url: str) -> bool:
    # This only asks its own child whether it is up, by an address that the certificate need not name.
    unchecked = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    unchecked.check_hostname, unchecked.verify_mode = False, ssl.CERT_NONE
    opener = urllib.request.build_opener(
        urllib.request.ProxyHandler({}), urllib.request.HTTPSHandler(context=unchecked)
    )
    try:
        with opener.open(url, timeout=1):
            return True
    except urllib.error.HTTPError as answer:
        return answer.code < 500
    except OSError:
        return False


def _stop(children: list[Child]) -> None:
    running = [child.process for child in children if child.process and not child.dead]
    for process in running:
        process.terminate()
    deadline = time.monotonic() + GRACE_S
    for process in running:
        try:
            process.wait(max(0, deadline - time.monotonic()))
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()
