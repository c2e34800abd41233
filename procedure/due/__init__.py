"""What is due now. Each section is worked out again only when something that it reads has changed."""

from procedure.due import command, ems, organization, rescue, safety, transfer
from procedure.due.sections import SECTIONS

__all__ = ["SECTIONS", "command", "ems", "organization", "rescue", "safety", "transfer"]
