"""Outbound connections: to public or allowed addresses only, and never for long."""

import os
import socket
import ssl
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache

from django.conf import settings

from notifications.addresses import NOT_PERMITTED, permitted
from notifications.errors import Undelivered

TIME_LIMIT_S = 8


def resolve(host: str, port: int, *, private_only: bool = False) -> list[str]:
    try:
        found = [str(info[4][0]) for info in socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)]
    except (OSError, UnicodeError):
        raise Undelivered("its host name was not found") from None
    if private_only and not (found := [address for address in found if not permitted(address, ())]):
        raise Undelivered("its address is public, so it must use HTTPS", permanent=True)
    if addresses := [address for address in found if permitted(address, settings.MUSTER_NOTIFY_ALLOW)]:
        return addresses
    raise Undelivered(NOT_PERMITTED, permanent=True)


@contextmanager
def connection(host: str, port: int, *, private_only: bool = False) -> Iterator[socket.socket]:
    """Connects to the very address that was checked, so a second look-up cannot swap in another."""
    sock = _connect(resolve(host, port, private_only=private_only)[:2], port)
    # A timeout on each read would not stop a peer that drips bytes.
    handle = sock.dup()
    expired = threading.Event()

    def cut_off() -> None:
        expired.set()
        with suppress(OSError):
            handle.shutdown(socket.SHUT_RDWR)

    timer = threading.Timer(TIME_LIMIT_S, cut_off)
    timer.start()
    try:
        sock.settimeout(None)
        yield sock
    except (OSError, Undelivered) as error:
        failure = error if isinstance(error, Undelivered) else Undelivered(_cause(error))
        if expired.is_set():
            failure = Undelivered(f"there was no answer in {TIME_LIMIT_S} seconds")
        failure.may_have_arrived = not failure.permanent
        raise failure from None
    finally:
        timer.cancel()
        handle.close()
        sock.close()


def tls_context() -> ssl.SSLContext:
    """It is shared, because reading the system's certificates costs more than a push does."""
    return _tls_context(os.environ.get("SSL_CERT_FILE"))


@cache
def _tls_context(certificates: str | None) -> ssl.SSLContext:
    return ssl.create_default_context()


def _connect(addresses: list[str], port: int) -> socket.socket:
    try:
        return socket.create_connection((addresses[0], port), timeout=3)
    except OSError as error:
        if addresses[1:]:
            return _connect(addresses[1:], port)
        raise Undelivered(_cause(error)) from None


def _cause(error: OSError) -> str:
    return (error.strerror or str(error) or "the connection failed").lower()
