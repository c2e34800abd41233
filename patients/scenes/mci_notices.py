"""Sends hospitals an MCI count. At a scene of an event it leads with the total, so nobody adds two alerts."""

from collections.abc import Iterable
from typing import Any

from agencies.models import Hospital
from agencies.terms import by_color, counted, listed
from incidents.act import Act
from incidents.models import Incident
from notifications.models import Notice
from notifications.outbox import notify
from notifications.statuses import NoticeKind, NoticeStatus
from patients import capacity
from patients.models import Estimate
from patients.scenes import linking, totals
from patients.scenes.entities import EventEntity


def already_told(incident: Incident) -> list[Hospital]:
    """The hospitals that know of this incident, or of another scene of its event."""
    scenes = [incident.pk, *linking.other_scene_ids(incident)]
    return list(Hospital.objects.filter(incidents__in=scenes).distinct())


def send(act: Act, news: Iterable[tuple[Hospital, str]]) -> None:
    """Gives each hospital its news of this scene, and logs who could be reached."""
    incident = act.incident
    group = linking.locked_group_of(incident)
    event = totals.event(group) if group else None
    facts: dict[str, Any] = {
        "estimate": Estimate.objects.filter(incident=incident).values(*totals.COLORS).first()
    }
    if event:
        facts["event"] = event.model_dump(mode="json", exclude={"id", "revised_at"})
    sent: dict[bool, list[str]] = {True: [], False: []}
    for hospital, words in news:
        capacity.add_to_incident(act, hospital)
        text = f"{_whole(event)} News from {incident.address}. {words}" if event else f"{incident}. {words}"
        # For a wall display that shows no names or addresses.
        summary = f"{_total(event)} News from #{incident.number}. {words}" if event else words
        notice = notify(act, hospital, NoticeKind.ESTIMATE, incident.pk, text, facts | {"summary": summary})
        sent[notice.reachable].append(str(hospital))
    if sent[True]:
        act.say(f"Sent to {listed(sent[True])}.")
    if sent[False]:
        act.say(f"Nobody was paged at {listed(sent[False])}. Staff there will see it only if signed in.")


def _whole(event: EventEntity) -> str:
    return f"{event.name}, {counted(len(event.scenes), 'scene')}. {_total(event)}"


def _total(event: EventEntity) -> str:
    if event.total is None:
        return "No scene has a count yet."
    missing = f", with no count yet from {counted(event.uncounted, 'scene')}" if event.uncounted else ""
    total = by_color(dict(event.total))
    return f"Total for all scenes: {total}{missing}. This replaces the earlier counts."


def has_count(incident: Incident) -> bool:
    """Whether this incident, or another scene of its event, has an MCI count."""
    return Estimate.objects.filter(incident__in=[incident.pk, *linking.other_scene_ids(incident)]).exists()


def announce(act: Act) -> None:
    """Tells hospitals that the count which they have now covers other scenes than it did."""
    incident = act.incident
    own = Estimate.on(incident).first()
    words = f"MCI count: {by_color(vars(own)) if own else 'none yet'}."
    if not linking.other_scene_ids(incident):
        if incident.closed_at:
            return
        words += " This replaces the earlier counts for this incident."
    send(act, ((hospital, words) for hospital in already_told(incident)))


def withdraw_replaced(act: Act) -> None:
    """Withdraws each unanswered count that another scene has since sent a newer total in place of."""
    counts = Notice.objects.filter(kind=NoticeKind.ESTIMATE, superseded=False, hospital__isnull=False)
    elsewhere = counts.filter(incident__in=linking.other_scene_ids(act.incident), facts__has_key="event")
    for notice in counts.filter(incident=act.incident).exclude(status=NoticeStatus.ACKNOWLEDGED):
        if elsewhere.filter(hospital=notice.hospital, created_at__gt=notice.created_at).exists():
            notice.moot, notice.superseded, notice.escalate_at = True, True, None
            act.save(notice)
