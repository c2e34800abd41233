"""Vonage's SMS API. It answers a refusal with HTTP 200, and a `status` other than "0" in the body."""

from functools import partial
from typing import Any

from notifications.errors import Undelivered
from notifications.gateways.account import Account, post, read_url

ACCEPTED = "0"
TEMPORARY = {
    "1": "texts are being sent too quickly",
    "5": "it had an internal error",
    "10": "too many connections are open",
}
PERMANENT = {
    "3": "a number is not valid",
    "4": "the API key or secret is wrong",
    "6": "it cannot reach that number",
    "7": "that number is barred",
    "8": "the account is suspended",
    "9": "the account is out of credit",
    "15": "the account may not send from that number",
    "29": "a trial account can text only its test numbers",
    "33": "that number is no longer in service",
}


def account(url: str) -> Account | None:
    from apprise.plugins.vonage import NotifyVonage  # It is slow to import.

    given = read_url(NotifyVonage, url)
    if given is None or (getattr(given, "invalid_targets", None) and not given.targets):
        return None
    # As in Apprise, a URL with no target texts its own number.
    return Account(list(dict.fromkeys(given.targets or [given.source])), partial(_send, given))


def _send(given: Any, number: str, text: str) -> None:
    form = {"from": given.source, "to": number, "text": text, "ttl": given.ttl}
    answer = post(given.notify_url, given.apikey, given.secret, form)
    if answer.status != 200:
        raise answer.failure(f"Vonage refused it (HTTP {answer.status})")
    match answer.body:
        case {"messages": [{"status": str() | int() as code}, *_]} if str(code).isdecimal():
            status = str(code)[:4]
        case _:
            raise Undelivered("the answer was not from Vonage")
    if status != ACCEPTED:
        reason = (TEMPORARY | PERMANENT).get(status)
        cause = f"Vonage refused it (status {status}{f': {reason}' if reason else ''})"
        raise Undelivered(cause, permanent=status not in TEMPORARY)
