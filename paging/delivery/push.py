"""Web Push (RFC 8030). `pywebpush` encrypts, and the request goes through the guard on private addresses."""

import base64
import hashlib
import json
import re
from collections.abc import Callable, Mapping
from functools import partial
from http.client import HTTPResponse
from typing import Annotated
from urllib.parse import urlsplit

from cryptography.hazmat.primitives.asymmetric import ec
from pydantic import AfterValidator, Field

from agencies.contacts import AddressFormat
from agencies.errors import BadInput
from agencies.inputs import Input, invalid
from notifications import network, retries, web
from notifications.errors import Undelivered
from paging.delivery import vapid
from paging.models import Device

ENDPOINT = AddressFormat(r"https?://[A-Za-z0-9.-]+(:\d+)?/[!-~]*", "a URL", has_host=True)
AUTH_BYTES = 16


class Gone(Undelivered):
    def __init__(self) -> None:
        super().__init__("push has stopped working on that device", permanent=True)


def _decoded(text: str) -> bytes:
    return base64.b64decode(text.strip("=") + "=" * (-len(text.strip("=")) % 4), "-_", validate=True)


def _encoded(raw: bytes) -> str:
    return base64.urlsafe_b64encode(raw).decode().strip("=")


def _endpoint(text: str) -> str:
    if not ENDPOINT.accepts(text):
        raise invalid("It is not the address of a push service.")
    return text


def _browser_key(text: str) -> str:
    try:
        ec.EllipticCurvePublicKey.from_encoded_point(ec.SECP256R1(), raw := _decoded(text))
    except ValueError:
        raw = b""
    if not raw.startswith(b"\x04"):
        raise invalid("It is not an uncompressed P-256 key in base64.")
    return _encoded(raw)


def _auth_secret(text: str) -> str:
    try:
        raw = _decoded(text)
    except ValueError:
        raw = b""
    if len(raw) != AUTH_BYTES:
        raise invalid(f"It is not {AUTH_BYTES} bytes in base64.")
    return _encoded(raw)


class SubscriptionKeys(Input):
    p256dh: Annotated[str, AfterValidator(_browser_key)]
    auth: Annotated[str, AfterValidator(_auth_secret)]


class Subscription(Input):
    """What a browser's `PushSubscription.toJSON()` gives."""

    endpoint: Annotated[str, Field(max_length=2000), AfterValidator(_endpoint)]
    keys: SubscriptionKeys
    expirationTime: float | None = Field(None, description="It is ignored.")

    def require_permitted(self) -> None:
        """Each send checks again, since a name can come to mean another address."""
        url = urlsplit(self.endpoint)
        try:
            network.resolve(url.hostname or "", url.port or 443, private_only=url.scheme != "https")
        except Undelivered as failure:
            detail = f"Muster cannot use this browser's push service, because {failure}."
            raise BadInput("bad_endpoint", detail, fields=["endpoint"]) from None


def prepare(
    device: Device, content: Mapping[str, object], *, key: str, topic: str, ttl_s: int
) -> Callable[[], Undelivered | None]:
    """Encrypts and signs. What it gives makes one attempt, and returns the failure if there is one."""
    from pywebpush import WebPusher

    pusher = WebPusher({"endpoint": device.endpoint, "keys": {"p256dh": device.p256dh, "auth": device.auth}})
    body = pusher.encode(json.dumps(content, ensure_ascii=False).encode())["body"]
    headers = {
        "Authorization": vapid.authorization(key, device.endpoint),
        "Content-Encoding": "aes128gcm",
        "Content-Type": "application/octet-stream",
        "TTL": str(ttl_s),
        "Urgency": "high",  # Anything less waits while a phone saves its battery.
        # The service reads this one. It allows 32 characters of base64, and Apple decodes them.
        "Topic": _encoded(hashlib.sha256(f"{device.auth} {topic}".encode()).digest()[:24]),
        "User-Agent": "Muster",
    }
    return partial(_attempt, device.endpoint, headers, body)


def _attempt(endpoint: str, headers: Mapping[str, str], body: bytes) -> Undelivered | None:
    try:
        with web.request("POST", endpoint, headers, body, secret=True) as response:
            if response.status in (404, 410):
                return Gone()
            if not 200 <= response.status < 300:
                cause = f"the push service refused it ({_reason(response)})"
                return retries.http_failure(cause, response.status, response.getheader("Retry-After"))
    except Undelivered as failure:
        return failure
    return None


def _reason(response: HTTPResponse) -> str:
    """Apple names its reason in one word, such as BadJwtToken."""
    word = re.search(rb'"reason":\s*"([A-Za-z]{1,40})"', response.read(500))
    return f"HTTP {response.status}, {word[1].decode()}" if word else f"HTTP {response.status}"
