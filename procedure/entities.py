from datetime import datetime
from typing import Any, Literal

from pydantic import Field

from agencies.profiles.schema import Profile
from agencies.shapes import Shape
from incidents.entities import Entity

Urgency = Literal["alarm", "due", "suggested"]


class Prompt(Shape):
    """One thing that is due, and the tap that does it."""

    code: str
    text: str
    urgency: Urgency = "due"
    function: str = "incident"
    button: str
    action: str
    fields: dict[str, Any] = {}
    ask: bool = Field(
        default=False, description="Whether the action needs more than `fields`, and so opens its form."
    )
    person: str | None = Field(
        default=None, description="Who is to do it, where that is not the holder of command."
    )
    warns: bool = Field(default=False, description="Whether whoever causes it is also warned in the answer.")
    cause: str = Field(default="", description="Opaque. The warning is given again when this changes.")
    rule: str | None = Field(default=None, description='The id of the rule behind it, such as "A6".')
    not_before: datetime | None = None


class DueEntity(Entity):
    KIND = "due"
    GUESTS_SEE = True

    prompts: list[Prompt]


class WorksheetLine(Shape):
    title: str
    group: Literal["objective", "function", "benchmark"]
    at_once: bool
    done_at: datetime | None
    by_hand: bool


class WorksheetEntity(Entity):
    KIND = "worksheet"
    GUESTS_SEE = True

    lines: list[WorksheetLine]


class RulesEntity(Entity):
    KIND = "rules"
    GUESTS_SEE = True

    profile: Profile


class BenchmarkEntity(Entity):
    KIND = "benchmark"
    GUESTS_SEE = True

    at: datetime
    by: str


class RescueEntity(Entity):
    KIND = "rescue"
    GUESTS_SEE = True

    victims: int | None
    location: str
    condition: str
    plan: str
    resources: str
    progress: str
    by: str
    at: datetime


class SearchEntity(Entity):
    KIND = "search"
    GUESTS_SEE = True

    radius_ft: int | None
    complete: bool
    by: str
    at: datetime


class LandingZoneEntity(Entity):
    KIND = "landing_zone"
    GUESTS_SEE = True

    requested_by: str
    ordered: bool
    length_ft: int | None
    width_ft: int | None
    slope_ok: bool
    obstacles: str
    wind: str
    officer: str
    channel: str
    lat: float | None
    lon: float | None
    coordinates: str | None
    missing: list[str]
