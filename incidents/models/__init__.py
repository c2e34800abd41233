from incidents.models.command import Command, Position, Seat
from incidents.models.incident import Digest, Incident, Shown
from incidents.models.log import Event, Job, Receipt
from incidents.models.plan import Channel, DispatchItem, Marker, Objective, Plan

__all__ = [
    "Channel", "Command", "Digest", "DispatchItem", "Event", "Incident", "Job", "Marker", "Objective", "Plan",
    "Position", "Receipt", "Seat", "Shown",
]  # fmt: skip
