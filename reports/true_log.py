"""An incident's log as a report tells it: with corrected times and call signs, and with merged logs."""

from heapq import merge
from typing import Any

from incidents import audiences
from incidents.audiences import Audience
from incidents.entities import rfc3339
from incidents.models import Event, Incident

Data = dict[str, Any]
# What a merge brings with its past. The other incident's command and due list are its own story.
CARRIED = ("unit", "position", "patient")


def read(incident: Incident, last_seq: int, audience: Audience) -> list[Data]:
    """Each event also says if it was `struck` out, the time that it `was` given, and the log it is `from`."""
    logs = [
        list(one.events.filter(seq__lte=last_seq) if one is incident else one.events.all())
        for one in incident.with_merged()
    ]
    told = [_as_corrected(log, audience, own=log is logs[0]) for log in logs]
    events = list(merge(*told, key=lambda pair: pair[0].recorded_at))
    _use_right_call_signs(events)
    return [event for _, event in events]


def _as_corrected(log: list[Event], audience: Audience, *, own: bool) -> list[tuple[Event, Data]]:
    incident, stored = log[0].incident, {event.seq: event for event in log}
    struck = {event.strikes for event in log}
    times = dict(incident.time_corrections.values_list("seq", "at"))
    events = audiences.show_events(log, audience)
    for event in events:
        at = rfc3339(times[event["seq"]]) if event["seq"] in times else event["at"]
        event["was"], event["at"] = event["at"] if at != event["at"] else None, at
        event["struck"], event["from"] = event["seq"] in struck, None if own else incident.number
        event["changes"] = [change for change in event["changes"] if own or change["kind"] in CARRIED]
    return [(stored[event["seq"]], event) for event in events]


def _use_right_call_signs(events: list[tuple[Event, Data]]) -> None:
    """Files what a crew did under a wrong call sign under the right one. The lines keep their words."""
    # By log and key, the unit that it turned out to be. It is built from the last event back.
    right: dict[tuple[int, str], Data | None] = {}
    swapped_stay: dict[tuple[int, str], int] = {}
    for stored, event in reversed(events):
        log = stored.incident_id
        for change in event["changes"]:
            key = log, change["id"]
            if change["kind"] == "unit" and change["data"] and (name := right.get(key)):
                stay = len(change["data"]["earlier_stays"])
                if swapped_stay.setdefault(key, stay) == stay:  # An earlier trip was under its own call sign.
                    change["id"], change["data"] = name["id"], change["data"] | name
        if keys := stored.new_unit_keys():
            after = {one["id"]: one["data"] for one in stored.changes if one["kind"] == "unit"}
            right |= {(log, old): right.get((log, new)) or _name(after.get(new)) for old, new in keys.items()}
            swapped_stay = {key: stay for key, stay in swapped_stay.items() if key[1] not in keys}


def _name(unit: Data | None) -> Data | None:
    return unit and {part: unit[part] for part in ("id", "label", "agency", "kind")}
