def degrees_and_minutes(lat: float, lon: float) -> str:
    """R8: a position as pilots read it, such as N 37° 42.300' W 121° 00.300'."""
    return f"{_one(lat, 'NS')} {_one(lon, 'EW')}"


def _one(angle: float, sides: str) -> str:
    # Rounding first keeps 59.9999 minutes from being read out as 60.
    degrees, thousandths = divmod(round(abs(angle) * 60_000), 60_000)
    return f"{sides[angle < 0]} {degrees}° {thousandths / 1000:06.3f}'"
