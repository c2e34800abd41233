"""What responders and dispatchers are sent of a callout. Guests and hospitals are sent none of it."""

from datetime import datetime
from typing import Literal

from pydantic import Field

from agencies.terms import Rank
from incidents.entities import Entity
from paging.statuses import Scope, Stage

AnswerWord = Literal["station", "scene", "not_coming"]
Turnout = Literal[
    "station", "scene", "with_unit", "not_coming", "no_answer", "unreachable", "off_duty", "stood_down"
]


class CalloutEntity(Entity):
    """Its id is the agency's code."""

    KIND = "callout"
    TOLD_OF_IN = "callout."

    agency_name: str
    scope: Scope
    stage: Stage
    needed: int
    paged_at: datetime | None = Field(description="The last page. Null where people only answered.")
    check_at: datetime | None = Field(description="When the answers will next be counted.")


class CalloutMemberEntity(Entity):
    """Its id is the person's username."""

    KIND = "callout_member"
    TOLD_OF_IN = "callout."  # Any other event, such as a dispatch, only counts those who were paged.

    name: str
    agency: str
    rank: Rank
    qualifications: list[str]
    tablet: bool = Field(description="A rig's tablet is paged, and is never counted.")
    turnout: Turnout
    answer: AnswerWord | None
    answered_at: datetime | None
    recorded_by: str = Field(description="Who took the answer by radio, if anyone did.")
    unit_label: str = Field(description="The unit that they are with, once it is under way.")
    paged_at: datetime | None
