"""Notices to hospitals and agencies: delivery, retry, escalation and acknowledgement."""
