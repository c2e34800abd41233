"""Signing in and out."""

import time
from typing import Annotated

from django.conf import settings
from django.contrib import auth
from drf_spectacular.utils import extend_schema
from pydantic import Field
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accountability.riding import today
from agencies import lookups, tokens, usernames
from agencies.errors import Forbidden, NotFound
from agencies.http import answers, body
from agencies.inputs import Flag, Input, Line, Name, parse
from agencies.models import Person
from agencies.shapes import Shape
from agencies.terms import AgencyKind, Rank, Role
from hospitals.report import access as report_access
from hub import demo, setup
from hub.api.account import has_account
from hub.api.authentication import check_csrf
from hub.security import passwords
from incidents.audiences import audience_of
from incidents.declarations import ACTIONS, Priority
from office import access as office_access
from office.sign_on import flow as sign_on
from paging.callouts import station

MOST_DEMO_ROLES = 60


class OwnDisplay(Shape):
    hides_names: bool


class Me(Shape):
    username: str
    name: str
    role: Role
    rank: Rank
    agency: str | None
    agency_kind: AgencyKind | None
    hospital: str | None
    hospital_name: str | None
    unit: str | None = Field(description="The unit that they ride today, or else their usual one.")
    usual_unit: str | None
    medical: bool
    reunifies: bool
    administrator: bool = Field(description="Whether they may use the admin site.")
    operator: bool = Field(description="Whether they may open every agency's and hospital's office.")
    office: str | None = Field(description='The office that they administer, such as "agencies/AFD".')
    has_account: bool = Field(description="Whether they are a person with an account of their own to change.")
    reads_hospital_reports: bool
    display: OwnDisplay | None = Field(description="Null unless this is a wall display.")
    station_display: bool = Field(False, description="Whether that wall is a station's, and no hospital's.")
    tablet: OwnDisplay | None = Field(description="Null unless this is a rig's tablet.")


class Handling(Shape):
    """How a device sends an action."""

    offline: bool
    priority: Priority


class Welcome(Shape):
    actions: dict[str, Handling]
    me: Me | None
    deactivated: bool = Field(description="Whether this browser's sign-in ended for that reason.")
    now: float
    tiles: str
    tiles_credit: str
    needs_administrator: bool
    sign_on: bool = Field(description="Whether any agency or hospital has single sign-on.")
    demo: list[Me]
    demo_left_out: int = Field(0, description="How many more accounts a large demo has.")


class Credentials(Input):
    username: Name
    password: Annotated[str, Field(max_length=500)]
    code: Annotated[
        Line, Field(description="A guest pass's code. It gives tries that nobody else has used up.")
    ] = ""


class DemoRole(Input):
    username: Name
    start: Annotated[Flag, Field(description="Also finds or starts a drill for this role.")] = False


class NewToken(Shape):
    token: str


class DemoToken(NewToken):
    incident: int | None = None


def _me(person: Person) -> Me:
    return Me.model_validate(
        {
            "username": person.username,
            "name": str(person),
            "role": person.role,
            "rank": person.rank,
            "agency": person.agency.code if person.agency else None,
            "agency_kind": person.agency.kind if person.agency else None,
            "hospital": person.hospital.code if person.hospital else None,
            "hospital_name": person.hospital.name if person.hospital else None,
            "unit": unit.key if (unit := today.unit_of(person)) else None,
            "usual_unit": person.unit.key if person.unit else None,
            "medical": audience_of(person).medical,
            "reunifies": person.reunifies,
            "administrator": person.is_staff,
            "operator": office_access.is_operator(person),
            "office": office_access.own_office(person),
            "has_account": has_account(person),
            "reads_hospital_reports": report_access.reads_any(person),
            "display": {"hides_names": person.hides_names} if person.is_display else None,
            "station_display": station.is_display(person),
            "tablet": {"hides_names": person.hides_names} if person.is_tablet else None,
        }
    )


def _welcome(person: object, *, deactivated: bool = False) -> Response:
    accounts = Person.objects.filter(listed=True, is_active=True, is_staff=False).order_by("pk")
    roles = (
        accounts.select_related("agency", "hospital", "unit__agency")
        if settings.MUSTER_DEMO
        else accounts.none()
    )
    welcome = Welcome(
        actions={name: Handling.model_validate(action) for name, action in ACTIONS.items()},
        me=_me(person) if isinstance(person, Person) else None,
        deactivated=deactivated,
        now=time.time(),
        tiles=settings.MUSTER_TILE_URL,
        tiles_credit=settings.MUSTER_TILE_CREDIT,
        needs_administrator=setup.needs_administrator(),
        sign_on=sign_on.turned_on().exists(),
        demo=[_me(role) for role in roles[:MOST_DEMO_ROLES]],
        demo_left_out=max(0, roles.count() - MOST_DEMO_ROLES),
    )
    return Response(welcome.model_dump())


def sign_in(request: Request, person: Person) -> Response:
    """Signs the browser in as someone who has proved who they are."""
    auth.login(request._request, person)
    response = _welcome(person)
    passwords.remember_device(request._request, response, person.username)
    return response


def _authenticate(request: Request, username: str, password: str) -> Person:
    if former := Person.objects.filter(username=username, is_active=False).first():
        if former.check_password(password):  # So it tells a stranger nothing.
            raise AuthenticationFailed("This account has been deactivated. Ask your administrator.")
    elif person := auth.authenticate(request._request, username=username, password=password):
        return person
    raise AuthenticationFailed("That username and password do not match. Check both, and try again.")


def _was_deactivated(request: Request) -> bool:
    last = None if request.user.is_authenticated else request.session.get(auth.SESSION_KEY)
    return last is not None and Person.objects.filter(pk=last, is_active=False).exists()


class Session(APIView):
    permission_classes = [AllowAny]

    @extend_schema(responses=answers(Welcome))
    def get(self, request: Request) -> Response:
        """Who is signed in, if anyone."""
        return _welcome(request.user, deactivated=_was_deactivated(request))

    @extend_schema(request=Credentials, responses=answers(Welcome))
    def post(self, request: Request) -> Response:
        """Signs a browser in."""
        check_csrf(request)
        given = parse(Credentials, body(request))
        username = usernames.at_sign_in(given.username)
        with passwords.limiting_attempts(request._request, username, AuthenticationFailed, given.code):
            person = _authenticate(request, username, given.password)
        return sign_in(request, person)

    @extend_schema(responses=answers(None, 204))
    def delete(self, request: Request) -> Response:
        """Signs out. A token that is used for this is revoked."""
        # In the demo one browser plays every role, so it must be able to stop being the display.
        if isinstance(request.user, Person) and request.user.is_display and not settings.MUSTER_DEMO:
            raise Forbidden("wrong_role", "A display stays signed in until it is revoked.")
        if isinstance(request.user, Person) and request.user.is_tablet and not settings.MUSTER_DEMO:
            raise Forbidden("wrong_role", "A tablet stays signed in until an administrator revokes it.")
        if isinstance(request.auth, str):
            tokens.revoke(request.auth)
        else:
            auth.logout(request._request)
        return Response(status=204)


class DemoSession(APIView):
    permission_classes = [AllowAny]

    @extend_schema(request=DemoRole, responses=answers(DemoToken))
    def post(self, request: Request) -> Response:
        """In the demo alone: a token for a role. Each tab keeps its own, so roles can sit side by side."""
        if not settings.MUSTER_DEMO:
            raise NotFound("not_found", "This server is not a demo.")
        check_csrf(request)
        role = parse(DemoRole, body(request))
        person = lookups.person(role.username)
        incident = demo.start_for(person) if role.start else None
        return Response(DemoToken(token=tokens.issue(person), incident=incident).model_dump())
