from accountability import renames
from accountability.actions import (
    aid,
    crews,
    guests,
    mayday,
    par,
    release,
    safety,
    scene,
    timekeeping,
    units,
    work,
)

__all__ = [
    "aid",
    "crews",
    "guests",
    "mayday",
    "par",
    "release",
    "renames",
    "safety",
    "scene",
    "timekeeping",
    "units",
    "work",
]
