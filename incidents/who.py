"""Who may do an action. The pipeline enforces a rule's scopes, and a screen draws its buttons from them."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from agencies.errors import Forbidden
from agencies.profiles.schema import Responsibility
from agencies.terms import Role
from incidents import authority
from incidents.authority import Standing
from incidents.models import Incident, Position, Shown

FIELD: tuple[Role, ...] = ("responder", "dispatcher")
CREWS: tuple[Role, ...] = (*FIELD, "guest")
EVERYONE: tuple[Role, ...] = (*FIELD, "hospital")

# The fields that a condition may read. An undo keeps these, to check the authority again.
NAMING_FIELDS = ("function", "unit", "position", "parent", "hospital", "person", "agency", "id")

NOT_FOR_YOU = "Your account cannot do that. Ask command or dispatch."

Named = Mapping[str, Any]


@dataclass(frozen=True)
class Condition:
    """A field of the request has one of these values or, with `kind`, the entity that it names does."""

    field: str
    values: Collection[str | bool | None]
    kind: str | None = None
    attribute: str | None = None
    read: Callable[[Incident, str], Mapping[str, Any]] | None = None

    def holds(self, incident: Incident, named: Named) -> bool:
        value = named.get(self.field)
        if value and self.read and self.attribute:
            value = self.read(incident, value)[self.attribute]
        return value in self.values


# Every condition of a scope must hold. The empty scope allows anything.
Scope = tuple[Condition, ...]
Scopes = Callable[[Standing], Iterable[Scope]]
Refuse = Callable[[Standing, Named], Forbidden]


@dataclass(frozen=True)
class Who:
    roles: Collection[Role]
    scopes: Scopes
    refuse: Refuse

    def __or__(self, other: "Who") -> "Who":
        """Either will do. A refusal is in the words of the first."""

        def either(standing: Standing) -> Iterator[Scope]:
            yield from self.granted(standing)
            yield from other.granted(standing)

        return Who({*self.roles, *other.roles}, either, self.refuse)

    def granted(self, standing: Standing) -> Iterable[Scope]:
        return self.scopes(standing) if standing.person.role in self.roles else ()

    def allows(self, standing: Standing, named: Named) -> bool:
        return any(
            all(condition.holds(standing.incident, named) for condition in scope)
            for scope in self.granted(standing)
        )

    def require(self, standing: Standing, named: Named) -> None:
        if standing.person.role not in self.roles:
            raise Forbidden("wrong_role", NOT_FOR_YOU)
        if not self.allows(standing, named):
            raise self.refuse(standing, named)


def those(test: Callable[[Standing], object], refuse: Refuse, roles: Collection[Role] = FIELD) -> Who:
    """A rule that does not depend on what the request names."""
    return Who(roles, lambda standing: [()] if test(standing) else [], refuse)


def saying(code: str, detail: str, rule: str | None = None) -> Refuse:
    return lambda standing, named: Forbidden(code, detail, rule=rule)


def ask_command(what: str, function: str | None = None) -> Refuse:
    return lambda standing, named: authority.not_commander(
        standing.incident, function or named.get("function") or "incident", what
    )


def anyone(roles: Collection[Role] = FIELD) -> Who:
    return those(lambda standing: True, saying("wrong_role", NOT_FOR_YOU), roles)


def still_assigned(roles: Collection[Role] = FIELD) -> Who:
    """Anyone whose agency has not been released. One that has still reads and reports (A8)."""

    def refuse(standing: Standing, named: Named) -> Forbidden:
        agency = standing.person.agency
        return Forbidden(
            "released", f"{agency} has been released. Tell command or dispatch instead.", rule="A8"
        )

    return those(lambda standing: not standing.sent_home, refuse, roles)


def dispatch(why: str = "Only dispatch can do that. Ask them.", rule: str | None = None) -> Who:
    return those(lambda standing: standing.person.role == "dispatcher", saying("wrong_role", why, rule))


def recorders(what: str) -> Who:
    """Those who may record for others: dispatch, command and command's aide (P1)."""
    return those(lambda standing: standing.records_for_others, ask_command(what, "incident"))


def responsible_for(*responsibilities: Responsibility) -> Who:
    """Whoever holds a position with one of these responsibilities."""
    return those(
        lambda standing: standing.position and standing.position.duty in responsibilities,
        ask_command("do that"),
    )


def incident_command(what: str) -> Who:
    return those(lambda standing: "incident" in standing.functions, ask_command(what, "incident"))


def command(what: str, medical: Scope = (Condition("function", ("ems", None)),)) -> Who:
    """Incident command is over everything, and EMS Command over what is `medical` (E1)."""

    def scopes(standing: Standing) -> list[Scope]:
        return [() if function == "incident" else medical for function in standing.functions[:1]]

    return Who(FIELD, scopes, ask_command(what))


def holder(what: str, function: str | None = None) -> Who:
    """The one holder of a command, even where it is unified (C5)."""
    if function:
        return those(lambda standing: function in standing.holds, ask_command(what, function))
    return Who(
        FIELD,
        lambda standing: [(Condition("function", standing.holds),)] if standing.holds else [],
        ask_command(what),
    )


def _voices(standing: Standing) -> Iterator[Scope]:
    overall = "incident" in standing.functions
    if overall:
        yield (Condition("function", ("incident", None)),)
    if standing.speaks_for_ems or (overall and not standing.incident.medical_rules.single_ems_voice):
        yield (Condition("function", ("ems", None)),)


VOICE = Who(FIELD, _voices, ask_command("speak for the scene"))


def ems_voice(what: str) -> Who:
    """EMS Command or its delegate. Until there is one, incident command or dispatch (E9)."""

    def speaks(standing: Standing) -> object:
        if "ems" in standing.commands:
            return standing.speaks_for_ems
        return standing.person.role == "dispatcher" or standing.functions

    return those(speaks, ask_command(what, "ems"))


def hospital_relay(what: str) -> Who:
    """Those who pass on what a hospital said by phone."""
    return those(
        lambda standing: standing.records_for_others or standing.speaks_for_ems, ask_command(what, "ems")
    )


def supervisor(scope: Callable[[list[str]], Scope]) -> Who:
    """The holder of a position. `scope` is given that position and all those under it."""
    return Who(
        FIELD, lambda standing: [scope(standing.branch)] if standing.position else [], ask_command("do that")
    )


def entity_has(
    model: type[Shown], kind: str, attribute: str, values: Collection[str | bool | None], field: str = "id"
) -> Condition:
    return Condition(
        field, values, kind, attribute, lambda incident, key: dict(model.find(incident, key).entity())
    )


def position_has(attribute: str, values: Collection[str | None], field: str = "id") -> Condition:
    return entity_has(Position, "position", attribute, values, field)
