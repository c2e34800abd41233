from datetime import datetime, timedelta
from typing import Annotated, Any

from django.db import transaction
from django.utils import timezone
from drf_spectacular.utils import OpenApiParameter, extend_schema
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from agencies import lookups
from agencies.http import answers, body, responder_or_dispatcher
from agencies.inputs import parse
from agencies.models import Person
from agencies.profiles.alerts import KeyFact
from agencies.shapes import Problem, Shape
from agencies.terms import AlertKind
from incidents import audiences, idempotency
from incidents.entities import rfc3339
from incidents.pipeline import perform
from patients import records
from patients.actions.alerts import Alert
from patients.alerts import calls
from patients.alerts.vitals import VITALS, Vital
from patients.entities import PatientEntity
from patients.models import Patient

# Long enough for a crew to find a hospital's outcome on its next shift.
LISTED_FOR = timedelta(days=7)
MOST_LISTED = 50


class NewAlert(Alert):
    incident: Annotated[
        Annotated[int, Field(strict=True, ge=1)] | None,
        Field(description="Without it, Muster uses the unit's open call, or opens a medical one."),
    ] = None


class AlertSent(Shape):
    incident: int
    tag: str
    patient: Annotated[str, Field(description="The patient's `id`.")]
    seq: int
    at: datetime
    warnings: list[Problem]


class ListedAlert(Shape):
    incident: int
    drill: bool
    timezone: str
    hospital_name: str | None
    patient: PatientEntity


class RecentAlerts(Shape):
    alerts: list[ListedAlert]
    vitals: list[Vital]
    key_facts: Annotated[
        dict[AlertKind, list[KeyFact]],
        Field(description="Your agency's lists, for an alert that is made with no signal."),
    ]


class Alerts(APIView):
    @extend_schema(
        operation_id="recent_alerts",
        responses=answers(RecentAlerts),
        parameters=[OpenApiParameter("unit", str, description="Only this unit's.")],
    )
    def get(self, request: Request) -> Response:
        """The alerts of the last 7 days on incidents that you may see, newest first, up to 50."""
        person = responder_or_dispatcher(request)
        listed = _recent(person, request.query_params.get("unit"))
        asked = person.agency.profile().model_dump(include={"alerts"})["alerts"] if person.agency else {}
        vitals = [vital.model_dump() for vital in VITALS]
        return Response({"alerts": listed, "vitals": vitals, "key_facts": asked})

    @extend_schema(request=NewAlert, responses=answers(AlertSent, 201), parameters=[idempotency.HEADER])
    def post(self, request: Request) -> Response:
        """Tells a hospital that a unit is bringing it a patient. It needs no incident, command or tag."""
        sent = body(request)
        person = responder_or_dispatcher(request)
        return idempotency.once(request, sent, lambda: (201, _send(person, parse(NewAlert, sent))))


@transaction.atomic
def _send(person: Person, alert: NewAlert) -> dict[str, Any]:
    incident_id = alert.incident or calls.call_for(person, lookups.unit(alert.unit), alert.at)
    act = perform(incident_id, "patient.alert", alert.model_dump(exclude={"incident"}), person)
    changed = (change["data"] for change in act.changes() if change["kind"] == "patient")
    patient = records.existing(act.incident, next((data["tag"] for data in changed if data), alert.tag or ""))
    return {
        "incident": act.incident.pk,
        "tag": patient.tag,
        "patient": str(patient.pk),
        "seq": act.seq,
        "at": rfc3339(act.at),
        "warnings": act.warnings,
    }


def _recent(person: Person, unit: str | None) -> list[dict[str, Any]]:
    alerted = Patient.objects.exclude(alert="").filter(
        incident__in=audiences.visible_to(person).filter(touched_at__gt=timezone.now() - LISTED_FOR),
        merged_into=None,
    )
    if unit:
        alerted = alerted.filter(stay__unit=lookups.unit(unit))
    rows = alerted.select_related("incident__lead", *Patient.RELATED).order_by("-pk")
    patients = list(rows.prefetch_related("assessments", "former_hospitals")[:MOST_LISTED])
    shown = audiences.show_changes([one.change() for one in patients], audiences.audience_of(person))
    return [
        {
            "incident": patient.incident_id,
            "drill": patient.incident.drill,
            "timezone": patient.incident.lead.timezone,
            "hospital_name": patient.hospital.name if patient.hospital else None,
            "patient": change["data"],
        }
        for patient, change in zip(patients, shown, strict=True)
    ]
