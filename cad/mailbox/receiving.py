"""Deals with one message, once: it becomes a page, or is listed with the reason that it did not."""

import hashlib
import logging
from datetime import datetime, timedelta

from django.conf import settings
from django.db import InterfaceError, OperationalError, transaction
from django.utils import timezone

from agencies.models import Agency
from cad.entering import CallReceipt
from cad.mailbox import alarms, reading, senders
from cad.mailbox.models import MISSED, Account, Mail, Mailbox, Outcome
from cad.pages import taking
from cad.pages.understanding import understand
from cad.vocabulary import Vocabulary

logger = logging.getLogger(__name__)

FRESH_FOR = timedelta(minutes=30)
# A sender's own clock is often in the wrong zone, or has been reset. Between these, the mail was held up.
HELD_UP = (timedelta(hours=14), timedelta(days=30))
LISTED_FOR, REMEMBERED_FOR = timedelta(days=7), timedelta(days=30)
MOST_STRANGERS_LISTED = 100
READ_OF_REFUSED = 100_000  # In bytes, so that a stranger's mail cannot keep the reader busy.
UNDERSTOOD_OF_REFUSED = 5000
MOST_WARNINGS_OF_STRANGERS = 10  # For as long as a warning shows, so that forged pages cannot sound all day.
UNLISTED = {"listed": False, "sender": "", "subject": "", "text": ""}


class SettingsChanged(Exception):
    """The mailbox was turned off, or now has another account."""


def current(mailbox_id: int, account: Account) -> Mailbox:
    mailbox = Mailbox.objects.filter(pk=mailbox_id).exclude(on_since=None).first()
    if mailbox is None or mailbox.account != account:
        raise SettingsChanged
    return mailbox


def receive(mailbox: Mailbox, raw: bytes, received_at: datetime, *, renumbered: bool = False) -> None:
    """A message is known by its bytes, which outlast its number, its flags and its folder."""
    fingerprint = hashlib.sha256(raw).hexdigest()
    headers = reading.Headers(raw)
    page = reading.read(
        raw, READ_OF_REFUSED if senders.refusal(mailbox, headers) else reading.LARGEST_MESSAGE
    )
    with transaction.atomic():
        # The office and the CAD take this lock too, so a second reader or a changed setting waits here.
        agency = Agency.objects.select_for_update(no_key=True).get(pk=mailbox.agency_id)
        mailbox = current(mailbox.pk, mailbox.account)
        if mailbox.mail.filter(fingerprint=fingerprint).exists():
            return
        now = timezone.now()
        mail = Mail(mailbox=mailbox, fingerprint=fingerprint, received_at=min(received_at, now), read_at=now)
        late = _is_late(now - received_at, now - (headers.sent_at or now), renumbered)
        mail.outcome = (
            senders.refusal(mailbox, headers)
            or (Outcome.LATE if late else None)
            or _take(agency, page, mail.received_at)
        )
        if mail.outcome in (Outcome.STRANGER, Outcome.NO_SENDER) and _may_be_dispatch(mailbox, headers, page):
            mail.outcome = Outcome.NEW_SENDER
        if mail.outcome == Outcome.TAKEN:
            Mailbox.objects.filter(pk=mailbox.pk).update(last_page_at=now)
        else:
            mail.sender, mail.subject, mail.text = senders.sender_of(headers), page.subject, page.text
            mail.listed = True
        mail.save()


def _may_be_dispatch(mailbox: Mailbox, headers: reading.Headers, page: reading.Page) -> bool:
    """Whether a stranger's mail is worth a warning, since dispatch may have changed its address."""
    since = timezone.now() - alarms.MISSED_SHOWN_FOR
    warned = mailbox.mail.filter(outcome=Outcome.NEW_SENDER, read_at__gt=since).count()
    if warned >= MOST_WARNINGS_OF_STRANGERS or senders.lacks_secret_word(mailbox, headers):
        return False
    vocabulary = Vocabulary(mailbox.agency, lists_words=False)
    return understand(vocabulary, page.text[:UNDERSTOOD_OF_REFUSED], page.subject).is_surely_a_call


def _is_late(in_mailbox_for: timedelta, sent_ago: timedelta, renumbered: bool) -> bool:
    """A folder that was rebuilt may show all of its mail as new, so there the sender's date counts fully."""
    by_its_date = sent_ago > FRESH_FOR if renumbered else HELD_UP[0] < sent_ago < HELD_UP[1]
    return in_mailbox_for > FRESH_FOR or by_its_date


def _take(agency: Agency, page: reading.Page, received_at: datetime) -> Outcome:
    try:
        with transaction.atomic():
            taking.take(agency, page.text, subject=page.subject, sent_at=received_at)
    except (OperationalError, InterfaceError):
        raise  # The database is at fault, and not the message, which will be read again.
    except Exception:
        logger.exception("A page from a mailbox could not be taken.")
        return Outcome.FAULT
    return Outcome.TAKEN


def give_up_on(mailbox: Mailbox, name: str, received_at: datetime) -> None:
    """Lists a message that could not even be fetched or looked at."""
    facts = {"outcome": Outcome.FAULT, "received_at": received_at, "read_at": timezone.now(), "listed": True}
    Mail.objects.get_or_create(mailbox=mailbox, fingerprint=name, defaults=facts)


def take_after_all(mail: Mail) -> CallReceipt:
    """For an administrator who has read a message that was turned away, and wants its call opened now."""
    receipt = taking.take(mail.mailbox.agency, mail.text, subject=mail.subject)
    Mail.objects.filter(pk=mail.pk).update(outcome=Outcome.TAKEN, **UNLISTED)
    return receipt


def forget_old(now: datetime) -> None:
    retention = settings.MUSTER_RETAIN_IDENTITY_DAYS
    # Even with no retention at all, a missed page stays for a day, so that someone sees it.
    listed_for = LISTED_FOR if retention is None else min(LISTED_FOR, timedelta(days=max(retention, 1)))
    Mail.objects.filter(read_at__lt=now - REMEMBERED_FOR).delete()
    listed = Mail.objects.filter(listed=True)
    listed.filter(read_at__lt=now - listed_for).update(**UNLISTED)
    for mailbox_id in set(listed.values_list("mailbox", flat=True)):
        junk = listed.filter(mailbox=mailbox_id).exclude(outcome__in=MISSED).order_by("-pk")
        if oldest := junk[MOST_STRANGERS_LISTED:].first():
            junk.filter(pk__lte=oldest.pk).update(**UNLISTED)
