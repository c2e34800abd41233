"""The ways to send a notice. Each module here has one function under `@channel`, and is found at startup."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from agencies import contacts
from agencies.models import Contact
from incidents.registry import mark
from notifications.errors import Undelivered

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Payload:
    """What a channel is given to send. Every attempt at one notice has the same `id`."""

    id: str
    # For a person's inbox or pager, so they hold no identity and no clinical note (H9).
    subject: str
    body: str
    # For the receiving hospital's own systems, so it holds all that is known of its patients (H4).
    document: dict[str, Any]
    # For a text message, which is cut to fit beside its link. So what matters most comes first.
    brief: str = ""
    link: str = ""
    # What this contact's system already has. See notifications.told.
    may_know_patient: bool = False
    has_newer: bool = False
    # What must be struck from a receiver's answer before that is logged.
    private_words: Sequence[str] = ()


Send = Callable[[Payload, Contact], None]


@dataclass(frozen=True)
class Channel:
    send: Send
    label: str
    read_by_people: bool
    carries_messages: bool
    only_patients: bool


CHANNELS: dict[str, Channel] = {}


def channel(
    kind: str,
    *,
    label: str,
    address: contacts.AddressFormat,
    read_by_people: bool,
    carries_messages: bool = False,
    only_patients: bool = False,
) -> Callable[[Send], Send]:
    """Declares a kind of contact, and the function that sends to it. That returns, or raises `Undelivered`.

    `label` names the channel in the log and on the admin site.
    `read_by_people` sends a burst of notices as one summary. Such a channel must not send `document` (H9).
    `carries_messages` says that the recipient gets the words of a message from the scene (S5).
    `only_patients` skips the contact for a notice that is not about a patient.
    """

    def declare(send: Send) -> Send:
        mark(send, contacts.KINDS, kind, contacts.ContactKind(label, address))
        return mark(
            send, CHANNELS, kind, Channel(send, label, read_by_people, carries_messages, only_patients)
        )

    return declare


def attempt(payload: Payload, contact: Contact) -> Undelivered | None:
    """Sends once, and returns the failure if there is one."""
    try:
        CHANNELS[contact.kind].send(payload, contact)
    except Undelivered as failure:
        return failure
    except Exception:
        logger.exception("A channel failed.", extra={"channel": contact.kind})
        return Undelivered("Muster had an internal error. An administrator can find it in the server's log")
    return None
