"""An agency's tables of its CAD's natures and unit names."""

from datetime import datetime
from typing import Annotated

from django.db.models import F, QuerySet
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response

from agencies import audit, lookups
from agencies.errors import BadInput
from agencies.inputs import Flag, Line, Name
from agencies.shapes import Shape
from agencies.terms import IncidentType, listed, words
from cad import natures, unit_names
from cad.models import Nature, UnitName
from cad.pages.reading import purposes
from cad.vocabulary import Vocabulary, Word
from office.api.base import SEARCH, Edit, OfficeView, Page, changes, one, reads, search
from office.api.pages.readings import in_words
from office.api.run_cards import CardUnit, UnitKeys, in_spoken_order


class OwnWord(Shape):
    id: int
    word: str
    mapped: bool = Field(description="Whether the agency gave its meaning. Otherwise that is Muster's guess.")
    last_seen_at: datetime | None


class OwnNature(OwnWord):
    type: IncidentType | None
    drill: bool


class OwnNatures(Page):
    natures: list[OwnNature]


class NatureMapping(Edit):
    word: Line
    type: IncidentType
    drill: Flag = False


class OwnUnitName(OwnWord):
    known: bool
    means: list[str]
    units: list[str]
    calls_out: list[str]


class OwnUnitNames(Page):
    unit_names: list[OwnUnitName]


class UnitNameMapping(Edit):
    """With no units and no agencies, the name is ignored."""

    word: Annotated[Name, Field(max_length=40)]
    units: UnitKeys = []
    calls_out: Annotated[UnitKeys, Field(description="The codes of agencies whose members are paged.")] = []


class CalledAgency(Shape):
    code: str
    name: str


class UnitNameChoices(Shape):
    units: list[CardUnit]
    agencies: list[CalledAgency]


def _nature(row: Nature) -> OwnNature:
    drill = row.drill if row.mapped else purposes.is_test(row.word)
    meaning = {"type": row.type or natures.guess(row.word) or ("other" if drill else None), "drill": drill}
    return OwnNature.model_validate(OwnWord.model_validate(row).model_dump() | meaning)


class WordsView(OfficeView):
    def rows(self, table: type[Word]) -> QuerySet[Word]:
        """Those that are not mapped come first, and the most recently seen of them."""
        newest = F("last_seen_at").desc(nulls_last=True)
        return table.objects.filter(agency=self.office.agency).order_by("mapped", newest, "word")

    def vocabulary(self) -> Vocabulary:
        return Vocabulary(self.office.agency, lists_words=False)

    def mapped(self, table: type[Word], word: str, key: str, meaning: str, **values: object) -> Word:
        if not key:
            raise BadInput("invalid", "Give the CAD's words, as its pages print them.", fields=["word"])
        agency = self.office.agency
        row, _ = table.objects.update_or_create(
            agency=agency, key=key, defaults={"word": word, "mapped": True, **values}
        )
        audit.record(agency, self.office.author, f"Mapped {audit.name_of(row)} to {meaning}.")
        return row


class Natures(WordsView):
    @reads("natures", OwnNatures, *SEARCH)
    def get(self, request: Request) -> Response:
        """The natures that its CAD has sent, and those that it has mapped."""
        found, page = search(request, self.rows(Nature), "word")
        return Response(OwnNatures(natures=[*map(_nature, found)], **page).model_dump())

    @changes("map_nature", NatureMapping)
    def post(self, request: Request) -> Response:
        """Gives a nature its type, in place of any that it had."""
        return self.change(NatureMapping, self._map)

    def _map(self, given: NatureMapping) -> None:
        meaning = words(given.type) + (", as a drill" if given.drill else "")
        self.mapped(
            Nature, given.word, natures.plain(given.word), meaning, type=given.type, drill=given.drill
        )


class OneNature(WordsView):
    @changes("remove_nature", Edit)
    def delete(self, request: Request, nature: int) -> Response:
        """Removes a nature, which leaves it to Muster's guess."""
        return self.change(
            Edit, lambda _: audit.delete(one(self.rows(Nature), nature, "nature"), self.office.author)
        )


class UnitNames(WordsView):
    @reads("unit_names", OwnUnitNames, *SEARCH)
    def get(self, request: Request) -> Response:
        """The unit names that its CAD has sent, and those that it has mapped."""
        found, page = search(request, self.rows(UnitName), "word")
        vocabulary = self.vocabulary()
        meanings = [(row, vocabulary.unit(row.word)) for row in found]
        shown = [
            OwnUnitName(
                **OwnWord.model_validate(row).model_dump(),
                known=meaning.known,
                means=in_words(meaning, self.office.agency),
                units=[unit.key for unit in meaning.units],
                calls_out=[agency.code for agency in meaning.calls_out],
            )
            for row, meaning in meanings
        ]
        return Response(OwnUnitNames(unit_names=shown, **page).model_dump())

    @changes("map_unit_name", UnitNameMapping)
    def post(self, request: Request) -> Response:
        """Gives a unit name its meaning, in place of any that it had."""
        return self.change(UnitNameMapping, self._map)

    def _map(self, given: UnitNameMapping) -> None:
        vocabulary = self.vocabulary()
        units, agencies = [*map(lookups.unit, given.units)], [*map(lookups.agency, given.calls_out)]
        for unit in units:
            if not vocabulary.offered_units().filter(pk=unit.pk).exists():
                detail = f"{unit.key} is not one of your units, or one that a neighbor shares with you."
                raise BadInput("not_shared", detail, fields=["units"])
        if other := next((agency for agency in agencies if agency not in vocabulary.served), None):
            detail = f"Only {other} or its dispatch center can page its members."
            raise BadInput("wrong_agency", detail, fields=["calls_out"])
        named = [unit.label_for(self.office.agency) for unit in units]
        meaning = listed(named + [f"the members of {agency}" for agency in agencies]) or "nothing"
        row = self.mapped(UnitName, given.word, unit_names.plain(given.word), meaning)
        row.units.set(units)
        row.calls_out.set(agencies)


class Choices(WordsView):
    @reads("unit_name_choices", UnitNameChoices)
    def get(self, request: Request) -> Response:
        """What a unit name may be mapped to."""
        vocabulary = self.vocabulary()
        choices = UnitNameChoices(
            units=in_spoken_order(vocabulary.offered_units(), self.office.agency),
            agencies=[*map(CalledAgency.model_validate, vocabulary.served)],
        )
        return Response(choices.model_dump())


class OneUnitName(WordsView):
    @changes("remove_unit_name", Edit)
    def delete(self, request: Request, unit_name: int) -> Response:
        """Removes a unit name, which leaves it to Muster's guess."""
        return self.change(
            Edit, lambda _: audit.delete(one(self.rows(UnitName), unit_name, "unit name"), self.office.author)
        )
