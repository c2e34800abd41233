"""What a CAD's own words mean to one agency: what its tables say, and otherwise Muster's guess."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeVar

from django.db.models import Q, QuerySet
from django.utils import timezone

from agencies import reach
from agencies.models import Agency, RunCard, Unit
from cad import natures, unit_names
from cad.models import Nature, UnitName

Word = TypeVar("Word", Nature, UnitName)

# The least recently seen make room, so that a CAD whose words never repeat cannot fill the table.
MOST_UNMAPPED = 300


class NatureMeaning(NamedTuple):
    type: str | None
    drill: bool = False
    mapped: bool = False


@dataclass
class UnitMeaning:
    """A name that is known, and has no units and no agencies, is ignored."""

    known: bool = True
    units: list[Unit] = field(default_factory=list)
    calls_out: list[Agency] = field(default_factory=list)


class Vocabulary:
    def __init__(self, agency: Agency, *, lists_words: bool = True) -> None:
        """With `lists_words`, each word that is asked about is listed as seen. Hold the agency's lock."""
        self.agency, self.lists_words = agency, lists_words

    @cached_property
    def served(self) -> list[Agency]:
        """The agencies whose calls these are: a dispatch center's agencies, or else only the agency."""
        if self.agency.kind != "dispatch":
            return [self.agency]
        naming_it = self.agency.dispatches.all()
        return list((naming_it or reach.dispatched_from(self.agency.pk)).exclude(kind="dispatch"))

    def offered_units(self) -> QuerySet[Unit]:
        """What a name may be mapped to."""
        offered = reach.units_for([self.agency, *self.served]) | self._on_run_cards()
        return offered.select_related("agency")

    def _on_run_cards(self) -> QuerySet[Unit]:
        cards = RunCard.objects.filter(agency__in=self.served)
        return Unit.objects.filter(listed=True, pk__in=cards.values("units"))

    def nature(self, words: str, *, also: str = "") -> NatureMeaning:
        """`also` is the CAD's second way of saying it, if it has one."""
        for one in filter(None, (words, also)):
            if (row := self._row(Nature, one, natures.plain(one))) and row.mapped:
                return NatureMeaning(row.type, row.drill, mapped=True)
        return NatureMeaning(natures.guess(words) or natures.guess(also))

    def unit(self, name: str, owner: Agency | None = None) -> UnitMeaning:
        """`owner` is the agency that the CAD says the unit belongs to, if it says."""
        key = unit_names.plain(name)
        row = self._row(UnitName, name, key) if owner in (None, self.agency) else None
        if row and row.mapped:
            return self._mapped([row])
        # A dispatch center also goes by its agencies' own tables, though not by what they ignore.
        others = [
            one for one in ([owner] if owner else self.served) if one != self.agency and one in self.served
        ]
        theirs = self._mapped(list(UnitName.objects.filter(agency__in=others, key=key, mapped=True)))
        if len({*(unit.agency for unit in theirs.units), *theirs.calls_out}) == 1:
            return theirs
        return self.guess(name, owner)

    def guess(self, name: str, owner: Agency | None = None) -> UnitMeaning:
        """The one unit that the name could be, or the one agency."""
        key = unit_names.plain(name)
        units = [unit for unit in self._spellings.get(key, []) if owner in (None, unit.agency)]
        exact = [unit for unit in units if unit.callsign.casefold() == name.casefold()]
        alike = [unit for unit in units if unit_names.plain(unit.callsign) == key]
        akin = [unit for one in unit_names.akin_to(key) for unit in self._spellings.get(one, [])]
        if len(found := exact or alike or units or [one for one in akin if owner in (None, one.agency)]) == 1:
            return UnitMeaning(units=found)
        named = [agency for agency in self.served if unit_names.plain(agency.code) == key]
        return UnitMeaning(known=bool(named), calls_out=named)

    def is_owner(self, agency: str, *, of: str) -> bool:
        """Whether the first word names an agency nearby that has a unit of this name, shared or not."""
        if any(map(str.isdigit, agency)):
            return False
        named = reach.works_with([self.agency]).filter(Q(code__iexact=agency) | Q(radio_name__iexact=agency))
        units = Unit.objects.filter(listed=True, agency__in=named).select_related("agency")
        return any(unit_names.plain(of) in unit_names.spellings(unit, ours=True) for unit in units)

    @cached_property
    def _spellings(self) -> dict[str, list[Unit]]:
        found = defaultdict(list)
        own = {self.agency.pk, *(agency.pk for agency in self.served)}
        for unit in self.offered_units():
            for spelling in unit_names.spellings(unit, ours=unit.agency_id in own):
                found[spelling].append(unit)
        # A neighbor's unit that is on our run cards needs no agency in front, unless we have that name too.
        taken = set(found)
        for unit in self._on_run_cards().exclude(agency__in=own).select_related("agency"):
            for spelling in unit_names.spellings(unit, ours=True) - taken:
                found[spelling].append(unit)
        return found

    def _mapped(self, rows: list[UnitName]) -> UnitMeaning:
        """A unit that has been retired, or that a neighbor no longer shares, is left out."""
        wanted = [unit.pk for row in rows for unit in row.units.all()]
        units = list(self.offered_units().filter(pk__in=wanted)) if wanted else []
        agencies = [agency for row in rows for agency in row.calls_out.all() if agency in self.served]
        return UnitMeaning(bool(units or agencies or not wanted), units, agencies)

    def _row(self, table: type[Word], word: str, key: str) -> Word | None:
        rows = table.objects.filter(agency=self.agency)
        if not (self.lists_words and key):
            return rows.filter(key=key).first()
        seen = {"last_seen_at": timezone.now()}
        row, is_new = rows.update_or_create(
            agency=self.agency, key=key, defaults=seen, create_defaults={"word": word, **seen}
        )
        if is_new:
            oldest = rows.filter(mapped=False).order_by("-last_seen_at").values_list("pk", flat=True)
            rows.filter(pk__in=list(oldest[MOST_UNMAPPED:])).delete()
        return row
