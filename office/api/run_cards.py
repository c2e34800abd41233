"""An agency's run cards."""

import re
from typing import Annotated

from django.db.models import QuerySet
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response

from agencies import audit, lookups, reach
from agencies.directory.entries import AlarmLevel
from agencies.errors import BadInput
from agencies.inputs import Line, Name
from agencies.models import Agency, RunCard, Unit
from agencies.shapes import Shape
from agencies.terms import IncidentType
from office.api.base import SEARCH, Edit, OfficeView, Page, changes, one, reads, search

UnitKeys = Annotated[list[Name], Field(max_length=200)]


class CardUnit(Shape):
    key: str
    label: str


class OwnRunCard(Shape):
    id: int
    type: IncidentType
    district: str
    alarm: int
    stations: str
    units: list[CardUnit]


class OwnRunCards(Page):
    run_cards: list[OwnRunCard]


class RunCardChoices(Shape):
    units: list[CardUnit]
    districts: list[str]


class RunCardEdit(Edit):
    type: IncidentType | None = None
    district: Line | None = None
    alarm: AlarmLevel | None = None
    stations: Line | None = None
    # These are not one whole list, so that a stale form cannot drop a unit that someone else added (S4).
    add_units: UnitKeys = []
    remove_units: UnitKeys = []


class NewRunCard(RunCardEdit):
    type: IncidentType


def _unit(unit: Unit, agency: Agency) -> CardUnit:
    return CardUnit(key=unit.key, label=unit.label_for(agency))


def _place(unit: Unit, agency: Agency) -> tuple[bool, str]:
    """By the name that is shown, with Engine 2 before Engine 10."""
    label = _unit(unit, agency).label.casefold()
    return unit.agency != agency, re.sub(r"\d+", lambda number: number[0].zfill(9), label)


def in_spoken_order(units: QuerySet[Unit], agency: Agency) -> list[CardUnit]:
    return [_unit(unit, agency) for unit in sorted(units, key=lambda unit: _place(unit, agency))]


class RunCardsView(OfficeView):
    def cards(self) -> QuerySet[RunCard]:
        return self.office.agency.run_cards.prefetch_related("units__agency")

    def offered(self) -> QuerySet[Unit]:
        return reach.units_for([self.office.agency]).select_related("agency")

    def shown(self, card: RunCard) -> OwnRunCard:
        plain = {name: getattr(card, name) for name in OwnRunCard.model_fields.keys() - {"units"}}
        return OwnRunCard(**plain, units=[_unit(unit, self.office.agency) for unit in card.units.all()])

    def edit(self, card: RunCard, given: RunCardEdit) -> OwnRunCard:
        kept = [unit for unit in card.units.all() if unit.key not in given.remove_units] if card.pk else []
        added = [unit for unit in map(lookups.unit, given.add_units) if unit not in kept]
        for unit in added:
            if not self.offered().filter(pk=unit.pk).exists():
                detail = f"{unit.key} is not one of your units, or one that a neighbor shares with you."
                raise BadInput("not_shared", detail, fields=["add_units"])
        if not kept + added:
            raise BadInput("invalid", "Choose at least one unit for this card.", fields=["add_units"])
        return self.shown(self.save(card, given.values("add_units", "remove_units"), units=kept + added))


class RunCards(RunCardsView):
    @reads("run_cards", OwnRunCards, *SEARCH)
    def get(self, request: Request) -> Response:
        """Its run cards."""
        found, page = search(request, self.cards().distinct(), "type", "district", "units__callsign")
        return Response(OwnRunCards(run_cards=[*map(self.shown, found)], **page).model_dump())

    @changes("add_run_card", NewRunCard, OwnRunCard, 201)
    def post(self, request: Request) -> Response:
        """Adds a run card."""
        return self.change(
            NewRunCard, lambda given: self.edit(RunCard(agency=self.office.agency), given), 201
        )


class Choices(RunCardsView):
    @reads("run_card_choices", RunCardChoices)
    def get(self, request: Request) -> Response:
        """What the form for a run card offers: its own units first, and then those that neighbors share."""
        agency = self.office.agency
        districts = sorted({*agency.run_cards.values_list("district", flat=True)} - {""})
        choices = RunCardChoices(units=in_spoken_order(self.offered(), agency), districts=districts)
        return Response(choices.model_dump())


class OneRunCard(RunCardsView):
    @changes("change_run_card", RunCardEdit, OwnRunCard)
    def post(self, request: Request, card: int) -> Response:
        """Changes a run card."""
        return self.change(RunCardEdit, lambda given: self.edit(one(self.cards(), card, "run card"), given))

    @changes("remove_run_card", Edit)
    def delete(self, request: Request, card: int) -> Response:
        """Removes a run card."""
        return self.change(
            Edit, lambda _: audit.delete(one(self.cards(), card, "run card"), self.office.author)
        )
