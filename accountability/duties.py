"""What kind of work a task is, which decides the clocks and warnings that apply to it."""

import re
from typing import Literal

Duty = Literal["work", "interior", "rescue_crew", "staging", "rehab"]

PATTERNS: dict[Duty, str] = {
    "rehab": r"\brehab",
    "staging": r"\bstag(e|ed|ing)\b",
    "rescue_crew": r"\b(rit|ric|fast|rescue crew|rapid intervention)\b",
    "interior": r"\b(interior|fire attack|search|overhaul)\b",
}


def duty_of(task: str, position_kind: str, incident_type: str) -> Duty:
    for duty, pattern in PATTERNS.items():
        if position_kind == duty or re.search(pattern, task, re.IGNORECASE):
            inside = incident_type == "structure_fire" or "interior" in task.lower()
            return "work" if duty == "interior" and not inside else duty
    return "work"
