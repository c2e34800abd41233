"""What one contact's system has been sent about a patient, so that its messages make sense in order."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db.models import QuerySet

from agencies.models import Contact
from notifications.channels import CHANNELS
from notifications.models import Notice
from notifications.statuses import ABOUT_A_PATIENT, NoticeKind

PATIENT_NEWS = (*ABOUT_A_PATIENT, NoticeKind.FOLLOW_UP)


@dataclass(frozen=True)
class Told:
    has_this: bool = False
    has_newer: bool = False
    is_update: bool = False  # It has accepted an earlier notice that this one adds to.
    may_know: bool = False  # It has, or may have, an earlier notice that was not canceled.
    since_canceled: bool = False  # A later notice says that the patient is not coming.


def on_same_subject(notice: Notice) -> QuerySet[Notice]:
    """The other notices to this recipient. Those about a patient may be on another scene's incident."""
    if notice.kind not in PATIENT_NEWS:
        return notice.on_same_topic().exclude(pk=notice.pk)
    others = Notice.objects.filter(hospital=notice.hospital, about_id=notice.about_id, kind__in=PATIENT_NEWS)
    return others.exclude(pk=notice.pk)


def told_so_far(notice: Notice, contact: Contact | None) -> Told:
    if contact is None or CHANNELS[contact.kind].read_by_people:
        return Told()
    others = sorted(on_same_subject(notice), key=_order)
    later = [one for one in others if _order(one) > _order(notice)]
    knows = may_know = False
    for one in others[: len(others) - len(later)]:
        if _accepted(one, contact):
            knows = may_know = one.kind != NoticeKind.CANCELLATION
        elif one.kind != NoticeKind.CANCELLATION:
            may_know |= any(attempt.get("unsure") for attempt in _attempts(one, contact))
        elif any(attempt.get("unsure") for attempt in _attempts(one, contact)):
            knows = False  # If that cancellation arrived, an update would be about nobody.
    return Told(
        has_this=_accepted(notice, contact),
        has_newer=any(_accepted(one, contact) for one in later),
        is_update=knows and notice.kind != NoticeKind.CANCELLATION,
        may_know=may_know,
        since_canceled=any(one.kind == NoticeKind.CANCELLATION for one in later),
    )


def _order(notice: Notice) -> tuple[datetime, int]:
    return notice.created_at, notice.seq


def _accepted(notice: Notice, contact: Contact) -> bool:
    return any(attempt["ok"] for attempt in _attempts(notice, contact))


def _attempts(notice: Notice, contact: Contact) -> list[dict[str, Any]]:
    """An attempt that an earlier release stored names only its channel."""
    key = contact.address_key
    return [one for one in notice.attempts if one["channel"] == contact.kind and one.get("to", key) == key]
