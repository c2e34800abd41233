"""How a page would be read, as the office shows it."""

from agencies.models import Agency
from agencies.shapes import Shape
from agencies.terms import IncidentType
from cad.pages.reading.fields import PageShape
from cad.pages.reading.layouts import Layout
from cad.pages.understanding import understand
from cad.vocabulary import UnitMeaning, Vocabulary


class NamedUnit(Shape):
    name: str
    known: bool
    means: list[str]


class PageReading(Shape):
    shape: PageShape
    format_name: str
    type: IncidentType | None
    nature: str
    address: str
    place_name: str
    cross_streets: str
    district: str
    number: str
    position: tuple[float, float] | None
    units: list[NamedUnit]
    caller: str
    phone: str
    notes: list[str]
    ends_call: bool
    drill: bool


def in_words(meaning: UnitMeaning, reader: Agency) -> list[str]:
    units = [unit.label_for(reader) for unit in meaning.units]
    return units + [f"Members of {agency}" for agency in meaning.calls_out]


def reading_of(
    agency: Agency, text: str, subject: str = "", formats: dict[str, Layout] | None = None
) -> PageReading:
    """It opens no call, and lists no word as seen."""
    page = understand(Vocabulary(agency, lists_words=False), text, subject, formats)
    units = [
        NamedUnit(name=name, known=meaning.known, means=in_words(meaning, agency))
        for name, meaning in page.units.items()
    ]
    plain = {name: getattr(page.reading, name) for name in PageReading.model_fields.keys() - {"type"}}
    return PageReading.model_validate(plain | {"type": page.type, "units": units})
