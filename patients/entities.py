from datetime import datetime
from typing import Literal

from agencies.shapes import Shape
from agencies.terms import AlertKind, Service
from incidents.entities import Entity
from patients.photos.entities import PatientPhoto
from patients.protocols import Category
from patients.statuses import PatientStatus, TriageMethod

Sex = Literal["female", "male", "other"]


class Tally(Shape):
    red: int
    yellow: int
    green: int


class EstimateEntity(Entity, Tally):
    KIND = "estimate"
    GUESTS_SEE = True
    HOSPITALS_SEE = "all"

    by: str
    at: datetime
    from_hospitals: bool = False


class AssessmentRecord(Shape):
    category: Category | None
    method: TriageMethod
    by: str
    at: datetime


class VitalsTaken(Shape):
    id: str
    at: datetime
    by: str
    systolic: int | None = None
    diastolic: int | None = None
    pulse: int | None = None
    respirations: int | None = None
    spo2: int | None = None
    gcs: int | None = None
    glucose: int | None = None
    etco2: int | None = None
    temperature: float | None = None


class KeyFactAnswer(Shape):
    """It has either `text` or `time`."""

    key: str
    label: str
    text: str | None
    time: datetime | None


class RemarkMade(Shape):
    id: str
    at: datetime
    by: str
    from_hospital: bool
    hospital: str
    text: str
    answers: list[
        str
    ] = []  # The `id` of each of the other side's replies that this one is the first to answer.


class PatientEntity(Entity):
    KIND = "patient"
    GUESTS_SEE = True
    HOSPITALS_SEE = "own"

    tag: str
    tagged: bool
    category: Category | None
    status: PatientStatus
    area: str
    hospital: str | None
    former_hospitals: list[str]
    unit: str | None
    vehicle: str
    walk_in: bool
    alert: AlertKind | None
    bed: str
    merged_into: str | None
    found_at: datetime
    departed_at: datetime | None
    eta: datetime | None
    eta_estimated: bool
    arrived_at: datetime | None
    received_at: datetime | None
    assessments: list[AssessmentRecord]
    # Null in the log. Filled in on the way out, for those who may know (H9).
    name: str | None = None
    earlier_names: list[str] | None = None
    photos: list[PatientPhoto] | None = None
    age: int | None = None
    sex: Sex | None = None
    description: str | None = None
    complaint: str | None = None
    mechanism: str | None = None
    injuries: str | None = None
    signs: str | None = None
    treatment: str | None = None
    burns: bool | None = None
    key_facts: list[KeyFactAnswer] | None = None
    vitals: list[VitalsTaken] | None = None  # Oldest first, as are the replies.
    replies: list[RemarkMade] | None = None
    outcome: RemarkMade | None = None


class Diversion(Shape):
    reason: str
    by: str
    until: datetime


class ServiceDiversion(Diversion):
    service: Service


class HospitalEntity(Entity):
    KIND = "hospital"
    GUESTS_SEE = True
    HOSPITALS_SEE = "own"
    HOSPITAL_FIELD = "id"

    name: str
    phone: str
    lat: float | None
    lon: float | None
    trauma_level: int | None
    burn: bool | None
    helipad: bool | None
    services: dict[Service, bool | None]
    travel_minutes: int | None
    reported: Tally | None = None
    reported_by: str = ""
    reported_at: datetime | None = None
    stale_at: datetime | None = None
    remaining: Tally | None = None
    disaster_plan: bool = False
    # A diversion stays listed after its `until` has passed. The first is the whole emergency department's.
    diversion: Diversion | None = None
    diversions: list[ServiceDiversion] = []


class MessageEntity(Entity):
    KIND = "message"
    GUESTS_SEE = True
    HOSPITALS_SEE = "own"

    hospital: str
    from_hospital: bool
    text: str
    by: str
    at: datetime
    read: bool
