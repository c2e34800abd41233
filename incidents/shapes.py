"""The answers' shapes, as the schema gives them."""

from datetime import datetime
from typing import Any

from pydantic import Field, create_model

from agencies.shapes import Problem, Shape
from incidents.entities import kinds


class EntityChange(Shape):
    kind: str
    id: str
    data: dict[str, Any] | None


class Event(Shape):
    seq: int
    type: str
    at: datetime
    recorded_at: datetime
    actor: str | None
    actor_name: str | None
    recorded_by: str | None
    recorded_by_name: str | None
    text: str
    radio: list[str]
    override: str | None
    warnings: list[Problem]
    undoable: bool
    strikes: int | None
    routine: bool
    changes: list[EntityChange]


class Events(Shape):
    events: list[Event]
    more: bool


class Done(Shape):
    seq: int
    at: datetime = Field(description="The time that the entry was given.")
    warnings: list[Problem]
    radio: list[str]
    text: str
    undoable: bool
    strikes: int | None = Field(description="The `seq` of the event that this one struck out.")


class Opened(Shape):
    id: int
    number: str
    warnings: list[Problem]


_kinds: dict[str, Any] = {kind: (dict[str, shape], ...) for kind, shape in kinds().items()}  # type: ignore[valid-type]
State = create_model("State", **_kinds)
Snapshot = create_model("Snapshot", seq=(int, ...), state=(State, ...))
