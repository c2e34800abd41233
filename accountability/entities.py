from datetime import datetime

from accountability.statuses import (
    AidStatus,
    ClockAlert,
    Duty,
    GuestStatus,
    MaydayStatus,
    ParCoverage,
    ParStatus,
    ReleaseStep,
    StalledRelease,
    StayStatus,
    Strategy,
)
from agencies.profiles.schema import PlaceKind, Side
from agencies.shapes import Shape
from agencies.terms import Function, Rank, UnitKind
from incidents.entities import Entity


class CrewMember(Shape):
    username: str
    name: str
    rank: Rank
    on_scene: bool


class ReleaseProgress(Shape):
    step: ReleaseStep
    since: datetime
    stalled: StalledRelease
    counted: int | None
    signoffs: list[str]


class EarlierStay(Shape):
    dispatched_at: datetime
    arrived_at: datetime | None
    released_at: datetime | None


class UnitEntity(Entity):
    KIND = "unit"
    GUESTS_SEE = True

    label: str
    agency: str
    kind: UnitKind
    function: Function
    status: StayStatus
    away: bool
    task: str | None
    task_since: datetime | None
    place: str | None
    position: str | None
    channel: str
    message: str
    crew: list[CrewMember]
    headcount: int | None
    staffing: int | None
    split_from: str | None
    task_force: int | None
    police: bool
    duty: Duty | None
    duty_unsure: bool
    inside: bool
    work_since: datetime | None
    air_since: datetime | None
    clock_alert: ClockAlert
    earlier_stays: list[EarlierStay]
    aboard: int
    reassigned_to: str
    may_continue: bool
    dispatched_at: datetime
    responding_at: datetime | None
    arrived_at: datetime | None
    released_at: datetime | None
    returned_at: datetime | None
    in_service: bool | None
    release: ReleaseProgress | None


class ClocksEntity(Entity):
    KIND = "clocks"
    GUESTS_SEE = True

    next_par_at: datetime | None
    par_interval_s: float
    par_paused: bool
    elapsed_minutes: int
    elapsed_heard: bool
    strategy: Strategy


class ParEntity(Entity):
    KIND = "par"
    GUESTS_SEE = True

    ref: str
    reason: str
    for_mayday: bool
    coverage: ParCoverage
    scope: str
    status: ParStatus
    started_at: datetime
    due_at: datetime
    closed_at: datetime | None
    outstanding: list[str]
    answered: list[str]
    excused: list[str]
    rosters: dict[str, int | None]
    miscounts: dict[str, int]
    missing_from: dict[str, str]
    no_roster: list[str]


class DeployedCrew(Shape):
    unit: str
    at: datetime


class MaydayEntity(Entity):
    KIND = "mayday"
    GUESTS_SEE = True

    ref: str
    status: MaydayStatus
    unit: str | None
    who: str
    crew: list[str]
    last_assignment: str
    place: str
    task: str
    air_since: datetime | None
    deployed: list[DeployedCrew]
    location: str
    name: str
    air: str
    needs: str
    acknowledged_by: str
    command_has_it: bool
    escalated: bool
    checked: list[str]
    declared_at: datetime
    resolved_at: datetime | None


class EvacuationEntity(Entity):
    KIND = "evacuation"
    GUESTS_SEE = True

    ref: str
    reason: str
    by: str
    ordered_at: datetime
    ended_at: datetime | None
    outstanding: list[str]


class PlaceEntity(Entity):
    KIND = "place"
    GUESTS_SEE = True

    name: str
    area: str
    side: Side
    kind: PlaceKind | None


class AlarmEntity(Entity):
    KIND = "alarm"
    GUESTS_SEE = True

    level: int
    struck_at: datetime


class AidEntity(Entity):
    KIND = "aid"
    GUESTS_SEE = True

    agency: str
    agency_name: str
    kind: UnitKind
    count: int
    status: AidStatus
    offered: int | None
    eta: datetime | None
    note: str
    requested_at: datetime


class PassEntity(Entity):
    KIND = "pass"
    GUESTS_SEE = True

    expires_at: datetime
    revoked: bool


class GuestEntity(Entity):
    KIND = "guest"
    GUESTS_SEE = True

    unit: str
    label: str
    count: int
    status: GuestStatus
