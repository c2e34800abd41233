"""Loads and exports the whole directory as one JSON document."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated, Any, Literal, TypeVar

from django.core.exceptions import ValidationError
from django.db import models, transaction
from pydantic import Field, field_validator

from agencies import contacts, lookups, terms
from agencies.errors import BadInput, BadRow
from agencies.inputs import Count, Flag, Input, Latitude, Line, Longitude, Name, Words, invalid, parse
from agencies.models import (
    HIGHEST_ALARM,
    MOST_STAFFING,
    Agency,
    Contact,
    Hospital,
    LocalProfile,
    Person,
    RunCard,
    Unit,
)
from agencies.profiles import library

HIDDEN = "://(hidden)"
# These may have been set on a screen, so a file that leaves one out does not put it back to its default.
KEPT_UNLESS_GIVEN = {"services", "offload_target_minutes", "alarm_kinds", "bed_names"}

AlarmLevel = Annotated[int, Field(strict=True, ge=1, le=HIGHEST_ALARM)]


class ProfileEntry(Input):
    name: Name
    source: Annotated[str, Field(max_length=100_000)]


class ContactEntry(Input):
    kind: Name
    address: Words
    secret: Line = ""
    team: terms.Team | None = None
    label: Line = ""

    @field_validator("kind")
    @classmethod
    def _has_a_channel(cls, kind: str) -> str:
        if kind not in contacts.KINDS:
            raise invalid(f'There is no contact kind "{kind}". The choices are {", ".join(contacts.KINDS)}.')
        return kind


class AgencyEntry(Input):
    code: Name
    name: Name
    radio_name: Line = ""
    kind: terms.AgencyKind
    sop: Name = "nims"
    timezone: Name = "UTC"
    sop_overrides: dict[str, Any] = {}
    contacts: list[ContactEntry] = []


class HospitalEntry(Input):
    code: Name
    name: Name
    lat: Latitude | None = None
    lon: Longitude | None = None
    phone: Line = ""
    timezone: Line = ""
    trauma_level: Count | None = None
    pediatric_trauma_level: Count | None = None
    burn: Flag | None = None
    helipad: Flag | None = None
    beds: Count | None = None
    drills: Flag = False
    services: list[terms.Service] | None = None
    offload_target_minutes: Count | None = None
    alarm_kinds: list[terms.AlertKind] | None = None
    bed_names: list[Name] | None = None
    contacts: list[ContactEntry] = []


class UnitEntry(Input):
    agency: Name
    callsign: Name
    kind: terms.UnitKind = "other"
    staffing: Annotated[int, Field(strict=True, ge=1, le=MOST_STAFFING)] | None = None


class PersonEntry(Input):
    username: Name
    name: Line = ""
    role: Literal["dispatcher", "responder", "hospital", "cad"]
    agency: Name | None = None
    hospital: Name | None = None
    unit: Name | None = None
    rank: terms.Rank = "member"
    qualifications: list[Name] = []
    reunifies: Flag = False
    password: Annotated[str, Field(min_length=10, max_length=200)] | None = None


class RunCardEntry(Input):
    agency: Name
    type: terms.IncidentType
    district: Line = ""
    alarm: AlarmLevel = 1
    stations: Line = ""
    units: list[Name]


class Directory(Input):
    profiles: list[ProfileEntry] = []
    agencies: list[AgencyEntry] = []
    hospitals: list[HospitalEntry] = []
    units: list[UnitEntry] = []
    people: list[PersonEntry] = []
    run_cards: list[RunCardEntry] = []


Row = TypeVar("Row", bound=models.Model)


@transaction.atomic
def load(document: object) -> Directory:
    """Adds or updates every entry, or none. What the document leaves out is left alone."""
    directory = parse(Directory, document, "The directory")
    for profile in directory.profiles:
        library.read(profile.source, profile.name)  # Its errors already name it.
        with naming(f"profile {profile.name}"):
            save(LocalProfile, {"name": profile.name}, profile.model_dump())
    for agency in directory.agencies:
        with naming(f"agency {agency.code}"):
            _load_with_contacts(Agency, agency)
    for hospital in directory.hospitals:
        with naming(f"hospital {hospital.code}"):
            _load_with_contacts(Hospital, hospital)
    for unit in directory.units:
        with naming(f"unit {unit.agency}/{unit.callsign}"):
            owner = lookups.agency(unit.agency)
            values = {"agency": owner, "callsign": unit.callsign, "kind": unit.kind, "listed": True}
            values |= unit.model_dump(include={"staffing"}, exclude_none=True)
            save(Unit, {"agency": owner, "callsign__iexact": unit.callsign}, values)
    for person in directory.people:
        with naming(f"person {person.username}"):
            _load_person(person)
    for card in directory.run_cards:
        with naming(f"run card {card.district or card.type}"):
            _load_run_card(card)
    return directory


def save(model: type[Row], key: dict[str, Any], values: dict[str, Any]) -> Row:
    """Updates the row with this key, or creates it, after the checks that the admin site makes."""
    row = model._default_manager.filter(**key).first() or model()
    for field, value in values.items():
        setattr(row, field, value)
    row.full_clean(exclude=["password"])
    row.save()
    return row


@contextmanager
def naming(entry: str) -> Iterator[None]:
    """Puts the entry's name in front of whatever is wrong with it."""
    try:
        yield
    except ValidationError as error:
        problems = [
            message if field == "__all__" else f"{field}: {message}"
            for field, messages in error.message_dict.items()
            for message in messages
        ]
        raise BadInput("invalid", f"{entry}: {' '.join(problems)}") from None
    except BadRow:
        raise
    except BadInput as refusal:
        raise BadInput(refusal.code, f"{entry}: {refusal.detail}") from None


def _load_with_contacts(model: type[Agency | Hospital], entry: AgencyEntry | HospitalEntry) -> None:
    left_alone = KEPT_UNLESS_GIVEN - entry.model_fields_set
    owner = save(model, {"code": entry.code}, entry.model_dump(exclude={"contacts", *left_alone}))
    if "contacts" not in entry.model_fields_set:
        return
    # An export has no secrets, and loading it back must not erase them.
    known = {_exported_address(contact): contact for contact in owner.contacts.all()}
    owner.contacts.all().delete()
    for order, given in enumerate(entry.contacts, 1):
        old = known.get(given.address, Contact(address=given.address))
        contact = Contact(
            order=order,
            kind=given.kind,
            address=old.address,
            secret=given.secret or old.secret,
            team=given.team or "",
            label=given.label,
            agency=owner if isinstance(owner, Agency) else None,
        )
        if contact.address.endswith(HIDDEN):
            raise BadInput("invalid", f"contact {order} was exported without its address. Fill it in.")
        contact.full_clean()
        owner.contacts.add(contact, bulk=False)


def _load_person(entry: PersonEntry) -> None:
    values = entry.model_dump(exclude={"password", "unit"}) | {
        "agency": lookups.agency(entry.agency) if entry.agency else None,
        "hospital": lookups.hospital(entry.hospital) if entry.hospital else None,
        "listed": True,
    }
    if entry.unit:
        values["unit"] = lookups.unit(entry.unit)
    person = save(Person, {"username": entry.username}, values)
    # Setting the same password again would sign the person out everywhere.
    if not person.password or (entry.password and not person.check_password(entry.password)):
        person.set_password(entry.password)
        person.save()


def _load_run_card(entry: RunCardEntry) -> None:
    agency = lookups.agency(entry.agency)
    key = {"agency": agency, "type": entry.type, "district__iexact": entry.district, "alarm": entry.alarm}
    card = save(RunCard, key, entry.model_dump(exclude={"units"}) | {"agency": agency})
    card.units.set([lookups.unit(unit) for unit in entry.units])


def export() -> dict[str, list[dict[str, Any]]]:
    people = Person.objects.filter(listed=True).select_related("agency", "hospital", "unit__agency")
    cards = RunCard.objects.select_related("agency").prefetch_related("units__agency")
    return {
        "profiles": [
            _exported_entry(ProfileEntry, profile) for profile in LocalProfile.objects.order_by("name")
        ],
        "agencies": [
            _exported_entry(AgencyEntry, agency)
            for agency in Agency.objects.filter(listed=True).prefetch_related("contacts")
        ],
        "hospitals": [
            _exported_entry(HospitalEntry, row) for row in Hospital.objects.prefetch_related("contacts")
        ],
        "units": [
            _exported_entry(UnitEntry, unit)
            for unit in Unit.objects.filter(listed=True).select_related("agency")
        ],
        "people": [_exported_entry(PersonEntry, person) for person in people],
        "run_cards": [_exported_entry(RunCardEntry, card) for card in cards],
    }


def _exported_entry(shape: type[Input], row: models.Model) -> dict[str, Any]:
    return {
        field: _exported_value(getattr(row, field)) for field in shape.model_fields if field != "password"
    }


def _exported_value(value: object) -> object:
    match value:
        case Agency() | Hospital():
            return value.code
        case Unit():
            return value.key
        case Contact():
            optional = {name: given for name in ("team", "label") if (given := getattr(value, name))}
            return {"kind": value.kind, "address": _exported_address(value), **optional}
        case models.Manager():
            return [_exported_value(item) for item in value.all()]
    return None if value == "" else value


def _exported_address(contact: Contact) -> str:
    """The address or, where it is itself a secret, a placeholder by which `load` finds it again."""
    if not contacts.address_is_secret(contact.kind, contact.address):
        return contact.address
    scheme, is_url, _ = contact.address.partition("://")
    return f"{scheme if is_url else contact.kind}{contact.order}{HIDDEN}"
