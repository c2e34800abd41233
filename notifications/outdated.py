"""A notice that was held up, as by an outage, is withdrawn if it is moot, and otherwise says its age."""

from collections.abc import Callable, Iterable
from datetime import timedelta
from zoneinfo import ZoneInfo

from django.utils import timezone

from incidents.act import acting_on_survivor
from notifications.models import Notice
from notifications.statuses import NoticeKind, NoticeStatus

DELAYED_AFTER = timedelta(minutes=5)

# By kind, whether what a notice says has stopped mattering. A kind that is not here always matters.
MOOT: dict[str, Callable[[Notice], bool]] = {
    NoticeKind.ESTIMATE: lambda notice: notice.incident.closed_at is not None,
    NoticeKind.AID: lambda notice: notice.incident.closed_at is not None and notice.wants_answer,
}


def delayed(notice: Notice) -> bool:
    return timezone.now() - notice.created_at > DELAYED_AFTER


def dated(text: str, notice: Notice) -> str:
    """The text, with when it was written if that was not just now."""
    if not delayed(notice):
        return text
    written = notice.created_at.astimezone(ZoneInfo(notice.incident.lead.timezone))
    return f"Delayed notice from {written:%b} {written.day} at {written:%H:%M %Z}: {text}"


def wording(notice: Notice) -> str:
    """What the notice says to someone who reads it now, without a drill's prefix."""
    text = notice.lasting_text if delayed(notice) and notice.lasting_text else notice.text
    return dated(text, notice)


def brief_wording(notice: Notice) -> str:
    """The same for a text message, where an MCI count must not be crowded out by its address."""
    return dated(notice.facts["summary"], notice) if "summary" in notice.facts else wording(notice)


def withdraw_moot(notices: Iterable[Notice]) -> bool:
    """Withdraws those that are delayed and no longer matter, and returns whether there were any."""
    moot = [
        notice
        for notice in notices
        if delayed(notice) and not notice.superseded and notice.kind in MOOT and MOOT[notice.kind](notice)
    ]
    if moot:
        with acting_on_survivor(moot[0].incident_id, "notice.withdraw") as act:
            for notice in Notice.on(act.incident).filter(pk__in=[one.pk for one in moot], moot=False):
                notice.moot, notice.superseded, notice.escalate_at = True, True, None
                act.save(notice)
                fate = "was not sent" if notice.status == NoticeStatus.PENDING else "will not be sent again"
                act.say(f"A notice to {notice.recipient} is out of date, and {fate}. {wording(notice)}")
    return bool(moot)
