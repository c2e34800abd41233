"""The first run: the link that `muster serve` prints, or an invitation to a new agency or hospital."""

from typing import get_args

from django.db import transaction
from django.utils.crypto import constant_time_compare
from drf_spectacular.utils import extend_schema
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response

from agencies import usernames
from agencies.errors import BadInput, Refusal
from agencies.http import PublicView, answers, body
from agencies.inputs import Input, Line, Name, parse
from agencies.models import Agency, Person
from agencies.shapes import Shape
from hub import setup
from hub.api.authentication import check_csrf
from hub.api.session import Welcome, sign_in
from office import founding, links, new_passwords, second_factor
from office.api.base import plain_errors
from office.models import FoundingInvitation


class FirstRunKey(Input):
    key: links.Secret


class FirstRunOffer(Shape):
    kinds: list[founding.OwnerKind]
    name: str
    invited_by: str | None = Field(description="Null for the server's own link, which makes its operator.")


class Founder(FirstRunKey):
    owner: founding.NewOwner | None = Field(None, description="The server's operator may leave it out.")
    name: Name
    username: Name
    email: Line = ""
    password: new_passwords.Password


def _invitation(key: str) -> FoundingInvitation | None:
    """None stands for the server's own link. Any link that no longer works is refused."""
    if constant_time_compare(key, setup.server_key()):
        if not setup.needs_administrator():
            raise Refusal("link_used", "This server has been set up. Sign in.")
        return None
    invitation = links.find(FoundingInvitation.objects.select_related("made_by", "neighbor"), key)
    links.require_open(invitation)
    if invitation.kind not in founding.kinds_open_to(invitation.made_by):
        raise Refusal(
            "link_withdrawn", "Whoever made this link is no longer an administrator. Get a new one."
        )
    return invitation


class FirstRunLink(PublicView):
    @extend_schema(operation_id="first_run_link", request=FirstRunKey, responses=answers(FirstRunOffer))
    def post(self, request: Request) -> Response:
        """What a link lets you set up. It uses nothing up."""
        offer = FirstRunOffer(kinds=[*get_args(founding.OwnerKind)], name="", invited_by=None)
        if invitation := _invitation(parse(FirstRunKey, body(request)).key):
            offer.kinds = [kind for kind in offer.kinds if kind == invitation.kind]
            offer.name, offer.invited_by = invitation.name, str(invitation.neighbor or invitation.made_by)
        return Response(offer.model_dump())


class FirstRun(PublicView):
    @extend_schema(operation_id="first_run", request=Founder, responses=answers(Welcome))
    def post(self, request: Request) -> Response:
        """Adds the agency or hospital and its administrator, and signs the browser in."""
        check_csrf(request)
        given = parse(Founder, body(request))
        _invitation(given.key)  # Nobody without a link makes the server hash a password.
        founder = Person(name=given.name, username=given.username, email=given.email)
        founder.password = new_passwords.hashed(given.password, founder)
        with transaction.atomic(), plain_errors():
            self._found(founder, given, _invitation(given.key))
        response = sign_in(request, founder)
        # The link is this sign-in's second factor, so the step that sets up an authenticator can wait.
        second_factor.unlock(founder, second_factor.credential_of(request))
        return response

    def _found(self, founder: Person, given: Founder, invitation: FoundingInvitation | None) -> None:
        usernames.require_free(given.username)
        if invitation and not (given.owner and given.owner.kind == invitation.kind):
            raise BadInput("invalid", "This invitation is for another kind of agency.", fields=["owner.kind"])
        founder.is_staff = founder.is_superuser = invitation is None
        owner = founding.build(given.owner) if given.owner else None
        founding.settle(founder, owner)
        if invitation:
            links.use(invitation)
            if invitation.neighbor and isinstance(owner, Agency) and owner.kind != "dispatch":
                founding.introduce(owner, invitation.neighbor, invitation.made_by)
