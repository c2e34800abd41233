"""Who is asking, and what they sent."""

from typing import Any

from django.conf import settings
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from pydantic_core import from_json
from rest_framework.authentication import BaseAuthentication, CSRFCheck
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request

from agencies import tokens
from agencies.errors import BadInput, Forbidden
from agencies.models import Person


class BearerToken(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[Person, str] | None:
        scheme, _, token = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() != "bearer":
            return None
        if person := tokens.owner(token.strip()):
            return person, token.strip()
        raise AuthenticationFailed("This token is not valid.")

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class BrowserSession(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[Person, None] | None:
        person = request._request.user
        if not person.is_authenticated:
            return None
        check_csrf(request)
        return person, None


def check_csrf(request: Request) -> None:
    plain = request._request
    _ = plain.body  # Keeps it readable after the check has looked in it for a form field.
    check = CSRFCheck(lambda request: None)  # type: ignore[arg-type]
    check.process_request(plain)
    if reason := check.process_view(plain, None, (), {}):  # type: ignore[arg-type]
        raise Forbidden("csrf_failed", f"{reason} Reload the page.")


def caller(request: Request) -> Person:
    assert isinstance(request.user, Person)
    return request.user


def body(request: Request) -> object:
    """The body as JSON, whatever its Content-Type says. An empty one has no fields."""
    try:
        return from_json(request._request.body or b"{}", allow_inf_nan=False)
    except ValueError as error:
        raise BadInput("invalid_json", f"The body is not valid JSON: {error}.") from None


def sequence_number(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 10):
        raise BadInput("invalid", "after should be a whole number, 0 or more.")
    return int(text)


class BearerScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = BearerToken
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}


class SessionScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = BrowserSession
    name = "session"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "apiKey", "in": "cookie", "name": settings.SESSION_COOKIE_NAME}
