from datetime import datetime

from django.db.models import TextChoices

from agencies.shapes import Shape
from agencies.terms import Team
from incidents.entities import Entity

TEAM_NAMES: dict[str, str] = {"cath_lab": "cath team", "stroke": "stroke team", "trauma": "trauma team"}


class PageDelivery(TextChoices):
    """How the latest message to a contact has fared. That is the page, or else the stand-down."""

    SENDING = "sending"
    RETRYING = "retrying"
    DELIVERED = "delivered"
    FAILED = "failed"
    PHONED = "phoned"  # The stand-down failed, and a nurse gave it by phone.
    NOT_SENT = "not_sent"  # On purpose, as in a drill that the hospital takes no part in.


class PageAnswer(TextChoices):
    COMING = "coming", "On my way"
    NOT_COMING = "not_coming", "Cannot come"


class TeamMember(Shape):
    id: str
    label: str
    delivery: PageDelivery
    failure: str
    answer: PageAnswer | None
    answered_at: datetime | None
    recorded_by: str  # Who took the answer by phone. It is blank for an answer through the link.


class TeamPageEntity(Entity):
    KIND = "team_page"
    HOSPITALS_SEE = "own"

    hospital: str
    patient: str  # The record that it was sent for, which may since have been merged into another.
    team: Team
    quiet: bool
    paged_by: str
    created_at: datetime
    last_sent_at: datetime
    stood_down_at: datetime | None
    stood_down_by: str  # Blank if Muster did it, because the patient is no longer coming.
    members: list[TeamMember]
