"""What readers are sent. The client's types are generated from these."""

from datetime import datetime
from typing import Any, ClassVar, Literal, NotRequired, TypedDict

from pydantic import ConfigDict

from agencies.profiles.schema import CrewDuty, PositionKind, Responsibility
from agencies.shapes import Shape
from agencies.terms import AgencyKind, Function, IncidentType, Mode
from incidents.statuses import CommandStatus, DispatchItemStatus, IncidentStatus

RequestKind = Literal["resources", "mutual_aid", "cancel_aid", "utilities", "helicopter"]
MarkerKind = Literal["command_post", "staging", "treatment", "landing_zone", "hazard", "search"]
ChannelPurpose = Literal["dispatch", "command", "tactical", "air"]


def rfc3339(moment: datetime) -> str:
    return moment.isoformat().replace("+00:00", "Z")


class Change(TypedDict):
    kind: str
    id: str
    data: dict[str, Any] | None
    # In the log alone: a deleted entity as it last stood, which decides who is told that it has gone.
    was: NotRequired[dict[str, Any] | None]


class Entity(Shape):
    """Dispatchers and responders see every entity. Guests and hospitals see only those that say so."""

    model_config = ConfigDict(coerce_numbers_to_str=True)

    KIND: ClassVar[str]
    GUESTS_SEE: ClassVar[bool] = False
    # How the types of the events begin whose words may tell of it. If it is hidden, so are those words.
    TOLD_OF_IN: ClassVar[str] = ""
    # "own": the hospital whose code is in the field that HOSPITAL_FIELD names.
    HOSPITALS_SEE: ClassVar[Literal["none", "own", "all"]] = "none"
    HOSPITAL_FIELD: ClassVar[str] = "hospital"

    id: str

    def change(self) -> Change:
        return {"kind": self.KIND, "id": self.id, "data": self.model_dump(mode="json")}


def kinds() -> dict[str, type[Entity]]:
    return {shape.KIND: shape for shape in Entity.__subclasses__()}


class AgencyRef(Shape):
    code: str
    name: str
    kind: AgencyKind


class IncidentRef(Shape):
    id: int
    number: str
    address: str


class TaskChoice(Shape):
    name: str
    duty: CrewDuty
    also: list[str]
    offered: bool


class IncidentEntity(Entity):
    KIND = "incident"
    GUESTS_SEE = True
    HOSPITALS_SEE = "all"

    number: str
    type: IncidentType
    address: str
    cross_streets: str
    place_name: str
    nature: str
    district: str
    lat: float | None
    lon: float | None
    drill: bool
    status: IncidentStatus
    agency: str
    timezone: str
    agencies: list[AgencyRef]
    opened_at: datetime
    closed_at: datetime | None
    merged_into: int | None
    merged_into_number: str | None
    merged_from: list[IncidentRef]
    stabilized_at: datetime | None
    under_control_at: datetime | None
    passed_by: str
    site_command: str
    vehicles: int | None
    extrication: bool
    trauma: bool
    complex: bool
    pace: float
    pace_from: datetime | None
    tasks: list[TaskChoice]


class CallNoteEntity(Entity):
    """`text` is null for a guest, who only learns that there is a note, and empty once it has been erased."""

    KIND = "call_note"
    GUESTS_SEE = True

    at: datetime
    author: str
    author_name: str
    text: str | None


class CallerEntity(Entity):
    KIND = "caller"

    name: str = ""
    phone: str = ""


class Candidate(Shape):
    username: str
    name: str


class Offer(Shape):
    to: Candidate
    face_to_face: bool
    briefing: dict[str, str | bool]


class CommandEntity(Entity):
    KIND = "command"
    GUESTS_SEE = True

    holder: str
    holder_name: str
    name: str
    designation: str
    mode: Mode
    status: CommandStatus
    since: datetime
    post: str
    report: dict[str, str]
    requested_by: Candidate | None
    offer: Offer | None
    takeover_reason: str
    report_writer: str | None


class SeatEntity(Entity):
    KIND = "seat"
    GUESTS_SEE = True

    agency_name: str
    holder: str
    holder_name: str
    spokesperson: bool


class PositionEntity(Entity):
    KIND = "position"
    GUESTS_SEE = True

    title: str
    kind: PositionKind
    duty: Responsibility | None
    function: Function
    parent: str | None
    holder: str | None
    holder_name: str | None
    unit: str | None
    place: str
    pending: bool
    speaks: bool


class DiscrepancyEntity(Entity):
    KIND = "discrepancy"
    GUESTS_SEE = True

    function: Function
    unit: str | None
    text: str
    raised_at: datetime
    settled: bool


class TimeCorrectionEntity(Entity):
    """Its id is the `seq` of the entry whose time was corrected."""

    KIND = "time_correction"
    GUESTS_SEE = True

    was: datetime
    at: datetime


class ObjectiveEntity(Entity):
    KIND = "objective"
    GUESTS_SEE = True

    text: str
    author: str
    done: bool


class PlanEntity(Entity):
    KIND = "plan"
    GUESTS_SEE = True

    revision: int
    author: str
    at: datetime
    safety: str
    rescue: str
    stabilization: str
    property: str
    assignments: str


class ChannelEntity(Entity):
    KIND = "channel"
    GUESTS_SEE = True

    function: Function
    purpose: ChannelPurpose
    name: str


class DispatchItemEntity(Entity):
    KIND = "dispatch_item"
    GUESTS_SEE = True

    request: RequestKind | None
    text: str
    at: datetime
    status: DispatchItemStatus
    outcome: str


class MarkerEntity(Entity):
    KIND = "marker"
    GUESTS_SEE = True

    kind: MarkerKind
    label: str
    lat: float | None
    lon: float | None
    radius_ft: int | None
