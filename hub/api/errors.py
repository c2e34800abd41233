"""Every error leaves as {code, detail}."""

import logging
from typing import Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from django.db import OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views import defaults
from rest_framework.exceptions import APIException
from rest_framework.response import Response

from agencies.errors import Refusal, TooLarge

logger = logging.getLogger(__name__)


def answer(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, RequestDataTooBig):
        error = TooLarge(
            "too_large", f"A request's body is at most {settings.DATA_UPLOAD_MAX_MEMORY_SIZE} bytes."
        )
    if isinstance(error, Refusal):
        return Response(error.body(), error.status)
    if isinstance(error, APIException):
        headers = {"WWW-Authenticate": "Bearer"} if error.status_code == 401 else {}
        return Response(
            {"code": error.default_code, "detail": str(error.detail)}, error.status_code, headers=headers
        )
    if isinstance(error, OperationalError):
        logger.error("The database failed: %s", error)
        cause = (
            "The server's disk is full"
            if "full" in str(error) or "space" in str(error)
            else "The database is not answering"
        )
        return Response(
            {"code": "unavailable", "detail": f"{cause}. Send it again with the same Idempotency-Key."}, 503
        )
    return None


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if not request.path.startswith("/api/"):
        return defaults.page_not_found(request, exception)
    hint = "" if request.path.endswith("/") else " Most routes end with a slash."
    return JsonResponse({"code": "not_found", "detail": f"There is no such route.{hint}"}, status=404)


def server_error(request: HttpRequest) -> JsonResponse:
    return JsonResponse(
        {"code": "server_error", "detail": "Muster failed. The server's log has the cause."}, status=500
    )
