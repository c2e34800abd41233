from paging.models.callouts import Callout, CalloutMember, HospitalPage, StationDisplay
from paging.models.pages import Delivery, Page
from paging.models.phones import Device, Gateway, Preferences, PushKey

__all__ = [
    "Callout", "CalloutMember", "Delivery", "Device", "Gateway", "HospitalPage", "Page", "Preferences",
    "PushKey", "StationDisplay",
]  # fmt: skip
