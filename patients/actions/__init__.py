from patients.actions import hospitals, tracking, triage

__all__ = ["hospitals", "tracking", "triage"]
