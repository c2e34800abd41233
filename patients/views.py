from typing import Annotated

from django.http import HttpResponse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from pydantic import BaseModel, Field
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from agencies.http import Download, answers, body, caller, responder_or_dispatcher
from agencies.inputs import Input, Name, explained, parse
from agencies.shapes import Problem, Shape
from incidents import audiences
from patients import advice, protocols, reunification, tagsheet


class Tagged(Input):
    tag: Name


class Destinations(Shape):
    hospitals: list[advice.Destination]


class Advice(APIView):
    @extend_schema(responses=answers(Destinations), parameters=[OpenApiParameter("tag", str, required=True)])
    def get(self, request: Request, id: int) -> Response:
        """Hospitals for one patient, best first. It is only advice."""
        incident = audiences.admit(responder_or_dispatcher(request), id)
        tag = parse(Tagged, {"tag": request.query_params.get("tag")}).tag
        return Response(Destinations(hospitals=advice.advise(incident, tag)).model_dump())


class Query(Input):
    query: Name


class FamilySearch(APIView):
    @extend_schema(request=Query, responses=answers(reunification.Matches))
    def post(self, request: Request) -> Response:
        """Finds patients by tag, name or description. It is a POST to keep names out of URLs and logs."""
        return Response(reunification.search(caller(request), parse(Query, body(request)).query).model_dump())


class TagRun(Input):
    prefix: Annotated[
        str,
        Field(pattern=r"^[A-Za-z0-9-]{0,8}$"),
        explained(string_pattern_mismatch="A prefix has up to 8 letters, digits and hyphens."),
    ] = ""
    first: Annotated[int, Field(ge=0, le=999_000)] = 1
    count: Annotated[int, Field(ge=1, le=1000)] = 48


class TagSheet(Download):
    @extend_schema(
        responses={(200, "application/pdf"): bytes, "4XX": Problem},
        parameters=[
            OpenApiParameter("prefix", str),
            OpenApiParameter("first", int),
            OpenApiParameter("count", int),
        ],
    )
    def get(self, request: Request) -> HttpResponse:
        """Sheets of numbered triage tags."""
        run = parse(TagRun, request.query_params.dict())
        tags = [f"{run.prefix}{number:04}" for number in range(run.first, run.first + run.count)]
        return HttpResponse(tagsheet.render(tags), "application/pdf")


class Observation(Input):
    protocol: protocols.ProtocolName
    findings: protocols.Findings


class Verdict(Shape):
    category: protocols.Category | None
    next: str | None
    warnings: list[Problem]


class Tables(BaseModel):
    standard: dict[str, protocols.Protocol]
    slow_breathing_is_red: dict[str, protocols.Protocol]


class Triage(APIView):
    @extend_schema(responses=answers(Tables))
    def get(self, request: Request) -> Response:
        """The decision tables, for a client that asks the questions itself."""
        tables = Tables(
            standard=protocols.tables(), slow_breathing_is_red=protocols.tables(slow_breathing_is_red=True)
        )
        return Response(tables.model_dump())

    @extend_schema(request=Observation, responses=answers(Verdict))
    def post(self, request: Request) -> Response:
        """A color, or the next finding to ask for, under the rules of your own agency."""
        seen = parse(Observation, body(request))
        agency = caller(request).agency
        slow_is_red = agency is not None and agency.profile().slow_breathing_is_red
        result = protocols.assess(seen.protocol, seen.findings, slow_breathing_is_red=slow_is_red)
        return Response({"category": result.category, "next": result.next, "warnings": result.warnings})
