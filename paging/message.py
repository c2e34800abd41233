from dataclasses import dataclass
from typing import Literal

Reason = Literal["dispatch", "aid", "mayday", "hospital", "alarm", "test"]


@dataclass(frozen=True)
class Message:
    """What one page says. It shows on a locked phone, so it names no patient and no caller (H9)."""

    reason: Reason
    title: str
    body: str
    # The screen that one tap opens, such as /incidents/12/respond.
    path: str
    # On a phone, a later message with the same topic takes this one's place.
    topic: str
