from incidents.models.call import Caller, CallNote
from incidents.models.command import Command, Position, Seat
from incidents.models.discrepancy import Discrepancy
from incidents.models.held import HeldEntry, HeldStatus
from incidents.models.incident import Digest, Incident, Shown
from incidents.models.log import ClockReading, Event, Fact, Job, Receipt, Restoration
from incidents.models.plan import Channel, DispatchItem, Marker, Objective, Plan

__all__ = [
    "CallNote", "Caller", "Channel", "ClockReading", "Command", "Digest", "Discrepancy", "DispatchItem",
    "Event", "Fact", "HeldEntry", "HeldStatus",
    "Incident", "Job", "Marker", "Objective", "Plan", "Position", "Receipt", "Restoration", "Seat", "Shown",
]  # fmt: skip
