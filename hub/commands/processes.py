"""One process at a time, for systemd or Compose. `muster serve` runs the same ones together."""

import errno
import os
import socket
import warnings
from argparse import Namespace
from contextlib import suppress

from celery import signals
from django.conf import settings

from agencies.errors import Refusal
from hub import datafolder
from hub.monitoring import pulse

WORKER_THREADS = 20


def migrate(arguments: Namespace) -> None:
    datafolder.migrate()
    from hub import setup

    print(f"The database is up to date.\n{setup.greeting(settings.MUSTER_URL)}".strip())


def web(arguments: Namespace) -> None:
    listener = listen(arguments.host, arguments.port)
    from hub.server import web

    if not arguments.port:
        print(f"Listening on port {listener.getsockname()[1]}.", flush=True)
    web.main(listener.fileno())


def worker(arguments: Namespace) -> None:
    from cad.mailbox.running import Readers

    readers = Readers()
    signals.worker_init.connect(lambda **_: readers.start(), weak=False)
    signals.worker_shutdown.connect(lambda **_: readers.stop(), weak=False)
    pulse.touch_on(arguments.pulse, signals.task_success)
    alone = ["--without-mingle", "--without-gossip", "--without-heartbeat"]
    _celery("worker", "--pool", "threads", "--concurrency", str(WORKER_THREADS), *alone)


def beat(arguments: Namespace) -> None:
    pulse.touch_on(arguments.pulse, signals.after_task_publish)
    _celery("beat")


def _celery(*words: str) -> None:
    from hub.celery import app

    if not os.environ.get("REDIS_URL"):
        with suppress(BlockingIOError), datafolder.lock(datafolder.location(), "serve", wait=False):
            raise Refusal("no_redis", "Set REDIS_URL. Only `muster serve` brings a Redis of its own.")
    warnings.filterwarnings("ignore", "You're running the worker with superuser")
    app.start(["--quiet", "--skip-checks", *words])


def listen(host: str, port: int) -> socket.socket:
    try:
        listener = socket.create_server((host, port), backlog=2048)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise Refusal("port_busy", f"Port {port} is in use. Choose another with --port.") from None
        raise Refusal("cannot_listen", f"Cannot listen on {host} port {port}: {error.strerror}.") from None
    listener.setblocking(False)
    return listener
