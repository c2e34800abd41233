from accountability.actions import crews, release, scene, units

__all__ = ["crews", "release", "scene", "units"]
