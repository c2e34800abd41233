"""Works out the beds that each hospital has left. They are counted afresh, so they cannot drift (H3)."""

from collections import Counter
from datetime import datetime, timedelta
from functools import partial
from typing import Any

from django.db import transaction
from django.db.models import Count, Q, QuerySet

from agencies.models import Hospital
from agencies.prepared import prepared
from incidents import jobs
from incidents.act import Act
from incidents.entities import rfc3339
from incidents.models import Incident, Job
from patients import geography
from patients.models import BED, Capacity, Patient, Receiver
from patients.statuses import PatientStatus

# Someone who left this long before a report is not still on the road: their arrival went unrecorded.
MAX_TRANSPORT_TIME = timedelta(hours=12)
# With no location to measure from, a directory no larger than this is alerted whole.
SMALL_DIRECTORY = 20


def nearest(incident: Incident) -> list[Hospital]:
    """The hospitals that get an MCI alert when its author names none."""
    hospitals = list(Hospital.objects.all())
    measured = {h: km for h in hospitals if (km := geography.distance_km(incident, h)) is not None}
    if not measured:
        return hospitals if len(hospitals) <= SMALL_DIRECTORY else []
    hospitals.sort(key=lambda hospital: measured.get(hospital, float("inf")))
    return hospitals[: incident.medical_rules.hospitals_alerted]


def record_of(incident: Incident, hospital: Hospital) -> Capacity:
    """The hospital's capacity record, unsaved if it has none yet. A drill has its own (S8)."""
    key = {"hospital": hospital, "drill": incident if incident.drill else None}
    return Capacity.objects.filter(**key).first() or Capacity(**key)


def availability(incident: Incident, hospital: Hospital) -> dict[str, Any]:
    """What the hospital has reported, and the beds left after the patients who were sent since."""
    record = record_of(incident, hospital)
    status = _as_reported(incident, record)
    if record.reported_at is None:
        return status
    on_the_way = Q(status=PatientStatus.EN_ROUTE, departed_at__gt=record.reported_at - MAX_TRANSPORT_TIME)
    came_since = Q(status=PatientStatus.RECEIVED, received_at__gt=record.reported_at)
    scope = Q(incident=incident) if incident.drill else Q(incident__drill=False)
    patients = Patient.objects.filter(on_the_way | came_since, scope, hospital=hospital)
    taken: Counter[str | None] = Counter()
    for category, number in patients.values_list("category").annotate(Count("pk")):
        taken[BED.get(category)] += number
    remaining = {color: beds - taken[color] for color, beds in record.reported.items()}
    return status | {"remaining": remaining}


def _as_reported(incident: Incident, record: Capacity) -> dict[str, Any]:
    """What the hospital itself has said."""
    diversion = record.diversion_until and {
        "reason": record.diversion_reason,
        "by": record.diversion_by,
        "until": rfc3339(record.diversion_until),
    }
    status = {"disaster_plan": record.disaster_plan, "diversion": diversion}
    if record.reported_at is None:
        return status
    return status | {
        "reported": record.reported,
        "reported_by": record.reported_by,
        "reported_at": rfc3339(record.reported_at),
        "stale_at": rfc3339(record.reported_at + timedelta(seconds=incident.medical_rules.capacity_stale_s)),
    }


def diverting(current: dict[str, Any], now: datetime) -> bool:
    """Whether a hospital with this availability is on diversion. A diversion ends by itself (H7)."""
    return bool(current["diversion"]) and datetime.fromisoformat(current["diversion"]["until"]) > now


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
    """Shows the hospital's new availability here, and then on every other incident that shares it."""
    _refresh(act, hospital)
    if act.incident.drill:
        return
    others = hospital.incidents.filter(drill=False, closed_at=None).exclude(pk=act.incident.pk)
    for incident_id in others.values_list("pk", flat=True):
        # Taking a second incident's lock here could deadlock, so it is taken once this one is free.
        job = act.enqueue("hospital.refresh", on=incident_id, hospital=hospital.pk)
        transaction.on_commit(partial(jobs.run, job.pk), robust=True)


@jobs.job("hospital.refresh")
def refresh(job: Job) -> None:
    """Shows on this incident a change that another incident made to a hospital's availability."""
    with jobs.finishing(job) as act:
        hospital = Hospital.objects.get(pk=job.arguments["hospital"])
        if _refresh(act, hospital):
            act.say(f"The beds or status of {hospital} changed on another incident.")


def refresh_all(act: Act) -> None:
    """For an incident that has missed its hospitals' news, or has taken on another's patients."""
    for shown in Receiver.all_on(act.incident):
        _refresh(act, shown.hospital)


def _refresh(act: Act, hospital: Hospital) -> bool:
    """Brings the hospital's entity up to date, and returns whether it changed."""
    shown, current = receiver(act, hospital), availability(act.incident, hospital)
    if current == shown.availability:
        return False
    shown.availability = current
    act.save(shown)
    return True


def refresh_after_incident_change(act: Act) -> None:
    """Shows each hospital again, because its travel time and report times depend on the incident."""
    incident = act.incident
    if Incident not in act.touched or not (receivers := Receiver.all_on(incident)):
        return
    records = Capacity.objects.filter(
        drill=incident if incident.drill else None, hospital__in=[shown.hospital_id for shown in receivers]
    )
    reports = {record.hospital_id: _as_reported(incident, record) for record in records}
    for shown in receivers:
        if (current := shown.availability | reports.get(shown.hospital_id, {})) != shown.availability:
            shown.availability = current
            shown.save()
        act.show(shown)
