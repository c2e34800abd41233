"""Finds a directory entry by the name that outside programs use, or says that there is none."""

from agencies.errors import BadInput
from agencies.models import Agency, Hospital, Person, Unit


def agency(code: str) -> Agency:
    if found := Agency.objects.filter(code=code).first():
        return found
    raise BadInput("unknown_agency", f'There is no agency with the code "{code}".')


def hospital(code: str) -> Hospital:
    if found := Hospital.objects.filter(code=code).first():
        return found
    raise BadInput("unknown_hospital", f'There is no hospital with the code "{code}".')


def person(username: str) -> Person:
    people = Person.objects.select_related("agency", "hospital")
    if found := people.filter(username=username, is_active=True).first():
        return found
    raise BadInput("unknown_person", f'There is nobody with the username "{username}".')


def unit(key: str) -> Unit:
    code, _, callsign = key.partition("/")
    units = Unit.objects.select_related("agency")
    if found := units.filter(agency__code=code, callsign__iexact=callsign).first():
        return found
    raise BadInput("unknown_unit", f'There is no unit "{key}". A unit\'s key is AGENCY/CALLSIGN.')


def unit_or_new(owner: Agency, callsign: str, kind: str) -> Unit:
    """The agency's unit with this call sign. A new one stays off the dispatcher's list."""
    defaults = {"callsign": callsign, "kind": kind, "listed": False}
    return Unit.objects.get_or_create(agency=owner, callsign__iexact=callsign, defaults=defaults)[0]
