"""Whether a failed attempt is made again, and when. The Apprise process uses it, so it has no Django."""

import math
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime

from notifications.errors import Undelivered

MAX_ATTEMPTS = 10
MAX_BACKOFF_S = 60
MAX_RETRY_AFTER_S = 3600
WORTH_RETRYING = {408, 425, 429}


def wait_s(failure: Undelivered | None, attempt: int) -> int | None:
    """How long to wait before trying this contact again. None if there is to be no other try."""
    if failure is None or failure.permanent or attempt >= MAX_ATTEMPTS:
        return None
    return max(min(int(2 ** (attempt - 1)), MAX_BACKOFF_S), failure.retry_after_s)


def http_failure(cause: str, status: int, retry_after: str | None) -> Undelivered:
    """The failure that an HTTP status and its Retry-After header stand for."""
    permanent = status < 500 and status not in WORTH_RETRYING
    return Undelivered(cause, permanent=permanent, retry_after_s=_seconds(retry_after or ""))


def _seconds(retry_after: str) -> int:
    """The header is a number of seconds or a date (RFC 9110, section 10.2.3)."""
    try:
        if retry_after.strip().isdecimal():
            asked_s = int(retry_after)
        else:
            until = parsedate_to_datetime(retry_after)
            asked_s = math.ceil(
                (until.replace(tzinfo=until.tzinfo or UTC) - datetime.now(UTC)).total_seconds()
            )
    except (ValueError, OverflowError):
        return 0
    return min(max(asked_s, 0), MAX_RETRY_AFTER_S)
