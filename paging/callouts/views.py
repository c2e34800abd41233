from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from agencies.http import answers, caller
from paging.callouts import station


class Station(APIView):
    @extend_schema(operation_id="station", responses=answers(station.StationWall))
    def get(self, request: Request) -> Response:
        """What your agency's station display shows: its calls, who is coming, and who is on duty."""
        return Response(station.wall(station.agency_for(caller(request))).model_dump(mode="json"))
