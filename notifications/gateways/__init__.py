"""The text message services that Muster talks to itself, because Apprise does not read their answers.

Apprise still reads their URLs, so a contact is written as it is for any other service.
"""

import time
from collections.abc import Callable, Mapping
from functools import partial

from notifications.errors import Undelivered
from notifications.gateways import twilio, vonage
from notifications.gateways.account import Account

SERVICES: dict[str, Callable[[str], Account | None]] = {
    "twilio": twilio.account,
    "vonage": vonage.account,
    "nexmo": vonage.account,
}
PAUSES_S = (1, 2)


def sender_for(url: str) -> Callable[[str], None] | None:
    """What sends a text to this Apprise URL, or None if that is left to Apprise."""
    read = SERVICES.get(url.partition("://")[0].lower())
    account = read(url) if read else None
    return partial(_send, account) if account else None


def _send(account: Account, text: str) -> None:
    """Once one number has the text, a retry would send it there again. So the rest are retried here."""
    failures = _attempt(account, account.numbers, text)
    if len(failures) == len(account.numbers):
        raise min(failures.values(), key=lambda failure: failure.permanent)
    for pause_s in PAUSES_S:
        if again := [
            to for to, one in failures.items() if not one.permanent and one.retry_after_s <= pause_s
        ]:
            time.sleep(pause_s)
            failures = {to: one for to, one in failures.items() if to not in again}
            failures |= _attempt(account, again, text)
    if failures:
        raise Undelivered(_partly(len(account.numbers), failures), permanent=True)


def _attempt(account: Account, numbers: list[str], text: str) -> dict[str, Undelivered]:
    failures = {}
    for number in numbers:
        try:
            account.send(number, text)
        except Undelivered as failure:
            failures[number] = failure
    return failures


def _partly(total: int, failures: Mapping[str, Undelivered]) -> str:
    number, failure = next(iter(failures.items()))
    return (
        f"it reached only {total - len(failures)} of {total} numbers. "
        f"For the one that ends in {number[-4:]}, {failure}"
    )
