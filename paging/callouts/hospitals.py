"""Pages a hospital's staff for a notice that is news, and lets their screens carry the rest."""

from datetime import datetime, timedelta
from typing import Any

from django.db.models import QuerySet

from agencies.terms import by_color
from incidents import hooks
from incidents.act import Act
from notifications.models import Notice
from notifications.statuses import NoticeKind
from paging import sending
from paging.callouts import people
from paging.message import Message
from paging.models import HospitalPage

COLORS = ("red", "yellow", "green")
# One incident pages a hospital at most once in this time for its patients, or this often for its alerts.
QUIET_FOR = timedelta(minutes=10)
MOST_ALERTS = 3
# An MCI count pages again once it has doubled, and grown by at least this many.
MANY_MORE = 5


def follow(act: Act) -> None:
    if Notice not in act.touched:
        return
    for notice in act.shown(Notice):
        news = NEWS.get(notice.kind)
        is_new = notice.seq == act.seq and notice.created_at == act.now and not notice.superseded
        if news and is_new and notice.hospital and _is_wanted(act, notice):
            staff = [
                one for one in people.reachable_staff(notice.hospital) if one.pk not in people.authors(act)
            ]
            earlier = HospitalPage.objects.filter(incident=act.incident, hospital=notice.hospital)
            if staff and (message := news(act, notice, earlier.order_by("pk"))):
                sending.page(act, staff, message)


def _is_wanted(act: Act, notice: Notice) -> bool:
    """A drill pages only a hospital that has asked for drills, and never from one person's practice (S8)."""
    return not notice.quiet and not (notice.drill and hooks.solo_trainee(act.incident))


def _message(notice: Notice, title: str, news: str, topic: str) -> Message:
    return Message("hospital", title, f"{news} {notice.heading}.", "/", topic)


def _remember(act: Act, notice: Notice, **about: Any) -> None:
    assert notice.hospital
    HospitalPage.objects.create(incident=act.incident, hospital=notice.hospital, at=act.now, **about)


def _mci_alert(act: Act, notice: Notice, earlier: QuerySet[HospitalPage]) -> Message | None:
    topic, last = f"mci-{act.incident.pk}", earlier.filter(patient=None).last()
    if act.name == "mci.call_off":
        earlier.filter(patient=None).delete()
        return _message(notice, "MCI update", "A hospital called off its MCI alert.", topic) if last else None
    count = (notice.facts.get("event") or {}).get("total") or notice.facts.get("estimate")
    total = sum(count[color] or 0 for color in COLORS) if count else 0
    if last and total < max(2 * last.count, last.count + MANY_MORE):
        return None
    _remember(act, notice, count=total)
    news = f"{by_color(count)}." if count else "No count yet."
    return _message(notice, "MCI count has grown" if last else "MCI alert", news, topic)


def _inbound(act: Act, notice: Notice, earlier: QuerySet[HospitalPage]) -> Message | None:
    """The kind of an alert is a clinical detail, and a tag or a vehicle is typed, so all stay out (H9)."""
    [facts] = notice.facts["patients"]
    alert, own = facts["alert"] or "", earlier.filter(patient=notice.about_id).last()
    recent = earlier.filter(at__gt=act.now - QUIET_FOR)
    if own:
        is_news = alert not in ("", own.alert)
    elif alert:
        is_news = recent.exclude(alert="").count() < MOST_ALERTS
    else:
        is_update = notice.on_same_topic().exclude(pk=notice.pk).values_list("kind", flat=True).last()
        is_news = is_update != NoticeKind.PATIENT and not recent.exists()
    if not is_news:
        return None
    _remember(act, notice, patient=notice.about_id, alert=alert)
    title = "Ambulance alert changed" if own else "Ambulance alert" if alert else "Inbound patient"
    color = f"{facts['category'].capitalize()}, " if facts["category"] else ""
    return _message(notice, title, f"{color}ETA {_eta(act, facts['eta'])}.", f"patient-{notice.about_id}")


def _eta(act: Act, eta: str | None) -> str:
    if eta is None:
        return "unknown"
    return f"{max(0, round((datetime.fromisoformat(eta) - act.now).total_seconds() / 60))} min"


def _cancellation(act: Act, notice: Notice, earlier: QuerySet[HospitalPage]) -> Message | None:
    """Only those who were paged for a patient need to hear that they are not coming."""
    if not earlier.filter(patient=notice.about_id).delete()[0]:
        return None
    return _message(
        notice, "No longer coming", "One patient is not coming to you.", f"patient-{notice.about_id}"
    )


NEWS = {
    NoticeKind.ESTIMATE.value: _mci_alert,
    NoticeKind.PATIENT.value: _inbound,
    NoticeKind.CANCELLATION.value: _cancellation,
}
