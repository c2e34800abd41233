"""The hash chain over an incident's or a hospital's log. Stored logs depend on every byte of this format."""

import hashlib
import json
from collections.abc import Iterable
from datetime import UTC, datetime
from decimal import Decimal
from typing import Any

HASHED = (
    "incident_id", "seq", "type", "at", "recorded_at", "actor", "actor_name", "recorded_by",
    "recorded_by_name", "text", "hospital_text", "radio", "override", "warnings", "undo", "strikes",
    "changes",
)  # fmt: skip


def link(previous: str, event: Any, hashed: Iterable[str] = HASHED) -> str:
    """SHA-256 of the previous link and the event, in a form that no database alters."""
    values = {name: getattr(event, name) for name in hashed}
    values |= {name: values[name].astimezone(UTC) for name in ("at", "recorded_at")}
    as_stored = json.loads(json.dumps(values, default=datetime.isoformat), parse_float=_number)
    canonical = json.dumps(as_stored, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(f"{previous}{canonical}".encode()).hexdigest()


def _number(text: str) -> int | float:
    """PostgreSQL's jsonb gives 1e22 back as an integer, and -0.0 as 0.0."""
    number = Decimal(text)
    return int(number) if number == number.to_integral_value() else float(text)


def fault(events: Iterable[Any], last_seq: int, last_link: str, hashed: Iterable[str] = HASHED) -> str | None:
    """The first thing that is wrong with a log, which should end where its incident says."""
    seq, previous = 0, ""
    for seq, event in enumerate(events, 1):
        if event.seq != seq:
            return f"event {seq} is missing"
        if event.link != (previous := link(previous, event, hashed)):
            return f"event {seq} was altered"
    if seq < last_seq:
        return f"event {seq + 1} is missing"
    return (
        None if (seq, previous) == (last_seq, last_link) else "the log does not end as its incident records"
    )
