"""Distance and travel time. Both are estimates from straight lines, and are always shown as such."""

from math import asin, ceil, cos, radians, sin, sqrt
from typing import Protocol

EARTH_RADIUS_KM = 6371
ROAD_KM_PER_STRAIGHT_KM = 1.3
AMBULANCE_KMH = 55


class Place(Protocol):
    @property
    def lat(self) -> float | None: ...

    @property
    def lon(self) -> float | None: ...


def distance_km(a: Place, b: Place) -> float | None:
    if a.lat is None or a.lon is None or b.lat is None or b.lon is None:
        return None
    north, east = radians(b.lat - a.lat), radians(b.lon - a.lon)
    haversine = sin(north / 2) ** 2 + cos(radians(a.lat)) * cos(radians(b.lat)) * sin(east / 2) ** 2
    return 2 * EARTH_RADIUS_KM * asin(min(1, sqrt(haversine)))


def travel_minutes(a: Place, b: Place) -> int | None:
    km = distance_km(a, b)
    return None if km is None else max(1, ceil(km * ROAD_KM_PER_STRAIGHT_KM / AMBULANCE_KMH * 60))
