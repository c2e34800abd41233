"""P5: procedures differ, so they are data."""
