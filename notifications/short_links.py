"""Signed, expiring tokens that are short enough for a text message.

A token has 20 letters and digits: the first 32 bits of a row's UUID, when it expires, and a 64-bit signature
of the whole UUID and that time. Nothing is stored.
"""

import re
import time
import uuid
from datetime import timedelta
from typing import TypeVar

from django.core import signing
from django.db.models import Model, QuerySet
from django.utils.crypto import constant_time_compare, salted_hmac

Row = TypeVar("Row", bound=Model)

LIFETIME = timedelta(hours=4)
PARTS = re.compile(r"([0-9A-Za-z]{6})([0-9A-Za-z]{3})[0-9A-Za-z]{11}")
BITS_LEFT_OUT = 96
# Three characters hold the time only on a dial of 66 hours. The signature covers the rest of it.
DIAL_S = 62**3


def token_for(key: uuid.UUID, salt: str) -> str:
    return _token(key, salt, int(time.time() + LIFETIME.total_seconds()))


def find(rows: QuerySet[Row], token: str, salt: str) -> Row | None:
    """The row that a token names, unless the token is forged or has expired."""
    if not (parts := PARTS.fullmatch(token)):
        return _find_by_long_token(rows, token, salt)
    lowest = (signing.b62_decode(parts[1]) % 2**32) << BITS_LEFT_OUT
    alike = rows.filter(pk__range=[uuid.UUID(int=lowest), uuid.UUID(int=lowest + 2**BITS_LEFT_OUT - 1)])
    return next((row for row in alike if is_for(token, row.pk, salt)), None)


def is_for(token: str, key: uuid.UUID, salt: str) -> bool:
    if not (parts := PARTS.fullmatch(token)):
        return False
    now = int(time.time())
    expires = now + (signing.b62_decode(parts[2]) - now) % DIAL_S
    return constant_time_compare(token, _token(key, salt, expires))


def _token(key: uuid.UUID, salt: str, expires: int) -> str:
    signature = salted_hmac(salt, f"{key.hex} {expires}", algorithm="sha256").digest()[:8]
    parts = ((key.int >> BITS_LEFT_OUT, 6), (expires % DIAL_S, 3), (int.from_bytes(signature), 11))
    return "".join(signing.b62_encode(number).rjust(width, "0") for number, width in parts)


def _find_by_long_token(rows: QuerySet[Row], token: str, salt: str) -> Row | None:
    """A link that an earlier release sent keeps working across the upgrade."""
    try:
        key = uuid.UUID(signing.TimestampSigner(salt=salt, sep=".").unsign(token, LIFETIME))
    except signing.BadSignature:
        return None
    return rows.filter(pk=key).first()
