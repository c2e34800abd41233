"""Drills for one commander, who hears radio traffic and keeps the board. No simulated crew touches it."""
