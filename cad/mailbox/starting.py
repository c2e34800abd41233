"""Opens a mailbox as it is turned on, to learn exactly which mail was there before. That opens no call."""

from datetime import datetime
from typing import NamedTuple

from django.utils import timezone

from agencies.errors import BadInput
from cad.mailbox.imap import Folder, MailboxError
from cad.mailbox.models import Account, Mailbox


class StartingPoint(NamedTuple):
    account: Account
    uid_validity: int
    newest_uid: int
    at: datetime


def starting_point(account: Account) -> StartingPoint:
    require_whole(account)
    try:
        with Folder(account) as folder:
            return StartingPoint(account, folder.uid_validity, folder.newest_uid(), timezone.now())
    except MailboxError as error:
        raise BadInput("mailbox_unreachable", f"Nothing was changed. {error}") from None


def require_whole(account: Account) -> None:
    if not all(account):
        raise BadInput("incomplete", "Enter the server, the username and the password first.")


def start_reading(mailbox: Mailbox, found: StartingPoint) -> None:
    """With only a new password or server, it is the same mail, and what came meanwhile is still read."""
    same_mail = (mailbox.username, mailbox.folder) == (found.account.username, found.account.folder)
    if not (mailbox.on_since and same_mail):
        mailbox.uid_validity, mailbox.last_uid = found.uid_validity, found.newest_uid
        mailbox.on_since = mailbox.checked_at = found.at
    mailbox.problem = ""
