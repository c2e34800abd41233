from patients.models.hospital import Capacity, Diversion, Estimate, Message, Receiver, StatusEntry
from patients.models.patient import (
    BED,
    LIVING,
    MOST_URGENT_FIRST,
    PRIVATE_FIELDS,
    URGENT,
    AlertCall,
    Assessment,
    Identity,
    Patient,
    Trip,
    bed_for,
)
from patients.models.photo import Photo, Upload
from patients.models.scene import DifferentPatients, RaisedAlert, RaisedCall, Relocation, Scene, SceneGroup

__all__ = [
    "BED", "LIVING", "MOST_URGENT_FIRST", "PRIVATE_FIELDS", "URGENT", "AlertCall", "Assessment", "Capacity",
    "DifferentPatients", "Diversion", "Estimate", "Identity", "Message", "Patient", "Photo", "RaisedAlert",
    "RaisedCall", "Receiver", "Relocation", "Scene", "SceneGroup", "StatusEntry", "Trip", "Upload", "bed_for",
]  # fmt: skip
