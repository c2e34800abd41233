"""The incident as its commander's board shows it. The radio goes by this, however it came about."""

from dataclasses import dataclass, field
from typing import Any

from accountability.statuses import MaydayStatus, StayStatus

Entity = dict[str, Any]


@dataclass(frozen=True)
class Call:
    """One thing that is heard. It stays on the screen for as long as it is the call that is due."""

    key: str
    # Blank for what command sees for itself.
    speaker: str
    words: str
    cue: str
    # The actions that deal with it, each with its fields.
    answer: list[tuple[str, dict[str, Any]]] = field(default_factory=list)
    wait: float = 2
    # Its place in the script. A reaction to command has none.
    step: int | None = None


class Fireground:
    def __init__(self, state: dict[str, dict[str, Entity]], own_key: str, own_label: str) -> None:
        self._state, self.own_key, self.own_label = state, own_key, own_label
        [self.incident] = self.all("incident")
        self.profile = self.get("rules", "incident")["profile"]
        self.strategy = self.get("clocks", "clocks").get("strategy")
        others = (unit for unit in self.all("unit") if unit["id"] != own_key)
        self.units = sorted(others, key=lambda unit: (unit["dispatched_at"], unit["id"]))

    def all(self, kind: str) -> list[Entity]:
        return list(self._state.get(kind, {}).values())

    def get(self, kind: str, id: str | None) -> Entity:
        """An empty dictionary, where there is no such entity."""
        return self._state.get(kind, {}).get(id or "", {})

    @property
    def on_scene(self) -> list[Entity]:
        return [unit for unit in self.units if unit["status"] == StayStatus.ON_SCENE]

    @property
    def en_route(self) -> list[Entity]:
        return [unit for unit in self.units if unit["status"] == StayStatus.DISPATCHED]

    @property
    def open_maydays(self) -> list[Entity]:
        return [mayday for mayday in self.all("mayday") if mayday["status"] != MaydayStatus.RESOLVED]

    def rescuers(self, mayday: Entity) -> list[Entity]:
        return [unit for sent in mayday["deployed"] if (unit := self.get("unit", sent["unit"]))]

    def has_role(self, unit: Entity) -> bool:
        return any(position["unit"] == unit["id"] for position in self.all("position"))


def crew_size(unit: Entity) -> int:
    """A unit whose staffing is not in the directory still has a number to report."""
    return int(unit["headcount"] or unit["staffing"] or {"chief": 1, "ambulance": 2}.get(unit["kind"], 3))


def arrival(unit: Entity) -> list[tuple[str, dict[str, Any]]]:
    fields = {"unit": unit["id"], "crew": [], "count": crew_size(unit)}
    return [("unit.arrive", fields)] if unit["status"] == StayStatus.DISPATCHED else []
