"""The steps of a page, whether a nurse, a team member's link or Muster itself takes them."""

from django.db.models import QuerySet

from agencies.prepared import prepared
from hospitals.models import PagedContact, TeamPage
from hospitals.teams import contacts
from hospitals.teams.entities import PageAnswer, PageDelivery
from incidents.act import Act
from incidents.facts import Subject
from patients.models import Patient


def send_to_unanswered(act: Act, page: TeamPage) -> list[PagedContact]:
    """Pages everyone who has not answered, all at once. That includes a contact who was added since."""
    page.last_sent_at = act.now
    act.save(page)
    known = set(page.members.values_list("address_key", flat=True))
    team = contacts.of_team(page.hospital, page.team)
    for number, key in enumerate((key for key in team if key not in known), len(known) + 1):
        page.members.create(order=number, label=contacts.label(team[key], number), address_key=key)
    unanswered = list(page.members.filter(answer=""))
    for member in unanswered:
        _send(act, page, member)
    return unanswered


def stand_down(act: Act, page: TeamPage, by: str = "") -> None:
    """Tells even those whose page failed, since a page that timed out may still have arrived."""
    page.stood_down_at, page.stood_down_by = act.now, by
    act.save(page)
    page.members.update(delivery=PageDelivery.NOT_SENT, failure="")
    for member in page.members.exclude(answer=PageAnswer.NOT_COMING):
        _send(act, page, member)


def _send(act: Act, page: TeamPage, member: PagedContact) -> None:
    if not page.quiet:
        member.message_number += 1
        member.delivery, member.failure = PageDelivery.SENDING, ""
        member.save()
        enqueue(act, member)


def enqueue(act: Act, member: PagedContact, *, attempt: int = 1, after_s: float = 0) -> None:
    # A lane for each contact keeps a stand-down behind its page, and lets nobody hold up anyone else.
    act.enqueue(
        "team.deliver",
        after_s=after_s,
        lane=f"team.{member.pk.hex}",
        member=str(member.pk),
        number=member.message_number,
        attempt=attempt,
    )


def answer_subject(member: PagedContact) -> Subject:
    return Subject(f"paged_contact/{member.pk.hex}", member.label)


def record_answer(act: Act, member: PagedContact, answer: str, recorded_by: str = "") -> None:
    """A blank answer takes back one that was recorded by mistake."""
    if member.answer == answer:
        return
    member.answer, member.answered_at, member.recorded_by = answer, act.at if answer else None, recorded_by
    member.save()
    page = act.show(member.page)
    words = PageAnswer(answer).label if answer else "No answer yet"
    act.say(f"{member} of the {page} at {page.hospital}: {words}.", to=page.hospital)


def stand_down_for_lost_patients(act: Act) -> None:
    """Runs after every action, so that no way of canceling or redirecting can leave a team driving in."""
    if Patient not in act.touched:
        return
    for page in _standing(act.incident.pk):
        if page.expected_patient() is None:
            stand_down(act, page)
            act.say(f"The {page} at {page.hospital} is stood down.", to=page.hospital)


@prepared
def _standing(incident_id: int) -> QuerySet[TeamPage]:
    return TeamPage.on(incident_id).filter(stood_down_at=None)
