"""Counts, times and logs each request, by its route's pattern: a path can hold a secret."""

import logging
import time
from collections.abc import Callable
from http import HTTPMethod

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from prometheus_client import Counter, Histogram

logger = logging.getLogger(__name__)

ANSWERS = Counter("muster_requests", "Requests that were answered.", ["route", "status"])
DURATION = Histogram("muster_request_seconds", "How long Django took to answer.")


def observed(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def handle(request: HttpRequest) -> HttpResponse:
        began = time.perf_counter()
        response = get_response(request)
        took_s, match = time.perf_counter() - began, request.resolver_match
        route = match.route if match else ""
        ANSWERS.labels(route, response.status_code).inc()
        DURATION.observe(took_s)
        fields = {
            "method": request.method if request.method in HTTPMethod.__members__ else "other",
            "route": route,
            "status": response.status_code,
            "ms": round(took_s * 1000),
            "person": getattr(request, "person_id", None),
            "incident": match.kwargs.get("id") if match else None,
        }
        quiet = request.path in settings.MUSTER_PROBES and response.status_code == 200
        logger.log(logging.DEBUG if quiet else logging.INFO, "Request.", extra=fields)
        return response

    return handle
