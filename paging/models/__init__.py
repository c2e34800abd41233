from paging.models.pages import Delivery, Page
from paging.models.phones import Device, Gateway, Preferences, PushKey

__all__ = ["Delivery", "Device", "Gateway", "Page", "Preferences", "PushKey"]
