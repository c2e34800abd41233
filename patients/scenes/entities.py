from datetime import datetime

from pydantic import Field

from agencies.shapes import Shape
from incidents.entities import Entity
from patients.entities import Tally
from patients.protocols import Category
from patients.statuses import PatientStatus


class SceneCount(Tally):
    by: str
    at: datetime


class SceneShare(Shape):
    incident: int
    number: str
    address: str
    closed: bool
    count: SceneCount | None = Field(description="Null is unknown, and never zero.")


class EventEntity(Entity):
    """The event that this incident is a scene of, and its scenes' MCI counts added up."""

    KIND = "event"
    GUESTS_SEE = True
    HOSPITALS_SEE = "all"

    key: int = Field(description="The same at each of its scenes.")
    name: str
    scenes: list[SceneShare]
    total: Tally | None = Field(description="Of the scenes that have a count. Null if none has.")
    uncounted: int = Field(description="How many scenes have no count.")
    revised_at: datetime | None = Field(None, description="Of two scenes' copies, the later one is right.")


class Sighting(Shape):
    incident: int
    tag: str
    category: Category | None
    status: PatientStatus
    hospital_name: str | None
    found_at: datetime


class SharedTagPair(Shape):
    """Two records at two scenes have one tag, and nobody has said whether they are one person."""

    id: str
    tag: str
    here: Sighting
    there: Sighting


class MovedPatient(Shape):
    tag: str
    incident: int


class SceneTagged(Shape):
    incident: int
    patients: int
    waiting: int


class EventPatientsEntity(Entity):
    """The patients who have a record at any scene. A hospital reads only of its own (H9)."""

    KIND = "event_patients"

    scenes: list[SceneTagged]
    patients: int
    colors: dict[str, int] = Field(description='By triage color, and "untriaged".')
    in_doubt: int = Field(description="How many of them may be counted twice.")
    shared_tags: list[SharedTagPair]
    moved: list[MovedPatient] = Field(description="Those who left this scene, and are waiting at another.")


class RaisedAlertEntity(Entity):
    """A hospital's own word that patients of a mass casualty are arriving."""

    KIND = "raised_alert"
    HOSPITALS_SEE = "all"

    hospital: str
    hospital_name: str
    count: Tally | None
    origin: str = Field(description="Where the patients say that they came from.")
    by: str
    raised_at: datetime
    updated_at: datetime
    called_off_at: datetime | None
    dispatch_acknowledged_by: str
    ems_acknowledged_by: str
