"""Where this package's actions need the say of a package above it, which registers in its `ready()`."""

from collections.abc import Callable, Collection, Iterable
from typing import Any, Protocol

from django.db.models import QuerySet
from pydantic import Field

from agencies.shapes import Shape
from incidents.act import Act
from incidents.fields import Fields
from incidents.models import Event, Incident, Position
from incidents.rules.radio import Departures
from incidents.stamps import Retiming


class OpenItem(Shape):
    code: str
    detail: str
    overridable: bool = True
    keys: list[str] = Field(description="One for each thing that it covers. Send them back as `shown`.")

    @classmethod
    def about(cls, ids: Iterable[object], code: str, detail: str, overridable: bool = True) -> "OpenItem":
        return cls(code=code, detail=detail, overridable=overridable, keys=[f"{code}/{id}" for id in ids])


class Units(Protocol):
    def vacate(self, act: Act, position: Position) -> None:
        """Moves the position's units up to its supervisor."""

    def retitle(self, act: Act, position: Position) -> None:
        """Whatever went by the position's former title goes by its new one."""

    def stand_down(self, act: Act, out_of_service: Collection[str]) -> Departures:
        """Frees every unit, because the incident is closing."""


units: Units

# Gives the username of the one person whom a drill is for, if they run it alone.
solo_trainee: Callable[[Incident], str | None]

# Each finds what is still open, which termination must ask about (C6).
open_items: list[Callable[[Incident], Iterable[OpenItem]]] = []

# Each runs after an undo, to put back what the undone event caused in another package (S7).
undone: list[Callable[[Act, Event], None]] = []

# Each runs when the incident's type is changed, with the type that it had.
retyped: list[Callable[[Act, str], None]] = []

# Each runs once the times that an entry stamped have been corrected, for whatever depends on them.
retimed: list[Callable[[Act, Retiming], None]] = []

# Each runs when a closed incident is reopened.
reopened: list[Callable[[Act], None]] = []

# Each rewords an entry that was made for an incident (the second argument) that has since been merged.
forwarded: list[Callable[[Act, Incident, dict[str, Any]], dict[str, Any]]] = []

# Each finds whether what an entry names has left the incident that it was sent to (the second argument).
# If so, it splits the entry: where each part goes, or None if it stays, and the fields that differ there.
moved: list[Callable[[Act, int, Fields], list[tuple[int | None, dict[str, Any]]]]] = []

# Rows that belong to no one incident, and whose times must follow a step of the server's clock.
shared_times: list[Callable[[], QuerySet[Any]]] = []

# Each runs before these incidents are read, to log whatever they share that has changed elsewhere.
# Its second argument is true where nobody has asked, and the incidents only have a socket open.
catching_up: list[Callable[[Collection[int], bool], None]] = []
