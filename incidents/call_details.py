"""Adds the caller and the notes' text on the way out, for those who may read them.

The log can never be changed, so it holds neither. Notes often name the caller, and are treated alike.
"""

from collections.abc import Iterable
from typing import Any

from incidents.entities import CallerEntity, CallNoteEntity, Change
from incidents.models import Caller, CallNote

PRIVATE_FIELDS: dict[str, tuple[type[CallNote | Caller], tuple[str, ...]]] = {
    CallNoteEntity.KIND: (CallNote, ("text",)),
    CallerEntity.KIND: (Caller, ("name", "phone")),
}


def add_to_changes(changes: list[Change]) -> None:
    for kind, (model, names) in PRIVATE_FIELDS.items():
        if found := [change for change in changes if change["kind"] == kind and change["data"]]:
            rows = model.objects.filter(pk__in={change["id"] for change in found}).values("pk", *names)
            stored = {str(row.pop("pk")): row for row in rows}
            for change in found:
                change["data"] = {**(change["data"] or {}), **stored.get(change["id"], {})}


def quote_notes(events: Iterable[dict[str, Any]]) -> None:
    """Puts each note's text in its line, for a reader whose changes have been given that text."""
    for event in (event for event in events if event["type"] == "call.note"):
        for change in event["changes"]:
            if change["kind"] == CallNoteEntity.KIND and change["data"]["text"]:
                event["text"] = f"Call note: {change['data']['text']}"
