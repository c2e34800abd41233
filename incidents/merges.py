"""How one incident's rows become another's.

Each package has a module `merge_rules`. Its `RULES` say what becomes of each of its models that belongs to an
incident, and its `settle`, if it has one, runs once every package's rows have moved.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import Any, TypeVar

from django.apps import apps
from django.db.models import Model, QuerySet

from incidents.act import Act

M = TypeVar("M", bound=Model)


@dataclass
class Merge:
    source: Act  # On the incident that is merged away.
    target: Act  # On the one that survives.
    # Whether the source's incident commander gives way to another person.
    commander_changes: bool = False
    # The keys of the rows that have moved, by model.
    moved: dict[type[Model], list[Any]] = field(default_factory=dict)

    def theirs(self, model: type[M]) -> QuerySet[M]:
        return model._default_manager.filter(incident=self.source.incident).order_by("pk")

    def ours(self, model: type[M]) -> QuerySet[M]:
        return model._default_manager.filter(incident=self.target.incident).order_by("pk")

    def take(self, rows: QuerySet[Any], **changes: Any) -> None:
        keys = list(rows.values_list("pk", flat=True))
        rows.model._default_manager.filter(pk__in=keys).update(incident=self.target.incident, **changes)
        self.moved.setdefault(rows.model, []).extend(keys)

    def say(self, text: str) -> None:
        """Adds to both logs."""
        self.source.say(text)
        self.target.say(text)

    def marked(self, name: str, max_length: int = 120) -> str:
        """The source's name for something, where the target uses the same name for something else."""
        return marked(name, self.source.incident.number, max_length)


Rule = Callable[[Merge, Any], None]


def marked(name: str, number: str, max_length: int = 120) -> str:
    mark = f" ({number[-30:]})"
    return name[: max_length - len(mark)] + mark


def move(merge: Merge, model: type[Model]) -> None:
    merge.take(merge.theirs(model))


def stay_behind(merge: Merge, model: type[Model]) -> None:
    """It is part of the merged incident's own record."""


def move_unless_there(*same: str, replace_if: Callable[[Any, Any], bool] | None = None) -> Rule:
    """For a row that an incident has one of, or one for each value of the `same` columns.

    The target's own stands unless `replace_if(theirs, ours)`. The one that gives way is still in its log.
    """

    def rule(merge: Merge, model: type[Model]) -> None:
        for theirs in merge.theirs(model):
            ours = merge.ours(model).filter(**{name: getattr(theirs, name) for name in same}).first()
            if ours is None or (replace_if and replace_if(theirs, ours)):
                if ours:
                    ours.delete()
                merge.take(merge.theirs(model).filter(pk=theirs.pk))

    return rule


def newer(theirs: Any, ours: Any) -> bool:
    return bool(theirs.at > ours.at)


def older(theirs: Any, ours: Any) -> bool:
    return bool(theirs.at < ours.at)


def rules() -> dict[type[Model], Rule]:
    return {model: rule for module in _modules() for model, rule in module.RULES.items()}


def carry_over(merge: Merge) -> None:
    for model, rule in rules().items():
        rule(merge, model)
    for module in _modules():
        if hasattr(module, "settle"):
            module.settle(merge)


def _modules() -> Iterator[ModuleType]:
    names = (f"{app.name}.merge_rules" for app in apps.get_app_configs())
    return (import_module(name) for name in names if find_spec(name))
