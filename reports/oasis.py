"""The incident as a CAP 1.2 alert, and its hospitals as EDXL-HAVE 1.0."""

import re
from collections import Counter
from datetime import datetime
from urllib.parse import urlsplit
from xml.etree.ElementTree import Element, SubElement, tostring

from django.conf import settings

from agencies.errors import Refusal
from agencies.terms import diversion_name
from patients import capacity
from patients.statuses import PatientStatus
from reports.record import Data, Record, moment

CATEGORIES = {
    "structure_fire": "Fire",
    "vehicle_fire": "Fire",
    "outside_fire": "Fire",
    "vehicle_crash": "Transport",
    "aircraft": "Transport",
    "watercraft": "Transport",
    "rescue": "Rescue",
    "medical": "Health",
    "hazmat": "CBRNE",
    "shooting": "Security",
    "mass_casualty": "Health",
}
HAVE = "urn:oasis:names:tc:emergency:EDXL:HAVE:1.0"
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def _add(parent: Element, **children: object) -> None:
    for name, value in children.items():
        if value not in (None, ""):
            SubElement(parent, name).text = NOT_IN_XML.sub("", str(value))


def _time(record: Record, when: datetime) -> str:
    """CAP takes neither Z nor fractions, and writes UTC as -00:00."""
    return when.astimezone(record.zone).isoformat(timespec="seconds").replace("+00:00", "-00:00")


def _document(root: Element) -> bytes:
    return bytes(tostring(root, encoding="utf-8", xml_declaration=True))


def cap(record: Record) -> bytes:
    incident, sender = (
        record.incident,
        f"{record.incident['agency']}@{urlsplit(settings.MUSTER_URL).hostname}",
    )
    alert = Element("alert", xmlns="urn:oasis:names:tc:emergency:cap:1.2")
    _add(
        alert,
        identifier=f"muster-{incident['id']}-{record.now:%Y%m%dT%H%M%S%f}",
        sender=sender,
        sent=_time(record, record.now),
        status="Exercise" if incident["drill"] else "Actual",
        msgType="Alert",
        scope="Restricted",
        restriction="For responders and hospitals",
        incidents=f"muster-{incident['id']}",
    )
    info = SubElement(alert, "info")
    counts = record.mci_counts
    _add(
        info,
        category=CATEGORIES.get(incident["type"], "Other"),
        event=record.kind,
        urgency="Past" if incident["closed_at"] else "Immediate",
        severity="Unknown",  # Nobody has judged it.
        certainty="Observed"
        if counts or any(unit["arrived_at"] for unit in record.all("unit"))
        else "Unknown",
        onset=_time(record, moment(incident["opened_at"])),
        senderName=record.agency_name(incident["agency"]),
        headline=record.name[:160],
        description=" ".join(counts),
    )
    _add(SubElement(info, "parameter"), valueName="IncidentNumber", value=incident["number"])
    circle = None if incident["lat"] is None else f"{incident['lat']:.6f},{incident['lon']:.6f} 0"
    _add(SubElement(info, "area"), areaDesc=record.location, circle=circle)
    return _document(alert)


def have(record: Record) -> bytes:
    if not record.all("hospital"):
        raise Refusal(
            "no_hospitals", "A HAVE report lists hospitals, and none has been alerted. Alert one first."
        )
    root = Element("HospitalStatus", xmlns=HAVE)
    for hospital in record.all("hospital"):
        entry = SubElement(root, "Hospital")
        about = SubElement(SubElement(entry, "Organization"), "OrganizationInformation")
        _add(
            SubElement(about, "OrganisationName", xmlns="urn:oasis:names:tc:ciq:xnl:3"),
            NameElement=hospital["name"],
        )
        _department(SubElement(entry, "EmergencyDepartmentStatus"), record, hospital)
        if hospital["disaster_plan"]:
            _add(SubElement(entry, "HospitalFacilityStatus"), HospitalEOCPlan="Active")
        updated = moment(hospital["reported_at"]) if hospital["reported_at"] else record.now
        _add(entry, LastUpdateTime=_time(record, updated))
    return _document(root)


def _department(department: Element, record: Record, hospital: Data) -> None:
    """Adds the emergency department's status, and leaves out what the hospital has not said (P4)."""
    diverted = capacity.diverted(hospital, record.now)
    if "ed" in diverted:
        _add(
            SubElement(department, "EMSTraffic"),
            EMSTrafficStatus="Closed",
            EMSTrafficReason=hospital["diversion"]["reason"],
        )
    elif diverted:
        _add(
            SubElement(department, "EMSTraffic"),
            EMSTrafficStatus="Advisory",
            EMSTrafficReason=f"On {diversion_name(diverted)}",
        )
    received = Counter(
        p["category"]
        for p in record.patients
        if p["hospital"] == hospital["id"] and p["status"] == PatientStatus.RECEIVED
    )
    for name, counts in (("EMSCapacity", hospital["remaining"]), ("EMSCensus", received)):
        if counts:
            tally = SubElement(department, name)
            _add(tally, TriageCodeListURN="urn:oasis:names:tc:emergency:have:1.0:triagecolorcode")
            for color in ("red", "yellow", "green"):
                _add(
                    SubElement(tally, "TriageCode"),
                    TriageCodeValue=color.capitalize(),
                    TriageCountQuantity=max(0, counts[color]),
                )
    _add(department, CommentText="EXERCISE: this is a drill." if record.incident["drill"] else None)
