"""Where this package needs the say of one above it. Those packages register here as they load."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import TYPE_CHECKING, Any, Protocol

from django.db.models import QuerySet

from agencies.models import Person
from incidents.entities import Shape
from incidents.models import Event, Incident, Position
from incidents.rules.radio import Departures

if TYPE_CHECKING:
    from incidents.act import Act


@dataclass(frozen=True)
class Presence:
    """A person who is on scene, and the unit that they came with."""

    unit_label: str
    unit_kind: str
    designation: str


class OpenItem(Shape):
    code: str
    detail: str
    overridable: bool = True


class Scene(Protocol):
    def locate(self, incident: Incident, person: Person) -> Presence | None: ...

    def crew_of(self, incident: Incident, person: Person) -> str | None: ...

    def company_count(self, incident: Incident) -> int: ...

    def sent_home(self, incident: Incident, agency_id: int, at: datetime) -> bool:
        """Whether the agency had units here, and all had been released by then."""

    def vacate(self, act: "Act", position: Position) -> None:
        """Moves the position's units up to its supervisor."""

    def retitle(self, act: "Act", position: Position, former_title: str) -> None:
        """Whatever went by the position's former title goes by its new one."""

    def stand_down(self, act: "Act", out_of_service: Collection[str]) -> Departures:
        """Frees every unit, because the incident is closing."""


scene: Scene

# C6: what termination must ask about.
open_items: list[Callable[[Incident], Iterable[OpenItem]]] = []

# Run after each action, inside its transaction, to bring derived entities up to date.
observers: list[Callable[["Act"], None]] = []

# S7: run after an undo, to put back what the undone event caused in other packages.
undone: list[Callable[["Act", Event], None]] = []

# Run when the incident's type is changed, with the type that it had.
retyped: list[Callable[["Act", str], None]] = []

# Rows that belong to no one incident, and whose times must follow a step of the server's clock.
shared_times: list[Callable[[], QuerySet[Any]]] = []

# H9: by entity kind, the fields that are stored beside the log. Maps ids to those fields, with the
# code of the one `hospital` that may read them now.
private_fields: dict[str, Callable[[Collection[str]], dict[str, dict[str, Any]]]] = {}
