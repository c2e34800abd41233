"""Ways of answering that several views share."""

from typing import Any

from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from hub.api.access import caller
from incidents import idempotency


def once(request: Request, sent: object, respond: idempotency.Respond) -> Response:
    key = request.headers.get("Idempotency-Key")
    # A retry may add the time at which the first try was made, and is still the same request.
    untimed = {**sent, "at": None} if isinstance(sent, dict) else sent
    status, answer = idempotency.once(caller(request), key, [request.path, untimed], respond)
    return Response(answer, status)


class Download(APIView):
    """A file is sent as what it is, whatever the Accept header asks for."""

    def perform_content_negotiation(self, request: Request, force: bool = False) -> tuple[Any, str]:
        return super().perform_content_negotiation(request, force=True)
