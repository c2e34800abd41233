from collections.abc import Awaitable, Callable
from urllib.parse import urlsplit

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.decorators import async_only_middleware

Handler = Callable[[HttpRequest], Awaitable[HttpResponse]]


@async_only_middleware
def content_security_policy(get_response: Handler) -> Handler:
    """Nothing may be loaded from another origin, except map tiles."""
    tiles = urlsplit(settings.MUSTER_TILE_URL.replace("{s}", "*"))
    images = f"'self' data: blob: {tiles.scheme}://{tiles.netloc}" if tiles.netloc else "'self' data: blob:"
    policy = (
        f"default-src 'self'; img-src {images}; object-src 'none'; base-uri 'none'; frame-ancestors 'none'"
    )

    async def handle(request: HttpRequest) -> HttpResponse:
        response = await get_response(request)
        response.setdefault("Content-Security-Policy", policy)
        return response

    return handle
