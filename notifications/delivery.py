"""The jobs that deliver a notice, retry it, and move up the contacts until a person answers (H2)."""

from django.utils import timezone

from agencies.models import Contact
from incidents import jobs
from incidents.act import Act
from incidents.entities import rfc3339
from incidents.models import Job
from notifications import channels, outbox, outdated, payloads, retries
from notifications.errors import Undelivered
from notifications.models import LastText, Notice
from notifications.statuses import NoticeKind, NoticeStatus
from notifications.told import Told, told_so_far

# A system that misses a cancellation goes on expecting the patient, so it is tried for four more hours.
CANCELLATION_ATTEMPTS, CANCELLATION_WAIT_S = retries.MAX_ATTEMPTS + 24, 600


@jobs.job("notice.deliver")
def deliver(job: Job) -> None:
    """Makes one attempt at one contact. For a person, it sums up all that they have yet to answer."""
    level, attempt = job.arguments["rung"], job.arguments["attempt"]
    # Listed first, so that whatever these jobs are about is sure to be in the summary.
    queued = list(Job.objects.filter(lane=job.lane).values_list("pk", flat=True)) if job.lane else []
    notice = _notice(job)
    contact = notice.contact_at(level)
    reader = contact if contact and channels.CHANNELS[contact.kind].read_by_people else None
    covering = _unanswered_at(notice, reader) if reader else [notice]
    if outdated.withdraw_moot(dict.fromkeys([notice, *covering])):
        notice = _notice(job)
        covering = _unanswered_at(notice, reader) if reader else [notice]
    wait_s = _seconds_until_next_text(notice, reader) if reader else 0
    told = told_so_far(notice, contact)
    needless = not covering or _is_needless(job, notice, told)
    if needless or wait_s > 0:
        with jobs.finishing(job) as act:
            if not needless:
                outbox.enqueue_delivery(act, notice, level, attempt=attempt, after_s=wait_s)
        return

    if contact is None:
        with jobs.finishing(job) as act:
            _leave_on_screen(act, _notice(job))
        return

    # The network call is made outside the incident's lock.
    failure = channels.attempt(payloads.for_notice(notice, covering, told), contact)

    with jobs.finishing(job) as act:
        notice = _notice(job)
        if reader:
            Job.objects.filter(pk__in=queued).delete()
            if not failure:
                LastText.objects.update_or_create(
                    incident=act.incident, contact=reader, defaults={"at": act.now}
                )
        _log_outcome(act, notice, contact, failure)
        backoff_s = retries.wait_s(failure, attempt)
        # Nobody waits for a contact that has asked to be left alone for longer than its turn.
        asked_s = failure.retry_after_s if failure else 0
        hopeless = not backoff_s or asked_s >= outbox.escalation_delay(notice).total_seconds()
        for covered in Notice.on(act.incident).filter(pk__in=[one.pk for one in covering]):
            _record_attempt(act, covered, contact, failure)
            if failure and hopeless:
                _give_up_on_contact(act, covered, level)
        if backoff_s := backoff_s or _wait_to_cancel_again_s(notice, told, failure, attempt):
            outbox.enqueue_delivery(act, notice, level, attempt=attempt + 1, after_s=backoff_s)


def _is_needless(job: Job, notice: Notice, told: Told) -> bool:
    if notice.outdated() or told.has_this or (told.since_canceled and notice.kind != NoticeKind.CANCELLATION):
        return True
    # A contact whose turn has not come is only kept up to date on a patient that it already has.
    if job.arguments["rung"] > notice.escalation_level and not told.may_know:
        return True
    return job.set_aside and notice.status == NoticeStatus.ACKNOWLEDGED and not told.may_know


def _wait_to_cancel_again_s(notice: Notice, told: Told, failure: Undelivered | None, attempt: int) -> int:
    owed = notice.kind == NoticeKind.CANCELLATION and told.may_know
    again = owed and failure and not failure.permanent and attempt < CANCELLATION_ATTEMPTS
    return CANCELLATION_WAIT_S if again else 0


def _log_outcome(act: Act, notice: Notice, contact: Contact, failure: Undelivered | None) -> None:
    label = channels.CHANNELS[contact.kind].label
    if failure is None:
        act.say(f"Notice to {notice.recipient} delivered by {label}.")
        return
    act.say(f"Notice to {notice.recipient} by {label} failed: {failure}.")


def _leave_on_screen(act: Act, notice: Notice) -> None:
    """Logs that nobody was paged. A hospital's board shows the notice, so there it is delivered (S5)."""
    act.say(f"Notice to {notice.recipient} paged nobody. Staff there will see it only if signed in.")
    if notice.hospital:
        _mark_delivered(act, notice)


def _unanswered_at(notice: Notice, reader: Contact) -> list[Notice]:
    """The unanswered notices to this recipient that have escalated as far as this contact."""
    waiting = [one for one in notice.outstanding() if reader in one.contacts()[: one.escalation_level]]
    return [
        one for one in waiting if one.escalate_at or one.status != NoticeStatus.DELIVERED or one == notice
    ]


def _seconds_until_next_text(notice: Notice, reader: Contact) -> float:
    last = LastText.objects.filter(incident=notice.incident, contact=reader).first()
    return (
        notice.incident.medical_rules.text_gap_s - (timezone.now() - last.at).total_seconds() if last else 0
    )


def _give_up_on_contact(act: Act, notice: Notice, level: int) -> None:
    """Tries the next contact at once or, if there is none, marks the notice so that someone calls."""
    if level != notice.escalation_level:
        return  # A later contact is already being tried.
    if notice.is_outstanding and level < len(notice.contacts()):
        _escalate_to_next_contact(act, notice)
    elif notice.status == NoticeStatus.PENDING:
        notice.reachable = False
        act.save(notice)


@jobs.job("notice.escalate")
def escalate(job: Job) -> None:
    """Tries the next contact when this one has had its time. After the last, it tells command to call."""
    outdated.withdraw_moot([_notice(job)])
    with jobs.finishing(job) as act:
        notice = _notice(job)
        if not notice.is_outstanding or notice.escalation_level != job.arguments["rung"]:
            return
        if notice.escalation_level < len(notice.contacts()):
            _escalate_to_next_contact(act, notice)
            return
        notice.status, notice.escalate_at = NoticeStatus.UNANSWERED, None
        act.save(notice)
        act.say(notice.call_prompt(), to=notice.hospital)


def _notice(job: Job) -> Notice:
    return Notice.objects.select_related("incident", "hospital", "agency").get(pk=job.arguments["notice"])


def _record_attempt(act: Act, notice: Notice, contact: Contact, failure: Undelivered | None) -> None:
    notice.attempts.append(
        {"at": rfc3339(act.now), "channel": contact.kind, "ok": not failure, "detail": str(failure or "")}
        # These two are for notifications.told, and no reader is sent them.
        | {"to": contact.address_key, "unsure": bool(failure and failure.may_have_arrived)}
    )
    notice.reachable = notice.reachable if failure else notice.can_be_read()
    act.save(notice)
    if not failure:
        _mark_delivered(act, notice)


def _mark_delivered(act: Act, notice: Notice) -> None:
    for reached in (notice, *notice.predecessors()):
        if reached.status == NoticeStatus.PENDING and not reached.moot:
            reached.status = NoticeStatus.DELIVERED
            act.save(reached)


def _escalate_to_next_contact(act: Act, notice: Notice) -> None:
    notice.escalation_level += 1
    if notice.escalate_at:
        notice.escalate_at = act.now + outbox.escalation_delay(notice)
    act.save(notice)
    act.say(f"No answer from {notice.recipient}. Trying contact {notice.escalation_level}.")
    outbox.enqueue_delivery(act, notice, notice.escalation_level)
    outbox.enqueue_escalation(act, notice)
