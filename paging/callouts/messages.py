"""The words of each page to responders. Muster words them all: none quotes a note or the CAD (H9)."""

from incidents.models import Incident
from paging.message import Message, Reason


def topic_of(incident: Incident) -> str:
    """Each page to members takes the place of the last one about the call."""
    return f"call-{incident.pk}"


def call(incident: Incident) -> str:
    return f"{incident.get_type_display()}, {incident.address}"


def to_members(incident: Incident, body: str, *, news: str = "") -> Message:
    """It opens the screen where they answer."""
    title = f"{news}: {call(incident)}" if news else call(incident)
    return Message("dispatch", title, body, f"/call/{incident.pk}", topic_of(incident))


def asking(incident: Incident, why: str, *, news: str = "") -> Message:
    crossing = f"Cross streets: {incident.cross_streets}. " if incident.cross_streets else ""
    return to_members(incident, f"{why} {crossing}Are you coming?", news=news)


def about_incident(incident: Incident, reason: Reason, title: str, body: str, topic: str) -> Message:
    """It opens the incident, on the screen that suits the reader's job there."""
    return Message(reason, title, body, f"/incidents/{incident.pk}", topic)
