"""Checks a crew's answer to one of the profile's key facts."""

from datetime import UTC, datetime, timedelta
from typing import Any

from agencies.errors import BadInput
from agencies.profiles.alerts import KeyFact
from agencies.terms import listed
from incidents.act import Act
from incidents.entities import rfc3339
from patients.models import Patient

UNKNOWN = "Unknown"
CLOCK_SLACK = timedelta(minutes=5)


def asked_of(act: Act, patient: Patient) -> dict[str, KeyFact]:
    """By key. Other kinds' facts come last, since an answer may arrive after the alert was changed."""
    lists = act.incident.medical_rules.alerts
    own = [fact for kind, facts in lists.items() if kind == patient.alert for fact in facts]
    asked: dict[str, KeyFact] = {}
    for fact in (*own, *(fact for facts in lists.values() for fact in facts)):
        asked.setdefault(fact.key, fact)
    return asked


def answer(act: Act, fact: KeyFact, given: str | int) -> dict[str, Any]:
    """A `KeyFactAnswer`. It has its label, because a hospital cannot read the agency's profile."""
    stored = {"key": fact.key, "label": fact.label, "text": None, "time": None}
    if given == UNKNOWN:
        return stored | {"text": UNKNOWN}
    if fact.asks == "time":
        return stored | {"time": rfc3339(_past_time(act, fact, str(given)))}
    allowed = fact.choices if fact.asks == "choice" else map(str, range(fact.least, fact.most + 1))
    if str(given) not in allowed:
        wanted = listed(fact.choices, "or") if fact.asks == "choice" else f"from {fact.least} to {fact.most}"
        raise BadInput("invalid", f"{fact.label} should be {wanted}, or {UNKNOWN}.", fields=["facts"])
    return stored | {"text": str(given)}


def _past_time(act: Act, fact: KeyFact, given: str) -> datetime:
    try:
        moment = datetime.fromisoformat(given.upper())
    except ValueError:
        moment = None
    if moment is None or moment.tzinfo is None or moment.year < 1900:
        detail = f"{fact.label} should be an RFC 3339 time with its zone, or {UNKNOWN}."
        raise BadInput("invalid", detail, fields=["facts"])
    if moment > act.now + CLOCK_SLACK:
        raise BadInput("invalid", f"{fact.label} cannot be in the future. Check the time.", fields=["facts"])
    return moment.astimezone(UTC)
