"""What the text message services have in common."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from pydantic_core import from_json

from notifications import retries, web
from notifications.errors import Undelivered

LARGEST_ANSWER = 64 * 1024


@dataclass(frozen=True)
class Account:
    numbers: list[str]
    send: Callable[[str, str], None]  # It takes one number and the text.


@dataclass(frozen=True)
class Answer:
    status: int
    retry_after: str | None
    body: dict[str, Any]  # It is empty unless the answer is a JSON object.

    def failure(self, cause: str) -> Undelivered:
        return retries.http_failure(cause, self.status, self.retry_after)


def read_url(service: Any, url: str) -> Any:
    """The Apprise plugin for the URL, or None. The Apprise process then says what is wrong with it."""
    try:
        return service(**service.parse_url(url))
    except Exception:  # Which ones Apprise raises depends on its version.
        return None


def post(address: str, user: str, password: str, form: Mapping[str, object]) -> Answer:
    headers = {
        "Authorization": web.basic_authorization(user, password),
        "Content-Type": "application/x-www-form-urlencoded",
        "Accept": "application/json",
        "User-Agent": "Muster",
    }
    with web.request("POST", address, headers, urlencode(form).encode(), secret=True) as response:
        try:
            body = from_json(response.read(LARGEST_ANSWER))
        except ValueError:
            body = None
        return Answer(
            response.status, response.getheader("Retry-After"), body if isinstance(body, dict) else {}
        )
