"""What the overview says of a callout, which is enough for any screen to raise its alarm."""

from datetime import datetime

from pydantic import Field

from agencies.shapes import Shape
from incidents.models import Incident
from incidents.statuses import DispatchItemStatus
from paging.models import Callout


class CalloutSummary(Shape):
    agency: str
    paged_at: datetime | None
    awaited: list[str] = Field(description="The usernames of those who are on duty and have not answered.")
    coming: list[str] = Field(description="Of those who are coming to the station or to the scene.")
    stood_down: list[str] = Field(description="Of those who are no longer needed, and joined no crew.")
    too_few: str | None = Field(description="The alarm, until dispatch acknowledges it or enough are coming.")
    alarms_officers: bool


def summaries(incident: Incident) -> list[CalloutSummary]:
    return [_summary(callout) for callout in Callout.all_on(incident)]


def _summary(callout: Callout) -> CalloutSummary:
    members, alarm = [one for one in callout.members() if not one.person.is_tablet], callout.alarm
    return CalloutSummary(
        agency=callout.agency.code,
        paged_at=callout.paged_at,
        awaited=[one.person.username for one in members if one.turnout in ("no_answer", "unreachable")],
        coming=[one.person.username for one in members if one.turnout in ("station", "scene")],
        stood_down=[one.person.username for one in members if one.turnout == "stood_down"],
        too_few=alarm.text if alarm and alarm.status == DispatchItemStatus.OPEN else None,
        alarms_officers=callout.alarms_officers,
    )
