"""Pages people for a callout, and keeps what became of each page."""

from collections.abc import Collection, Mapping
from datetime import timedelta

from agencies.models import Agency, Person, Unit
from agencies.profiles.schema import Profile
from agencies.terms import listed
from incidents import late
from incidents.act import Act
from incidents.facts import Subject
from incidents.models import Incident
from paging import duty, outcomes, sending
from paging.callouts import messages, people
from paging.message import Message
from paging.models import Callout, CalloutMember
from paging.statuses import COMING, Reach

# Someone who never answered is not woken to hear that a call from hours ago is over.
NEWS_LAPSES = timedelta(hours=1)
# Whatever is sent this soon after a page is part of the same dispatch.
SAME_DISPATCH = timedelta(minutes=1)
MOST_NAMED = 5
SILENT = ("no_answer", "unreachable", "off_duty")


def rules_of(incident: Incident, agency: Agency) -> Profile:
    """Each agency chooses how its own people are paged, whoever leads the incident."""
    return incident.rules if agency.pk == incident.lead_id else agency.profile()


def callout_of(act: Act, agency: Agency) -> Callout:
    """The agency's callout, or a new one that has not been saved."""
    if callout := Callout.on(act.incident).filter(agency=agency).first():
        callout.incident = act.incident
        return callout
    rules = rules_of(act.incident, agency)
    return Callout(
        incident=act.incident, agency=agency, needed=rules.callout_needed, answer_s=rules.callout_answer_s
    )


def subject(person: Person) -> Subject:
    return Subject(late.subject("callout", person.pk).key, str(person))


def enroll(act: Act, callout: Callout, wanted: Mapping[Person, Unit | None]) -> list[CalloutMember]:
    """Puts these people on the callout, each with the unit that they ride. Gives those who are new to it."""
    known = {member.person_id: member for member in CalloutMember.on(act.incident)}
    authors, new = people.authors(act), []
    for person, unit in wanted.items():
        member = known.get(person.pk)
        if member is None and (unit or person.pk not in authors):
            new.append(member := CalloutMember.of(callout, person))
        elif member and (member.stood_down or _own_unit_is_news(act, member, unit)):
            _ask_afresh(act, member)
            new.append(member)
        if member and unit and member.unit_id != unit.pk:
            member.unit = unit
            act.save(member)
    return new


def _own_unit_is_news(act: Act, member: CalloutMember, unit: Unit | None) -> bool:
    """A crew may have let an earlier page go by, because its own unit had not been sent."""
    just_paged = member.paged_at and act.now - member.paged_at <= SAME_DISPATCH
    passed = member.turnout in (*SILENT, "not_coming") and not just_paged
    return passed and unit is not None and member.unit_id != unit.pk


def _ask_afresh(act: Act, member: CalloutMember) -> None:
    """What they said before does not answer this page (S3)."""
    member.stood_down, member.answer, member.answered_at, member.recorded_by = False, "", None, ""
    member.unit, member.unit_label, member.crewed_in = None, "", None
    member.reach, member.paged_at = Reach.NOT_PAGED, None
    act.facts.claim(subject(member.person), "page", act.now, act.person)


def silent(callout: Callout) -> list[CalloutMember]:
    """Those who have not answered, and are still free to."""
    members = [member for member in callout.members() if member.turnout in SILENT]
    free = people.free_for(callout.incident, Person.objects.filter(pk__in=[one.person_id for one in members]))
    ids = set(free.values_list("pk", flat=True))
    return [member for member in members if member.person_id in ids]


def page(act: Act, members: Collection[CalloutMember], message: Message) -> int:
    """Pages them, and notes who could not be. Gives the number who were."""
    authors = people.authors(act)
    everyone = [member.person for member in members]
    paged = set(sending.page(act, [person for person in everyone if person.pk not in authors], message))
    on_duty = set(duty.on_duty(Person.objects.filter(pk__in=[person.pk for person in everyone])))
    for member in members:
        if member.person in paged:
            member.reach, member.paged_at, member.address = Reach.PAGED, act.now, act.incident.address
        elif member.person_id not in authors and member.reach != Reach.PAGED:
            member.reach = Reach.UNREACHABLE if member.person in on_duty else Reach.OFF_DUTY
        act.save(member)
    return len(paged)


def note_failures(act: Act, callout: Callout) -> bool:
    """Someone whose page failed on every channel was never reached (P4). Gives whether it found anyone."""
    unanswered = {member.person: member for member in callout.members() if member.turnout == "no_answer"}
    fates = outcomes.of_topic(messages.topic_of(act.incident), unanswered)
    failed = [member for person, member in unanswered.items() if fates.get(person) == "failed"]
    for member in failed:
        member.reach = Reach.UNREACHABLE
        act.save(member)
    if failed:
        names = listed(one.name for one in failed) if len(failed) <= MOST_NAMED else len(failed)
        act.say(f"The page to {names} at {callout.agency} could not be sent.")
    return bool(failed)


def tell(act: Act, members: Collection[CalloutMember], message: Message) -> None:
    """Gives news to those who may be on their way. Going off duty since does not keep it from them."""
    authors = people.authors(act)
    told = [one.person for one in members if _may_be_on_the_way(act, one) and one.person_id not in authors]
    if told:
        sending.page(act, told, message, even_off_duty=True)


def _may_be_on_the_way(act: Act, member: CalloutMember) -> bool:
    if member.crewed_in or member.turnout in ("not_coming", "stood_down"):
        return False
    return member.answer in COMING or bool(member.paged_at and act.now - member.paged_at < NEWS_LAPSES)
