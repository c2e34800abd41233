"""Reads settings from the environment. A wrong value stops Muster, and names the variable."""

import ipaddress
import os
from typing import TypeVar
from urllib.parse import parse_qsl, urlencode, urlsplit

from django.core.exceptions import ImproperlyConfigured

from agencies.terms import listed

T = TypeVar("T")


def items(name: str) -> list[str]:
    return [item.strip() for item in os.environ.get(name, "").split(",") if item.strip()]


def hosts(name: str) -> list[str]:
    for item in items(name):
        if "/" in item or (":" in item and not item.endswith("]")):
            raise ImproperlyConfigured(f'{name} takes names alone, with no scheme or port, and not "{item}".')
    return items(name)


def url(name: str, *schemes: str) -> str:
    """The value is not repeated in the error, because it may hold a password."""
    text, starts = os.environ.get(name, "").strip(), tuple(f"{scheme}://" for scheme in schemes)
    if text and not text.startswith(starts):
        raise ImproperlyConfigured(f"{name} should begin with {listed(starts, 'or')}.")
    return text


def redis_url(name: str) -> str:
    """Celery checks no certificate unless the URL says to, and older Redis clients check no host name."""
    parts = urlsplit(text := url(name, "redis", "rediss", "unix"))
    if parts.scheme != "rediss":
        return text
    options = dict(parse_qsl(parts.query))
    # Celery spells it CERT_REQUIRED, and takes any word that it does not know as "none".
    required = options.get("ssl_cert_reqs", "required").lower().removeprefix("cert_")
    if required not in ("required", "optional", "none"):
        raise ImproperlyConfigured(f'In {name}, ssl_cert_reqs should be "required", "optional" or "none".')
    options = {"ssl_check_hostname": str(required != "none").lower(), **options, "ssl_cert_reqs": required}
    return parts._replace(query=urlencode(options)).geturl()


def networks(name: str) -> list[ipaddress.IPv4Network | ipaddress.IPv6Network]:
    try:
        return [ipaddress.ip_network(item, strict=False) for item in items(name)]
    except ValueError as error:
        raise ImproperlyConfigured(f"{name}: {error}.") from None


def whole_number(name: str, default: T) -> int | T:
    text = os.environ.get(name, "").strip()
    if text and not (text.isdecimal() and len(text) < 6):
        raise ImproperlyConfigured(f'{name} should be a whole number from 0 to 99999, and not "{text}".')
    return int(text) if text else default


def choice(name: str, *choices: str) -> str:
    """The first choice is the default."""
    text = os.environ.get(name, "").strip().lower() or choices[0]
    if text not in choices:
        raise ImproperlyConfigured(f'{name} should be one of {", ".join(choices)}, and not "{text}".')
    return text
