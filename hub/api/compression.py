from django.http import HttpRequest, HttpResponseBase
from django.middleware.gzip import GZipMiddleware

API = "/api/v1/"
SESSION = f"{API}session/"


class CompressedReads(GZipMiddleware):
    """Compresses the API's JSON for a weak signal, since `muster serve` has no proxy in front to do it.

    The size of a compressed answer can give away a secret in it, so writes and the session are left alone.
    """

    def process_response(self, request: HttpRequest, response: HttpResponseBase) -> HttpResponseBase:
        is_read = request.method == "GET" and request.path.startswith(API) and request.path != SESSION
        if is_read and response.get("Content-Type", "").startswith("application/json"):
            return super().process_response(request, response)
        return response
