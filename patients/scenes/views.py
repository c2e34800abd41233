from typing import Annotated, Any, Literal

from django.db import transaction
from drf_spectacular.utils import extend_schema
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from agencies.errors import Forbidden, ProblemBody, Question, Refusal, problem
from agencies.http import answers, body, caller
from agencies.inputs import Flag, parse
from agencies.models import Hospital, Person
from incidents import idempotency, shapes
from incidents.actions.merging import IncidentId
from incidents.pipeline import perform
from patients.actions.raised_alerts import Arrivals
from patients.models import RaisedAlert
from patients.scenes import raising

UNDER_WAY = "mci_under_way"


class NewMciAlert(Arrivals):
    type: Literal["mass_casualty", "shooting"] = "mass_casualty"
    drill: Flag = False
    incident: Annotated[
        IncidentId | None, Field(description="An MCI that is under way, which these patients belong to.")
    ] = None


class MciAlerts(APIView):
    @extend_schema(
        request=NewMciAlert, responses=answers(shapes.Opened, 201), parameters=[idempotency.HEADER]
    )
    def post(self, request: Request) -> Response:
        """A hospital raises the MCI alert with no incident. Dispatch, EMS and nearby hospitals are told."""
        sent, nurse = body(request), caller(request)
        hospital = nurse.hospital if nurse.role == "hospital" else None
        if hospital is None:
            raise Forbidden(
                "wrong_role", "Only a hospital raises its own MCI alert. Open an incident instead."
            )
        return idempotency.once(
            request, sent, lambda: (201, _raise(nurse, hospital, parse(NewMciAlert, sent)))
        )


@transaction.atomic
def _raise(nurse: Person, hospital: Hospital, alert: NewMciAlert) -> dict[str, Any]:
    raising.take_turn()
    warnings: list[ProblemBody] = []
    incident_id = (
        alert.incident
        or _already_raised(nurse, alert, warnings)
        or raising.open_for(nurse, hospital, alert.type, drill=alert.drill).pk
    )
    act = perform(incident_id, "mci.raise", alert.model_dump(include=set(Arrivals.model_fields)), nurse)
    if act.incident.drill != alert.drill:
        raise Refusal("drill_and_real", "A drill and a real incident can never be one event.", rule="S8")
    return {"id": act.incident.pk, "number": act.incident.number, "warnings": warnings + act.warnings}


def _already_raised(nurse: Person, alert: NewMciAlert, warnings: list[ProblemBody]) -> int | None:
    """A person is asked. A program cannot be, so it joins a hospital's alert, and is warned of any MCI."""
    known = raising.under_way(nurse, drill=alert.drill)
    if known is None or UNDER_WAY in (alert.confirmed or ()):
        return None
    raised = RaisedAlert.on(known).filter(called_off_at=None).first()
    detail = (
        f"{raised.hospital} has already raised an MCI alert (#{known.number})."
        if raised
        else f"{f'#{known.number}' if nurse.hides_names else known} is under way."
    )
    if alert.confirmed is not None:
        question = Question(
            UNDER_WAY, f"{detail} Are your patients part of it?", "It is a different event", "H1"
        )
        question.extra |= {"incident": known.pk, "number": known.number}
        raise question
    warnings.append(problem(UNDER_WAY, detail, "H1"))
    return known.pk if raised else None
