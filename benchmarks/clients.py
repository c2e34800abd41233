"""Clients that behave as Muster's own does on a bad link: they resend, and they resume."""

import asyncio
import json
import ssl
from collections.abc import AsyncIterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import httpx
from websockets.asyncio.client import connect
from websockets.exceptions import WebSocketException

TIMEOUT_S = 8
RETRY_S = 0.3


@dataclass
class Link:
    url: str
    trust: ssl.SSLContext
    tokens: dict[str, str]
    resent: int = 0

    def __post_init__(self) -> None:
        self.http = httpx.AsyncClient(verify=self.trust, trust_env=False, timeout=TIMEOUT_S)

    async def request(self, user: str, path: str, body: dict[str, Any] | None = None, key: str = "") -> Any:
        """Sends the same request, with the same key, until Muster answers it."""
        headers = self._bearer(user) | ({"Idempotency-Key": key} if key else {})
        method, url = "GET" if body is None else "POST", f"{self.url}/api/v1/{path}"
        while True:
            with suppress(httpx.TransportError):
                response = await self.http.request(method, url, json=body, headers=headers)
                if response.status_code not in (502, 503, 504):
                    assert response.is_success, f"{path}: {response.status_code} {response.text}"
                    return response.json()
            self.resent += 1
            await asyncio.sleep(RETRY_S)

    async def frames(self, user: str, path: str) -> AsyncIterator[Any]:
        """One connection's frames. It ends quietly when the connection does."""
        url = f"{self.url.replace('http', 'ws')}/ws/v1/{path}"
        with suppress(OSError, WebSocketException):
            async with connect(
                url, additional_headers=self._bearer(user), ssl=self.trust, proxy=None
            ) as line:
                async for frame in line:
                    yield json.loads(frame)
        await asyncio.sleep(RETRY_S)

    def _bearer(self, user: str) -> dict[str, str]:
        return {"Authorization": f"Bearer {self.tokens[user]}"}


@dataclass
class Board:
    """Takes one snapshot, and from then on knows only what its sockets tell it."""

    user: str
    path: str
    head: int = 0
    connections: int = 0
    snapshot: dict[str, Any] = field(default_factory=dict)
    events: list[dict[str, Any]] = field(default_factory=list)

    async def follow(self, link: Link) -> None:
        self.snapshot = await link.request(self.user, self.path)
        self.head = self.snapshot["seq"]
        while True:
            self.connections += 1
            async for frame in link.frames(self.user, f"{self.path}?after={self.head}"):
                self.events += frame["events"]
                self.head = frame["head"]


@dataclass
class Banner:
    """Whether a screen is saying that notices are delayed."""

    showing: bool = False

    async def follow(self, link: Link) -> None:
        while True:
            async for frame in link.frames("dispatch", "overview/"):
                self.showing = frame.get("delayed", self.showing)
