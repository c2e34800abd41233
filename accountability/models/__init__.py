from accountability.models.aid import AidRequest, Guest, Pass
from accountability.models.safety import Clocks, Evacuation, Mayday, Par
from accountability.models.stay import COMMITTED, PRESENT, Rider, Stay

__all__ = [
    "COMMITTED", "PRESENT", "AidRequest", "Clocks", "Evacuation", "Guest", "Mayday", "Par", "Pass", "Rider",
    "Stay",
]  # fmt: skip
