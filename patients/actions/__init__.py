from patients.actions import hospitals, merging, reception, redirect, transport, triage, upkeep

__all__ = ["hospitals", "merging", "reception", "redirect", "transport", "triage", "upkeep"]
