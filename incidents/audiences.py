"""Who may see what. Snapshots, events, sockets, reports and the overview all pass through here."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal, NamedTuple

from django.db.models import Exists, OuterRef, Q, QuerySet

from agencies import reach
from agencies.errors import NotFound
from agencies.models import Person
from agencies.prepared import prepared
from incidents import call_details
from incidents.entities import Change, Entity, kinds, rfc3339
from incidents.models import Event, Incident

CLINICAL_QUALIFICATIONS = frozenset({"paramedic", "emt", "nurse", "physician"})

# What each role is sent of the overview, besides its incidents. Any other part is sent to it empty.
OVERVIEW_PARTS = {
    "dispatcher": {"units", "riding", "crews", "watching"},
    "responder": {"units", "riding", "crews", "watching"},
    "guest": {"units", "riding"},
}
# What a hospital is sent of each incident in the overview (H9).
SUMMARY_FOR_HOSPITALS = {
    "id",
    "number",
    "type",
    "address",
    "drill",
    "status",
    "opened_at",
    "timezone",
    "merged_into",
}

# By entity kind, what reads the fields that are stored beside the log (H9). It maps ids to those fields,
# with the code of the one `hospital` that may read them now.
private_readers: dict[str, Callable[[Collection[str]], dict[str, dict[str, Any]]]] = {}

# By entity kind, what is left of one for a wall display that shows no names. Any other kind is left out.
without_names: dict[str, Callable[[dict[str, Any]], dict[str, Any]]] = {}
# Such a display reads the lines of these actions, which Muster words. Others may quote a note or an address.
LINES_WITHOUT_NAMES = ("patient.", "team.")


@dataclass(frozen=True)
class Audience:
    """Readers with equal audiences get equal bytes, so an event is serialized once for them all."""

    hospital: str | None = None
    medical: bool = False
    guest: bool = False
    no_names: bool = False

    @property
    def outsider(self) -> bool:
        return self.guest or self.hospital is not None


def audience_of(person: Person) -> Audience:
    if person.role == "hospital" and person.hospital:
        return Audience(
            hospital=person.hospital.code, medical=not person.hides_names, no_names=person.hides_names
        )
    if person.role != "responder":
        return Audience(guest=person.role == "guest")
    if person.is_tablet:
        return Audience(medical=not person.hides_names)
    qualified = any(map(person.qualified_in, CLINICAL_QUALIFICATIONS))
    return Audience(medical=qualified or (person.agency is not None and person.agency.kind == "ems"))


ScopeKind = Literal["all", "none", "agencies", "hospitals", "center"]


class Scope(NamedTuple):
    """The incidents that a person may see: all, none, or one agency's, hospital's or dispatch center's."""

    of: ScopeKind
    key: int = 0

    def incidents(self) -> QuerySet[Incident]:
        if self.of == "center":
            on_it = reach.dispatched_from(self.key).filter(incidents=OuterRef("pk"))
            return Incident.objects.filter(Exists(on_it))
        lookup = {"all": "pk__gt", "none": "pk__lt"}.get(self.of, self.of)
        return Incident.objects.filter(Q((lookup, self.key)))


def scope_of(person: Person) -> Scope:
    if reach.dispatches_everywhere(person):
        return Scope("all")
    if person.role == "dispatcher":
        return Scope("center", person.agency_id or reach.NO_CENTER)
    if person.role == "hospital" and person.hospital_id:
        return Scope("hospitals", person.hospital_id)
    if person.role in ("responder", "guest") and person.agency_id:
        return Scope("agencies", person.agency_id)
    return Scope("none")


def visible_to(person: Person) -> QuerySet[Incident]:
    return scope_of(person).incidents()


def admit(person: Person, incident_id: int) -> Incident:
    require_sight(person, incident_id)
    return Incident.on(incident_id).get()


def require_sight(person: Person, incident_id: int) -> None:
    if not sees(person, incident_id):
        raise NotFound("not_found", "There is no such incident, or you are not on it. Ask dispatch.")


def sees(person: Person, incident_id: int) -> bool:
    scope = scope_of(person)
    if incident_id >= 2**63:
        return False
    if _seen_through(scope.of)(incident_id, scope.key):
        return True
    # A merged incident's log is part of the survivor's record, so those who work the survivor may read it.
    merged = Incident.objects.filter(pk=incident_id).values_list("merged_into", flat=True)
    survivor_id = merged.first() if person.role in ("responder", "dispatcher") else None
    return survivor_id is not None and sees(person, survivor_id)


def all_see(authors: Iterable[Person], incident_id: int) -> bool:
    """Recording for someone reaches no incident that only they can see."""
    return all(sees(person, incident_id) for person in authors)


@cache
def _seen_through(of: ScopeKind) -> Callable[[int, int], list[int]]:
    return prepared(lambda pk, key: Scope(of, key).incidents().filter(pk=pk).values_list("pk", flat=True))


def label_for(person: Person, incident: Incident) -> str:
    """How a refusal names another incident. Its address stays in its own county."""
    near = reach.own_county(person).filter(incidents=incident).exists()
    return incident.label if near else f"#{incident.number}"


def show_changes(changes: Iterable[Change], audience: Audience) -> list[Change]:
    shown = _visible(changes, audience)
    _finish(shown, audience)
    return shown


def show_events(events: Iterable[Event], audience: Audience) -> list[dict[str, Any]]:
    shown = [view for event in events if (view := _event(event, audience))]
    _finish([change for view in shown for change in view["changes"]], audience)
    call_details.quote_notes(shown)
    return shown


def _visible(changes: Iterable[Change], audience: Audience) -> list[Change]:
    if not audience.outsider:
        return [_public(change) for change in changes]
    shapes = kinds()
    # A kind that no installed app declares has Entity's own terms, and so is hidden.
    views = (_for_outsider(change, shapes.get(change["kind"], Entity), audience) for change in changes)
    return [view for view in views if view]


def _public(change: Change) -> Change:
    return {"kind": change["kind"], "id": change["id"], "data": change["data"]}


def _for_outsider(change: Change, shape: type[Entity], audience: Audience) -> Change | None:
    """A guest or a hospital sees only the entities that say so (H9)."""
    if audience.guest:
        return _public(change) if shape.GUESTS_SEE else None
    if audience.no_names and change["kind"] not in without_names:
        return None
    if shape.HOSPITALS_SEE != "own":
        return _public(change) if shape.HOSPITALS_SEE == "all" else None
    data = change["data"] or change.get("was") or {}
    if data.get(shape.HOSPITAL_FIELD) == audience.hospital:
        return _public(change)
    if audience.hospital in (change.get("was") or data).get("former_hospitals", ()):
        return {**_public(change), "data": None}  # It has gone elsewhere, and must leave this screen.
    return None


def private_fields(kind: str, ids: Collection[str], hospital: str | None) -> dict[str, dict[str, Any]]:
    """What is stored beside the log. A hospital reads it only of those who are its own now (H9)."""
    return {
        key: {name: value for name, value in stored.items() if name != "hospital"}
        for key, stored in private_readers[kind](ids).items()
        if hospital in (None, stored["hospital"])
    }


def _finish(changes: list[Change], audience: Audience) -> None:
    if not audience.outsider:
        call_details.add_to_changes(changes)
    if audience.medical or audience.no_names:
        _add_private_fields(changes, audience)
    for change in changes if audience.no_names else ():
        if change["data"] is not None:
            change["data"] = without_names[change["kind"]](change["data"])


def _add_private_fields(changes: list[Change], audience: Audience) -> None:
    by_kind = defaultdict(list)
    for change in changes:
        if change["kind"] in private_readers:
            by_kind[change["kind"]].append(change)
    for kind, found in by_kind.items():
        private = private_fields(kind, {change["id"] for change in found}, audience.hospital)
        for change in found:
            if change["data"] is not None:
                change["data"] = change["data"] | private.get(change["id"], {})


def _event(event: Event, audience: Audience) -> dict[str, Any] | None:
    view: dict[str, Any] = {
        "seq": event.seq,
        "type": event.type,
        "at": rfc3339(event.at),
        "recorded_at": rfc3339(event.recorded_at),
        "actor": event.actor or None,
        "actor_name": event.actor_name or None,
        "recorded_by": event.recorded_by or None,
        "recorded_by_name": event.recorded_by_name or None,
        "text": event.text,
        "radio": event.radio,
        "override": event.override or None,
        "warnings": event.warnings,
        "undoable": event.undo is not None,
        "strikes": event.strikes,
        "routine": event.routine,
        "changes": _visible(event.changes, audience),
    }
    line = line_for(event, audience)
    if audience.hospital is None and line == event.text:
        return view
    if not (line or view["changes"]):
        return None
    return view | {"text": line or "Updated.", "radio": [], "override": None, "warnings": []}


def line_for(event: Event, audience: Audience) -> str:
    """The words of an event that this audience may read."""
    if audience.hospital:
        addressed = (event.hospital_text.get(key) for key in (Event.ALL_HOSPITALS, audience.hospital))
        line = " ".join(filter(None, addressed))
        if line and audience.no_names and not event.type.startswith(LINES_WITHOUT_NAMES):
            return "An entry was undone." if event.strikes else "Updated."
        return line
    return "" if audience.guest and is_kept_from_guests(event.type, event.changes) else event.text


def is_kept_from_guests(event_type: str, changes: list[Change]) -> bool:
    """Whether the event's words may tell of an entity that is hidden from them."""
    shapes = kinds()
    changed = {shapes.get(change["kind"], Entity) for change in changes}
    return any(not shape.GUESTS_SEE and event_type.startswith(shape.TOLD_OF_IN) for shape in changed)
