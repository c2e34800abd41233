"""Turns one page into a new call, or into news of one that is open."""

from datetime import datetime

from agencies.models import Agency
from cad import intake


def take(
    agency: Agency, text: str, *, subject: str = "", sent_at: datetime | None = None
) -> intake.CallReceipt:
    """Never refuses a page for what it says. It joins the caller's transaction, if there is one."""
    raise NotImplementedError
