"""Text messages, pagers and other services that Apprise knows.

Apprise makes its own connections, so it runs in a process of its own, where each can be checked and the
whole can be cut off.
"""

import json
import os
import subprocess
import sys

from django.conf import settings

from agencies.contacts import AddressFormat
from agencies.models import Contact
from notifications import apprise_process, gateways, sms
from notifications.channels import Payload, channel
from notifications.errors import Undelivered

ADDRESS = AddressFormat(r"\w+://\S+", "an Apprise URL, such as twilio://...", secret=True)
TIME_LIMIT_S = 12


@channel("apprise", label="text or page", address=ADDRESS, read_by_people=True)
def send(payload: Payload, contact: Contact) -> None:
    text = sms.one_segment(payload.brief or payload.body, payload.link)
    if send_directly := gateways.sender_for(contact.address):
        send_directly(text)
    else:
        _send_with_apprise(contact.address, text)


def _send_with_apprise(url: str, text: str) -> None:
    message = {"url": url, "text": text, "allowed": list(map(str, settings.MUSTER_NOTIFY_ALLOW))}
    # Through a proxy, the address that is checked would be the proxy's.
    direct = {name: value for name, value in os.environ.items() if not name.lower().endswith("_proxy")}
    try:
        finished = subprocess.run(
            [sys.executable, "-P", "-m", apprise_process.__name__],
            input=json.dumps(message),
            text=True,
            capture_output=True,
            timeout=TIME_LIMIT_S,
            env=direct,
        )
    except subprocess.TimeoutExpired:
        raise Undelivered(f"there was no answer in {TIME_LIMIT_S} seconds") from None
    if finished.returncode:
        try:
            cause, permanent, retry_after_s = json.loads(finished.stdout)
        except ValueError:
            raise Undelivered("Apprise stopped before it had an answer") from None
        raise Undelivered(cause, permanent=permanent, retry_after_s=retry_after_s)
