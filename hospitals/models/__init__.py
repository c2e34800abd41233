from hospitals.models.screen import HospitalScreen
from hospitals.models.team import PagedContact, TeamPage

__all__ = ["HospitalScreen", "PagedContact", "TeamPage"]
