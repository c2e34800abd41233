"""Plain-text email, through the server in MUSTER_SMTP_URL."""

import threading

from agencies.contacts import AddressFormat
from agencies.models import Contact
from notifications import smtp
from notifications.channels import Payload, channel
from notifications.errors import Undelivered

ADDRESS = AddressFormat(r"[^@\s]+@[^@\s]+", "an email address")
# For each step. A relay may pause before its greeting, and scan a message before it accepts it.
TIMEOUT_S = 30
# A relay that hangs must leave some of the worker's threads to the safety clocks.
MOST_AT_ONCE = 12

_turns = threading.Semaphore(MOST_AT_ONCE)


@channel("email", label="email", address=ADDRESS, read_by_people=True)
def send(payload: Payload, contact: Contact) -> None:
    message_id = f"{payload.id}.{contact.order}"
    if not _turns.acquire(timeout=1):
        raise Undelivered("the mail server has not yet taken the messages ahead of this one")
    try:
        smtp.send(contact.address, payload.subject, payload.body, message_id=message_id, timeout_s=TIMEOUT_S)
    finally:
        _turns.release()
