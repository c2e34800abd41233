"""The Station displays section of an office. As with any way of signing in, wrong tries are limited."""

from datetime import datetime

from django.db.models import QuerySet
from django.utils import timezone
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response

from agencies.errors import BadInput
from agencies.inputs import Input, Name
from agencies.models import Person
from agencies.shapes import Shape
from hospitals.displays import pairing
from hub.security import throttle
from office.api.base import SEARCH, Edit, OfficeView, Page, changes, one, reads, search
from paging.models import StationDisplay


class PairedStationDisplay(Shape):
    id: int
    name: str
    paired_by: str
    paired_at: datetime
    on: bool
    seen_at: datetime | None = Field(description="When it last had a socket open.")


class PairedStationDisplays(Page):
    displays: list[PairedStationDisplay]


class NewStationDisplay(Input):
    code: Name
    name: Name = Field(description='Where it hangs, such as "Station 1 bay".')


def _shown(display: StationDisplay) -> PairedStationDisplay:
    return PairedStationDisplay(
        id=display.pk,
        name=str(display),
        paired_by=display.paired_by,
        paired_at=display.paired_at,
        on=display.is_on,
        seen_at=display.seen_at,
    )


class StationDisplaysView(OfficeView):
    def displays(self) -> QuerySet[StationDisplay]:
        paired = StationDisplay.objects.filter(agency=self.office.agency, account__tokens__isnull=False)
        return paired.select_related("account").distinct().order_by("account__name")


class StationDisplays(StationDisplaysView):
    @reads("station_displays", PairedStationDisplays, *SEARCH)
    def get(self, request: Request) -> Response:
        """The screens on its stations' walls."""
        found, page = search(request, self.displays(), "account__name")
        return Response(PairedStationDisplays(displays=[*map(_shown, found)], **page).model_dump(mode="json"))

    @changes("pair_station_display", NewStationDisplay, PairedStationDisplay, 201)
    def post(self, request: Request) -> Response:
        """Pairs the screen that is showing a code. An agency's wrong codes are limited."""
        tries = {f"pairing a tablet {self.office.agency.pk}": throttle.FREE_TRIES}  # The codes are one pool.
        with throttle.limiting(tries, pairing.WrongCode, "sign in on that screen with a password"):
            return self.change(NewStationDisplay, self._pair, 201)

    def _pair(self, given: NewStationDisplay) -> PairedStationDisplay:
        office = self.office
        if self.displays().filter(account__name__iexact=given.name).exists():
            detail = f'Another display is named "{given.name}". Choose a different name, or revoke that one.'
            raise BadInput("name_taken", detail, fields=["name"])
        # A guest with no agency sees no incident and can do nothing. The wall is all that this one adds.
        account = Person(name=given.name, role="guest", is_display=True, hides_names=True)
        display = StationDisplay.objects.create(
            account=pairing.open_account(given.code, "station", account),
            agency=office.agency,
            paired_by=str(office.administrator),
            paired_at=timezone.now(),
        )
        office.record(f'Paired the station display "{display}".')
        return _shown(display)


class OneStationDisplay(StationDisplaysView):
    @changes("revoke_station_display", Edit)
    def delete(self, request: Request, display: int) -> Response:
        """Revokes a display. It is signed out within seconds."""
        return self.change(Edit, lambda given: self._revoke(one(self.displays(), display, "display")))

    def _revoke(self, display: StationDisplay) -> None:
        self.office.record(f'Revoked the station display "{display}".')
        display.revoke()
