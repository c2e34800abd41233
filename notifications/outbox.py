"""Queues a notice in the transaction of the action that causes it."""

from datetime import timedelta
from typing import Any

from agencies.models import Agency, Contact, Hospital
from incidents.act import Act
from notifications.channels import CHANNELS
from notifications.models import Notice
from notifications.statuses import NoticeKind
from notifications.told import PATIENT_NEWS, on_same_subject


def notify(
    act: Act,
    recipient: Hospital | Agency,
    kind: NoticeKind,
    about_id: int,
    text: str,
    facts: dict[str, Any],
    *,
    needs_answer: bool = True,
    lasting_text: str = "",
) -> Notice:
    """Saves a notice and queues its delivery. It replaces any unanswered notice on the same topic."""
    incident = act.incident
    notice = Notice(incident=incident, kind=kind, about_id=about_id, facts=facts, created_at=act.now)
    notice.seq, notice.text, notice.lasting_text = act.seq, text, lasting_text
    notice.drill = incident.drill
    if isinstance(recipient, Hospital):
        notice.hospital = recipient
    else:
        notice.agency = recipient
    notice.quiet = incident.drill and not (notice.hospital and notice.hospital.drills)
    notice.reachable = notice.can_be_read()
    if needs_answer and not notice.quiet:
        notice.escalate_at = act.now + escalation_delay(notice)

    for older in [older for older in notice.predecessors() if not older.superseded]:
        older.superseded = True
        act.save(older)
        # A run of updates must not keep putting off the moment when someone is told to call.
        notice.escalation_level = older.escalation_level
        if notice.escalate_at and older.escalate_at:
            notice.escalate_at = older.escalate_at
    act.save(notice)

    contacts = dict(enumerate(notice.contacts(), 1))
    for level in (*range(1, notice.escalation_level + 1), *_systems_further_down(notice, contacts)):
        _enqueue(act, notice, contacts.get(level), level)
    enqueue_escalation(act, notice)
    return notice


def _systems_further_down(notice: Notice, contacts: dict[int, Contact]) -> list[int]:
    """Those whose turn has not come, but that may have been sent this patient before."""
    further = [
        level
        for level, contact in contacts.items()
        if level > notice.escalation_level and not CHANNELS[contact.kind].read_by_people
    ]
    return further if further and notice.kind in PATIENT_NEWS and on_same_subject(notice).exists() else []


def follow_up(
    act: Act, hospital: Hospital, about_id: int, text: str, facts: dict[str, Any], *, lasting_text: str
) -> None:
    """Keeps a hospital's own system up to date. Its screens follow the patient, and need no notice."""
    kind = NoticeKind.FOLLOW_UP
    if Notice(hospital=hospital, kind=kind, quiet=act.incident.drill and not hospital.drills).contacts():
        notify(act, hospital, kind, about_id, text, facts, needs_answer=False, lasting_text=lasting_text)


def escalation_delay(notice: Notice) -> timedelta:
    """How long each contact has to answer before the next is tried."""
    rules = notice.incident.medical_rules if notice.hospital else notice.incident.rules
    return timedelta(seconds=rules.notice_escalate_s)


def enqueue_delivery(act: Act, notice: Notice, level: int, *, attempt: int = 1, after_s: float = 0) -> None:
    _enqueue(act, notice, notice.contact_at(level), level, attempt, after_s)


def _enqueue(
    act: Act, notice: Notice, contact: Contact | None, level: int, attempt: int = 1, after_s: float = 0
) -> None:
    # One lane for each contact keeps its notices in order, and lets a contact that hangs tie up one thread.
    lane = f"notice.{notice.incident_id}.{contact.pk}" if contact else ""
    # Stored jobs call the escalation level `rung`.
    act.enqueue(
        "notice.deliver", after_s=after_s, lane=lane, notice=str(notice.pk), rung=level, attempt=attempt
    )


def enqueue_escalation(act: Act, notice: Notice) -> None:
    if notice.escalate_at:
        after_s = (notice.escalate_at - act.now).total_seconds()
        act.enqueue("notice.escalate", after_s=after_s, notice=str(notice.pk), rung=notice.escalation_level)
