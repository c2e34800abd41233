from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from agencies.http import answers, body, caller
from agencies.inputs import Input, Name, parse
from cad import intake
from cad.pages import posted, taking
from incidents import idempotency


class Numbered(Input):
    number: Name


class CadCall(APIView):
    @extend_schema(request=intake.Call, responses=answers(intake.CallReceipt))
    def put(self, request: Request, number: str) -> Response:
        """Opens or updates an incident by the CAD's own number. Send the whole call each time it changes."""
        named = parse(Numbered, {"number": number})
        return Response(
            intake.receive(caller(request), named.number, parse(intake.Call, body(request))).model_dump()
        )


class CadPages(APIView):
    @extend_schema(
        request={"text/plain": str}, responses=answers(intake.CallReceipt), parameters=[idempotency.HEADER]
    )
    def post(self, request: Request) -> Response:
        """Opens or updates an incident from the text of a dispatch page."""
        agency = intake.agency_of(caller(request))
        text = posted.text_of(request._request)
        return idempotency.once(request, text, lambda: (200, taking.take(agency, text).model_dump()))
