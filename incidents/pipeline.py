"""The one path for every change: lock, check, apply, log, nudge."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial
from typing import Any, TypeVar

from django.db import IntegrityError

from agencies import lookups
from agencies.errors import BadInput, Forbidden, NotFound, Refusal
from agencies.inputs import Input, Moment, Name, parse
from agencies.models import Person
from agencies.terms import Role, listed
from incidents import audiences, authority
from incidents.act import Act, acting

CLOCK_TOLERANCE = timedelta(minutes=1)
FIELD: tuple[Role, ...] = ("responder", "dispatcher")
CREWS: tuple[Role, ...] = (*FIELD, "guest")
EVERYONE: tuple[Role, ...] = (*FIELD, "hospital")


class Fields(Input):
    """What every action takes."""

    at: Moment | None = None
    by: Name | None = None

    def given(self, mode: str = "python") -> dict[str, Any]:
        """The action's own fields, without those that were left out."""
        return self.model_dump(mode=mode, exclude=set(Fields.model_fields), exclude_none=True)

    def given_some(self) -> dict[str, Any]:
        if given := self.given():
            return given
        names = listed(name for name in type(self).model_fields if name not in Fields.model_fields)
        raise BadInput("invalid", f"Give at least one of {names}.")


class OnId(Fields):
    id: Name


@dataclass(frozen=True)
class Action:
    name: str
    fields: type[Fields]
    apply: Callable[[Act, Any], None]
    roles: Collection[Role]
    after_close: bool
    decides: bool


ACTIONS: dict[str, Action] = {}

F = TypeVar("F", bound=Fields)


def action(
    name: str,
    fields: type[F],
    *,
    roles: Collection[Role] = FIELD,
    after_close: bool = False,
    decides: bool = False,
) -> Callable[[Callable[[Act, F], None]], Callable[[Act, F], None]]:
    """Registers a function as an action. Its docstring describes it in the API's schema.

    `decides` marks one that needs no command, and is still not for an agency that has gone home.
    """

    def register(apply: Callable[[Act, F], None]) -> Callable[[Act, F], None]:
        ACTIONS[name] = Action(name, fields, apply, roles, after_close, decides)
        return apply

    return register


UNDOERS: dict[str, Callable[..., None]] = {}


def undoer(kind: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    return partial(UNDOERS.setdefault, kind)


def perform(incident_id: int, name: str, body: object, caller: Person) -> Act:
    """Carries out an action, for a request, a drill or a replay alike."""
    audiences.require_sight(caller, incident_id)
    if name not in ACTIONS:
        raise NotFound("unknown_action", f'There is no action "{name}". The schema lists them all.')
    chosen = ACTIONS[name]
    fields = parse(chosen.fields, body)
    try:
        with acting(incident_id, name) as act:
            _attribute(act, caller, fields.by)
            if act.actor.role not in chosen.roles:
                raise Forbidden("wrong_role", f"{name} is not for the {act.actor.role} role.")
            if act.incident.closed_at and not chosen.after_close:
                raise Refusal("incident_closed", "This incident is closed. Ask dispatch to open a new one.")
            backdate(act, fields.at)
            if chosen.decides:
                authority.require_not_sent_home(act.incident, act.actor, act.at)
            chosen.apply(act, fields)
    except IntegrityError as error:
        # The lock covers one incident. A constraint settles a race between two.
        raise Refusal(
            "conflict", "Another incident made a clashing change at that moment. Try again."
        ) from error
    return act


def backdate(act: Act, at: datetime | None) -> None:
    if at is None:
        return
    act.at = min(at, act.now)
    if at > act.now + CLOCK_TOLERANCE:
        act.warn("clock_ahead", "The time given is in the future, so the server's time was used.")


def _attribute(act: Act, caller: Person, by: str | None) -> None:
    """P1: the log keeps who did it and who wrote it down."""
    act.person = caller
    if by is None or by == caller.username:
        return
    if not authority.records_for_others(act.incident, caller):
        raise Forbidden(
            "not_recorder", "P1: only dispatch, command or command's aide records for someone else."
        )
    act.person, act.recorder = lookups.person(by), caller
    authority.require_recorder_for(act.incident, caller, act.person)
    if not audiences.visible_to(act.person).filter(pk=act.incident.pk).exists():
        raise Refusal("not_on_incident", f"{act.person} is not on this incident. Dispatch their unit first.")
