from accountability.models.aid import AidRequest
from accountability.models.board import Alarm, Place
from accountability.models.emergencies import Deployment, Evacuation, Mayday
from accountability.models.guests import Guest, Pass
from accountability.models.par import Clocks, Par, ParCrew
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
    "Alarm", "Clocks", "Deployment", "Evacuation", "Guest", "Mayday", "Par", "ParCrew", "Pass", "Place",
    "Rider", "Stay",
]  # fmt: skip
