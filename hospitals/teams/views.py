from typing import get_args

from drf_spectacular.utils import extend_schema
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from agencies.errors import Forbidden
from agencies.http import answers, caller
from agencies.shapes import Shape
from agencies.terms import Team
from hospitals.teams import contacts


class TeamRoster(Shape):
    team: Team
    contacts: list[str] = Field(description="Their labels. A team with none cannot be paged.")


class TeamList(Shape):
    teams: list[TeamRoster]


class Teams(APIView):
    @extend_schema(responses=answers(TeamList))
    def get(self, request: Request, code: str) -> Response:
        """Whom a page to each of the hospital's teams would reach."""
        person = caller(request)
        if person.role != "hospital" or person.hospital is None or person.hospital.code != code:
            raise Forbidden("wrong_role", "Only a hospital's own staff can see its teams. Ask them.")
        rosters = []
        for team in get_args(Team):
            members = enumerate(contacts.of_team(person.hospital, team).values(), 1)
            rosters.append(TeamRoster(team=team, contacts=[contacts.label(one, n) for n, one in members]))
        return Response(TeamList(teams=rosters).model_dump())
