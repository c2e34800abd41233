"""Keeps a reader running for each mailbox that is on, on threads of the worker's process."""

import logging
import secrets
import threading
from contextlib import suppress
from datetime import timedelta

from django.db import DatabaseError, close_old_connections
from django.db.models import Q
from django.utils import timezone

from cad.mailbox.models import Mailbox
from cad.mailbox.reader import Reader
from incidents.clock_steps import TOLERANCE

logger = logging.getLogger(__name__)

TICK_S = 1
# Once it lapses, its worker is taken for dead, and another reads the mailbox.
LEASE = timedelta(seconds=15)
RENEW_WITH = timedelta(seconds=10)


def leased(worker: str) -> list[Mailbox]:
    """The mailboxes that this worker is to read, after it has taken or renewed what leases it can."""
    now, on = timezone.now(), Mailbox.objects.exclude(on_since=None)
    # One that ends too far ahead was made before the clock was put back.
    lapsed = Q(leased_until=None) | ~Q(leased_until__range=(now, now + LEASE + TOLERANCE))
    due = on.filter(lapsed | Q(leased_to=worker, leased_until__lt=now + RENEW_WITH))
    if due.exists():  # On SQLite, even an update of nothing would take the write lock.
        due.update(leased_to=worker, leased_until=now + LEASE)
    return list(on.filter(leased_to=worker))


class Readers:
    def __init__(self) -> None:
        self._worker = secrets.token_hex(8)
        self._running: dict[int, tuple[Reader, threading.Thread]] = {}
        self._stopping = threading.Event()
        # No thread here holds up an exit. One that is cut short rolls back, and its mail is read again.
        self._thread = threading.Thread(target=self._run, name="mailboxes", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        self._stopping.set()
        self._thread.join(TICK_S)

    def _run(self) -> None:
        while not self._stopping.is_set():
            try:
                self._follow(leased(self._worker))
            except Exception:
                logger.exception("The list of mailboxes could not be read, and will be read again.")
            close_old_connections()
            self._stopping.wait(TICK_S)
        if self._running:
            self._follow([])
            with suppress(DatabaseError):  # The next worker then need not wait for the leases to lapse.
                Mailbox.objects.filter(leased_to=self._worker).update(leased_to="", leased_until=None)

    def _follow(self, mailboxes: list[Mailbox]) -> None:
        wanted = {mailbox.pk: mailbox.account for mailbox in mailboxes}
        for key, (reader, thread) in list(self._running.items()):
            if wanted.get(key) != reader.account or not thread.is_alive():
                reader.stop()
                del self._running[key]
        for key in wanted.keys() - self._running.keys():
            reader = Reader(key, wanted[key])
            thread = threading.Thread(target=reader.run, name=f"mailbox-{key}", daemon=True)
            self._running[key] = reader, thread
            thread.start()
