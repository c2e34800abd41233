"""Opening, reading and acting on an incident."""

import re

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from agencies import run_cards
from agencies.http import answers, body, caller, responder_or_dispatcher
from agencies.shapes import Shape
from incidents import audiences, idempotency, permissions, reading, shapes
from incidents.entities import rfc3339
from incidents.pipeline import Action, perform


class Snapshot(APIView):
    @extend_schema(responses=answers(shapes.Snapshot))
    def get(self, request: Request, id: int) -> Response:
        """The incident as it stands."""
        person = caller(request)
        return Response(reading.snapshot(audiences.admit(person, id), audiences.audience_of(person)))


class Permissions(APIView):
    @extend_schema(responses=answers(permissions.Permissions))
    def get(self, request: Request, id: int) -> Response:
        """The actions that you may do here now, on what, and in whose name."""
        person = caller(request)
        return Response(permissions.of(audiences.admit(person, id), person).model_dump())


class Events(APIView):
    @extend_schema(responses=answers(shapes.Events), parameters=[OpenApiParameter("after", int)])
    def get(self, request: Request, id: int) -> Response:
        """The log after a `seq`, oldest first. A page that says `more` is never empty."""
        person = caller(request)
        audiences.require_sight(person, id)
        after = reading.parse_after(request.query_params.get("after", "0"))
        reading.catch_up([id])
        [(_, head)] = reading.heads([id])
        while True:
            page = reading.events_after(id, after)
            events = audiences.show_events(page, audiences.audience_of(person))
            more = bool(page) and page[-1].seq < head
            if events or not more:
                return Response({"events": events, "more": more})
            after = page[-1].seq


class Actions(APIView):
    @extend_schema(exclude=True)
    def post(self, request: Request, id: int, name: str) -> Response:
        sent = body(request)

        def respond() -> idempotency.Answer:
            act = perform(id, name, sent, caller(request))
            return 200, {
                "seq": act.incident.seq,
                "at": rfc3339(act.at),
                "warnings": act.warnings,
                "radio": act.radio,
                "undoable": act.undo is not None,
                "strikes": act.strikes,
                "text": audiences.line_for(act.event, audiences.audience_of(caller(request)))
                if act.event
                else "",
            }

        return idempotency.once(request, sent, respond)


def documented(action: Action) -> type[APIView]:
    """The same view, with one action's fields in the schema."""

    class Documented(Actions):
        @extend_schema(
            operation_id=action.name,
            description=action.apply.__doc__,
            tags=["actions"],
            request=type(re.sub(r"[._]", "", action.name.title()), (action.fields,), {}),
            responses=answers(shapes.Done),
            parameters=[idempotency.HEADER],
        )
        def post(self, request: Request, id: int, name: str = action.name) -> Response:
            return super().post(request, id, name)

    return Documented


class Proposal(Shape):
    covered: bool
    detail: str
    units: list[str]


class RunCardProposal(APIView):
    @extend_schema(responses=answers(Proposal))
    def get(self, request: Request, id: int) -> Response:
        """The first alarm on the lead agency's run card. With no card, it says so and proposes none."""
        incident = audiences.admit(responder_or_dispatcher(request), id)
        if card := run_cards.covering(incident.lead, incident.type, incident.district).get(1):
            detail = f"Run card: {card}.{f' Stations {card.stations}.' if card.stations else ''}"
            return Response(
                {"covered": True, "detail": detail, "units": [unit.key for unit in card.units.all()]}
            )
        call = run_cards.describe_call(incident.type, incident.district)
        return Response({"covered": False, "detail": f"No run card covers {call}.", "units": []})
