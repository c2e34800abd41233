"""Gives the police seat in unified command to an officer who has no account (C7, P1)."""

import secrets
from typing import Annotated

from pydantic import Field

from accountability import police, rosters, stays
from accountability.models import Stay
from agencies import lookups
from agencies.errors import BadInput, Refusal
from agencies.inputs import Name
from agencies.models import Agency, Person
from incidents import late, who
from incidents.act import Act
from incidents.actions import unified
from incidents.declarations import action
from incidents.fields import Fields
from incidents.models import Seat


class Officer(Fields):
    name: Annotated[Name, Field(description="Their name, rank or call sign.")] = "Police commander"
    unit: Annotated[Name | None, Field(description="The police unit on scene that they are with.")] = None
    agency: Annotated[Name | None, Field(description="The code of their agency, if they have no unit.")] = (
        None
    )
    department: Annotated[Name | None, Field(description="Its name, if it is not in the directory.")] = None


@action(
    "unified.seat_police",
    Officer,
    who=who.incident_command("form a unified command"),
    behalf="command",
    offline=False,
    late=late.Newest("seats"),
    priority="routine",
    undo=None,
)
def seat_police(act: Act, fields: Officer) -> None:
    """Adds a police officer by name alone, puts them on the count, and gives them their agency's seat."""
    stay = _police_unit(act, fields.unit) if fields.unit else None
    agency = stay.unit.agency if stay else _agency(act, fields)
    if agency.kind != "police":  # A guest's police car, or one that was added under the lead agency.
        agency = _agency(act, fields)
    if taken := Seat.on(act.incident).filter(agency=agency).first():
        raise Refusal("seat_taken", f"{taken.holder} already has the seat for {agency}.", rule="C7")
    officer = Person.objects.create_user(
        f"police.{secrets.token_hex(4)}",
        name=fields.name,
        role="responder",
        agency=agency,
        rank="officer",
        listed=False,
    )
    rosters.add_person(act, stay or police.bring(act, agency, "Police", 1), officer)
    unified.seat_person(act, officer)


def _police_unit(act: Act, key: str) -> Stay:
    stay = stays.require_on_scene(act, key)
    if not stay.police:
        raise BadInput("not_police", f"{stay} is not a police unit. Choose one that is, or none.")
    return stay


def _agency(act: Act, fields: Officer) -> Agency:
    if fields.agency:
        agency = lookups.agency(fields.agency)
        if agency.kind != "police":
            raise BadInput("not_police", f"{agency} is not a police agency. Choose one that is.")
        return agency
    known = None if fields.department else police.on_incident(act)
    return known or police.unlisted_agency(act, fields.department or "Police")
