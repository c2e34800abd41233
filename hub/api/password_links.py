"""Choosing a password with an invitation or a reset link, and asking for such a link."""

from typing import Literal

from drf_spectacular.utils import extend_schema
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response

from agencies.errors import Refusal
from agencies.http import PublicView, answers, body
from agencies.inputs import Input, Name, parse
from agencies.shapes import Shape
from hub.api.authentication import check_csrf
from hub.api.session import Welcome, sign_in
from hub.security import throttle
from hub.security.middleware import network_of
from incidents import idempotency
from office import forgotten_passwords, links, mail, password_links
from office.new_passwords import Password


class LinkSecret(Input):
    secret: links.Secret


class ChosenPassword(LinkSecret):
    password: Password


class LinkHolder(Shape):
    purpose: Literal["invitation", "reset"]
    name: str
    username: str
    employer: str


class ResetWanted(Input):
    who: Name = Field(description="A username or an email address.")


class ResetWays(Shape):
    by_email: bool


class LinkCheck(PublicView):
    @extend_schema(operation_id="password_link", request=LinkSecret, responses=answers(LinkHolder))
    def post(self, request: Request) -> Response:
        """Says whom a link is for, and does not use it up. It is a POST to keep the secret out of logs."""
        link = links.find(password_links.everything(), parse(LinkSecret, body(request)).secret)
        password_links.require_usable(link)
        person = link.person
        holder = {"name": str(person), "username": person.username, "employer": str(person.employer or "")}
        return Response(LinkHolder.model_validate(holder | {"purpose": link.purpose}).model_dump())


class ChoosePassword(PublicView):
    @extend_schema(
        operation_id="password_choose",
        request=ChosenPassword,
        responses=answers(Welcome),
        parameters=[idempotency.HEADER],
    )
    def post(self, request: Request) -> Response:
        """Uses up a link, sets the password, and signs the browser in."""
        check_csrf(request)
        given = parse(ChosenPassword, body(request))
        key = request.headers.get("Idempotency-Key")
        return sign_in(request, password_links.redeem(given.secret, given.password, key))


class Forgotten(PublicView):
    @extend_schema(operation_id="password_reset_ways", responses=answers(ResetWays))
    def get(self, request: Request) -> Response:
        """Whether this server can email a reset link."""
        return Response(ResetWays(by_email=mail.is_set_up()).model_dump())

    @extend_schema(operation_id="password_forgotten", request=ResetWanted, responses=answers(None, 204))
    def post(self, request: Request) -> Response:
        """Emails a reset link to each account that matches. The answer is the same if none does."""
        check_csrf(request)
        given = parse(ResetWanted, body(request))
        if not mail.is_set_up():
            raise Refusal("no_mail_server", "This server cannot send email. Ask your administrator.")
        throttle.count(f"reset {network_of(request)}", "Too many requests for a link. Wait, and try again.")
        forgotten_passwords.ask(given.who)
        return Response(status=204)
