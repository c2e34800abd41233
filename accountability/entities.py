from datetime import datetime
from typing import Literal

from agencies.terms import Function, Rank, UnitKind
from incidents.entities import Entity, Shape

UnitStatus = Literal[
    "dispatched", "on_scene", "transporting", "releasing", "released", "returned", "cancelled"
]


class CrewMember(Shape):
    username: str
    name: str
    rank: Rank
    on_scene: bool


class ReleaseProgress(Shape):
    step: Literal["confirm", "tell_home", "return", "done"]
    since: datetime
    stalled: Literal["", "chased", "escalated"]
    counted: int | None


class UnitEntity(Entity):
    KIND = "unit"
    label: str
    agency: str
    kind: UnitKind
    function: Function
    status: UnitStatus
    task: str | None
    task_since: datetime | None
    position: str | None
    channel: str
    message: str
    crew: list[CrewMember]
    aboard: int
    may_continue: bool
    dispatched_at: datetime
    responding_at: datetime | None
    arrived_at: datetime | None
    released_at: datetime | None
    returned_at: datetime | None
    in_service: bool | None
    release: ReleaseProgress | None
