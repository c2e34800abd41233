from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from agencies.inputs import Input, Name, parse
from hub import cad
from hub.api import shapes
from hub.api.access import body, caller


class Numbered(Input):
    number: Name


class CadCall(APIView):
    @extend_schema(request=cad.Call, responses=shapes.answers(cad.CallReceipt))
    def put(self, request: Request, number: str) -> Response:
        """Opens or updates an incident by the CAD's own number. Send the whole call each time it changes."""
        named = parse(Numbered, {"number": number})
        return Response(
            cad.receive(caller(request), named.number, parse(cad.Call, body(request))).model_dump()
        )
