from accountability.models.aid import AidRequest, Guest, Pass
from accountability.models.safety import Clocks, Evacuation, Mayday, Par, ParCrew
from accountability.models.stay import (
    ASSIGNMENT,
    COMMITTED,
    FUNCTION,
    MEDICAL,
    ON_SCENE,
    OPEN_MAYDAY,
    PRESENT,
    Rider,
    Stay,
)

__all__ = [
    "ASSIGNMENT", "COMMITTED", "FUNCTION", "MEDICAL", "ON_SCENE", "OPEN_MAYDAY", "PRESENT", "AidRequest",
    "Clocks", "Evacuation", "Guest", "Mayday", "Par", "ParCrew", "Pass", "Rider", "Stay",
]  # fmt: skip
