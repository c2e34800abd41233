from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from agencies.http import answers, body, caller, query
from agencies.inputs import parse
from agencies.nearby import NEARBY, Extent
from incidents import idempotency, shapes
from incidents.actions.incident import NewIncident, open_incident
from overview.region import Overview, Reader, Region


class Incidents(APIView):
    @extend_schema(operation_id="overview", responses=answers(Overview), parameters=[NEARBY])
    def get(self, request: Request) -> Response:
        """The incidents that you may see: those open, and those closed in the last 12 hours."""
        reader = Reader.of(caller(request), query(request, Extent).nearby)
        return Response(Region().view(reader))

    @extend_schema(
        request=NewIncident, responses=answers(shapes.Opened, 201), parameters=[idempotency.HEADER]
    )
    def post(self, request: Request) -> Response:
        """Opens an incident. With `confirmed`, it asks first if one is open at the same address."""
        sent = body(request)

        def respond() -> idempotency.Answer:
            incident = open_incident(caller(request), parse(NewIncident, sent))
            warnings = incident.events.get(seq=1).warnings
            return 201, {"id": incident.pk, "number": incident.number, "warnings": warnings}

        return idempotency.once(request, sent, respond)
