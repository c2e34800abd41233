"""What a view in any package needs: who is asking, what they sent, and the shape of its answers."""

from typing import Any

from pydantic_core import from_json
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.views import APIView

from agencies.errors import BadInput, Forbidden
from agencies.inputs import M, parse
from agencies.models import Person
from agencies.shapes import Problem

DEEPEST_NESTING = 16


class PublicView(APIView):
    """Whoever is signed in on the device has no bearing on these."""

    authentication_classes = []
    permission_classes = [AllowAny]


def caller(request: Request) -> Person:
    assert isinstance(request.user, Person)
    return request.user


def responder_or_dispatcher(request: Request) -> Person:
    person = caller(request)
    if person.role not in ("responder", "dispatcher"):
        raise Forbidden("wrong_role", "Only dispatchers and responders can open this. Ask one of them.")
    return person


def body(request: Request) -> object:
    """The body as JSON, whatever its Content-Type says. An empty one has no fields."""
    try:
        sent = from_json(request._request.body or b"{}", allow_inf_nan=False)
    except ValueError as error:
        raise BadInput("invalid_json", f"The body is not valid JSON: {error}.") from None
    _check_nesting(sent)
    return sent


def query(request: Request, shape: type[M]) -> M:
    """The parameters that `shape` names. Any other is ignored."""
    return parse(shape, {name: request.query_params.get(name) for name in shape.model_fields})


def _check_nesting(value: object, depth: int = 1) -> None:
    if isinstance(value, dict | list):
        if depth > DEEPEST_NESTING:
            raise BadInput("too_deep", f"A body's JSON is nested at most {DEEPEST_NESTING} deep.")
        for inner in value.values() if isinstance(value, dict) else value:
            _check_nesting(inner, depth + 1)


def answers(shape: object, status: int = 200) -> dict[int | str, Any]:
    """A route's `responses`, for the schema."""
    return {status: shape, "4XX": Problem}


class Download(APIView):
    """A file is sent as what it is, whatever the Accept header asks for."""

    def perform_content_negotiation(self, request: Request, force: bool = False) -> tuple[Any, str]:
        return super().perform_content_negotiation(request, force=True)
