"""Reads a hospital's alerts from its notices, which outlive the record of a mistaken alert."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from itertools import groupby
from typing import Any, Literal

from agencies.models import Hospital
from hospitals.report.periods import Period
from notifications.models import Notice
from notifications.statuses import ABOUT_A_PATIENT, NoticeKind
from patients.models import Patient
from patients.statuses import PatientStatus

Outcome = Literal["arrived", "en_route", "redirected", "canceled"]


@dataclass
class Alert:
    """One hospital's being told to expect one patient. If it is called off and told again, that is two."""

    patient_id: int
    kind: str  # The last that the hospital was told.
    at: datetime
    acknowledged_at: datetime | None = None
    called_off_at: datetime | None = None
    outcome: Outcome = "canceled"

    @property
    def seconds_to_acknowledge(self) -> float | None:
        """Acknowledging the cancellation of an alert that nobody answered does not answer the alert."""
        answered = self.acknowledged_at
        if answered is None or (self.called_off_at and answered > self.called_off_at):
            return None
        return max((answered - self.at).total_seconds(), 0)


def during(hospital: Hospital, period: Period) -> list[Alert]:
    """Those whose first notice was in the period. Two records that were merged into one are one alert."""
    real = Notice.objects.filter(drill=False, kind__in=ABOUT_A_PATIENT)
    own = real.filter(hospital=hospital)
    about = own.filter(created_at__gte=period.start, created_at__lt=period.end).values("about_id")
    notices = own.filter(about_id__in=about).order_by("about_id", "created_at")
    rows = notices.values("about_id", "kind", "facts", "created_at", "acknowledged_at")
    alerts = [alert for _, told in groupby(rows, lambda row: row["about_id"]) for alert in _alerts_in(told)]

    elsewhere = real.filter(about_id__in=about, kind=NoticeKind.PATIENT).exclude(hospital=hospital)
    sent_on = set(elsewhere.values_list("about_id", "created_at"))
    patients = {patient.pk: patient for patient in Patient.objects.filter(pk__in=about)}
    alerted = {alert.patient_id for alert in alerts}
    counted = []
    for alert in (one for one in alerts if one.at in period):
        patient = patients.get(alert.patient_id)
        if patient and patient.merged_into_id in alerted:
            continue
        redirected = (alert.patient_id, alert.called_off_at) in sent_on
        alert.outcome = "redirected" if redirected else _outcome(alert, patient, hospital)
        counted.append(alert)
    return counted


def _alerts_in(notices: Iterator[Any]) -> list[Alert]:
    """One patient's notices, oldest first."""
    alerts: list[Alert] = []
    for notice in notices:
        standing = alerts[-1] if alerts and not alerts[-1].called_off_at else None
        if notice["kind"] == NoticeKind.CANCELLATION:
            if standing:
                standing.called_off_at = notice["created_at"]
        elif kind := next((told.get("alert") for told in notice["facts"].get("patients", ())), None):
            if standing is None:
                alerts.append(standing := Alert(notice["about_id"], kind, notice["created_at"]))
            answers = filter(None, (standing.acknowledged_at, notice["acknowledged_at"]))
            standing.kind, standing.acknowledged_at = kind, min(answers, default=None)
    return alerts


def _outcome(alert: Alert, patient: Patient | None, hospital: Hospital) -> Outcome:
    record = patient and (patient.merged_into or patient)
    if record is None or record.hospital_id is None:
        return "canceled"
    if record.hospital_id != hospital.pk:
        return "redirected"
    if alert.called_off_at and record == patient:
        return "canceled"  # They were sent here again afterward, which is counted by itself.
    return "arrived" if record.arrived_at or record.status == PatientStatus.RECEIVED else "en_route"
