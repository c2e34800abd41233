"""What a page means to one agency, by its own formats and its own tables."""

import logging
from dataclasses import asdict, dataclass
from typing import Any

from agencies.models import Agency, Unit
from cad import entering
from cad.pages.reading import envelope, markup, purposes, reader, values
from cad.pages.reading.fields import Reading
from cad.pages.reading.layouts import Layout
from cad.vocabulary import UnitMeaning, Vocabulary

logger = logging.getLogger(__name__)


@dataclass
class Understood:
    reading: Reading
    type: str | None
    units: dict[str, UnitMeaning]

    @property
    def named_units(self) -> list[Unit]:
        return list(dict.fromkeys(unit for meaning in self.units.values() for unit in meaning.units))

    @property
    def named_agencies(self) -> list[Agency]:
        """In the page's order, whether by name or by a unit."""
        meanings = self.units.values()
        named = (one for each in meanings for one in (*(unit.agency for unit in each.units), *each.calls_out))
        return list(dict.fromkeys(named))

    @property
    def is_surely_a_call(self) -> bool:
        """An advertisement may have a street, but not also an emergency, a unit of ours or a CAD's labels."""
        reading = self.reading
        is_labeled = reading.nature and reading.number and reading.units
        return values.is_location(reading.street) and bool(self.type or self.named_agencies or is_labeled)

    @property
    def facts(self) -> dict[str, Any]:
        """What it gives of the incident. A page that leaves something out has not taken it back."""
        reading = self.reading
        names = ("address", "nature", "cross_streets", "place_name", "district")
        facts = {name: value for name in names if (value := getattr(reading, name))}
        if reading.position:
            facts["lat"], facts["lon"] = reading.position
        return facts | ({"guessed_type": self.type} if reading.nature else {})

    @property
    def notes(self) -> list[str]:
        """The page's own, and its whole list of units if any of them will not be on the board."""
        all_shown = all(meaning.units for meaning in self.units.values())
        return self.reading.notes + ([] if all_shown else [f"Units: {', '.join(self.units)}"])

    @property
    def digest(self) -> str:
        said = asdict(self.reading) | {
            "set_aside": [],
            "notes": " ".join(" ".join(self.reading.notes).split()),
        }
        return entering.digest(repr(said))


def formats_of(agency: Agency) -> dict[str, Layout]:
    taught = agency.page_formats.order_by("pk").values_list("name", "layout")
    return {name: Layout.model_validate(layout) for name, layout in taught}


def understand(
    vocabulary: Vocabulary, text: str, subject: str = "", formats: dict[str, Layout] | None = None
) -> Understood:
    try:
        formats = formats_of(vocabulary.agency) if formats is None else formats
        reading = reader.read(markup.removed(text), subject, formats)
    except (ValueError, LookupError, TypeError):
        logger.exception("A page could not be read.")  # A fault here must not lose a call.
        reading = Reading(notes=[reader.whole_text(envelope.printable(text), envelope.printable(subject))])
    # "CANCEL" is not a nature, so it is not offered for mapping.
    meaning = vocabulary.nature("" if purposes.ends_call(reading.nature) else reading.nature)
    if meaning.mapped:
        reading.drill = meaning.drill or (reading.drill and not purposes.is_test(reading.nature))
    incident_type = meaning.type or ("other" if reading.drill or reading.ends_call else None)
    names = _with_owners(reading.units, text, vocabulary)
    return Understood(reading, incident_type, {name: vocabulary.unit(name) for name in dict.fromkeys(names)})


def _with_owners(names: list[str], text: str, vocabulary: Vocabulary) -> list[str]:
    """An agency and its unit, as in "BVFD E1", are one name. Apart, they would dispatch our own E1."""
    joined: list[str] = []
    for name in names:
        if joined and f"{joined[-1]} {name}" in text and vocabulary.is_owner(joined[-1], of=name):
            joined[-1] += f" {name}"
        else:
            joined.append(name)
    return joined
