"""How this server proves itself to a push service (RFC 8292)."""

import base64
import re
import time
from functools import lru_cache
from urllib.parse import urlsplit

from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import ec
from django.conf import settings

from paging.models import PushKey

HOUR_S = 3600
TOKEN_HOURS = 12  # The limit is 24, which leaves room for a clock that is wrong.
PUBLIC_NAME = re.compile(r"([a-z0-9-]+\.)+(?!(local|localhost|invalid|internal|lan|test)$)[a-z]{2,}")
NO_CONTACT = "mailto:muster@example.org"


def private_key() -> str:
    """It is made when it is first needed. If two processes race, both get the one that was stored."""
    return PushKey.objects.get_or_create(pk=1, defaults={"private": _new_key()})[0].private


def public_key() -> str:
    """In the form that a browser subscribes with."""
    form = serialization.Encoding.X962, serialization.PublicFormat.UncompressedPoint
    return (
        base64.urlsafe_b64encode(_loaded(private_key()).public_key().public_bytes(*form)).decode().strip("=")
    )


def authorization(key: str, endpoint: str) -> str:
    """Apple asks for a new token no more than once an hour."""
    url = urlsplit(endpoint)
    expires = (int(time.time()) // HOUR_S + TOKEN_HOURS) * HOUR_S
    return _signed(key, f"{url.scheme}://{url.netloc}", contact(), expires)


def contact() -> str:
    """Whom a push service may write to. Apple refuses a token with none, or with a name like localhost."""
    sender = re.search(r"[\w.+-]+@([\w.-]+)", settings.DEFAULT_FROM_EMAIL.lower(), re.ASCII)
    if sender and PUBLIC_NAME.fullmatch(sender[1]):
        return f"mailto:{sender[0]}"
    host = urlsplit(settings.MUSTER_URL).hostname or ""
    return f"https://{host}" if PUBLIC_NAME.fullmatch(host) else NO_CONTACT


def _new_key() -> str:
    return f"{ec.generate_private_key(ec.SECP256R1()).private_numbers().private_value:064x}"


def _loaded(key: str) -> ec.EllipticCurvePrivateKey:
    return ec.derive_private_key(int(key, 16), ec.SECP256R1())


@lru_cache(maxsize=64)
def _signed(key: str, audience: str, subject: str, expires: int) -> str:
    from py_vapid import Vapid02

    return str(Vapid02(_loaded(key)).sign({"aud": audience, "sub": subject, "exp": expires})["Authorization"])
