"""Decides who is paged for what, and gathers who is coming."""

from paging.callouts.dispatches import call_out
from paging.callouts.following import relay_cancellation

__all__ = ["call_out", "relay_cancellation"]
