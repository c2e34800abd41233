"""Counts who is coming. With too few, the page is repeated, and then dispatch is told."""

from datetime import datetime, timedelta

from django.utils import timezone

from accountability.models import COMMITTED, Rider, Stay
from agencies.models import Person
from incidents import jobs
from incidents.act import Act
from incidents.models import DispatchItem, Job
from incidents.statuses import DispatchItemStatus
from paging import sending
from paging.callouts import messages, people, roster
from paging.message import Message
from paging.models import Callout, Page
from paging.statuses import Scope, Stage

WAITING = (Stage.PAGED, Stage.REPEATED)
# Pages that fail together, as when a service is down, make one entry in the log.
GATHER_FAILURES = timedelta(seconds=1)


def is_apparatus(stay: Stay) -> bool:
    """A chief's car and a POV bring one person. Any other unit brings a crew."""
    return stay.unit.kind != "chief" and stay.pov_driver_id is None


def is_under_way(stay: Stay) -> bool:
    return stay.status in COMMITTED and bool(stay.responding_at or stay.arrived_at)


def shortfall(callout: Callout) -> tuple[int, int] | None:
    """How many are coming and how many are needed, if that is too few. A unit that is under way is enough."""
    stays = Stay.on(callout.incident).filter(unit__agency=callout.agency_id, status__in=COMMITTED)
    if any(is_apparatus(stay) and is_under_way(stay) for stay in stays):
        return None
    members = [one for one in callout.members() if not (one.person.is_tablet or one.stood_down)]
    said = [
        member.person_id
        for member in members
        if member.turnout in ("station", "scene", "with_unit") and not member.crewed_in
    ]
    coming = Person.objects.filter(pk__in=said).exclude(people.working_elsewhere(callout.incident))
    crews = Rider.objects.filter(stay__in=stays).values_list("person", flat=True)
    have = len({*coming.values_list("pk", flat=True), *crews})
    # A crew of one that is coming is all that a page to that crew can bring.
    needed = min(callout.needed, max(len(members), 1)) if callout.scope == Scope.CREWS else callout.needed
    return (have, needed) if have < needed else None


def wait(act: Act, callout: Callout, stage: Stage, *, since: datetime | None = None) -> None:
    """Gives people their time to answer."""
    if not callout.needed:
        callout.stage = Stage.UNTIMED
        return
    callout.stage, callout.checks = stage, callout.checks + 1
    callout.check_at = (since or act.now) + timedelta(seconds=callout.answer_s)
    act.save(callout)
    after_s = (callout.check_at - act.now).total_seconds()
    act.enqueue("callout.check", after_s=after_s, callout=callout.pk, check=callout.checks)


@jobs.job("callout.check")
def check(queued: Job) -> None:
    with jobs.finishing(queued) as act:
        due = {"pk": queued.arguments["callout"], "checks": queued.arguments["check"], "stage__in": WAITING}
        if callout := Callout.on(act.incident).filter(**due).first():
            callout.incident = act.incident
            roster.note_failures(act, callout)
            if short := shortfall(callout):
                _escalate(act, callout, *short)
            else:
                settle(act, callout, Stage.ENOUGH)


def expect_failures(page: Page) -> None:
    if page.reason == "dispatch" and page.incident_id:
        now, job = timezone.now(), {"kind": "callout.failures", "incident_id": page.incident_id}
        if not Job.objects.filter(**job, due_at__gt=now).exists():
            Job.objects.create(**job, due_at=now + GATHER_FAILURES)


@jobs.job("callout.failures")
def show_failures(queued: Job) -> None:
    """Once there is nobody left who might answer, dispatch is told without waiting."""
    with jobs.finishing(queued) as act:
        for callout in Callout.on(act.incident).exclude(stage=Stage.OVER):
            callout.incident = act.incident
            if roster.note_failures(act, callout) and callout.stage in WAITING:
                might = any(member.turnout == "no_answer" for member in callout.members())
                if not might and (short := shortfall(callout)):
                    _tell_dispatch(act, callout, _count(*short))


def recount(act: Act, callout: Callout) -> None:
    """Follows an answer, or a change to a unit. Someone who backs out can make it too few again."""
    if callout.stage in (Stage.UNTIMED, Stage.OVER):
        return
    short = shortfall(callout)
    if short is None and callout.stage != Stage.ENOUGH:
        if callout.stage == Stage.TOO_FEW:
            act.say(f"{callout.agency} now has enough people coming.")
        settle(act, callout, Stage.ENOUGH, "Enough are coming now.")
    elif short and callout.stage == Stage.ENOUGH:
        _reopen(act, callout, *short)


def _reopen(act: Act, callout: Callout, have: int, needed: int) -> None:
    """Those who were only just paged still get their time to answer."""
    if callout.paged_at and (act.now - callout.paged_at).total_seconds() < callout.answer_s:
        wait(act, callout, Stage.PAGED, since=callout.paged_at)
    else:
        _escalate(act, callout, have, needed)


def settle(act: Act, callout: Callout, stage: Stage, outcome: str = "") -> None:
    """Stops the clock, and takes back an alarm that nobody has answered."""
    if callout.alarm and callout.alarm.status == DispatchItemStatus.OPEN:
        callout.alarm.status, callout.alarm.outcome = DispatchItemStatus.DONE, outcome
        act.save(callout.alarm)
    callout.stage, callout.check_at, callout.alarm, callout.alarms_officers = stage, None, None, False
    act.save(callout)


def _count(have: int, needed: int) -> str:
    return f"{have} of the {needed} needed {'is' if have == 1 else 'are'} coming."


def _escalate(act: Act, callout: Callout, have: int, needed: int) -> None:
    count = _count(have, needed)
    if callout.stage != Stage.REPEATED:
        repeat = messages.asking(
            act.incident, f"Only {count}" if have else "Nobody is coming yet.", news="Paged again"
        )
        # With nobody left to ask, there is nothing to wait for.
        if paged := roster.page(act, roster.silent(callout), repeat):
            act.say(f"{callout.agency}: {count} Paged again the {paged} who had not answered.")
            callout.paged_at = act.now
            wait(act, callout, Stage.REPEATED)
            return
    _tell_dispatch(act, callout, count)


def _tell_dispatch(act: Act, callout: Callout, count: str) -> None:
    incident, agency = act.incident, callout.agency
    text = f"Too few from {agency} have answered the page: {count} Page again, or send another agency."
    act.say(text)
    callout.alarm = act.save(DispatchItem(incident=incident, text=text, at=act.now))
    callout.stage, callout.check_at = Stage.TOO_FEW, None
    if not incident.drill:  # Whoever paged for a drill did not ask for anyone else to be woken (S8).
        title, body = f"Too few coming: {messages.call(incident)}", f"{agency}: {count}"
        message = Message("alarm", title, body, f"/call/{incident.pk}", f"too-few-{callout.pk}")
        if not sending.page(act, list(people.dispatchers_of([agency])), message):
            callout.alarms_officers = True
            sending.page(act, list(people.officers_of(agency)), message)
    act.save(callout)
