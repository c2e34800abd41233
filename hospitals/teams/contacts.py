"""Who is on a team, as the directory has it now."""

from agencies.models import Contact, Hospital
from notifications.channels import CHANNELS


def of_team(hospital: Hospital, team: str) -> dict[str, Contact]:
    """The contacts that can take a page, by `PagedContact.address_key`. An HL7 feed cannot."""
    return {
        contact.address_key: contact
        for contact in hospital.contacts.filter(team=team)
        if contact.kind in CHANNELS and not CHANNELS[contact.kind].only_patients
    }


def label(contact: Contact, number: int) -> str:
    """An address may be a secret, so it never stands in for a missing label."""
    return contact.label or f"Contact {number} ({CHANNELS[contact.kind].label})"
