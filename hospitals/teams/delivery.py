"""The job that gives one contact a page or a stand-down, with the same retries as a notice."""

from datetime import timedelta

from django.utils import timezone

from hospitals.models import PagedContact
from hospitals.teams import contacts, paging, wording
from hospitals.teams.entities import PageDelivery
from incidents import jobs
from incidents.act import Act
from incidents.models import Job
from notifications import channels, retries
from notifications.errors import Undelivered

# After an outage this long, a page would call the team in for a patient who was dealt with without it.
TOO_LATE = timedelta(hours=1)
UNDER_WAY = (PageDelivery.SENDING, PageDelivery.RETRYING)


@jobs.job("team.deliver")
def deliver(job: Job) -> None:
    """Makes one attempt. The network call is made outside the incident's lock."""
    member = _still_owed(job)
    failure = _attempt(member) if member else None
    with jobs.finishing(job) as act:
        if member and (member := _still_owed(job)):
            _record(act, member, failure, job.arguments["attempt"])


def _still_owed(job: Job) -> PagedContact | None:
    members = PagedContact.objects.select_related("page__hospital", "page__incident")
    latest = members.filter(pk=job.arguments["member"], message_number=job.arguments["number"])
    return latest.filter(delivery__in=UNDER_WAY).first()


def _attempt(member: PagedContact) -> Undelivered | None:
    page = member.page
    contact = contacts.of_team(page.hospital, page.team).get(member.address_key)
    if contact is None:
        return Undelivered("this contact is no longer in the directory", permanent=True)
    if not page.stood_down_at and timezone.now() - page.last_sent_at > TOO_LATE:
        return Undelivered("it was held up for more than an hour", permanent=True)
    return channels.attempt(wording.payload(member), contact)


def _record(act: Act, member: PagedContact, failure: Undelivered | None, attempt: int) -> None:
    page, was = member.page, member.delivery
    # Someone who has answered by phone needs no more tries at the page.
    wanted = page.stood_down_at or not member.answer
    if failure is None:
        member.delivery = PageDelivery.DELIVERED
    elif wanted and (backoff_s := retries.wait_s(failure, attempt)):
        member.delivery = PageDelivery.RETRYING
        paging.enqueue(act, member, attempt=attempt + 1, after_s=backoff_s)
    else:
        member.delivery = PageDelivery.FAILED
    if member.delivery == was:
        return
    member.failure = str(failure or "")
    member.save()
    act.show(page)
    message = f"The {'stand-down' if page.stood_down_at else 'page'} to {member} at {page.hospital}"
    act.say(f"{message} failed: {failure}." if failure else f"{message} was delivered.", to=page.hospital)
