"""The few pages that Django serves itself."""

from pathlib import Path

from django.http import HttpRequest, HttpResponse
from django.views.decorators.cache import cache_control
from django.views.decorators.csrf import ensure_csrf_cookie

CLIENT = Path(__file__).parent / "static/web"
# The client draws these. See web/src/shell/App.tsx.
CLIENT_PATHS = (
    "",
    "alerts/.*",
    r"call/\d+",
    "design",
    "drills",
    "first-run",
    "forgot-password",
    "hospital-report",
    "hospitals",
    "incidents/.*",
    "join",
    "office(?:/.*)?",
    "paging",
    "pair",
    "password",
    "past",
    "riding(?:/.*)?",
    "rules",
    "search",
    "sign-on/.*",
    "station",
)


@ensure_csrf_cookie
@cache_control(no_cache=True)
def client(request: HttpRequest) -> HttpResponse:
    return _built("index.html", "text/html; charset=utf-8")


@cache_control(no_cache=True)
def service_worker(request: HttpRequest) -> HttpResponse:
    """Served from the root, because a worker covers only the paths below its own."""
    return _built("sw.js", "text/javascript")


def _built(name: str, content_type: str) -> HttpResponse:
    if not (CLIENT / name).exists():
        return HttpResponse("The client is not built. Run ./run once.", "text/plain", status=503)
    return HttpResponse((CLIENT / name).read_bytes(), content_type)
