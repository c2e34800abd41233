"""Merges two incidents that were opened for one event. Both logs stay whole."""

from typing import Annotated

from django.db.models import F
from pydantic import BeforeValidator, Field

from agencies.errors import BadInput, Forbidden, Refusal
from incidents import audiences, authority, late, merges, record_keepers, rewrites
from incidents.act import Act, acting_beside
from incidents.actions.dispatch import tell_dispatch
from incidents.actions.incident import join
from incidents.authority import Standing
from incidents.declarations import action
from incidents.merges import Merge
from incidents.models import Incident
from incidents.pipeline import OnTwoIncidents, closed_refusal

# What the surviving incident takes from the other, where it has nothing of its own.
FILLED_IN = (
    "cross_streets",
    "place_name",
    "nature",
    "district",
    "vehicles",
    "extrication",
    "trauma",
    "complex",
)


def _digits_as_number(value: object) -> object:
    digits = isinstance(value, str) and value.isascii() and value.isdigit() and len(value) < 19
    return int(str(value)) if digits else value


IncidentId = Annotated[int, Field(strict=True, ge=1, lt=2**63), BeforeValidator(_digits_as_number)]


class Into(OnTwoIncidents):
    into: Annotated[IncidentId, Field(description="The id of the incident that goes on.")]

    def other_incident(self) -> int:
        return self.into


@action(
    "incident.merge",
    Into,
    who=record_keepers.keepers("merge an incident"),
    behalf="named",
    offline=False,
    late=late.ADDS,
    priority="routine",
    undo=None,
)
def merge(act: Act, fields: Into) -> None:
    """Moves this incident's units, clocks and patients to another for the same event, and closes this one."""
    if not audiences.all_see(act.authors, fields.into):
        raise BadInput(
            "unknown_incident", "There is no such incident, or you are not on it. Ask dispatch to merge them."
        )
    if fields.into == act.incident.pk:
        raise BadInput("same_incident", "An incident cannot be merged into itself. Choose the other one.")
    with acting_beside(act, fields.into) as target:
        # A merge happens when it is recorded, whatever `at` says, and at one moment in both logs.
        act.at = act.now = target.at = target.now = max(act.now, target.now)
        _require_mergeable(act, target)
        _ask_about_commanders(act, target)
        with rewrites.showing_differences(act), rewrites.showing_differences(target):
            _combine(Merge(act, target))
        for changed in (act, target):
            changed.show(changed.incident)


def _require_mergeable(act: Act, target: Act) -> None:
    survivor = target.incident
    if survivor.drill != act.incident.drill:
        raise Refusal("drill_and_real", "A drill and a real incident can never be merged.", rule="S8")
    if survivor.merged_into_id:
        raise closed_refusal(survivor)
    if survivor.closed_at:
        raise Refusal("incident_closed", f"{survivor.label} is closed. Reopen it first.")
    standing = Standing(survivor, act.actor)
    # A commander may give way to a colleague, since that takes nobody's command from them.
    gives_way = "incident" in act.standing.holds and record_keepers.is_lead_officer(standing)
    if not (record_keepers.keeps_record(standing) or gives_way):
        raise Forbidden(
            "not_commander",
            f"A merge needs authority on both incidents, and you have none on {survivor.label}. "
            "Ask its commander or dispatch.",
            rule="P3",
        )


def _ask_about_commanders(act: Act, target: Act) -> None:
    for function, theirs in act.standing.commands.items():
        ours = authority.active_command(target.incident, function)
        if ours and ours.holder != theirs.holder:
            detail = (
                f"Both incidents have {authority.TITLES[function]}. {ours.holder} keeps {ours.name}, and "
                f"{theirs.holder} gives up {theirs.name}. Both are told to meet."
            )
            code = "two_commanders" if function == "incident" else "two_ems_commanders"
            act.ask(code, detail, confirm=f"{ours.holder} keeps it", rule="C1")


def _combine(merge: Merge) -> None:
    source, target = merge.source.incident, merge.target.incident
    merge.source.say(f"This incident was merged into {target.label}, and goes on there.", to_hospitals=True)
    merge.target.say(f"{source.label} was merged into this incident.", to_hospitals=True)
    for agency in source.agencies.all():
        join(merge.target, agency)
    target.hospitals.add(*source.hospitals.all())
    if source.under_control_at and not target.under_control_at:
        merge.target.say(f"#{source.number} had been marked under control, and this incident has not.")
    _fill_in(target, source)
    merges.carry_over(merge)
    source.closed_at, source.merged_into = merge.source.at, target
    source.save()
    if merge.source.actor.role != "dispatcher":
        tell_dispatch(merge.target, f"{source.label} is merged into {target.label}.")


def _fill_in(target: Incident, source: Incident) -> None:
    for name in FILLED_IN:
        setattr(target, name, getattr(target, name) or getattr(source, name))
    if target.lat is None:
        target.lat, target.lon = source.lat, source.lon
    if source.opened_at < target.opened_at:  # The event began with the first call about it.
        earlier_by, target.opened_at = target.opened_at - source.opened_at, source.opened_at
        target.jobs.filter(kind="clock.elapsed").update(due_at=F("due_at") - earlier_by)
    target.save()
