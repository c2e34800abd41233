from collections.abc import Mapping, Sequence
from datetime import datetime
from functools import cached_property
from typing import Any

from django.db.models import Count, F, Q, QuerySet

from accountability.models import COMMITTED, FUNCTION, ON_SCENE, Rider, Stay
from agencies.prepared import prepared
from incidents import authority
from incidents.models import Channel, Command, Incident, Position


class Situation:
    """The facts that several sections of the due list ask for, each read once."""

    def __init__(self, incident: Incident) -> None:
        self.incident = incident

    @cached_property
    def commands(self) -> dict[str, Command]:
        return {command.function: command for command in authority.active_commands(self.incident.pk)}

    @cached_property
    def positions(self) -> list[Position]:
        return Position.all_on(self.incident)

    @cached_property
    def channels(self) -> dict[tuple[str, str], str]:
        return {
            (channel.function, channel.purpose): channel.name for channel in Channel.all_on(self.incident)
        }

    @cached_property
    def _groups(self) -> Sequence[Mapping[str, Any]]:
        return _groups(self.incident.pk)

    def units(self, *, present: bool = False, **traits: str | bool | None) -> int:
        """Counts the committed units that have these traits. A trait of None matches any."""
        wanted = {trait: value for trait, value in traits.items() if value is not None}.items()
        groups = (group for group in self._groups if group["present"] or not present)
        return sum(group["units"] for group in groups if wanted <= group.items())

    @cached_property
    def _ticks(self) -> list[tuple[str, str, datetime]]:
        return list(self.incident.ticks.values_list("function", "key", "at"))

    def ticks(self, function: str) -> dict[str, datetime]:
        """When each milestone was reached, and each line checked off, for one command function."""
        return {key: at for whose, key, at in self._ticks if whose in ("", function)}

    @property
    def people(self) -> QuerySet[Rider]:
        return Rider.on_scene(self.incident)


@prepared
def _groups(incident_id: int) -> QuerySet[Stay, Any]:
    """The committed units, counted by everything that a section might ask before it looks closer."""
    stays = Stay.objects.filter(incident=incident_id, status__in=COMMITTED)
    traits = stays.values(
        "status",
        "duty",
        "duty_unsure",
        "clock_alert",
        kind=F("unit__kind"),
        agency=F("unit__agency__kind"),
        function=FUNCTION,
        present=ON_SCENE,
        in_task_force=Q(task_force__isnull=False),
    )
    return traits.annotate(units=Count("pk"))
