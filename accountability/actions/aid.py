"""Mutual aid from an agency that is in the directory."""

from collections.abc import Iterator
from datetime import timedelta
from typing import Annotated

from pydantic import Field

from accountability.actions import units
from accountability.models import AidRequest
from accountability.statuses import AidStatus
from agencies import lookups
from agencies.errors import Refusal
from agencies.inputs import Line, Name, explained
from agencies.terms import UnitKind, listed, units_of_kind
from incidents import late, who
from incidents.act import Act
from incidents.actions.dispatch import announce, command_spoken_for, tell_dispatch
from incidents.actions.incident import join
from incidents.authority import Standing
from incidents.declarations import action
from incidents.fields import Fields, OnId
from incidents.statuses import DispatchItemStatus
from notifications.actions import mark_acknowledged
from notifications.models import Notice
from notifications.outbox import notify
from notifications.statuses import NoticeKind

EtaMinutes = Annotated[
    int,
    Field(strict=True, ge=0, le=1440),
    explained(
        greater_than_equal="An ETA is 0 minutes or more.", less_than_equal="An ETA is no more than 24 hours."
    ),
]


class Request(Fields):
    agency: Name
    kind: UnitKind
    count: Annotated[
        int,
        Field(strict=True, ge=1, le=100),
        explained(
            greater_than_equal="Request at least 1 unit.",
            less_than_equal="Request no more than 100 units at a time.",
        ),
    ]
    note: Line = ""


class Answer(OnId):
    count: Annotated[
        int,
        Field(strict=True, ge=0, le=100, description="0 declines."),
        explained(
            greater_than_equal="Give the number of units that you are sending, or 0 to decline.",
            less_than_equal="Offer no more than 100 units at a time.",
        ),
    ]
    eta_minutes: EtaMinutes | None = None
    units: Annotated[list[Name], Field(max_length=100, description="Units to dispatch now.")] = []
    note: Line = ""


@action(
    "aid.request",
    Request,
    who=who.VOICE | who.dispatch(),
    behalf="command",
    offline=False,
    late=late.ADDS,
    priority="routine",
    undo=None,
)
def request(act: Act, fields: Request) -> None:
    """Requests units from another agency. It can then see the incident, and its contacts are notified."""
    command = None if act.actor.role == "dispatcher" else command_spoken_for(act)
    agency = lookups.agency(fields.agency)
    join(act, agency)
    aid = AidRequest(
        incident=act.incident,
        agency=agency,
        kind=fields.kind,
        count=fields.count,
        note=fields.note,
        requested_at=act.at,
    )
    act.save(aid)
    wanted = units_of_kind(fields.count, fields.kind)
    told = _notify(act, aid, f"{act.incident.lead} requests {wanted}. {act.incident}. {fields.note}".strip())
    act.say(f"Requested {wanted} from {agency}." if told else f"Needed from {agency}: {wanted}.")
    if command and told:
        announce(act, command, f"We have requested {wanted} from {agency}.")
    elif command:
        aid.call = announce(act, command, f"Call {agency} for {wanted}.", "mutual_aid")
        act.save(aid)


def _close_dispatch_call(act: Act, aid: AidRequest, outcome: str) -> None:
    if aid.call and aid.call.status in (DispatchItemStatus.OPEN, DispatchItemStatus.ACKNOWLEDGED):
        aid.call.status, aid.call.outcome = DispatchItemStatus.DONE, outcome
        act.save(aid.call)


def _requests_to_own_agency(standing: Standing) -> Iterator[who.Scope]:
    if agency := standing.person.agency:
        yield (who.entity_has(AidRequest, "aid", "agency", [agency.code]),)


@action(
    "aid.answer",
    Answer,
    who=who.Who(
        who.FIELD,
        _requests_to_own_agency,
        who.saying(
            "wrong_agency", "That request went to another agency. Dispatch or command can record its answer."
        ),
    )
    | who.recorders("relay an answer"),
    behalf="named",
    offline=False,
    late=late.Newest("answer", late.the("request_for_aid", "id")),
    priority="routine",
    undo=None,
)
def answer(act: Act, fields: Answer) -> None:
    """Accepts a request, offers fewer, or declines. Dispatch or command may relay the answer."""
    aid = _require_not_canceled(act, fields.id)
    if fields.count == 0 or fields.count < (aid.offered or 0):
        aid.cut_at = act.now
    aid.offered, aid.note = fields.count, fields.note or aid.note
    if fields.count == 0:
        aid.status = AidStatus.DECLINED
    else:
        aid.status = AidStatus.ACCEPTED if fields.count >= aid.count else AidStatus.PARTIAL
    timed = fields.count and fields.eta_minutes is not None
    aid.eta = act.at + timedelta(minutes=fields.eta_minutes or 0) if timed else None
    act.save(aid)
    eta = f", ETA {fields.eta_minutes} min" if timed else ""
    reply = f"is sending {fields.count} of the {aid.count} requested{eta}" if fields.count else "declined"
    act.say(f"{aid.agency} {reply}.")
    for notice in Notice.on(act.incident).filter(kind=NoticeKind.AID, about_id=aid.pk, superseded=False):
        mark_acknowledged(act, notice, str(act.actor), quietly=True)
    _close_dispatch_call(act, aid, "They have answered.")
    for key in fields.units:
        units.send(act, key)
    _warn_of_surplus(act, aid)


@action(
    "aid.cancel",
    OnId,
    who=who.command("cancel mutual aid") | who.dispatch(),
    behalf="command",
    offline=False,
    late=late.ADDS,
    priority="routine",
    undo=None,
    after_close=True,
)
def cancel(act: Act, fields: OnId) -> None:
    """Cancels a request and notifies the agency. Command is asked about any units still en route."""
    withdraw(act, _require_not_canceled(act, fields.id))


def withdraw(act: Act, aid: AidRequest) -> None:
    """Cancels the request and tells the agency."""
    aid.status, aid.cut_at = AidStatus.CANCELED, act.now
    act.save(aid)
    wanted = units_of_kind(aid.count, aid.kind)
    _notify(act, aid, f"Canceled: the request for {wanted}. {act.incident}.")
    if aid.call and aid.call.status != DispatchItemStatus.OPEN:
        tell_dispatch(act, f"Call {aid.agency} to cancel the request for {wanted}.", "cancel_aid")
    _close_dispatch_call(act, aid, "No longer needed.")
    act.say(f"Canceled the request to {aid.agency} for {wanted}.")
    _warn_of_surplus(act, aid)


def _warn_of_surplus(act: Act, aid: AidRequest) -> None:
    if coming := listed(map(str, aid.surplus())):
        act.warn(
            "units_still_coming",
            f"Still en route for that request: {coming}. Command can cancel them from the due list.",
        )


def _require_not_canceled(act: Act, key: str) -> AidRequest:
    aid = act.find(AidRequest, key)
    if aid.status == AidStatus.CANCELED:
        raise Refusal(
            "aid_cancelled", "That request was canceled. Make a new one if the units are still needed."
        )
    return aid


def _notify(act: Act, aid: AidRequest, text: str) -> bool:
    """Sends the agency a notice, and says whether it has a contact. A drill needs none."""
    facts = {"request": {"id": str(aid.pk), "kind": aid.kind, "count": aid.count, "status": aid.status}}
    needs_answer = aid.status == AidStatus.REQUESTED
    notify(act, aid.agency, NoticeKind.AID, aid.pk, text, facts, needs_answer=needs_answer)
    if act.incident.drill or aid.agency.contacts.exists():
        return True
    untold = f"{aid.agency} has no contact in Muster, so no notice was sent. Call the agency."
    act.warn("not_told", untold)
    act.say(untold)
    return False
