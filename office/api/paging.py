"""Who cannot be paged, and the service that sends the office's text pages."""

from collections import Counter
from datetime import datetime

from django.core.paginator import Paginator
from django.db.models import QuerySet
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response

from agencies import audit
from agencies.http import query
from agencies.inputs import Input, Line, Text
from agencies.shapes import Shape
from office.api.base import PAGE_SIZE, SEARCH, Edit, OfficeView, Page, Search, changes, reads
from paging import gateways, readiness
from paging.models import Gateway
from paging.statuses import Channel, Provider


class PagedPerson(Shape):
    id: int
    name: str
    standing: readiness.Standing
    channels: list[Channel]
    problems: list[str]
    off_duty: bool
    off_until: datetime | None
    tested_at: datetime | None


class PagedPeople(Page):
    people: list[PagedPerson]
    standings: dict[str, int] = Field(description="How many have each standing, whatever the search.")


class OwnGateway(Shape):
    provider: Provider | None
    sender: str


class NewGateway(Input):
    """Twilio and Vonage need `account`, `secret` and `sender`. Any other service needs `url`."""

    provider: Provider
    account: Line = ""
    secret: Line = ""
    sender: Line = ""
    url: Text = Field("", description="An Apprise URL, with {number} where each person's number goes.")


def _shown(found: readiness.Readiness) -> PagedPerson:
    person, chosen = found.reach.person, found.reach.preferences
    return PagedPerson(
        id=person.pk,
        name=str(person),
        standing=found.standing,
        channels=found.reach.channels,
        problems=found.problems,
        off_duty=chosen.is_off_duty,
        off_until=chosen.off_until if chosen.is_off_duty else None,
        tested_at=chosen.tested_at,
    )


def _matches(found: readiness.Readiness, words: str) -> bool:
    names = f"{found.reach.person.name} {found.reach.person.username}".casefold()
    return all(word in names for word in words.casefold().split())


class People(OfficeView):
    @reads("paged_people", PagedPeople, *SEARCH)
    def get(self, request: Request) -> Response:
        """Whether a page would reach each of its people and tablets. Those in trouble come first."""
        asked = query(request, Search)
        accounts = self.office.people() | self.office.owner.people.filter(is_tablet=True)
        everyone = readiness.of_all(list(accounts.filter(is_active=True)))
        pages = Paginator([one for one in everyone if _matches(one, asked.q)], PAGE_SIZE)
        page = pages.get_page(asked.page)
        answer = PagedPeople(
            people=[_shown(one) for one in page],
            standings=dict(Counter(one.standing for one in everyone)),
            total=pages.count,
            page=page.number,
            pages=pages.num_pages,
        )
        return Response(answer.model_dump(mode="json"))


class TextGateway(OfficeView):
    def gateways(self) -> QuerySet[Gateway]:
        return Gateway.objects.filter(**self.office.own)

    def shown(self) -> OwnGateway:
        found = self.gateways().first()
        return OwnGateway(
            provider=Provider(found.provider) if found else None, sender=found.sender if found else ""
        )

    @reads("gateway", OwnGateway)
    def get(self, request: Request) -> Response:
        """Which service sends its text pages. The account, the secret and the URL are never sent back."""
        return Response(self.shown().model_dump(mode="json"))

    @changes("set_gateway", NewGateway, OwnGateway)
    def post(self, request: Request) -> Response:
        """Sets the service, in place of any other."""
        return self.change(NewGateway, self._set)

    @changes("remove_gateway", Edit)
    def delete(self, request: Request) -> Response:
        """Stops all text pages."""
        return self.change(Edit, self._remove)

    def _set(self, given: NewGateway) -> OwnGateway:
        if given.provider == Provider.APPRISE:
            sender, url = "", gateways.checked_url(given.url)
        else:
            sender = gateways.checked_sender(given.provider, given.sender)
            url = gateways.url_for(given.provider, given.account, given.secret, sender)
        gateway = self.gateways().first() or Gateway(**self.office.own)
        before = str(gateway)
        gateway.provider, gateway.sender, gateway.url = given.provider, sender, url
        gateway.save()
        change = audit.Change(what="Text service", before=before, after=str(gateway))
        self.office.record("Set the service for text pages.", change)
        return self.shown()

    def _remove(self, given: Edit) -> None:
        if self.gateways().delete()[0]:
            self.office.record("Removed the service for text pages.")
