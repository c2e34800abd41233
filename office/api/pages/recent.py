"""The pages that have come, and a way to try one. A page may name a caller, so none enters the audit log."""

from datetime import datetime
from typing import Annotated

from django.db.models import QuerySet
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response

from agencies.http import body
from agencies.inputs import Input, Line, parse
from agencies.shapes import Problem, Shape
from cad.models import ReceivedPage
from cad.pages.reading import reader, teaching
from cad.pages.reading.fields import PageShape
from cad.pages.taking import Outcome
from office.api.base import SEARCH, OfficeView, Page, changes, one, reads, search
from office.api.pages.readings import PageReading, reading_of

OPENING = 160


class RecentPage(Shape):
    id: int
    taken_at: datetime
    opening: str = Field(description="The start of its text. It is empty once retention has erased that.")
    shape: PageShape
    format_name: str
    outcome: Outcome
    number: str = Field(description="Its incident's.")
    warnings: list[Problem]


class RecentPageList(Page):
    received: list[RecentPage]


class WholePage(Shape):
    subject: str
    text: str
    sample: str = Field(description="Its text as a sample, to teach a format from.")
    reading: PageReading = Field(description="How it would be read now.")


class TriedPage(Input):
    text: Annotated[str, Field(max_length=reader.LONGEST_READ)]
    subject: Line = ""


def _shown(page: ReceivedPage) -> RecentPage:
    plain = {name: getattr(page, name) for name in RecentPage.model_fields.keys() - {"opening", "number"}}
    opening = " ".join((page.text or page.subject)[: 4 * OPENING].split())[:OPENING]
    return RecentPage(**plain, opening=opening, number=page.call.incident.number)


class PagesView(OfficeView):
    def pages(self) -> QuerySet[ReceivedPage]:
        return ReceivedPage.objects.filter(call__agency=self.office.agency).select_related("call__incident")


class RecentPages(PagesView):
    @reads("pages", RecentPageList, *SEARCH)
    def get(self, request: Request) -> Response:
        """Its dispatch pages, the newest first."""
        found, page = search(
            request, self.pages().order_by("-pk"), "text", "subject", "call__incident__number"
        )
        return Response(RecentPageList(received=[*map(_shown, found)], **page).model_dump())


class OnePage(PagesView):
    @reads("page", WholePage)
    def get(self, request: Request, page: int) -> Response:
        """One page as it came."""
        found = one(self.pages(), page, "page")
        whole = WholePage(
            subject=found.subject,
            text=found.text,
            sample=teaching.sample_text(found.text, found.subject),
            reading=reading_of(self.office.agency, found.text, found.subject),
        )
        return Response(whole.model_dump())


class Trial(OfficeView):
    @changes("try_page", TriedPage, PageReading)
    def post(self, request: Request) -> Response:
        """Shows how a text would be read. It opens no call, and keeps nothing."""
        given = parse(TriedPage, body(request))
        return Response(reading_of(self.office.agency, given.text, given.subject).model_dump())
