"""Pages those who can answer a request for mutual aid."""

from accountability.models import AidRequest
from accountability.statuses import AidStatus
from agencies.terms import units_of_kind
from incidents.act import Act
from paging import sending
from paging.callouts import messages, people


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
    asked = people.officers_of(aid.agency) | people.dispatchers_of([aid.agency])
    body = f"For {aid.agency}. {messages.call(act.incident)}."
    message = messages.about_incident(act.incident, "aid", title, body, f"aid-{aid.pk}")
    return len(sending.page(act, list(asked.exclude(pk__in=people.authors(act))), message))
