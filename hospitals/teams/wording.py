"""All that a team is told: its own name, the hospital and the ETA. Nothing else of the patient (H9)."""

import uuid
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from django.utils import timezone

from agencies.models import Agency
from hospitals.models import PagedContact, TeamPage
from hospitals.teams import links
from incidents.entities import rfc3339
from notifications.channels import Payload
from notifications.short_links import LIFETIME


def headline(page: TeamPage) -> str:
    words = f"Stand down: {page}" if page.stood_down_at else f"{str(page).capitalize()} needed"
    return f"{'DRILL: ' if page.incident.drill else ''}{words} at {page.hospital}"


def news(page: TeamPage) -> str:
    """What is true now. It gives times of day, because a text may be read long after it was sent."""
    paged = _time_of_day(page, page.created_at)
    if page.stood_down_at:
        return f"The page of {paged} is canceled.{_still_needed(page)}"
    return f"Paged at {paged}. {_arrival(page)}"


def _still_needed(page: TeamPage) -> str:
    """One patient's stand-down must not send the team home from another's page."""
    recent = TeamPage.objects.filter(last_sent_at__gt=timezone.now() - LIFETIME, stood_down_at=None)
    scope = {"incident": page.incident} if page.incident.drill else {"incident__drill": False}
    other = recent.filter(hospital=page.hospital, team=page.team, **scope).order_by("created_at").last()
    return f" A separate page, of {_time_of_day(page, other.created_at)}, still stands." if other else ""


def _arrival(page: TeamPage) -> str:
    patient = page.expected_patient()
    if patient and (patient.arrived_at or patient.received_at):
        return "The patient has arrived."
    if patient is None or patient.eta is None:
        return "ETA unknown."
    minutes = round((patient.eta - timezone.now()).total_seconds() / 60)
    eta = f"ETA {'about ' if patient.eta_estimated else ''}{_time_of_day(page, patient.eta)}"
    return f"{eta}, in {minutes} min." if minutes > 0 else f"{eta}, due now."


def _time_of_day(page: TeamPage, moment: datetime) -> str:
    return f"{moment.astimezone(ZoneInfo(page.hospital.timezone or Agency.county_timezone())):%H:%M %Z}"


def payload(member: PagedContact) -> Payload:
    page = member.page
    key = str(uuid.uuid5(member.pk, str(member.message_number)))
    link = None if page.stood_down_at else links.link_for(member)
    # Some pagers drop the subject, so the body stands by itself.
    text = f"{headline(page)}. {news(page)}"
    patient = None if page.stood_down_at else page.expected_patient()
    document: dict[str, Any] = {
        "id": key,
        "kind": "team_stand_down" if page.stood_down_at else "team_page",
        "page": str(page.pk),
        "drill": page.incident.drill,
        "hospital": page.hospital.code,
        "team": page.team,
        "contact": member.label,
        "text": text,
        "eta": rfc3339(patient.eta) if patient and patient.eta else None,
        "link": link,
        "created_at": rfc3339(page.stood_down_at or page.last_sent_at),
        "patients": [],
    }
    return Payload(
        key, headline(page), f"{text}\nAnswer: {link}" if link else text, document, text, link or ""
    )
