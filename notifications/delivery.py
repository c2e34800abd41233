"""H2: the worker's side. It delivers, retries, and moves up the contacts until a person answers."""

import logging

from agencies.models import Contact
from incidents.entities import rfc3339
from incidents.jobs import finishing, job
from incidents.models import Job
from incidents.pipeline import Act
from notifications import outbox
from notifications.channels import CHANNELS
from notifications.errors import Undelivered
from notifications.models import Notice

logger = logging.getLogger(__name__)

MOST_ATTEMPTS = 10
LONGEST_BACKOFF_S = 60


@job("notice.deliver")
def deliver(owed: Job) -> None:
    rung, attempt = owed.arguments["rung"], owed.arguments["attempt"]
    notice = _notice(owed)
    contact = next(iter(notice.contacts()[rung - 1 : rung]), None)
    if notice.superseded:
        with finishing(owed):
            return
    # The network call is made outside the incident's lock.
    failure = _send(notice, contact) if contact else None

    with finishing(owed) as act:
        notice = _notice(owed)
        _record(act, notice, contact.kind if contact else "screen", failure)
        if failure is None or notice.superseded:
            return
        if not failure.permanent and attempt < MOST_ATTEMPTS:
            backoff_s = min(2 ** (attempt - 1), LONGEST_BACKOFF_S)
            outbox.owe_delivery(act, notice, rung, attempt=attempt + 1, after_s=backoff_s)
        elif rung == notice.rung < len(notice.contacts()) and notice.status != "acknowledged":
            _next_contact(act, notice)


@job("notice.escalate")
def escalate(owed: Job) -> None:
    with finishing(owed) as act:
        notice = _notice(owed)
        if notice.status == "acknowledged" or notice.superseded or notice.rung != owed.arguments["rung"]:
            return
        if notice.rung < len(notice.contacts()):
            _next_contact(act, notice)
            return
        notice.status, notice.escalate_at = "unanswered", None
        act.save(notice)
        number = f" on {notice.hospital.phone}" if notice.hospital and notice.hospital.phone else ""
        act.say(f"{notice.recipient} has not answered. Telephone them{number}.", to=notice.hospital)


def _notice(owed: Job) -> Notice:
    return Notice.objects.select_related("incident", "hospital", "agency").get(pk=owed.arguments["notice"])


def _send(notice: Notice, contact: Contact) -> Undelivered | None:
    try:
        if contact.kind not in CHANNELS:
            raise Undelivered(f"this server has no {contact.kind} channel", permanent=True)
        CHANNELS[contact.kind](notice, contact)
    except Undelivered as failure:
        return failure
    except Exception:
        logger.exception("The %s channel failed.", contact.kind)
        return Undelivered("a fault in Muster; see the server's log")
    return None


def _record(act: Act, notice: Notice, channel: str, failure: Undelivered | None) -> None:
    notice.attempts.append({"at": rfc3339(act.now), "channel": channel, "ok": not failure, "detail": str(failure or "")})
    if failure:
        act.say(f"Notice to {notice.recipient} by {channel} failed: {failure}.")
    else:
        act.say(f"Notice delivered to {notice.recipient} by {channel}.")
        for covered in (notice, *notice.predecessors()):
            if covered.status == "pending":
                covered.status = "delivered"
                act.save(covered)
    act.save(notice)


def _next_contact(act: Act, notice: Notice) -> None:
    notice.rung += 1
    if notice.escalate_at:
        notice.escalate_at = act.now + outbox.patience(notice)
    act.save(notice)
    act.say(f"No answer from {notice.recipient}. Trying contact {notice.rung}.")
    outbox.owe_delivery(act, notice, notice.rung)
    outbox.owe_escalation(act, notice)
