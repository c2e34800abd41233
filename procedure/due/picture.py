from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property

from django.db.models import Count, Model, QuerySet

from accountability.models import COMMITTED, PRESENT, Rider
from agencies.terms import seniority
from incidents.models import Command, Incident, Position
from procedure.entities import Prompt


class Picture:
    """The facts that several sections ask for, each read once."""

    def __init__(self, incident: Incident) -> None:
        self.incident = incident

    @cached_property
    def commands(self) -> dict[str, Command]:
        active = (
            Command.on(self.incident)
            .filter(status="active")
            .select_related("first_holder", "relieved", "contested_by")
        )
        return {command.function: command for command in active}

    @cached_property
    def positions(self) -> list[Position]:
        return list(Position.on(self.incident))

    @cached_property
    def channels(self) -> dict[tuple[str, str], str]:
        return {(channel.function, channel.purpose): channel.name for channel in self.incident.channels.all()}

    @cached_property
    def _units(self) -> list[tuple[str, str, str, int]]:
        stays = self.incident.stays.filter(status__in=COMMITTED)
        return list(stays.values_list("status", "unit__kind", "unit__agency__kind").annotate(Count("pk")))

    def units(self, *, present: bool = False, kind: str | None = None, agency: str | None = None) -> int:
        return sum(
            number
            for status, unit_kind, agency_kind, number in self._units
            if (status in PRESENT or not present)
            and kind in (None, unit_kind)
            and agency in (None, agency_kind)
        )

    @property
    def people(self) -> QuerySet[Rider]:
        return Rider.on_scene(self.incident)


Prompts = Callable[[Picture], Iterable[Prompt]]


@dataclass(frozen=True)
class Section:
    name: str
    reads: frozenset[type[Model]]
    prompts: Prompts
    after_close: bool


SECTIONS: list[Section] = []


def section(*reads: type[Model], after_close: bool = False) -> Callable[[Prompts], Prompts]:
    def register(prompts: Prompts) -> Prompts:
        SECTIONS.append(Section(prompts.__name__, frozenset(reads), prompts, after_close))
        return prompts

    return register


def most_senior(riders: Iterable[Rider]) -> Rider | None:
    return max(riders, key=lambda rider: seniority(rider.person.rank), default=None)


def establish(function: str, officer: Rider | None, **prompt: object) -> Prompt:
    return Prompt.model_validate(
        {
            "function": function,
            "button": "Take EMS Command" if function == "ems" else "Establish command",
            "action": "command.establish",
            "fields": {"function": function},
            "ask": True,
            "person": officer.person.username if officer else None,
            **prompt,
        }
    )


def on_command(command: Command, code: str, text: str, button: str, action: str, **more: object) -> Prompt:
    """A prompt for the holder of a command, whose action takes the command's function."""
    fields = {key: more.pop(key) for key in list(more) if key not in Prompt.model_fields}
    return Prompt.model_validate(
        {
            "code": code,
            "text": text,
            "button": button,
            "action": action,
            "function": command.function,
            "fields": {"function": command.function, **fields},
            **more,
        }
    )
