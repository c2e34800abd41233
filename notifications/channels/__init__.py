"""One module for each kind of contact. Its `send` returns, or raises `Undelivered`."""

from collections.abc import Callable

from agencies.models import Contact
from notifications.channels import webhook
from notifications.models import Notice

CHANNELS: dict[str, Callable[[Notice, Contact], None]] = {"webhook": webhook.send}
