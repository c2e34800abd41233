"""Finds the run cards that cover a call. Where none does, nothing is guessed (R1)."""

from django.db.models import Q, QuerySet

from agencies.models import Agency, RunCard
from agencies.terms import words


def for_type(agency: Agency, incident_type: str) -> QuerySet[RunCard]:
    return agency.run_cards.filter(type=incident_type).prefetch_related("units__agency")


def covering(agency: Agency, incident_type: str, district: str) -> dict[int, RunCard]:
    """The card for each alarm level: the district's own, or else the one that has no district."""
    cards = for_type(agency, incident_type).filter(Q(district="") | Q(district__iexact=district))
    return {card.alarm: card for card in sorted(cards, key=lambda card: (card.alarm, bool(card.district)))}


def describe_call(incident_type: str, district: str) -> str:
    return f"{words(incident_type)} {f'in {district}' if district else 'with no district'}"
