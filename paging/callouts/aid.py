"""Pages those who can answer a request for mutual aid, and raises the alarm on their screens."""

from datetime import datetime

from django.db.models import Q, QuerySet
from pydantic import Field

from accountability.models import AidRequest
from accountability.statuses import AidStatus
from agencies.models import Person
from agencies.shapes import Shape
from agencies.terms import units_of_kind
from incidents.act import Act
from incidents.models import Event, Incident
from paging import duty, sending
from paging.callouts import messages, people


class AidAlarm(Shape):
    id: int
    text: str
    at: datetime
    awaited: list[str] = Field(description="The usernames of those who are on duty and can answer.")


def alarms(incident: Incident, unanswered: list[AidRequest]) -> list[AidAlarm]:
    if incident.drill or incident.closed_at:
        return []
    return [_alarm(incident, aid) for aid in unanswered]


def _alarm(incident: Incident, aid: AidRequest) -> AidAlarm:
    entries = Event.objects.filter(type="aid.request", at=aid.requested_at)
    authors = entries.filter(Q(incident=incident) | Q(incident__merged_into=incident))
    asked = duty.on_duty(_asked(aid)).exclude(username__in=authors.values("actor"))
    asked = asked.exclude(username__in=authors.values("recorded_by"))
    return AidAlarm(
        id=aid.pk,
        text=f"{incident.lead} requests {units_of_kind(aid.count, aid.kind)} from {aid.agency}",
        at=aid.requested_at,
        awaited=sorted(asked.values_list("username", flat=True)),
    )


def _asked(aid: AidRequest) -> QuerySet[Person]:
    return people.officers_of(aid.agency) | people.dispatchers_of([aid.agency])


def follow(act: Act) -> None:
    """A request's note stays out of the page, since people type anything there (H9)."""
    if AidRequest not in act.touched or act.incident.drill:
        return
    for aid in act.shown(AidRequest):
        wanted = units_of_kind(aid.count, aid.kind)
        if act.name == "aid.request":
            if paged := _page(act, aid, f"Mutual aid: {act.incident.lead} requests {wanted}"):
                act.say(f"Paged {paged} who can answer for {aid.agency}.")
        elif aid.status == AidStatus.CANCELED and aid.cut_at == act.now:
            _page(act, aid, f"Canceled: the request for {wanted}")


def _page(act: Act, aid: AidRequest, title: str) -> int:
    body = f"For {aid.agency}. {messages.call(act.incident)}."
    message = messages.about_incident(act.incident, "aid", title, body, f"aid-{aid.pk}")
    return len(sending.page(act, list(_asked(aid).exclude(pk__in=people.authors(act))), message))
