from typing import Any

from channels.generic.websocket import AsyncWebsocketConsumer
from channels.routing import URLRouter
from django.urls import path, re_path

from hub.sockets.arrivals import ArrivalsSocket
from hub.sockets.hospitals import HospitalsSocket
from hub.sockets.incident import IncidentSocket
from hub.sockets.overview import OverviewSocket
from hub.sockets.station import StationSocket


class NoSuchSocket(AsyncWebsocketConsumer):
    channel_layer_alias = "none"

    async def connect(self) -> None:
        await self.close()


routes: list[Any] = [
    path("ws/v1/incidents/<int:id>/", IncidentSocket.as_asgi()),  # type: ignore[arg-type]
    path("ws/v1/arrivals/", ArrivalsSocket.as_asgi()),  # type: ignore[arg-type]
    path("ws/v1/overview/", OverviewSocket.as_asgi()),  # type: ignore[arg-type]
    path("ws/v1/hospitals/", HospitalsSocket.as_asgi()),  # type: ignore[arg-type]
    path("ws/v1/station/", StationSocket.as_asgi()),  # type: ignore[arg-type]
]
router = URLRouter([*routes, re_path("", NoSuchSocket.as_asgi())])  # type: ignore[arg-type, list-item]
