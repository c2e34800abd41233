import re
from typing import Annotated

from django.http import HttpResponse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from agencies.errors import BadInput, Forbidden, NotFound
from agencies.http import Download, answers, body, caller
from agencies.inputs import Input, parse
from agencies.models import Person
from agencies.shapes import Problem
from incidents import audiences
from incidents.models import Incident
from patients.photos import access, files, uploads

KEY = re.compile(r"[A-Za-z0-9_-]{1,64}")


class Chunk(Input):
    offset: Annotated[int, Field(ge=0)]


def _admit(request: Request, incident_id: int, key: str) -> tuple[Person, Incident]:
    person = caller(request)
    incident = audiences.admit(person, incident_id)
    if not access.is_medical_responder(person):
        raise Forbidden("not_medical", access.NOT_MEDICAL, rule="H9")
    if not KEY.fullmatch(key):
        raise BadInput("invalid", "An upload's key has 1 to 64 letters, digits, hyphens and underscores.")
    return person, incident


class PhotoUpload(APIView):
    """The sender makes up the key in the path, which makes every repeat harmless."""

    @extend_schema(request=uploads.NewUpload, responses=answers(uploads.Progress))
    def put(self, request: Request, id: int, key: str) -> Response:
        """Starts sending a photo of a patient. Repeat it to ask where to go on from."""
        person, incident = _admit(request, id, key)
        upload = uploads.begin(person, incident, key, parse(uploads.NewUpload, body(request)))
        return Response(uploads.progress(upload).model_dump())

    @extend_schema(
        request={"application/octet-stream": bytes},
        responses=answers(uploads.Progress),
        parameters=[OpenApiParameter("offset", int, required=True)],
    )
    def patch(self, request: Request, id: int, key: str) -> Response:
        """Sends the bytes from `offset` on. Go on from the answer's offset until it says `done`."""
        upload = uploads.find(*_admit(request, id, key), key)
        offset = parse(Chunk, {"offset": request.query_params.get("offset")}).offset
        uploads.append(upload, offset, request._request.body)
        return Response(uploads.progress(upload).model_dump())

    @extend_schema(responses=answers(None, 204))
    def delete(self, request: Request, id: int, key: str) -> Response:
        """Discards an unfinished upload. A finished one is removed with the action `photo.remove`."""
        uploads.discard(uploads.find(*_admit(request, id, key), key))
        return Response(status=204)


class PhotoFile(Download):
    thumbnail = False

    @extend_schema(responses={(200, "image/jpeg"): bytes, "4XX": Problem})
    def get(self, request: Request, id: int, photo: int) -> HttpResponse:
        """One of a patient's `photos`, for the medical side and the hospital that has the patient now."""
        name = access.readable(caller(request), id, photo).name
        try:
            content = (files.thumbnail if self.thumbnail else files.photo)(name).read_bytes()
        except FileNotFoundError:
            detail = (
                "This photo's file is missing from the server. Ask for it again, and tell the administrator."
            )
            raise NotFound("photo_missing", detail) from None
        return HttpResponse(content, "image/jpeg", headers={"Cache-Control": "private, no-store"})
