"""Decides who is paged for what, and gathers who is coming."""

from paging.callouts.dispatches import call_out

__all__ = ["call_out"]
