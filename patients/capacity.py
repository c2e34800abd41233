"""Shows each hospital's status on the incidents that it was told of (H3).

An action refreshes only its own incident. Any other catches up when it is next read, so a transport costs
the same however many incidents share the hospital.
"""

from collections.abc import Collection
from datetime import datetime, timedelta
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet

from agencies.models import Hospital
from agencies.prepared import prepared
from agencies.terms import listed
from incidents import jobs
from incidents.act import Act, acting
from incidents.entities import rfc3339
from incidents.models import Incident, Job
from patients import beds, geography
from patients.models import Diversion, Estimate, Patient, Receiver

# With no location to measure from, a directory no larger than this is alerted whole.
SMALL_DIRECTORY = 20

Availability = dict[str, Any]


def nearest(incident: Incident) -> list[Hospital]:
    """The hospitals that get an MCI alert when its author names none."""
    hospitals = list(Hospital.objects.all())
    measured = {h: km for h in hospitals if (km := geography.distance_km(incident, h)) is not None}
    if not measured:
        return hospitals if len(hospitals) <= SMALL_DIRECTORY else []
    hospitals.sort(key=lambda hospital: measured.get(hospital, float("inf")))
    return hospitals[: incident.medical_rules.hospitals_alerted]


def availability(incident: Incident, hospital: Hospital) -> Availability:
    return availabilities(incident, [hospital.pk])[hospital.pk]


def availabilities(incident: Incident, hospital_ids: Collection[int]) -> dict[int, Availability]:
    """Each hospital's status now, as this incident's `hospital` entity gives it. A drill has its own (S8)."""
    statuses = beds.statuses(hospital_ids, incident if incident.drill else None)
    fresh_for = timedelta(seconds=incident.medical_rules.capacity_stale_s)
    found = {pk: _shown(statuses[pk], incident.opened_at) for pk in hospital_ids}
    for pk, current in found.items():
        if reported_at := statuses[pk].record.reported_at:
            current["stale_at"] = rfc3339(reported_at + fresh_for)
    return found


def _shown(status: beds.Status, opened_at: datetime) -> Availability:
    """Nothing in it depends on the time now, so only a real change makes an event."""
    record = status.record
    shown = {
        "disaster_plan": record.disaster_plan,
        "diversion": next((_diversion(one) for one in status.diversions if one.service == "ed"), None),
        "diversions": [
            {"service": one.service} | _diversion(one) for one in status.diversions_after(opened_at)
        ],
    }
    if record.reported_at is None:
        return shown
    return shown | {
        "reported": record.reported,
        "reported_by": record.reported_by,
        "reported_at": rfc3339(record.reported_at),
        "remaining": status.remaining,
    }


def _diversion(diversion: Diversion) -> dict[str, str]:
    return {"reason": diversion.reason, "by": diversion.by, "until": rfc3339(diversion.until)}


def diverted(current: Availability, now: datetime) -> list[str]:
    """The services that a hospital with this availability is diverting. A diversion ends by itself (H7)."""
    return [one["service"] for one in current["diversions"] if datetime.fromisoformat(one["until"]) > now]


def is_stale(current: Availability, now: datetime) -> bool:
    """Whether it has a bed count that is too old to trust."""
    return "stale_at" in current and datetime.fromisoformat(current["stale_at"]) < now


@prepared
def _receivers(incident_id: int, hospital_id: int) -> QuerySet[Receiver]:
    return Receiver.on(incident_id).filter(hospital=hospital_id)


def receiver(act: Act, hospital: Hospital) -> Receiver:
    return _receivers(act.incident.pk, hospital.pk)[0]


def add_to_incident(act: Act, hospital: Hospital) -> None:
    """Lets the hospital see the incident from now on."""
    if not _receivers(act.incident.pk, hospital.pk):
        act.incident.hospitals.add(hospital)
        act.save(
            Receiver(
                incident=act.incident, hospital=hospital, availability=availability(act.incident, hospital)
            )
        )


def changed(act: Act, hospital: Hospital) -> None:
    """Shows the hospital's new availability on this incident."""
    _refresh(act, [receiver(act, hospital)])


def catch_up(incident_ids: Collection[int], only_watched: bool) -> None:
    """Shows these incidents what their hospitals have done elsewhere. Only one that is behind is locked."""
    sharing = Receiver.objects.filter(
        incident__in=incident_ids, incident__drill=False, incident__closed_at=None
    )
    if only_watched:
        # Every crew on an ordinary run has a socket open, and none of them is choosing among beds.
        patients = Patient.objects.filter(incident=OuterRef("incident"))
        counted = Estimate.objects.filter(incident=OuterRef("incident"))
        sharing = sharing.filter(~Exists(patients) | Exists(patients.filter(alert="")) | Exists(counted))
    rows = list(sharing.values_list("incident", "incident__opened_at", "hospital", "availability"))
    if not rows:
        return
    statuses = beds.statuses({hospital_id for _, _, hospital_id, _ in rows})
    behind = {
        incident_id
        for incident_id, opened_at, hospital_id, stored in rows
        if not _shown(statuses[hospital_id], opened_at).items() <= stored.items()
    }
    for incident_id in sorted(behind):
        with acting(incident_id, "hospital.refresh") as act:
            _tell_of_changes(act)


@jobs.job("hospital.refresh")
def refresh(job: Job) -> None:
    """An earlier release queued one of these for each incident that shared a hospital."""
    with jobs.finishing(job) as act:
        _tell_of_changes(act)


def _tell_of_changes(act: Act) -> None:
    if not act.incident.closed_at and (behind := _refresh(act, Receiver.all_on(act.incident))):
        names = listed(str(shown.hospital) for shown in behind)
        act.say(f"The beds or status of {names} changed outside this incident.")


def refresh_all(act: Act) -> None:
    """For an incident that has missed its hospitals' news, or has taken on another's patients."""
    _refresh(act, Receiver.all_on(act.incident))


def refresh_after_incident_change(act: Act) -> None:
    """Shows each hospital again, because its travel time and report times depend on the incident."""
    if Incident in act.touched:
        receivers = Receiver.all_on(act.incident)
        _refresh(act, receivers)
        for shown in receivers:
            act.show(shown)


def _refresh(act: Act, receivers: list[Receiver]) -> list[Receiver]:
    """Brings these hospitals' entities up to date, and gives those that changed."""
    if not receivers:
        return []
    current = availabilities(act.incident, [shown.hospital_id for shown in receivers])
    behind = [shown for shown in receivers if shown.availability != current[shown.hospital_id]]
    for shown in behind:
        shown.availability = current[shown.hospital_id]
        act.save(shown)
    return behind
