from incidents.actions import command, dispatch, incident, organization, plan, termination, transfer, unified

__all__ = ["command", "dispatch", "incident", "organization", "plan", "termination", "transfer", "unified"]
