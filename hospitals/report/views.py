import re
from datetime import date, timedelta
from zoneinfo import ZoneInfo

from django.http import HttpResponse
from django.utils import timezone
from drf_spectacular.utils import OpenApiParameter, extend_schema
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from agencies.errors import BadInput
from agencies.http import Download, answers, caller
from agencies.models import Agency, Hospital
from agencies.shapes import Problem, Shape
from hospitals.report import access, spreadsheet
from hospitals.report.figures import PeriodFigures, Records
from hospitals.report.periods import Period

USUAL_DAYS, MOST_DAYS = 30, 366
MOST_DAYS_ONE_BY_ONE = 62
EARLIEST = date(2000, 1, 1)
PERIOD = [
    OpenApiParameter(
        "from", date, description=f"The first day. Without it, the period is {USUAL_DAYS} days."
    ),
    OpenApiParameter("to", date, description="The last day, in the hospital's zone. It is today at most."),
]


def _period(request: Request, hospital: Hospital) -> Period:
    zone = ZoneInfo(hospital.timezone or Agency.county_timezone())
    today = timezone.now().astimezone(zone).date()
    last = min(_day(request, "to") or today, today)  # A day that has not come is not a day with no alerts.
    period = Period(_day(request, "from") or last - timedelta(days=USUAL_DAYS - 1), last, zone)
    if period.days < 1:
        detail = f"The first day is after {'today' if last == today else 'the last'}. Choose an earlier one."
        raise BadInput("invalid", detail, fields=["from"])
    if period.days > MOST_DAYS:
        raise BadInput("invalid", f"A report covers at most {MOST_DAYS} days. Choose fewer.", fields=["from"])
    return period


def _day(request: Request, name: str) -> date | None:
    if not (given := request.query_params.get(name)):
        return None
    try:
        if (day := date.fromisoformat(given)) >= EARLIEST:
            return day
    except ValueError:
        pass
    detail = f'"{name.capitalize()}" should be a date in {EARLIEST.year} or later, such as 2026-03-01.'
    raise BadInput("invalid", detail, fields=[name])


class HospitalReport(Shape):
    hospital: str
    hospital_name: str
    timezone: str
    offload_target_minutes: int
    whole: PeriodFigures
    parts: list[PeriodFigures] = Field(description=f"Days or, past {MOST_DAYS_ONE_BY_ONE} days, weeks.")


class Report(APIView):
    @extend_schema(responses=answers(HospitalReport), parameters=PERIOD)
    def get(self, request: Request, code: str) -> Response:
        """Alerts, time to acknowledge, diversion hours and offload times. Drills are left out."""
        hospital = access.admit(caller(request), code)
        period = _period(request, hospital)
        records = Records(hospital, period)
        parts = period.split(1 if period.days <= MOST_DAYS_ONE_BY_ONE else 7)
        report = HospitalReport(
            hospital=hospital.code,
            hospital_name=hospital.name,
            timezone=period.zone.key,
            offload_target_minutes=hospital.offload_target_minutes,
            whole=records.figures(period),
            parts=[records.figures(part) for part in parts],
        )
        return Response(report.model_dump(mode="json"))


class ReportFile(Download):
    @extend_schema(responses={(200, "text/csv"): bytes, "4XX": Problem}, parameters=PERIOD)
    def get(self, request: Request, code: str) -> HttpResponse:
        """The same figures for a spreadsheet, with a row for each day."""
        hospital = access.admit(caller(request), code)
        period = _period(request, hospital)
        name = re.sub(r"[^\w-]+", "-", f"{code}-report-{period.first}-to-{period.last}", flags=re.ASCII)
        headers = {"Content-Disposition": f'attachment; filename="{name}.csv"'}
        return HttpResponse(spreadsheet.as_csv(hospital, period), "text/csv; charset=utf-8", headers=headers)
