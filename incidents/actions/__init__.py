from incidents.actions import (
    command,
    corrections,
    dispatch,
    incident,
    markers,
    organization,
    plan,
    termination,
    transfer,
    unified,
)

__all__ = [
    "command",
    "corrections",
    "dispatch",
    "incident",
    "markers",
    "organization",
    "plan",
    "termination",
    "transfer",
    "unified",
]
