"""A crew with no account joins one incident by a pass, and command admits it."""

import hashlib
import secrets
from datetime import timedelta
from typing import Annotated

from django.db.models import QuerySet
from django.utils import timezone
from pydantic import Field

from accountability import latecomers, stays
from accountability.models import Guest, Pass
from agencies import callsigns, tokens
from agencies.errors import NotFound, Refusal
from agencies.inputs import Input, Name
from agencies.models import Agency, Person, Unit
from incidents import authority
from incidents.act import Act, acting
from incidents.pipeline import Fields, OnId, action

# No 0 and O, or 1 and I: a code is read out over the radio.
ALPHABET = "23456789ABCDEFGHJKMNPQRSTVWXYZ"
CODE_LENGTH = 8
MOST_WAITING = 50


def valid_passes() -> QuerySet[Pass]:
    return Pass.objects.filter(revoked=False, expires_at__gt=timezone.now(), incident__closed_at=None)


def pass_with_code(typed: str) -> Pass | None:
    return valid_passes().filter(code="".join(filter(str.isalnum, typed)).upper()).first()


def require_host(act: Act) -> None:
    if not authority.records_for_others(act.incident, act.actor):
        raise authority.not_commander(act.incident, "incident", "deal with guests")


@action("pass.issue", Fields)
def issue(act: Act, fields: Fields) -> None:
    """Makes a guest pass, unless there is a valid one. Its code is at the incident's `pass/` route."""
    require_host(act)
    if not valid_passes().filter(incident=act.incident).exists():
        code = "".join(secrets.choice(ALPHABET) for _ in range(CODE_LENGTH))
        expires_at = act.now + timedelta(seconds=act.incident.rules.guest_pass_s)
        act.save(Pass(incident=act.incident, code=code, expires_at=expires_at))
        act.say("A guest pass was issued.")


@action("pass.revoke", Fields, after_close=True)
def revoke(act: Act, fields: Fields) -> None:
    """Revokes the pass, and shuts out everyone who joined by it. Their units stay on the board."""
    require_host(act)
    for issued in Pass.on(act.incident).filter(revoked=False):
        issued.revoked = True
        act.save(issued)
        act.say("The guest pass was revoked.")
    for guest in Guest.on(act.incident).exclude(status="dismissed"):
        _shut_out(act, guest)


class Knock(Input):
    code: Annotated[Name, Field(max_length=20)]
    callsign: Annotated[Name, Field(max_length=40)]
    agency: Annotated[Name, Field(max_length=60)]
    count: Annotated[int, Field(strict=True, ge=1, le=100)]


def knock(knocking: Knock, idempotency_key: str) -> str:
    """Puts a guest before command, and gives the guest's token. It shows nothing until they are admitted."""
    issued = pass_with_code(knocking.code)
    if issued is None:
        raise NotFound(
            "unknown_code", "That code is wrong, or is no longer valid. Ask command or dispatch for it."
        )
    digest = hashlib.sha256(f"{idempotency_key}{knocking}".encode()).hexdigest() if idempotency_key else ""
    with acting(issued.incident_id, "guest.join") as act:
        if digest and (repeat := issued.guests.filter(request_digest=digest).first()):
            return tokens.issue(repeat.person)
        if issued.guests.filter(status="waiting").count() >= MOST_WAITING:
            raise Refusal("too_many_guests", "Too many crews are waiting. Report to staging in person.")
        # An agency of its own keeps each guest apart from real agencies, and from other guests.
        handle = f"GUEST-{secrets.token_hex(4)}"
        agency = Agency.objects.create(code=handle, name=knocking.agency, kind="other", listed=False)
        kind = callsigns.likely_kind(knocking.callsign)
        unit = Unit.objects.create(agency=agency, callsign=knocking.callsign, kind=kind, listed=False)
        act.person = Person.objects.create_user(
            handle.lower(),
            name=f"{knocking.agency} {unit.spoken}"[:120],
            role="guest",
            agency=agency,
            unit=unit,
            listed=False,
            expires_at=issued.expires_at,
        )
        guest = Guest(
            incident=act.incident,
            issued=issued,
            person=act.actor,
            unit=unit,
            count=knocking.count,
            request_digest=digest,
        )
        act.say(f"{act.save(guest)} asks to join with a crew of {knocking.count}.")
        return tokens.issue(act.actor)


@action("guest.admit", OnId)
def admit(act: Act, fields: OnId) -> None:
    """Puts a waiting guest on scene, with its crew count."""
    require_host(act)
    guest = act.find(Guest, fields.id)
    if guest.status != "waiting":
        raise Refusal("not_waiting", f"{guest} has already been {guest.status}.")
    guest.status = "admitted"
    act.save(guest)
    stay = stays.begin(act, guest.unit)
    stay.label, stay.status, stay.unnamed = str(guest), "on_scene", guest.count - 1
    stay.arrived_at = stay.task_since = act.at
    stays.board(act, stay, guest.person)
    latecomers.ask(act, stay, act.at)
    act.say(f"{guest} is admitted with a crew of {guest.count}.")


@action("guest.dismiss", OnId, after_close=True)
def dismiss(act: Act, fields: OnId) -> None:
    """Turns away a waiting guest, or shuts out one that was admitted."""
    require_host(act)
    guest = act.find(Guest, fields.id)
    act.say(f"{guest} {'was turned away' if guest.status == 'waiting' else 'no longer has access'}.")
    _shut_out(act, guest)


def _shut_out(act: Act, guest: Guest) -> None:
    guest.status = "dismissed"
    act.save(guest)
    Person.objects.filter(pk=guest.person_id).update(expires_at=act.now)
