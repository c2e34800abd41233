"""What a display that shows no names is sent of each kind of entity. A kind that is not here is not sent.

Anyone in the hallway can read such a display. So beside names and photos it loses addresses, which are
usually someone's home, and typed notes, in which people write names.
"""

import re
from collections.abc import Callable
from typing import Any

from notifications.statuses import NoticeKind
from patients.models.patient import PRIVATE_FIELDS, PRIVATE_RECORDS

Data = dict[str, Any]

HIDDEN = "Hidden on this display. Read it on a signed-in screen."
# These are numbers, or choices from a list. Any other private field is left out.
NOT_TYPED = {"age", "sex", "burns", "vitals", "key_facts"}
MCI_COUNT = re.compile(r"(MCI alert|Updated MCI count): \d+ red, \d+ yellow, \d+ green\.")


def _patient(data: Data) -> Data:
    left_out = dict.fromkeys({*PRIVATE_FIELDS, *PRIVATE_RECORDS} - NOT_TYPED)
    # It still shows that the crew has written, so that someone goes to read it.
    replies = [reply | {"text": HIDDEN} for reply in data.get("replies") or ()]
    return data | left_out | {"area": "", "replies": replies or None}


def without_address(incident: Data) -> Data:
    """Screens tell incidents apart by their addresses, so the number takes its place."""
    return incident | {"address": f"#{incident.get('number') or incident['id']}"}


def _incident(data: Data) -> Data:
    merged = [without_address(other) for other in data.get("merged_from", ())]
    return without_address(data) | {"district": "", "lat": None, "lon": None, "merged_from": merged}


def _message(data: Data) -> Data:
    return data | {"text": HIDDEN}


def _notice(data: Data) -> Data:
    """An MCI alert opens with the address. If its count cannot be picked out, it says less."""
    if data["kind"] != NoticeKind.ESTIMATE:
        return data
    drill = "DRILL: " if data["text"].startswith("DRILL: ") else ""
    count = MCI_COUNT.search(data["text"])
    return data | {"text": drill + (count[0] if count else "MCI alert.")}


def _whole(data: Data) -> Data:
    return data


VIEWS: dict[str, Callable[[Data], Data]] = {
    "patient": _patient,
    "incident": _incident,
    "message": _message,
    "notice": _notice,
    "estimate": _whole,
    "hospital": _whole,
    "team_page": _whole,
}
