"""Hands each request to Django on one thread of a fixed pool.

Django's own ASGI handler starts a thread and a database connection for each request, without limit, and
crosses to that thread twice for each middleware.
"""

import asyncio
import re
from concurrent.futures import ThreadPoolExecutor
from typing import IO, Any

from django.core import signals
from django.core.exceptions import RequestAborted
from django.core.handlers.asgi import ASGIHandler
from django.http import HttpResponseBase

from hub.security import limits

# Each kind of request queues apart, so that a mayday never waits for a report, a photo or a password.
EMERGENCIES = ThreadPoolExecutor(2, "emergency")
POOLS = [
    (limits.SIGN_ON, ThreadPoolExecutor(8, "sign-on")),
    (limits.MAILBOX, ThreadPoolExecutor(4, "mailbox")),
    (limits.COSTLY, ThreadPoolExecutor(2, "report")),
    (limits.PHOTO_UPLOADS, ThreadPoolExecutor(3, "upload")),
    (limits.PHOTO_FILES, ThreadPoolExecutor(1, "photo")),
    (limits.IMPORTS, ThreadPoolExecutor(2, "import")),
    (
        re.compile(r"/api/v1/(session|password|account|first-run)/|/admin/login/"),
        ThreadPoolExecutor(2, "sign-in"),
    ),
    (re.compile(""), ThreadPoolExecutor(8, "request")),
]


def _pool_for(path: str) -> ThreadPoolExecutor:
    if limits.priority_of(path) == "emergency":
        return EMERGENCIES
    return next(pool for paths, pool in POOLS if paths.match(path))


class PooledHandler(ASGIHandler):
    def __init__(self) -> None:
        self.load_middleware(is_async=False)

    async def handle(self, scope: Any, receive: Any, send: Any) -> None:
        try:
            body = await self.read_body(receive)
        except RequestAborted:
            return
        pool = _pool_for(scope["path"])
        response = await asyncio.get_running_loop().run_in_executor(pool, self._respond, scope, body)
        await self.send_response(response, send)

    def _respond(self, scope: dict[str, Any], body: IO[bytes]) -> HttpResponseBase:
        with body:
            signals.request_started.send(sender=type(self), scope=scope)
            request, refusal = self.create_request(scope, body)
            response = self.get_response(request) if request else refusal
            assert response is not None
            response.close()  # No view streams. This gives the thread's connection back to the pool.
            return response
