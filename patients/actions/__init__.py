from patients.actions import hospitals, tracking, triage, upkeep

__all__ = ["hospitals", "tracking", "triage", "upkeep"]
