"""A device's link to the server, which a test can cut.

Chromium's offline mode and Playwright's routes can let a request out while a page reloads. This cannot.
"""

import asyncio
from contextlib import suppress

from tests.support.receivers import serving


class Link:
    def __init__(self, server):
        self.port, self.up, self.relays = int(server.port), True, set()
        self.to_lose, self.lost = 0, []
        self.serving = serving(self.listen)

    def __enter__(self):
        self.url = f"http://127.0.0.1:{self.serving.__enter__()}"
        return self

    def __exit__(self, *fault):
        self.cut()
        self.serving.__exit__(*fault)

    def cut(self):
        """Once this returns, nothing more gets through."""

        async def drop_all():
            self.up = False
            for relay in self.relays:
                relay.cancel()
            await asyncio.gather(*self.relays, return_exceptions=True)

        asyncio.run_coroutine_threadsafe(drop_all(), self.loop).result()

    def mend(self, losing=0):
        """The answers to the next `losing` actions go missing. Their statuses are kept in `lost`."""
        self.to_lose, self.up = losing, True

    def listen(self, loop):
        self.loop = loop
        return asyncio.start_server(self.relay, "127.0.0.1", 0)

    async def relay(self, from_device, to_device):
        self.relays.add(asyncio.current_task())
        try:
            with suppress(OSError, ExceptionGroup, asyncio.CancelledError):
                if self.up:
                    await self.carry(from_device, to_device)
        finally:
            self.relays.discard(asyncio.current_task())
            to_device.transport.abort()

    async def carry(self, from_device, to_device):
        from_server, to_server = await asyncio.open_connection("127.0.0.1", self.port)
        doomed = False

        async def requests():
            nonlocal doomed
            with suppress(OSError):
                while data := await from_device.read(65536):
                    if self.to_lose and data.startswith(b"POST") and b"/actions/" in data:
                        self.to_lose, doomed = self.to_lose - 1, True
                    to_server.write(data)
            if not doomed:  # Its answer is counted, even if the device has stopped waiting.
                to_server.close()

        async def answers():
            while data := await from_server.read(65536):
                if doomed:
                    self.lost.append(int(data.split()[1]))
                    break
                to_device.write(data)
            to_device.close()

        try:
            async with asyncio.TaskGroup() as both:
                both.create_task(requests())
                both.create_task(answers())
        finally:
            to_server.transport.abort()
