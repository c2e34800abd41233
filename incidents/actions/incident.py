from typing import Annotated

from django.db import transaction
from django.utils import timezone
from pydantic import Field

from agencies import lookups, reach
from agencies.errors import Forbidden, Refusal
from agencies.inputs import (
    Count,
    Flag,
    Input,
    Latitude,
    Line,
    Longitude,
    Moment,
    Name,
    Words,
    require_both_or_neither,
)
from agencies.models import Agency, Person
from agencies.terms import IncidentType, listed, words
from incidents import clock_steps, hooks, late, numbering, same_address, who
from incidents.act import Act, acting
from incidents.actions import markers
from incidents.actions.call import NoteText
from incidents.actions.dispatch import announce, check_language
from incidents.declarations import action
from incidents.fields import Confirmed, Fields
from incidents.models import Incident
from incidents.pipeline import backdate, perform
from incidents.who import FIELD

# A device that has lost its clock starts again in 1970, 1980, 2000 or 2001.
FIRST_CREDIBLE_YEAR = 2005
# What the log says when each is turned off, and on.
FLAG_LINES = {
    "extrication": ("No extrication is needed.", "Extrication is needed."),
    "trauma": ("This is not a trauma call.", "This is a trauma call."),
    "complex": ("This is not a complex incident.", "This is a complex incident."),
}


class NewIncident(Input):
    agency: Name
    type: IncidentType
    address: Name
    cross_streets: Line = ""
    place_name: Line = ""
    nature: Annotated[Line, Field(description="The dispatch center's own words for the call.")] = ""
    caller_name: Line = ""
    caller_phone: Line = ""
    note: Annotated[NoteText | None, Field(description="The first of the call's running notes.")] = None
    district: Line = ""
    lat: Latitude | None = None
    lon: Longitude | None = None
    drill: Flag = False
    vehicles: Count | None = None
    at: Moment | None = None
    confirmed: Confirmed = None


@transaction.atomic
def open_incident(
    caller: Person,
    new: NewIncident,
    *,
    sop: str | None = None,
    ems_sop: str | None = None,
    pace: float | None = None,
    number: str | None = None,
    by_hospital: bool = False,
) -> Incident:
    """Opens an incident. A drill may name its profiles, a replay its clock's pace, and a CAD its number."""
    if caller.role not in FIELD and not by_hospital:
        raise Forbidden("wrong_role", "Only dispatchers and responders can open an incident. Call dispatch.")
    lead = lookups.agency(new.agency)
    if not by_hospital:
        reach.require_acts_for(caller, lead, "open an incident for it")
    require_both_or_neither(new.lat, new.lon)
    rules = Agency(sop=sop).profile() if sop else lead.profile()
    clock_steps.follow()
    now = timezone.now()
    credible = new.at and new.at.year >= FIRST_CREDIBLE_YEAR
    opened_at = min(new.at, now) if new.at and (credible or new.drill) else now
    incident = Incident.objects.create(
        number=number or numbering.take_next(lead, opened_at, drill=new.drill),
        lead=lead,
        lead_rules=rules.model_dump(),
        ems_rules=Agency(sop=ems_sop).profile().model_dump() if ems_sop else None,
        opened_at=opened_at,
        pace=pace or 1,
        pace_from=now if pace else None,
        **new.model_dump(exclude={"agency", "at", "confirmed", "caller_name", "caller_phone", "note"}),
    )
    with acting(incident.pk, "incident.open") as act:
        act.person, act.confirmed = caller, new.confirmed
        same_address.ask_if_open(act, confirm="Open another incident")
        backdate(act, new.at or incident.opened_at)
        join(act, lead)
        act.say(f"{'DRILL: ' if new.drill else ''}{incident} opened for {lead}.", to_hospitals=True)
        if not new.drill:
            _warn_if_no_dispatcher(act, lead)
    # Each is an entry of its own, so that the note can be undone, and a guest still reads the opening.
    if new.caller_name or new.caller_phone:
        details = {"name": new.caller_name, "phone": new.caller_phone, "at": opened_at}
        act = perform(incident.pk, "call.caller", details, caller)
    if new.note:
        act = perform(incident.pk, "call.note", {"text": new.note, "at": opened_at}, caller)
    return act.incident


def _warn_if_no_dispatcher(act: Act, lead: Agency) -> None:
    centers = list(lead.dispatched_by.all())
    if centers and not reach.dispatchers().filter(agency__in=[*centers, lead]).exists():
        detail = (
            f"No dispatcher at {listed(map(str, centers))} has an active account, so none can see this "
            "incident. Reach dispatch by radio or phone."
        )
        act.warn("no_dispatcher", detail)


def join(act: Act, agency: Agency) -> None:
    """Puts an agency on the incident. The first EMS agency brings the rules for EMS Command (P5)."""
    incident = act.incident
    if incident.agencies.filter(pk=agency.pk).exists():
        return
    incident.agencies.add(agency)
    if agency.kind == "ems" and incident.ems_agency_id is None:
        incident.ems_agency = agency
        settled = (
            incident.ems_rules or agency == incident.lead or incident.commands.filter(function="ems").exists()
        )
        if not settled:
            incident.medical_rules = agency.profile()
            incident.ems_rules = incident.medical_rules.model_dump()
    act.save(incident)


class Description(Fields):
    type: IncidentType | None = None
    address: Name | None = None
    cross_streets: Line | None = None
    place_name: Line | None = None
    nature: Line | None = None
    lat: Latitude | None = None
    lon: Longitude | None = None
    district: Line | None = None
    vehicles: Count | None = None
    extrication: Flag | None = None
    trauma: Flag | None = None
    complex: Flag | None = None


@action(
    "incident.describe",
    Description,
    who=who.still_assigned(),
    behalf="named",
    offline=False,
    late=late.EachField(part_of={"lat": "location", "lon": "location"}),
    priority="routine",
    undo=None,
)
def describe(act: Act, fields: Description) -> None:
    """Corrects or adds to what is known of the incident."""
    given, former_type = fields.given(), act.incident.type
    changed = {key: value for key, value in given.items() if getattr(act.incident, key) != value}
    for key, value in changed.items():
        setattr(act.incident, key, value)
    for line in dict.fromkeys(_describe_change(key, value) for key, value in changed.items()):
        act.say(line)
    require_both_or_neither(act.incident.lat, act.incident.lon)
    if changed:
        act.save(act.incident)
    if "lat" in changed:
        markers.move_sketch_to_location(act)
    for follow in hooks.retyped if "type" in changed else ():
        follow(act, former_type)


def _describe_change(name: str, value: object) -> str:
    if name in ("lat", "lon"):
        return "The incident was placed on the map."
    if name in FLAG_LINES:
        return FLAG_LINES[name][bool(value)]
    shown = words(str(value)) if name == "type" else value
    return f"{words(name).capitalize()}: {'none' if shown == '' else shown}."


@action(
    "incident.stabilize",
    Fields,
    who=who.holder("mark the incident stabilized", "incident"),
    behalf="command",
    offline=False,
    late=late.Newest("stage"),
    priority="routine",
    undo=None,
)
def stabilize(act: Act, fields: Fields) -> None:
    """Records that the incident is no longer escalating."""
    command = act.standing.commands["incident"]
    if act.incident.stabilized_at is None:
        act.incident.stabilized_at = act.at
        act.save(act.incident)
        act.reach("stabilized")
        act.say("The incident is stabilized.", to_hospitals=True)
        announce(act, command, "The incident is stabilized.")


@action(
    "incident.under_control",
    Fields,
    who=who.holder("mark the incident under control", "incident"),
    behalf="command",
    offline=False,
    late=late.Newest("stage"),
    priority="routine",
    undo=None,
)
def under_control(act: Act, fields: Fields) -> None:
    """Marks the incident under control, which also means that it is stabilized."""
    command = act.standing.commands["incident"]
    if act.incident.under_control_at is None:
        act.incident.under_control_at = act.at
        act.incident.stabilized_at = act.incident.stabilized_at or act.at
        act.save(act.incident)
        act.reach("stabilized")
        act.reach("under_control")
        act.say("The incident is under control.", to_hospitals=True)
        announce(act, command, "The incident is under control.")


@action(
    "incident.escalate",
    Fields,
    who=who.holder("mark the incident escalating", "incident"),
    behalf="command",
    offline=False,
    late=late.Newest("stage"),
    priority="routine",
    undo=None,
)
def escalate(act: Act, fields: Fields) -> None:
    """Takes back "stabilized" and "under control"."""
    command = act.standing.commands["incident"]
    if act.incident.stabilized_at is None:
        raise Refusal(
            "not_stabilized",
            "The incident has not been marked stabilized, so it already counts as escalating.",
        )
    act.incident.stabilized_at = act.incident.under_control_at = None
    act.save(act.incident)
    act.say("The incident is escalating again.", to_hospitals=True)
    announce(act, command, "The incident is escalating again.")


class Note(Fields):
    text: Words


@action(
    "log.note",
    Note,
    who=who.anyone((*who.EVERYONE, "guest")),
    behalf="named",
    offline=True,
    late=late.ADDS,
    priority="routine",
    undo="nothing",
    after_close=True,
)
def note(act: Act, fields: Note) -> None:
    """Adds a line to the log."""
    act.say(fields.text, to=act.actor.hospital if act.actor.role == "hospital" else None)
    act.undoable()
    check_language(act, act.incident.rules, [fields.text])
