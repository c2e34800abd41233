from datetime import datetime

from agencies.shapes import Shape
from agencies.terms import AlertKind
from incidents.entities import Entity
from notifications.statuses import NoticeKind, NoticeStatus


class Attempt(Shape):
    at: datetime
    channel: str
    ok: bool
    detail: str


class NoticeEntity(Entity):
    KIND = "notice"
    GUESTS_SEE = True
    HOSPITALS_SEE = "own"

    hospital: str | None
    agency: str | None
    recipient: str
    phone: str
    kind: NoticeKind
    text: str
    summary: str | None = None  # An MCI alert's words without the address.
    message: str | None  # The id of the message that it announces.
    patient: str | None  # The id of the patient that it is about.
    alert: AlertKind | None  # Its words leave this out, because email and SMS carry them (H9).
    status: NoticeStatus
    superseded: bool
    moot: bool  # It was held up until it no longer mattered, and was withdrawn.
    reachable: bool  # Whether any contact can be given its words. If not, it is only on the screen.
    quiet: bool
    created_at: datetime
    displayed_at: datetime | None
    acknowledged_at: datetime | None
    acknowledged_by: str
    attempts: list[Attempt]
