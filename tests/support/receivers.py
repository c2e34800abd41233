"""Real receivers for each channel, on loopback."""

import asyncio
import email
import email.policy
import json
import socket
import threading
import time
from contextlib import contextmanager
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from aiosmtpd.smtp import SMTP
from hl7.mllp import start_hl7_server


@dataclass(frozen=True)
class Reply:
    status: int
    json: object = None
    retry_after: str = ""


class Webhook:
    """Answers with each of `statuses` in turn, then with `usually`. Each is a status or a `Reply`.

    "hang" holds the request until `release` is set.
    """

    def __init__(self, *statuses, usually=200):
        self.statuses, self.requests, self.release = list(statuses), [], threading.Event()
        self.times = []
        receiver = self

        class Handler(BaseHTTPRequestHandler):
            def do_POST(self):
                body = self.rfile.read(int(self.headers["Content-Length"]))
                status = receiver.statuses.pop(0) if receiver.statuses else usually
                receiver.times.append(time.perf_counter())
                receiver.requests.append((self.headers, body))
                if status == "hang":
                    receiver.release.wait(120)
                    return
                reply = status if isinstance(status, Reply) else Reply(status)
                content = b"" if reply.json is None else json.dumps(reply.json).encode()
                self.send_response(reply.status)
                self.send_header("Content-Length", str(len(content)))
                self.send_header("Location", "/elsewhere")
                if reply.retry_after:
                    self.send_header("Retry-After", reply.retry_after)
                self.end_headers()
                self.wfile.write(content)

            def log_message(self, *_):
                pass

        self.server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.address = f"127.0.0.1:{self.server.server_port}"
        self.contact = {"kind": "webhook", "address": f"http://{self.address}/notices"}

    def __enter__(self):
        threading.Thread(target=self.server.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.release.set()
        self.server.shutdown()
        self.server.server_close()

    @property
    def bodies(self):
        return [json.loads(body) for _, body in self.requests]


@contextmanager
def serving(start):
    """Runs a server on a thread and a loop of its own, and gives its port."""

    async def started():
        return await start(loop)

    loop = asyncio.new_event_loop()
    thread = threading.Thread(target=loop.run_forever, daemon=True)
    thread.start()
    server = asyncio.run_coroutine_threadsafe(started(), loop).result()
    try:
        yield server.sockets[0].getsockname()[1]
    finally:
        loop.call_soon_threadsafe(server.close)
        loop.call_soon_threadsafe(loop.stop)
        thread.join()
        loop.close()


@contextmanager
def mail_server(*replies, gate=None):
    """Gives its URL and its inbox. It answers with each of `replies` in turn, then accepts.

    While the event `gate` is clear, it keeps the sender waiting.
    """
    inbox, replies = [], list(replies)

    class Handler:
        async def handle_DATA(self, server, session, envelope):
            if gate:
                await asyncio.to_thread(gate.wait, 120)
            if replies:
                return replies.pop(0)
            inbox.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
            return "250 OK"

    with serving(
        lambda loop: loop.create_server(lambda: SMTP(Handler(), hostname="test", loop=loop), "127.0.0.1", 0)
    ) as port:
        yield f"smtp://127.0.0.1:{port}", inbox


@contextmanager
def hl7_server(*ack_codes):
    """Gives its contact and the messages that it has had.

    A code may be followed by more segments, such as "AE\\rERR|...". "silent" hangs up with no ACK.
    """
    messages, ack_codes = [], list(ack_codes)

    async def handle(reader, writer):
        message = await reader.readmessage()
        messages.append(message)
        code, *segments = (ack_codes.pop(0) if ack_codes else "AA").split("\r")
        if code != "silent":
            writer.writeblock("\r".join([str(message.create_ack(code)).strip(), *segments]).encode())
            await writer.drain()
        writer.close()

    with serving(lambda loop: start_hl7_server(handle, "127.0.0.1", 0, encoding="utf-8")) as port:
        yield {"kind": "hl7", "address": f"127.0.0.1:{port}"}, messages


@contextmanager
def closed_port():
    """A port that is ours, and that refuses connections."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield held.getsockname()[1]
