"""Loaded by schemathesis. A made-up id is refused at the door, so most bodies are given real ones."""

import json
from itertools import cycle
from pathlib import Path
from typing import Any

import schemathesis

REAL_NAMES = json.loads(Path("names.json").read_text())
_turns = cycle([True, True, False])


@schemathesis.hook
def before_call(context: Any, case: Any, kwargs: dict[str, Any]) -> None:
    action = case.path.split("/")[-2]
    if isinstance(case.body, dict) and action in REAL_NAMES and next(_turns):
        case.body = {field: value for field, value in case.body.items() if field != "by"} | REAL_NAMES[action]
