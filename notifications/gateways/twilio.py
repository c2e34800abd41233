"""Twilio's Messages resource. The HTTP status says whether to try again, and the body's `code` says why."""

from functools import partial
from typing import Any

from notifications.errors import Undelivered
from notifications.gateways.account import Account, post, read_url

REASONS = {
    20003: "the account SID or the auth token is wrong",
    20429: "too many requests came at once",
    21211: "that is not a phone number",
    21408: "the account may not text that country",
    21606: "the sending number cannot send texts",
    21608: "a trial account can text only numbers that it has verified",
    21610: "that phone has replied STOP",
    21612: "that number cannot be reached from the sending number",
    21614: "that is not a mobile number",
}


def account(url: str) -> Account | None:
    """Voice calls and WhatsApp are left to Apprise."""
    from apprise.plugins.twilio import NotifyTwilio, TwilioMessageMode  # It is slow to import.

    given = read_url(NotifyTwilio, url)
    if not (given and given.targets) or getattr(given, "method", "sms") != "sms":
        return None
    if any(mode != TwilioMessageMode.TEXT for mode, _ in given.targets):
        return None
    return Account(list(dict.fromkeys(number for _, number in given.targets)), partial(_send, given))


def _send(given: Any, number: str, text: str) -> None:
    form = {"From": given.source, "To": number, "Body": text}
    address = given.notify_sms_url.format(sid=given.account_sid)
    answer = post(address, given.apikey or given.account_sid, given.auth_token, form)
    if not 200 <= answer.status < 300:
        raise answer.failure(_cause(answer.body.get("code"), f"HTTP {answer.status}"))
    if answer.body.get("status") in ("failed", "undelivered", "canceled"):
        raise Undelivered(_cause(answer.body.get("error_code"), "it gave no reason"), permanent=True)
    if "sid" not in answer.body:
        raise Undelivered("the answer was not from Twilio")


def _cause(code: object, otherwise: str) -> str:
    """Twilio's own sentence is left out, since it quotes the phone number."""
    if not isinstance(code, int):
        return f"Twilio refused it ({otherwise})"
    return f"Twilio refused it (error {code}{f': {REASONS[code]}' if code in REASONS else ''})"
