"""Follows one mailbox: finds what is new, hands it on, and waits for more."""

import logging
import threading
from collections import Counter
from contextlib import suppress
from datetime import datetime, timedelta

from django.db import DatabaseError, InterfaceError, OperationalError, close_old_connections, connection
from django.utils import timezone

from cad.mailbox import receiving
from cad.mailbox.imap import Folder, MailboxError, SignInRefused
from cad.mailbox.models import Account, Mailbox

logger = logging.getLogger(__name__)

AT_A_TIME = 20  # Then it looks again, so that a new page never waits behind a backlog.
MOST_TRIES = 3
RECORD_CHECK_EVERY = timedelta(seconds=10)
PAUSES_S = (0.5, 2, 5, 10)
PAUSE_AFTER_REFUSAL_S = 30  # A provider may lock an account that keeps trying a wrong password.


class Reader:
    def __init__(self, mailbox_id: int, account: Account) -> None:
        self.mailbox_id, self.account = mailbox_id, account
        self._folder: Folder | None = None
        self._stopping = threading.Event()
        # Each holds a message's UIDVALIDITY and UID, until the mailbox's row has moved past it.
        self._done: set[tuple[int, int]] = set()
        self._failures: Counter[tuple[int, int]] = Counter()

    def run(self) -> None:
        """Connects again after any fault, until it is stopped or the settings change."""
        faults = 0
        while not self._stopping.is_set():
            self._folder = Folder(self.account)
            try:
                with self._folder as folder:
                    while not self._stopping.is_set():
                        if self.look(folder):
                            faults = 0
                            close_old_connections()  # PostgreSQL's pool is shared with the jobs.
                            folder.wait_for_mail()
            except receiving.SettingsChanged:
                break
            except Exception as error:
                self._report(error)
                refused = isinstance(error, SignInRefused)
                pause_s = PAUSE_AFTER_REFUSAL_S if refused else PAUSES_S[min(faults, len(PAUSES_S) - 1)]
                faults += 1
                self._stopping.wait(pause_s)
        connection.close()

    def stop(self) -> None:
        self._stopping.set()
        if self._folder:
            self._folder.cut_off()

    def look(self, folder: Folder) -> bool:
        """Deals with some of the mail that is waiting, and says whether that was all of it."""
        mailbox = receiving.current(self.mailbox_id, self.account)
        began, renumbered = timezone.now(), folder.uid_validity != mailbox.uid_validity
        newest, arrivals = self._waiting(mailbox, folder, renumbered)
        waiting = sorted(
            (uid for uid in arrivals if (folder.uid_validity, uid) not in self._done),
            key=lambda uid: (
                self._failures[folder.uid_validity, uid],
                began - arrivals[uid] > receiving.FRESH_FOR,
                uid,
            ),
        )
        for uid in waiting[:AT_A_TIME]:
            self._receive(mailbox, folder, uid, arrivals[uid], renumbered)
        if waiting[AT_A_TIME:]:
            return False
        self._mark(mailbox, folder.uid_validity, newest, began)
        return True

    def _waiting(self, mailbox: Mailbox, folder: Folder, renumbered: bool) -> tuple[int, dict[int, datetime]]:
        """The newest UID, and when each message arrived that may not have been dealt with."""
        if not renumbered:
            uids = folder.uids_after(mailbox.last_uid)
            return max(uids, default=mailbox.last_uid), folder.arrival_times(uids)
        assert mailbox.on_since
        assert mailbox.checked_at
        since = max(mailbox.on_since, mailbox.checked_at - timedelta(days=1))
        newest = folder.newest_uid()
        arrivals = folder.arrival_times(folder.uids_since(since))
        return newest, {uid: at for uid, at in arrivals.items() if at >= since}

    def _receive(self, mailbox: Mailbox, folder: Folder, uid: int, at: datetime, renumbered: bool) -> None:
        key = folder.uid_validity, uid
        if self._failures[key] >= MOST_TRIES:
            receiving.give_up_on(mailbox, f"{folder.uid_validity}/{uid}", at)
        else:
            try:
                receiving.receive(mailbox, folder.fetch(uid), at, renumbered=renumbered)
            except (OperationalError, InterfaceError, receiving.SettingsChanged):
                raise
            except Exception:
                self._failures[key] += 1  # So the next look takes the others first.
                raise
        self._done.add(key)

    def _mark(self, mailbox: Mailbox, uid_validity: int, uid: int, checked_at: datetime) -> None:
        moved = (uid_validity, uid) != (mailbox.uid_validity, mailbox.last_uid)
        recent = mailbox.checked_at and abs(checked_at - mailbox.checked_at) < RECORD_CHECK_EVERY
        if moved or mailbox.problem or not recent:
            # A mailbox that was set up again meanwhile has a starting point of its own.
            unchanged = Mailbox.objects.filter(pk=mailbox.pk, on_since=mailbox.on_since)
            unchanged.update(uid_validity=uid_validity, last_uid=uid, checked_at=checked_at, problem="")
        self._done.clear()
        self._failures.clear()

    def _report(self, error: Exception) -> None:
        if self._stopping.is_set():
            return
        if isinstance(error, MailboxError):
            problem = str(error)
        else:
            logger.error("A mailbox could not be read.", exc_info=error)
            problem = "Muster met a fault of its own while reading. The server's log says where."
        with suppress(DatabaseError, InterfaceError):
            mailbox = Mailbox.objects.filter(pk=self.mailbox_id, **self.account._asdict())
            mailbox.exclude(problem=problem).update(problem=problem)
        close_old_connections()
