from collections.abc import Awaitable, Callable

from django.http import HttpRequest, HttpResponse
from django.utils.decorators import async_only_middleware

POLICY = (
    "default-src 'self'; img-src 'self' data: blob:; object-src 'none'; "
    "base-uri 'none'; frame-ancestors 'none'"
)

Handler = Callable[[HttpRequest], Awaitable[HttpResponse]]


@async_only_middleware
def content_security_policy(get_response: Handler) -> Handler:
    async def handle(request: HttpRequest) -> HttpResponse:
        response = await get_response(request)
        response.setdefault("Content-Security-Policy", POLICY)
        return response

    return handle
