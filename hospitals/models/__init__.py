from hospitals.models.display import Display, Pairing
from hospitals.models.screen import HospitalScreen
from hospitals.models.team import PagedContact, TeamPage

__all__ = ["Display", "HospitalScreen", "PagedContact", "Pairing", "TeamPage"]
