"""Paging an agency by hand, and answering a page."""

from collections.abc import Iterator, Mapping
from datetime import timedelta
from typing import Annotated, Any

from pydantic import Field

from agencies import lookups
from agencies.errors import BadInput, Refusal
from agencies.inputs import Name
from agencies.models import Agency, Person
from agencies.terms import seniority
from agencies.usernames import Username
from incidents import hooks, late, who
from incidents.act import Act
from incidents.authority import Standing
from incidents.declarations import action
from incidents.facts import Subject
from incidents.fields import Fields
from incidents.models import Incident
from paging.callouts import dispatches, roster
from paging.entities import AnswerWord, CalloutMemberEntity
from paging.models import CalloutMember
from paging.statuses import Scope, Stage

# Two people who tap Page together, or one who taps twice, send one page.
JUST_PAGED = timedelta(seconds=20)
SAID = {
    "station": "is coming to the station",
    "scene": "is coming to the scene",
    "not_coming": "is not coming",
}


def _officer_of(standing: Standing) -> Agency | None:
    person = standing.person
    return person.agency if person.role == "responder" and seniority(person.rank) > 0 else None


def _require_on_incident(act: Act, agency: Agency) -> None:
    if not act.incident.agencies.filter(pk=agency.pk).exists():
        raise Refusal(
            "not_on_incident", f"{agency} is not on this incident. Request mutual aid, or dispatch a unit."
        )


class Page(Fields):
    agency: Annotated[Name | None, Field(description="Without it, your own. For dispatch, the lead.")] = None


def _own_agency(standing: Standing) -> Iterator[who.Scope]:
    if agency := _officer_of(standing):
        yield (who.Condition("agency", (agency.code, None)),)


@action(
    "callout.page",
    Page,
    who=who.Who(
        who.FIELD,
        _own_agency,
        who.saying(
            "not_an_officer", "Only its own officers, command or dispatch can page an agency. Ask them."
        ),
    )
    | who.recorders("page an agency"),
    behalf="named",
    offline=False,
    late=late.ADDS,
    priority="routine",
    undo=None,
)
def page(act: Act, fields: Page) -> None:
    """Pages each member of an agency who is on duty, is free, and has not answered."""
    own = act.actor.agency if act.actor.role == "responder" else None
    agency = lookups.agency(fields.agency) if fields.agency else own or act.incident.lead
    _require_on_incident(act, agency)
    if act.incident.drill:
        _ask_about_drill(act, agency)
    callout = roster.callout_of(act, agency)
    everyone_paged = callout.scope != Scope.CREWS and callout.stage != Stage.OVER
    if everyone_paged and callout.paged_at and act.now - callout.paged_at < JUST_PAGED:
        act.warn("just_paged", f"{agency} was paged a moment ago, so no second page was sent.")
    else:
        dispatches.page_everyone(act, callout)


def _ask_about_drill(act: Act, agency: Agency) -> None:
    if act.incident.pace_from or hooks.solo_trainee(act.incident):
        raise Refusal(
            "simulated", "A solo drill or a replay pages nobody. Open a drill for the crews.", rule="S8"
        )
    detail = f"This is a drill, and the page will ring real phones at {agency}. It will say DRILL."
    act.ask("page_for_drill", detail, confirm="Page for the drill", rule="S8")


class Answering(Fields):
    answer: AnswerWord
    person: Annotated[Username | None, Field(description="For an answer that came by radio.")] = None


def _their_agency(incident: Incident, username: str) -> Mapping[str, Any]:
    agency = lookups.person(username).agency
    return {"agency": agency.code if agency else None}


def _self_or_own_members(standing: Standing) -> Iterator[who.Scope]:
    person = standing.person
    if person.role == "responder" and not person.is_tablet:
        yield (who.Condition("person", (person.username, None)),)
    if agency := _officer_of(standing):
        yield (who.Condition("person", [agency.code], CalloutMemberEntity.KIND, "agency", _their_agency),)


def _answerer(act: Act, fields: Answering) -> Person:
    return lookups.person(fields.person) if fields.person else act.actor


def _whose(act: Act, fields: Answering) -> Subject:
    return roster.subject(_answerer(act, fields))


@action(
    "callout.answer",
    Answering,
    who=who.Who(
        who.FIELD,
        _self_or_own_members,
        who.saying(
            "not_recorder",
            "Only their own officer, command or dispatch can answer for someone. Ask them.",
            "P1",
        ),
    )
    | who.recorders("record an answer"),
    behalf="named",
    offline=True,
    late=late.Newest("answer", _whose, asks=late.never),
    priority="routine",
    undo=None,
    after_close=True,
)
def answer(act: Act, fields: Answering) -> None:
    """Says that someone is coming to the station or to the scene, or is not. It counts nobody on scene."""
    person = _answerer(act, fields)
    if person.role != "responder" or person.is_tablet or person.agency is None:
        raise BadInput(
            "not_a_responder", f"{person} is not a responder. Say whose answer this is.", fields=["person"]
        )
    _require_on_incident(act, person.agency)
    callout = roster.callout_of(act, person.agency)
    member = CalloutMember.on(act.incident).filter(person=person).first() or CalloutMember.of(callout, person)
    if act.incident.closed_at or callout.stage == Stage.OVER or member.stood_down:
        act.warn("stood_down", f"That page has been canceled, so {person} is not needed. Do not respond.")
    elif member.crewed_in:
        act.warn("on_a_crew", f"{person} has already joined {member.unit_label}, so that was not recorded.")
    elif late.Answers("page", _whose).what_stands(act, fields) and member.answer != fields.answer:
        member.answer, member.answered_at = fields.answer, act.at
        member.recorded_by = "" if act.caller == person else str(act.caller)
        if callout.pk is None:
            act.save(callout)
        act.save(member)
        act.say(f"{person} {SAID[fields.answer]}.")
