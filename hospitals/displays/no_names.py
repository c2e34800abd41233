"""What a display that shows no names is sent of each kind of entity. A kind that is not here is not sent.

Anyone in the hallway can read such a display. So beside names and photos it loses addresses, which are
usually someone's home, and typed notes, in which people write names.
"""

from collections.abc import Callable
from typing import Any

from notifications.statuses import NoticeKind
from patients.models.patient import PRIVATE_FIELDS, PRIVATE_RECORDS

Data = dict[str, Any]

HIDDEN = "Hidden on this display. Read it on a signed-in screen."
# These are numbers, or choices from a list. Any other private field is left out.
NOT_TYPED = {"age", "sex", "burns", "vitals", "key_facts"}
# What a crew can say with one tap, as in web/src/patient/conversation.ts.
READY_WORDS = {
    "Copy",
    "Patient is worse",
    "Patient is better",
    "Need help at the door",
    "Need security",
    "Please call us",
}


def _patient(data: Data) -> Data:
    left_out = dict.fromkeys({*PRIVATE_FIELDS, *PRIVATE_RECORDS} - NOT_TYPED)
    # It still shows that the crew has written, so that someone goes to read it.
    replies = [
        reply if reply["text"] in READY_WORDS else reply | {"text": HIDDEN}
        for reply in data.get("replies") or ()
    ]
    return data | left_out | {"area": "", "replies": replies or None}


def without_address(incident: Data) -> Data:
    """Screens tell incidents apart by their addresses, so the number takes its place."""
    return incident | {"address": f"#{incident.get('number') or incident['id']}"}


def _incident(data: Data) -> Data:
    merged = [without_address(other) for other in data.get("merged_from", ())]
    typed = dict.fromkeys(("cross_streets", "place_name", "nature", "district"), "")
    return without_address(data) | typed | {"lat": None, "lon": None, "merged_from": merged}


def _message(data: Data) -> Data:
    return data | {"text": HIDDEN}


def _notice(data: Data) -> Data:
    """Only an MCI alert's words have an address. The others' are fit for a text message (H9)."""
    if data["kind"] != NoticeKind.ESTIMATE:
        return data
    return data | {"text": data.get("summary") or HIDDEN}


def _event(data: Data) -> Data:
    return data | {"name": "One event", "scenes": [without_address(scene) for scene in data["scenes"]]}


def _raised_alert(data: Data) -> Data:
    return data | {"origin": ""}


def _whole(data: Data) -> Data:
    return data


VIEWS: dict[str, Callable[[Data], Data]] = {
    "patient": _patient,
    "incident": _incident,
    "message": _message,
    "notice": _notice,
    "event": _event,
    "raised_alert": _raised_alert,
    "estimate": _whole,
    "hospital": _whole,
    "team_page": _whole,
}
