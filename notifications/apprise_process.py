"""Sends one message with Apprise, and prints why it failed, if it did. See channels/pager.py."""

import ipaddress
import json
import resource
import sys
from contextlib import suppress
from typing import Any

from notifications import retries
from notifications.addresses import NOT_PERMITTED, permitted
from notifications.errors import Undelivered

MAX_MEMORY = 1024**3  # Apprise reads a reply whole, so this is what bounds one.


def main() -> int:
    with suppress(ValueError, OSError):  # macOS has no such limit.
        resource.setrlimit(resource.RLIMIT_AS, (MAX_MEMORY, MAX_MEMORY))
    failure = send(**json.load(sys.stdin))
    if failure is None:
        return 0
    json.dump([str(failure), failure.permanent, failure.retry_after_s], sys.stdout)
    return 1


def send(url: str, text: str, allowed: list[str]) -> Undelivered | None:
    import apprise  # It is slow to import.

    failures: list[Undelivered] = []
    _guard_connections([ipaddress.ip_network(network) for network in allowed], failures)
    _watch_answers(failures)
    sender = apprise.Apprise()
    if not sender.add(url):
        return Undelivered("Apprise does not understand its URL", permanent=True)
    if sender.notify(body=text, body_format=apprise.NotifyFormat.TEXT):
        return None
    # If a URL has several targets and one is refused for good, a retry would only repeat the others.
    return max(failures, key=lambda one: one.permanent, default=Undelivered("the service did not accept it"))


def _guard_connections(allowed: list[Any], failures: list[Undelivered]) -> None:
    def reachable(target: object) -> bool:
        try:
            return isinstance(target, tuple) and permitted(target[0], allowed)
        except ValueError:  # A host name, which could resolve to anything.
            return False

    def guard(event: str, arguments: tuple[Any, ...]) -> None:
        if event in ("socket.connect", "socket.sendto") and not reachable(arguments[1]):
            failures.append(Undelivered(NOT_PERMITTED, permanent=True))
            raise PermissionError(NOT_PERMITTED)

    sys.addaudithook(guard)


def _watch_answers(failures: list[Undelivered]) -> None:
    """Apprise says only that it failed, and each plugin logs the cause in its own way, or not at all."""
    from requests import Response, Session

    unwatched = Session.send

    def watched(session: Session, *arguments: Any, **options: Any) -> Response:
        answer = unwatched(session, *arguments, **options)
        if (status := answer.status_code) >= 400:
            cause = f"the service refused it (HTTP {status})"
            failures.append(retries.http_failure(cause, status, answer.headers.get("Retry-After")))
        return answer

    Session.send = watched  # type: ignore[assignment,method-assign]


if __name__ == "__main__":
    sys.exit(main())
