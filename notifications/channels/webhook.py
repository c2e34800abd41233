"""A JSON POST, signed where the contact has a secret."""

import hashlib
import hmac
import json
import time

from agencies.contacts import AddressFormat
from agencies.models import Contact
from notifications import retries, web
from notifications.channels import Payload, channel

ADDRESS = AddressFormat(r"https?://[!-~]+", "a URL that begins with https:// or http://", has_host=True)


@channel("webhook", label="webhook", address=ADDRESS, read_by_people=False, carries_messages=True)
def send(payload: Payload, contact: Contact) -> None:
    body = json.dumps(payload.document).encode()
    headers = {"Content-Type": "application/json", "User-Agent": "Muster", "Muster-Id": payload.id}
    if contact.secret:
        sent_at = str(int(time.time()))
        signature = hmac.new(contact.secret.encode(), f"{sent_at}.".encode() + body, hashlib.sha256)
        headers |= {"Muster-Timestamp": sent_at, "Muster-Signature": f"sha256={signature.hexdigest()}"}
    with web.request("POST", contact.address, headers, body) as response:
        status, retry_after = response.status, response.getheader("Retry-After")
    if not 200 <= status < 300:
        cause = f"the receiving system did not accept it (HTTP {status})"
        raise retries.http_failure(cause, status, retry_after)
