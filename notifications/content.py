"""What a notice says."""

from typing import Any

from incidents import hooks
from incidents.entities import rfc3339
from notifications.models import Notice


def document(notice: Notice) -> dict[str, Any]:
    """H4: the whole notice, for the receiving hospital's own systems."""
    incident = notice.incident
    patients = notice.facts.get("patients", [])
    # A hospital that is told "not coming" has no more need of the patient's notes.
    wanted = {patient["id"] for patient in patients} if notice.kind == "patient" else set()
    private = hooks.private_fields["patient"](wanted)
    return {
        "id": str(notice.pk),
        "incident": incident.pk,
        "drill": incident.drill,
        "kind": notice.kind,
        "text": notice.text,
        "created_at": rfc3339(notice.created_at),
        "hospital": notice.hospital.code if notice.hospital else None,
        "agency": notice.agency.code if notice.agency else None,
        "incident_type": incident.type,
        "address": incident.address,
        **notice.facts,
        "patients": [patient | private.get(patient["id"], {}) for patient in patients],
    }
