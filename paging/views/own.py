"""What people choose about their own pages."""

from datetime import datetime, timedelta

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from agencies.errors import BadInput, Forbidden
from agencies.http import answers, body, caller
from agencies.inputs import Flag, Input, Moment, parse
from agencies.models import Person
from agencies.shapes import Shape
from incidents import idempotency
from paging import devices, outcomes, own_tests, readiness
from paging.delivery import vapid
from paging.models import Preferences
from paging.statuses import Channel

LONGEST_BREAK = timedelta(days=366)


class OwnChannel(Shape):
    channel: Channel
    chosen: bool
    address: str = Field(description="The phone number or the email address.")
    obstacle: str = Field(description="Why it cannot be used. It is empty if it can.")
    failure: str = Field(description="Why the last page on it failed, if that one did.")


class OwnDevice(Shape):
    id: int
    label: str
    seen_at: datetime
    gone: bool = Field(description="Whether its subscription has stopped working.")
    is_this_one: bool


class OwnTestResult(Shape):
    channel: Channel
    device: str
    outcome: outcomes.Outcome
    problem: str


class OwnTest(Shape):
    at: datetime
    results: list[OwnTestResult]


class OwnPaging(Shape):
    off_duty: bool
    off_until: datetime | None
    reachable: bool = Field(description="Whether any channel is both chosen and usable.")
    failing: bool = Field(description="Whether the last page failed on every one of those.")
    channels: list[OwnChannel]
    devices: list[OwnDevice]
    push_key: str = Field(description="The `applicationServerKey` to subscribe with.")
    test: OwnTest | None


class PagingEdit(Input):
    """What it leaves out stays as it is."""

    push: Flag | None = None
    text: Flag | None = None
    email: Flag | None = None
    off_duty: Flag | None = None
    off_until: Moment | None = Field(None, description="Without it, `off_duty` lasts until they come back.")


def pageable(request: Request) -> Person:
    person = caller(request)
    if person.role in ("cad", "guest") or person.is_display:
        raise Forbidden("wrong_role", "Pages go to people and to rig tablets. This account is neither.")
    return person


def own_paging(request: Request, this_device: int | None = None) -> OwnPaging:
    person = caller(request)
    [judged] = readiness.of_all([person])
    theirs = judged.reach
    here = this_device or devices.of_browser(request._request).values_list("pk", flat=True).first()
    addresses = {Channel.PUSH: "", Channel.TEXT: person.phone, Channel.EMAIL: person.email}
    away = theirs.preferences.is_off_duty
    return OwnPaging(
        off_duty=away,
        off_until=theirs.preferences.off_until if away else None,
        reachable=bool(theirs.channels),
        failing=bool(theirs.channels) and judged.standing == "unreachable",
        channels=[
            OwnChannel(
                channel=one,
                chosen=theirs.chose(one),
                address=address,
                obstacle=theirs.obstacle(one),
                failure=judged.failed.get(one, ""),
            )
            for one, address in addresses.items()
        ],
        devices=[
            OwnDevice(
                id=one.pk,
                label=one.label,
                seen_at=one.seen_at,
                gone=bool(one.gone_at),
                is_this_one=one.pk == here,
            )
            for one in theirs.devices
        ],
        push_key=vapid.public_key(),
        test=_latest_test(person),
    )


def _latest_test(person: Person) -> OwnTest | None:
    if not (deliveries := own_tests.latest(person)):
        return None
    results = [
        OwnTestResult(
            channel=Channel(one.channel),
            device=one.device.label if one.device else "",
            outcome=outcomes.of_delivery(one),
            problem=one.problem,
        )
        for one in deliveries
    ]
    results.sort(key=lambda result: list(Channel).index(result.channel))
    return OwnTest(at=deliveries[0].page.created_at, results=results)


def _changes(given: PagingEdit) -> dict[str, object]:
    if given.off_until and not given.off_duty:
        raise BadInput("invalid", "A time to come back goes with going off duty.", fields=["off_until"])
    if given.off_until and not timedelta(0) < given.off_until - timezone.now() <= LONGEST_BREAK:
        raise BadInput("invalid", "Choose a time to come back within the next year.", fields=["off_until"])
    changes = given.model_dump(exclude_none=True)
    return changes if given.off_duty is None else changes | {"off_until": given.off_until}


class Paging(APIView):
    @extend_schema(operation_id="paging", responses=answers(OwnPaging))
    def get(self, request: Request) -> Response:
        """How the caller is paged, and what became of their last test."""
        pageable(request)
        return Response(own_paging(request).model_dump(mode="json"))

    @extend_schema(
        operation_id="paging_change",
        request=PagingEdit,
        responses=answers(OwnPaging),
        parameters=[idempotency.HEADER],
    )
    def post(self, request: Request) -> Response:
        """Chooses channels, or goes off or on duty."""
        person, sent = pageable(request), body(request)

        def respond() -> idempotency.Answer:
            Preferences.objects.update_or_create(person=person, defaults=_changes(parse(PagingEdit, sent)))
            return 200, own_paging(request).model_dump(mode="json")

        return idempotency.once(request, sent, respond)


class Tests(APIView):
    @extend_schema(
        operation_id="paging_test",
        request=None,
        responses=answers(OwnPaging),
        parameters=[idempotency.HEADER],
    )
    def post(self, request: Request) -> Response:
        """Sends the caller a test page. Its results come in over the next seconds."""
        person = pageable(request)

        def respond() -> idempotency.Answer:
            own_tests.send(person)
            return 200, own_paging(request).model_dump(mode="json")

        return idempotency.once(request, {}, respond)
