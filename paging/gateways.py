"""An agency's or a hospital's text service, as an Apprise URL with a place for each person's number."""

import re

from agencies.errors import BadInput
from notifications.channels import pager
from paging import phone_numbers
from paging.models import Gateway
from paging.statuses import Provider

PLACE = "{number}"
SHORT_CODE = re.compile(r"\d{5,6}")
# For each service, the pattern of its account and of its secret, each with the sentence that describes it.
CREDENTIALS = {
    Provider.TWILIO: {
        "account": (r"AC[0-9a-fA-F]{32}", "Twilio's account SID is AC and then 32 letters and digits."),
        "secret": (r"[0-9a-zA-Z]{32}", "Twilio's auth token has 32 letters and digits."),
    },
    Provider.VONAGE: {
        "account": (r"[0-9a-zA-Z]+", "Vonage's API key has only letters and digits."),
        "secret": (r"[0-9a-zA-Z]+", "Give a Vonage API secret that has only letters and digits."),
    },
}


def address(gateway: Gateway, phone: str) -> str:
    """The number has its country code and no plus sign, which means a space in parts of a URL."""
    return gateway.url.replace(PLACE, phone_numbers.normalized(phone).removeprefix("+"))


def url_for(provider: Provider, account: str, secret: str, sender: str) -> str:
    """No error quotes what was typed, since a secret may have been pasted in the wrong field."""
    for field, typed in (("account", account), ("secret", secret)):
        pattern, sentence = CREDENTIALS[provider][field]
        if not re.fullmatch(pattern, typed):
            raise BadInput("invalid", sentence, fields=[field])
    return f"{provider}://{account}:{secret}@{sender.removeprefix('+')}/{PLACE}"


def checked_sender(provider: Provider, typed: str) -> str:
    if provider == Provider.TWILIO and SHORT_CODE.fullmatch(typed):
        return typed
    try:
        return phone_numbers.normalized(typed)
    except phone_numbers.NotTextable:
        detail = "Give the number that the texts come from, with its area code."
        raise BadInput("invalid", detail, fields=["sender"]) from None


def checked_url(typed: str) -> str:
    if not pager.ADDRESS.accepts(typed):
        raise BadInput(
            "invalid", "An Apprise URL begins like clicksend://, and has no spaces.", fields=["url"]
        )
    if PLACE not in typed:
        raise BadInput("invalid", f"Put {PLACE} where each person's phone number goes.", fields=["url"])
    return typed
