"""What a nurse does with a team: page it, page it again, take an answer by phone, and stand it down."""

from datetime import timedelta
from typing import Annotated, Literal

from pydantic import Field

from agencies.errors import BadInput, Refusal
from agencies.inputs import Name
from agencies.terms import Team, listed
from hospitals.models import PagedContact, TeamPage
from hospitals.teams import contacts, paging
from hospitals.teams.entities import TEAM_NAMES, PageDelivery
from incidents import late
from incidents.act import Act
from incidents.declarations import action
from incidents.fields import Fields
from patients import notices
from patients.actions.offload import ANY_HOSPITAL, with_hospital
from patients.actions.updates import OnPatient

# Paging again sooner than this is a second tap, or a second nurse with the same thought.
LEAST_GAP = timedelta(seconds=30)


class PageTeam(OnPatient):
    team: Team


@action(
    "team.page",
    PageTeam,
    who=ANY_HOSPITAL,
    behalf="named",
    offline=False,
    late=late.ADDS,
    priority="life_safety",
    undo=None,
    after_close=True,
)
def page_team(act: Act, fields: PageTeam) -> None:
    """Pages every contact of one of the hospital's teams, for one of its patients."""
    patient = with_hospital(act, fields.tag)
    hospital, name = patient.hospital, TEAM_NAMES[fields.team]
    assert hospital is not None
    records = [patient.pk, *patient.duplicates.values_list("pk", flat=True)]
    pages = TeamPage.on(act.incident).filter(hospital=hospital, team=fields.team, patient_id__in=records)
    if standing := pages.filter(stood_down_at=None).first():
        act.warn("already_paged", f"{standing.paged_by} already sent this page, so it was not sent again.")
        return
    if not contacts.of_team(hospital, fields.team):
        detail = f"The {name} has no contacts, so it cannot be paged. Call it, and tell an administrator."
        raise Refusal("no_contacts", detail, rule="S5")
    page = TeamPage(incident=act.incident, hospital=hospital, patient_id=patient.pk, team=fields.team)
    page.paged_by, page.created_at = str(act.actor), act.now
    page.quiet = act.incident.drill and not hospital.drills
    paging.send_to_unanswered(act, page)
    act.say(f"{hospital} is paging its {name} for {patient.carried()}.", to=hospital)
    if page.quiet:
        act.say("It takes no part in drills, so nothing is sent.", to=hospital)
    notices.acknowledge_if_hospital(act, patient, fields.seen)


class OnPage(Fields):
    page: Annotated[Name, Field(description="The id of a `team_page`.")]


def _own_page(act: Act, key: str) -> TeamPage:
    page = TeamPage.find(act.incident, key)
    if page.hospital != act.actor.hospital:
        raise BadInput("unknown_team_page", "This incident has no such team page. It may have been removed.")
    return page


def _standing_page(act: Act, key: str) -> TeamPage:
    page = _own_page(act, key)
    if page.stood_down_at:
        raise Refusal("stood_down", f"The {page} was stood down. If you need it, send a new page.", rule="S3")
    return page


@action(
    "team.page_again",
    OnPage,
    who=ANY_HOSPITAL,
    behalf="named",
    offline=False,
    late=late.ADDS,
    priority="life_safety",
    undo=None,
    after_close=True,
)
def page_again(act: Act, fields: OnPage) -> None:
    """Pages those who have not answered."""
    page = _standing_page(act, fields.page)
    if (since := act.now - page.last_sent_at) < LEAST_GAP:
        wait_s = (LEAST_GAP - since).seconds + 1
        act.warn("just_paged", f"That page was only just sent. You can send it again in {wait_s} s.")
        return
    if not (unanswered := paging.send_to_unanswered(act, page)):
        raise Refusal("all_answered", f"Everyone on the {page} has answered, so nobody is left to page.")
    act.say(f"{page.hospital} is paging its {page} again: {listed(map(str, unanswered))}.", to=page.hospital)


class PhonedAnswer(OnPage):
    member: Annotated[Name, Field(description="The id of one of the page's `members`.")]
    answer: Annotated[Literal["coming", "not_coming", "none"], Field(description="`none` takes one back.")]


def _member(act: Act, fields: PhonedAnswer) -> PagedContact:
    for member in _standing_page(act, fields.page).members.all():
        if str(member.pk) == fields.member:
            return member
    raise BadInput("unknown_member", "That page went to no such contact. Reload the page, and try again.")


@action(
    "team.answer",
    PhonedAnswer,
    who=ANY_HOSPITAL,
    behalf="named",
    offline=False,
    late=late.Newest("answer", lambda act, fields: paging.answer_subject(_member(act, fields))),
    priority="routine",
    undo=None,
    after_close=True,
)
def answer(act: Act, fields: PhonedAnswer) -> None:
    """Records an answer that a member of the team gave by phone or in person."""
    member, given = _member(act, fields), "" if fields.answer == "none" else fields.answer
    if member.answer not in ("", given) and not member.recorded_by:
        detail = f'{member} answered "{member.get_answer_display()}" through the link. Has that changed?'
        act.ask("answered_by_link", detail, confirm="Change the answer", rule="S4")
    paging.record_answer(act, member, given, str(act.actor))


@action(
    "team.stand_down",
    OnPage,
    who=ANY_HOSPITAL,
    behalf="named",
    offline=False,
    late=late.ADDS,
    priority="routine",
    undo=None,
    after_close=True,
)
def stand_down(act: Act, fields: OnPage) -> None:
    """Tells the team that it is no longer needed for this patient."""
    page = _own_page(act, fields.page)
    if not page.stood_down_at:
        paging.stand_down(act, page, str(act.actor))
        act.say(f"{page.hospital} stood its {page} down.", to=page.hospital)


@action(
    "team.called_off",
    OnPage,
    who=ANY_HOSPITAL,
    behalf="named",
    offline=False,
    late=late.ADDS,
    priority="routine",
    undo=None,
    after_close=True,
)
def called_off(act: Act, fields: OnPage) -> None:
    """Records that those whom a stand-down did not reach were told by phone."""
    page = _own_page(act, fields.page)
    if not page.stood_down_at:
        raise Refusal("not_stood_down", f"The {page} has not been stood down. Stand it down first.")
    untold = page.members.filter(delivery__in=(PageDelivery.RETRYING, PageDelivery.FAILED))
    if untold.update(delivery=PageDelivery.PHONED, failure=""):
        act.show(page)
        act.say(f"{act.actor} told the {page} by phone to stand down.", to=page.hospital)
