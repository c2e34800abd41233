"""The address by which a gateway texts one person."""

from paging import phone_numbers
from paging.models import Gateway

PLACE = "{number}"


def address(gateway: Gateway, phone: str) -> str:
    """The number has its country code and no plus sign, which means a space in parts of a URL."""
    return gateway.url.replace(PLACE, phone_numbers.normalized(phone).removeprefix("+"))
