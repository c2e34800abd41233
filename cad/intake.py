"""A CAD system sends a call as it stands. Muster works out what is new, so sending it twice is harmless."""

from datetime import datetime, timedelta
from typing import Annotated, Any, Self, get_args

from django.db import transaction
from django.utils import timezone
from pydantic import AfterValidator, Field, StringConstraints, model_validator

from accountability.models import Stay
from agencies import callsigns, lookups
from agencies.errors import Forbidden
from agencies.inputs import Flag, Input, Latitude, Line, Longitude, Moment, Name, invalid, printable
from agencies.models import Agency, Person, Unit
from agencies.terms import IncidentType, UnitKind
from cad import narrative
from cad.entering import NO_ADDRESS, PAGED, CallReceipt, Entering
from cad.models import CadCall
from cad.pages.reading import public
from cad.vocabulary import Vocabulary
from incidents.actions.call import LONGEST_NOTE
from incidents.models import Incident
from incidents.rules.addresses import same_place

__all__ = ["Call", "CallReceipt", "agency_of", "receive"]

DESCRIBED = {"address", "district", "cross_streets", "place_name"}
# Each with the field of a page that it answers to.
FREE_TEXT = {"type": "nature", "address": "street"} | {
    name: name for name in ("nature", "cross_streets", "place_name")
}
# Some CADs start their numbers again each year.
NUMBER_REUSED_AFTER = timedelta(days=180)
# A call that was received longer ago than this is being sent for the record, and calls nobody out.
STILL_NEWS = timedelta(minutes=30)

Note = Annotated[
    str, StringConstraints(strip_whitespace=True, max_length=LONGEST_NOTE), AfterValidator(printable)
]


class CadUnit(Input):
    callsign: Annotated[Name, Field(max_length=40)]
    agency: Name | None = None
    kind: UnitKind | None = None
    dispatched_at: Moment
    responding_at: Moment | None = None
    arrived_at: Moment | None = None
    cleared_at: Moment | None = None


class Call(Input):
    type: Annotated[IncidentType | Line | None, Field(description="A type, or the CAD's own words.")] = None
    nature: Annotated[Line | None, Field(description="The CAD's own words, in place of `type`.")] = None
    address: Name
    cross_streets: Line | None = None
    place_name: Line | None = None
    district: Line | None = None
    lat: Latitude | None = None
    lon: Longitude | None = None
    caller_name: Line | None = None
    caller_phone: Line | None = None
    notes: Annotated[list[Note], Field(max_length=500)] = []
    drill: Flag = False
    received_at: Moment | None = None
    units: Annotated[list[CadUnit], Field(max_length=300)] = []
    closed_at: Moment | None = None

    @model_validator(mode="after")
    def _says_what_it_is(self) -> Self:
        if not (self.type or self.nature):
            raise invalid("Give the call's type, or its nature in the CAD's own words.", "type", "nature")
        return self


def agency_of(system: Person) -> Agency:
    if system.role != "cad" or system.agency is None:
        raise Forbidden("wrong_role", "This route is for a token of the CAD role.")
    return system.agency


@transaction.atomic
def receive(system: Person, number: str, call: Call) -> CallReceipt:
    entering = Entering(agency_of(system))
    agency, vocabulary = entering.agency, Vocabulary(entering.agency)
    call = _with_caller_kept_private(call)
    facts, is_test = _facts(call, vocabulary)
    known = CadCall.objects.filter(agency=agency, number=number).first()
    if known is None or _is_another_call(known.incident, call):
        known = entering.open(agency, number, facts, drill=call.drill or is_test, at=call.received_at)
    else:
        entering.follow(known)
    incident, merged = entering.incident, entering.merged
    facts |= entering.update(facts, known.paged_facts | known.facts, call.caller_name, call.caller_phone)
    known.facts |= facts
    for note in narrative.new_entries(call.notes, entering.notes()):
        entering.note(note)
    for sent in call.units:
        for unit in _units(sent, known, vocabulary, entering):
            _enter_times(entering, known, unit.key, sent)
    # Closing a duplicate call says nothing of the incident that goes on, and a repeat closes no reopened one.
    closing = f"closed {call.closed_at.isoformat()}" if call.closed_at and not merged else None
    is_news = closing and closing not in known.entered
    if is_news and (incident.closed_at or entering.enter("incident.close", at=call.closed_at)):
        known.entered.append(closing)
    known.save()
    if not call.closed_at and incident.opened_at > timezone.now() - STILL_NEWS:
        entering.call_out(if_unsent=[agency] if entering.created and agency.kind != "dispatch" else [])
    return entering.receipt()


def _with_caller_kept_private(call: Call) -> Call:
    """A field that tells of the caller is cut there, and goes whole into the notes."""
    kept, notes = {}, []
    for name, field in FREE_TEXT.items():
        value = getattr(call, name) or ""
        if (part := public.part_of(field, value, call.caller_name or "")) != value:
            kept[name] = part or {"type": "other", "nature": "Other", "address": NO_ADDRESS}.get(name)
            notes.append(value)
    return call.model_copy(update=kept | {"notes": [*notes, *call.notes]})


def _facts(call: Call, vocabulary: Vocabulary) -> tuple[dict[str, Any], bool]:
    """What the call says of the incident, and whether the agency treats its nature as a drill."""
    facts = call.model_dump(include=DESCRIBED, exclude_none=True)
    if 0 not in (call.lat, call.lon):  # A CAD that has no position sends zeros.
        facts |= call.model_dump(include={"lat", "lon"}, exclude_none=True)
    is_ours = call.type in get_args(IncidentType)
    if nature := call.nature or (None if is_ours else call.type):
        facts["nature"] = nature
    if is_ours:
        return facts | {"type": call.type}, False
    meaning = vocabulary.nature(facts["nature"], also=call.type or "")
    return facts | {"guessed_type": meaning.type}, meaning.drill


def _is_another_call(incident: Incident, call: Call) -> bool:
    if call.received_at:
        return call.received_at - incident.opened_at > NUMBER_REUSED_AFTER and bool(incident.closed_at)
    is_old = incident.closed_at and timezone.now() - incident.closed_at > NUMBER_REUSED_AFTER
    return bool(is_old and not same_place(incident.address, call.address))


def _units(sent: CadUnit, known: CadCall, vocabulary: Vocabulary, entering: Entering) -> list[Unit]:
    """The units that a name means. One that means nothing yet is added on the spot (P1)."""
    owner = lookups.agency(sent.agency) if sent.agency else entering.agency
    # A unit that was added under the CAD's name goes on under it, even if that name is mapped meanwhile.
    added = f"{owner.code}/{sent.callsign} {sent.dispatched_at.isoformat()} unit.dispatch".casefold()
    if added not in map(str.casefold, known.entered):
        meaning = vocabulary.unit(sent.callsign, owner if sent.agency else None)
        if meaning.known:
            entering.to_call_out += meaning.calls_out
            return meaning.units
    return [lookups.unit_or_new(owner, sent.callsign, sent.kind or callsigns.likely_kind(sent.callsign))]


def _enter_times(entering: Entering, known: CadCall, key: str, unit: CadUnit) -> None:
    incident = entering.incident
    for action, at, more in _steps(unit):
        step = f"{key} {unit.dispatched_at.isoformat()} {action}"
        if step not in known.entered:
            if not (
                _recorded_on_scene(incident, key, action)
                or (action == "unit.dispatch" and _paged_and_released(known, incident, key, at))
                or (entering.merged and action == "unit.return" and _on_own_call(incident, key))
                or entering.enter(action, unit=key, at=at, **more)
            ):
                break
            known.entered.append(step)


def _paged_and_released(known: CadCall, incident: Incident, key: str, dispatched_at: datetime) -> bool:
    """Whether a page has already told of this dispatch, which is over."""
    ended = Stay.on(incident).filter(released_at__gte=dispatched_at)
    return f"{key} {PAGED}" in known.entered and ended.filter(unit=lookups.unit(key)).exists()


def _steps(unit: CadUnit) -> list[tuple[str, datetime, dict[str, Any]]]:
    steps: list[tuple[str, datetime | None, dict[str, Any]]] = [
        ("unit.dispatch", unit.dispatched_at, {}),
        ("unit.respond", unit.responding_at, {}),
        ("unit.arrive", unit.arrived_at, {"riders": []}),
        ("unit.return", unit.cleared_at, {"in_service": True}),
    ]
    return [(action, at, more) for action, at, more in steps if at]


def _on_own_call(incident: Incident, key: str) -> bool:
    """Whether the CAD also has the unit on the surviving call. Clearing it from the other only tidies up."""
    calls = CadCall.objects.filter(incident=incident).values_list("entered", flat=True)
    return any(step.startswith(f"{key} ") for entered in calls for step in entered)


def _recorded_on_scene(incident: Incident, key: str, action: str) -> bool:
    """Whether the crew or command got there first, on a screen."""
    stay = Stay.on(incident).filter(unit=lookups.unit(key)).first()
    if stay is None:
        return False
    done = {
        "unit.dispatch": not stay.released_at,
        "unit.arrive": stay.arrived_at,
        "unit.return": stay.returned_at,
    }
    return bool(done.get(action, stay.responding_at or stay.arrived_at))
