"""How much one request, and one caller, may ask for. docs/security.md states each figure."""

import math
import re
import threading
from time import monotonic

from django.conf import settings

from agencies.errors import TooLarge, TooMany
from incidents.declarations import ACTIONS, Priority

LARGEST_SOCKET_MESSAGE = 1024

BURST_S = 40
COST_OF_A_REPORT = 20
MOST_CALLERS = 10_000

_ACTION = re.compile(r"/api/v1/incidents/\d+/actions/([\w.]+)/\Z")
COSTLY = re.compile(
    r"/api/v1/(incidents/\d+/(reports|review)/|hospitals/[^/]+/report|tags\.pdf|patients/search/|schema/"
    r"|office/.+/test/|rules/)"
)
# Each of these waits for a sign-on provider.
SIGN_ON = re.compile(r"/api/v1/(sign-on/.+/(start|link|finish)|office/.+/sign-on/check)/\Z")
MAILBOX = re.compile(r"/api/v1/office/.+/mailbox/(check/)?\Z")  # These may wait for a mail server.
PHOTO_UPLOADS = re.compile(r"/api/v1/incidents/\d+/uploads/")
IMPORTS = re.compile(r"/api/v1/(office/[^/]+/[^/]+/|hospital-)imports/")
PHOTO_FILES = re.compile(r"/api/v1/incidents/\d+/photos/")


def priority_of(path: str) -> Priority:
    named = _ACTION.match(path)
    return ACTIONS[named[1]].priority if named and named[1] in ACTIONS else "routine"


def largest_body() -> int:
    """A body is held before its sender is known, so no route takes more. A large file comes in pieces."""
    return settings.DATA_UPLOAD_MAX_MEMORY_SIZE or 0


def too_large(largest: int) -> TooLarge:
    return TooLarge("too_large", f"A request's body is at most {largest} bytes.")


class Allowances:
    """A leaky bucket for each caller. It is in memory, so it costs no query and needs no Redis."""

    def __init__(self) -> None:
        self._empty_at: dict[str, float] = {}
        self._lock = threading.Lock()

    def spend(self, caller: str, path: str) -> None:
        # Life safety is always recorded (P2). Signing in has a throttle that nobody can turn on another.
        if priority_of(path) != "routine" or path == "/api/v1/session/" or not settings.MUSTER_RATE_LIMIT:
            return
        if PHOTO_UPLOADS.match(path) or PHOTO_FILES.match(path):
            caller += "/photos"  # A photo's many chunks must not use up what its sender's actions need.
        costly = COSTLY.match(path) or SIGN_ON.match(path)
        cost_s = min(BURST_S, (COST_OF_A_REPORT if costly else 1) / settings.MUSTER_RATE_LIMIT)
        with self._lock:
            now = monotonic()
            backlog_s = max(0, self._empty_at.get(caller, now) - now) + cost_s
            if backlog_s > BURST_S:
                wait_s = math.ceil(backlog_s - BURST_S)
                raise TooMany("too_many_requests", "Too many requests. Wait, and then try again.", wait_s)
            if len(self._empty_at) > MOST_CALLERS:
                self._empty_at = {who: at for who, at in self._empty_at.items() if at > now}
            self._empty_at[caller] = now + backlog_s


allowances = Allowances()
