from procedure import digests
from procedure.actions import rescue, worksheet

__all__ = ["digests", "rescue", "worksheet"]
