"""Each action says everything about itself in one place: its `@action`."""

import warnings
from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal, TypedDict, TypeVar, Unpack

from django.core.exceptions import ImproperlyConfigured

from agencies.terms import Role, listed
from incidents import late, who
from incidents.act import Act
from incidents.fields import Fields

# "command": an aide or dispatch who lacks the authority records it in command's name.
# "named": it is the caller's own, unless `by` names someone else.
Behalf = Literal["command", "named"]
# An emergency has its own threads on the server, and goes first from a device. Only routine is rate limited.
Priority = Literal["emergency", "life_safety", "routine"]

OWN_PACKAGES = ("incidents", "notifications", "accountability", "patients", "procedure", "hub")


class Terms(TypedDict, total=False):
    who: who.Who
    behalf: Behalf
    offline: bool  # Whether a device may keep it until the signal is back.
    late: late.Late
    priority: Priority
    undo: str | None  # The kind of its `undoer`.


@dataclass(frozen=True)
class Action:
    name: str
    fields: type[Fields]
    apply: Callable[[Act, Any], None]
    after_close: bool
    who: who.Who
    behalf: Behalf
    offline: bool
    late: late.Late
    priority: Priority
    undo: str | None


ACTIONS: dict[str, Action] = {}
UNDOERS: dict[str, Callable[..., None]] = {}

F = TypeVar("F", bound=Fields)


def action(
    name: str,
    fields: type[F],
    *,
    after_close: bool = False,
    roles: Collection[Role] = who.FIELD,
    decides: bool = False,
    **terms: Unpack[Terms],
) -> Callable[[Callable[[Act, F], None]], Callable[[Act, F], None]]:
    """Registers a function as an action. Its docstring describes it in the API's schema.

    It must state every one of `Terms`. `roles` and `decides` are only for `_first_release_terms`.
    """

    def register(apply: Callable[[Act, F], None]) -> Callable[[Act, F], None]:
        own = apply.__module__.partition(".")[0] in OWN_PACKAGES
        stated = terms if terms or own else _first_release_terms(name, roles, decides)
        if missing := [term for term in Terms.__annotations__ if term not in stated]:
            raise ImproperlyConfigured(f"The action {name} does not declare {listed(missing)}.")
        ACTIONS[name] = Action(name, fields, apply, after_close, **stated)
        return apply

    return register


def _first_release_terms(name: str, roles: Collection[Role], decides: bool) -> Terms:
    """Another project's action that was written before there were terms behaves as it always has."""
    warnings.warn(f"The action {name} declares no terms.", DeprecationWarning, stacklevel=3)
    return Terms(
        who=who.still_assigned(roles) if decides else who.anyone(roles),
        behalf="named",
        offline=False,
        late=late.ADDS,
        priority="routine",
        undo=None,
    )


def undoer(kind: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Registers a way to take an action back. The log stores its kind, so that never changes."""
    return partial(UNDOERS.setdefault, kind)


def check_undoers() -> None:
    for declared in ACTIONS.values():
        if declared.undo and declared.undo not in UNDOERS:
            raise ImproperlyConfigured(f'The action {declared.name} has no undoer "{declared.undo}".')
