"""A draft NERIS incident payload. It is for the officer to review, and Muster sends it nowhere."""

import json
import re
from typing import Any

from accountability.statuses import StayStatus
from reports.record import Data, Record

# What NERIS requires and the log cannot know.
ASKED = ("department_neris_id", "incident_type", "call_arrival", "call_answered")


def incident_types() -> list[str]:
    from neris_api_client.models import TypeIncidentValue  # It is slow to import.

    return [member.value for member in TypeIncidentValue]


def missing(record: Record) -> list[str]:
    given = record.state["fire_report"].get("fire_report", {}).get("answers", {})
    return [name for name in ASKED if not given.get(name)]


def payload(record: Record) -> bytes:
    """Valid once nothing is `missing`. Until then, what is unknown is left out."""
    incident, given = record.incident, record.state["fire_report"].get("fire_report", {}).get("answers", {})
    number = re.match(r"(\d{1,9}) (?!block\b)(.+)", incident["address"], re.IGNORECASE)
    location: Data = (
        {"complete_number": number[1], "street": number[2]}
        if number
        else {"additional_info": incident["address"]}
    )
    crossing = re.split(r"\s*(?:[/&,;]|\band\b)\s*", incident["cross_streets"], flags=re.IGNORECASE)
    location |= {
        "site": incident["place_name"],
        "cross_streets": [{"street": street} for street in crossing if street] or None,
    }
    point = (
        None
        if incident["lat"] is None
        else {"crs": 4326, "geometry": {"type": "Point", "coordinates": [incident["lon"], incident["lat"]]}}
    )
    where = {"incident_number": _incident_number(incident["number"]), "location": location, "point": point}
    units = [_response(unit) for unit in record.stays]
    drill = "DRILL. " if incident["drill"] else ""
    search = record.state["search"].get("primary", {})
    draft = {
        "base": where
        | {
            "department_neris_id": given.get("department_neris_id"),
            "outcome_narrative": (drill + given.get("narrative", "")).strip(),
        },
        "incident_types": [{"primary": True, "type": given["incident_type"]}]
        if given.get("incident_type")
        else [],
        "dispatch": where
        | {
            "incident_code": incident["nature"],
            "call_arrival": given.get("call_arrival"),
            "call_answered": given.get("call_answered"),
            "call_create": incident["opened_at"],
            "incident_clear": incident["closed_at"],
            "unit_responses": units,
        },
        "tactic_timestamps": {
            "command_established": next(
                (e["at"] for e, command in record.history("command") if command["id"] == "incident"), None
            ),
            "primary_search_complete": search["at"] if search.get("complete") else None,
            "fire_under_control": incident["under_control_at"]
            if incident["type"].endswith("_fire")
            else None,
        },
        "unit_responses": units,
    }
    return json.dumps(_known(draft), indent=2).encode()


def _incident_number(number: str) -> str:
    """NERIS takes only letters, digits, hyphens and colons."""
    return re.sub(r"[^\w:-]", "-", number, flags=re.ASCII)


def _response(unit: Data) -> Data:
    left = "canceled_enroute" if unit["status"] == StayStatus.CANCELED else "unit_clear"
    return {
        "reported_unit_id": unit["id"],
        "staffing": unit["headcount"],
        "dispatch": unit["dispatched_at"],
        "enroute_to_scene": unit["responding_at"],
        "on_scene": unit["arrived_at"],
        left: unit["released_at"],
    }


def _known(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _known(item) for key, item in value.items() if item not in (None, "")}
    return [_known(item) for item in value] if isinstance(value, list) else value
