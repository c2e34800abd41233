"""An ordinary afternoon at the demo's hospital: a few ambulances on the way, and one at the door."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone

from agencies import lookups
from agencies.models import Person
from hospitals import reporting
from hospitals.status_views import DiversionReport
from incidents.pipeline import perform
from patients.alerts import calls
from patients.models import Patient
from patients.statuses import PatientStatus

HOSPITAL = "UNIV"

# When it happened, whether the hospital did it, the action and its fields.
Step = tuple[int, bool, str, dict[str, Any]]


@dataclass(frozen=True)
class Run:
    """Each time is in minutes before now."""

    unit: str
    sent: int
    alert: dict[str, Any]
    facts: dict[str, Any]
    vitals: list[dict[str, int]]
    then: list[Step] = field(default_factory=list)


def _runs(now: datetime) -> list[Run]:
    return [
        Run(
            "AEMS/M1", 150, {"kind": "sepsis", "eta_minutes": 12, "age": 82, "sex": "female"},
            {"source": "Urinary", "fluids": "Started"}, [{"systolic": 86, "diastolic": 48, "pulse": 122}],
            [
                (149, True, "patient.bed", {"bed": "Bed 1"}),
                (138, False, "patient.arrive", {}),
                (124, True, "patient.receive", {}),
                (20, True, "patient.outcome", {"text": "Admitted to the ICU."}),
            ],
        ),
        Run(
            "AEMS/M5", 20, {"kind": "general", "eta_minutes": 14, "age": 55, "sex": "male"},
            {"problem": "Abdominal pain", "condition": "Stable"},
            [{"systolic": 138, "diastolic": 84, "pulse": 88}],
            [(19, True, "patient.reply", {"text": "Expect a wait."}), (6, False, "patient.arrive", {})],
        ),
        Run(
            "AEMS/M6", 6, {"kind": "trauma", "eta_minutes": 18, "age": 34, "sex": "female"},
            {"mechanism": "Fall", "gcs": 13},
            [
                {"systolic": 118, "diastolic": 76, "pulse": 104},
                {"systolic": 104, "diastolic": 70, "pulse": 116},
            ],
            [(5, True, "patient.bed", {"bed": "Trauma 1"})],
        ),
        Run(
            "AEMS/M7", 0, {"kind": "stroke", "eta_minutes": 9, "age": 71, "sex": "male"},
            {"last_known_well": (now - timedelta(minutes=50)).isoformat(), "lams": 4, "blood_thinners": "No"},
            [{"systolic": 186, "diastolic": 102, "glucose": 112}],
        ),
    ]  # fmt: skip


@transaction.atomic
def start() -> None:
    """Plays the afternoon up to now, unless it is still going on. Medic 1 is left for the visitor."""
    now = timezone.now()
    runs = _runs(now)
    simulated = Patient.objects.filter(stay__unit__callsign__in=[run.unit.split("/")[1] for run in runs[1:]])
    leftover = list(simulated.filter(status=PatientStatus.EN_ROUTE, incident__drill=False))
    if any(patient.eta and patient.eta > now for patient in leftover):
        return
    for patient in leftover:
        perform(patient.incident_id, "patient.hand_over", {"tag": patient.tag}, _medic())
    for run in runs:
        if not lookups.unit(run.unit).stays.filter(commits=True).exists():
            _play(run, now)
    diversion = DiversionReport(service="ed", minutes=90, reason="No beds")
    reporting.take(diversion, lookups.hospital("MERCY"), _nurse("MERCY"))


def _play(run: Run, now: datetime) -> None:
    medic, sent = _medic(), now - timedelta(minutes=run.sent)
    incident = calls.call_for(medic, lookups.unit(run.unit), sent)
    perform(
        incident, "patient.alert", run.alert | {"unit": run.unit, "hospital": HOSPITAL, "at": sent}, medic
    )
    patient = Patient.objects.get(incident=incident)
    steps: list[Step] = [
        (run.sent, False, "patient.key_facts", {"facts": run.facts}),
        *(
            (max(0, run.sent - 4 * index), False, "patient.vitals", taken)
            for index, taken in enumerate(run.vitals)
        ),
        *run.then,
    ]
    for minutes, by_hospital, action, fields in steps:
        entry = fields | {"tag": patient.tag, "at": now - timedelta(minutes=minutes)}
        perform(incident, action, entry, _nurse(HOSPITAL) if by_hospital else medic)
    # Its notice was made just now, so none of the backdated answers could have covered it.
    for notice in patient.incident.notices.filter(superseded=False) if run.then else ():
        perform(incident, "notice.acknowledge", {"id": str(notice.pk)}, _nurse(HOSPITAL))


def _medic() -> Person:
    return lookups.stand_in("medic", "Paramedic (simulated)", role="responder", agency=lookups.agency("AEMS"))


def _nurse(code: str) -> Person:
    return lookups.stand_in(
        f"hospital.{code}", "Charge Nurse (simulated)", role="hospital", hospital=lookups.hospital(code)
    )
