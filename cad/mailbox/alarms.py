"""Says when calls may not be getting in.

An outage is judged by the age of the last good check, so a reader that is not running raises the alarm too.
"""

from datetime import datetime, timedelta
from typing import Literal

from celery import shared_task
from django.db import transaction
from django.db.models import Count, Max, QuerySet
from django.utils import timezone
from pydantic import Field

from agencies.models import Agency, Person
from agencies.shapes import Shape
from agencies.terms import counted, seniority
from cad.mailbox.models import MISSED, Mail, Mailbox
from paging import sending
from paging.message import Message

DOWN_AFTER = timedelta(seconds=90)
MISSED_SHOWN_FOR = timedelta(hours=12)
PAGE_OF_MISSED_EVERY = timedelta(hours=1)


class MailboxAlarm(Shape):
    agency: str
    kind: Literal["down", "missed"]
    text: str
    at: datetime = Field(description="The last good check, or when the latest missed page was found.")


def hears(person: Person) -> bool:
    """Whether their screens show the alarms of the agencies that they work or dispatch for."""
    leads = person.administers or seniority(person.rank) > 0
    return person.role == "dispatcher" or (person.role == "responder" and leads)


def down() -> QuerySet[Mailbox]:
    now = timezone.now()
    on = Mailbox.objects.exclude(on_since=None)
    return on.exclude(checked_at__range=(now - DOWN_AFTER, now + DOWN_AFTER))


def missed() -> QuerySet[Mail]:
    """Mail that may have been a call, and that no administrator has dealt with."""
    return Mail.objects.filter(listed=True, outcome__in=MISSED)


def raised() -> list[tuple[int, MailboxAlarm]]:
    """Each alarm, with its agency's id."""
    columns = ("agency", "agency__code", "agency__name", "checked_at")
    found = [
        (pk, MailboxAlarm(agency=code, kind="down", text=_outage(name), at=at))
        for pk, code, name, at in down().order_by("pk").values_list(*columns)
    ]
    recent = missed().filter(read_at__gt=timezone.now() - MISSED_SHOWN_FOR).order_by("mailbox__agency")
    by_agency = recent.values_list("mailbox__agency", "mailbox__agency__code", "mailbox__agency__name")
    return found + [
        (pk, MailboxAlarm(agency=code, kind="missed", text=_missed(name, count), at=at))
        for pk, code, name, count, at in by_agency.annotate(Count("pk"), Max("read_at"))
    ]


def _outage(agency: str) -> str:
    return f"Muster cannot read the dispatch mailbox of {agency}, so new calls will not show. Use the radio."


def _missed(agency: str, count: int) -> str:
    return f"{counted(count, 'message')} in the dispatch mailbox of {agency} opened no call. Ask dispatch."


@shared_task(name="muster.page_about_mailboxes")
def page_administrators() -> None:
    """Once when an outage begins, once when it ends, and at most hourly about missed pages."""
    for mailbox in down().filter(outage_paged=False):
        _page_if_changed(mailbox, True, "Dispatch mailbox is down", _outage(mailbox.agency.name))
    for mailbox in Mailbox.objects.filter(outage_paged=True).exclude(pk__in=down()):
        state = "is being read again" if mailbox.on_since else "was turned off"
        body = f"The dispatch mailbox of {mailbox.agency.name} {state}."
        _page_if_changed(mailbox, False, f"Dispatch mailbox {state}", body)
    told_lately = Mail.objects.filter(paged=True, read_at__gt=timezone.now() - PAGE_OF_MISSED_EVERY)
    untold = missed().filter(paged=False).exclude(mailbox__in=told_lately.values("mailbox"))
    for mailbox in Mailbox.objects.filter(pk__in=untold.values("mailbox")):
        with transaction.atomic():
            if count := missed().filter(mailbox=mailbox, paged=False).update(paged=True):
                _page(mailbox.agency, "missed", "A call may be missed", _missed(mailbox.agency.name, count))


@transaction.atomic
def _page_if_changed(mailbox: Mailbox, is_down: bool, title: str, body: str) -> None:
    if Mailbox.objects.filter(pk=mailbox.pk, outage_paged=not is_down).update(outage_paged=is_down):
        _page(mailbox.agency, "outage", title, body)


def _page(agency: Agency, about: str, title: str, body: str) -> None:
    administrators = agency.people.filter(administers=True, is_active=True)
    path, topic = f"/office/agencies/{agency.code}/mailbox", f"mailbox-{about}-{agency.pk}"
    sending.page_now(list(administrators), Message("alarm", title, body, path, topic))
