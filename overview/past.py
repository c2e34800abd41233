"""Closed incidents, found by address or by number."""

from datetime import datetime

from django.db.models import F, Q
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from agencies.http import answers, responder_or_dispatcher
from agencies.inputs import Input, Line, parse
from agencies.shapes import Shape
from agencies.terms import IncidentType
from incidents import audiences


class Search(Input):
    address: Line = ""
    search: Line = ""


class Past(Shape):
    id: int
    number: str
    type: IncidentType
    address: str
    drill: bool
    opened_at: datetime
    timezone: str
    merged_into_number: str | None


class Archive(Shape):
    incidents: list[Past]


class PastIncidents(APIView):
    @extend_schema(
        responses=answers(Archive),
        parameters=[
            OpenApiParameter("address", str, description="Part of the address."),
            OpenApiParameter("search", str, description="Part of the address or of the number."),
        ],
    )
    def get(self, request: Request) -> Response:
        """The latest 100 closed incidents that you may see, and that match the text."""
        wanted = parse(Search, request.query_params.dict())
        number = wanted.search.removeprefix("#").strip()
        closed = (
            audiences.visible_to(responder_or_dispatcher(request))
            .exclude(closed_at=None)
            .filter(address__icontains=wanted.address)
            .filter(Q(address__icontains=wanted.search) | Q(number__icontains=number))
            .annotate(timezone=F("lead__timezone"), merged_into_number=F("merged_into__number"))
        )
        return Response({"incidents": list(closed.order_by("-pk").values(*Past.model_fields)[:100])})
