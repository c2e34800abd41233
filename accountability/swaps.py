"""Gives a crew's stay, and all that was recorded about it, to another call sign."""

from collections.abc import Callable, Iterator
from datetime import datetime
from typing import Any

from django.apps import apps
from django.db.models import ForeignKey, Q

from accountability import labels, stay_order, stays
from accountability.models import COMMITTED, Evacuation, Guest, Mayday, ParCrew, Rider, Stay
from accountability.statuses import ParCrewState
from agencies.models import Unit
from incidents import rewrites
from incidents.act import Act
from incidents.models import Command, Discrepancy, Fact, Incident

# Each runs for a stay that has a new call sign.
followers: list[Callable[[Act, Stay], None]] = []


def exchange(act: Act, one: Unit, other: Unit, moving: list[Stay]) -> None:
    """Each of these stays, which belong to the two units, becomes the other unit's."""
    counterpart = {one.pk: other, other.pk: one}
    rows = Stay.objects.filter(pk__in=[stay.pk for stay in moving])
    rows.update(commits=False, latest=False)  # So that no constraint sees one unit twice on the way.
    new_unit = {stay.unit_id: counterpart[stay.unit_id] for stay in moving}
    for stay in moving:
        rows.filter(pk=stay.pk).update(unit=new_unit[stay.unit_id], commits=stay.commits, former_keys=[])
    _exchange_par_lines(act, new_unit, since=min(stay.arrived_at or stay.dispatched_at for stay in moving))
    _exchange_references(act, new_unit)
    separate_trips = Stay.objects.filter(incident=act.incident, unit__in=counterpart).exclude(pk__in=rows)
    if not separate_trips.filter(status__in=COMMITTED).exists():  # One that is under way keeps its facts.
        _exchange_facts(act, one, other)
    for unit in (one, other):
        stay_order.restack(act.incident, unit.pk)


def _exchange_par_lines(act: Act, new_unit: dict[int, Unit], since: datetime) -> None:
    """A PAR that ended before these stays began is about an earlier stay, and is left alone."""
    lines = ParCrew.objects.filter(
        Q(par__closed_at=None) | Q(par__closed_at__gte=since), par__incident=act.incident
    )
    moving = list(lines.filter(unit__in=new_unit))
    lines.filter(unit__in=new_unit).delete()
    for line in moving:
        line.unit = new_unit[line.unit_id]
        earlier = lines.filter(par=line.par_id, unit=line.unit)
        if not earlier.filter(
            state=ParCrewState.OUTSTANDING
        ).exists():  # A crew that owes a count still does.
            earlier.delete()
            line.save()
    for order in Evacuation.on(act.incident).filter(ended_at=None):
        waiting = list(order.waiting.filter(pk__in=new_unit))
        order.waiting.remove(*waiting)
        order.waiting.add(*(new_unit[unit.pk] for unit in waiting))


def _unit_columns() -> Iterator[tuple[Any, str, str]]:
    """Each column by which an incident's rows name a unit, except those that are settled one by one."""
    for model in apps.get_models():
        path = "pk" if model is Incident else rewrites.path_to_incident(model)
        if path and model not in (Guest, Mayday, Command):
            for column in model._meta.fields:
                names_a_unit = isinstance(column, ForeignKey) and column.related_model is Unit
                if names_a_unit and (model, column.name) != (Stay, "unit"):
                    yield model, path, column.attname


def _exchange_references(act: Act, new_unit: dict[int, Unit]) -> None:
    for model, path, column in _unit_columns():
        rows = model._default_manager.filter(**{path: act.incident.pk, f"{column}__in": new_unit})
        moving = list(rows)
        # They make way first, since a unit has only one role and is deployed to a mayday only once.
        if model._meta.get_field(column).null:
            rows.update(**{column: None})
        else:
            rows.delete()
        for row in moving:
            setattr(row, column, new_unit[getattr(row, column)].pk)
            row.save()
    act.incident.refresh_from_db(fields=["passed_by_unit"])


def _exchange_facts(act: Act, one: Unit, other: Unit) -> None:
    """A late entry for the right call sign is judged against what was recorded under the wrong one (S4)."""
    first, second = (stays.subject(unit).key for unit in (one, other))
    for model, prefix in ((Fact, f"{act.incident.pk}/"), (Discrepancy, "")):
        rows = model._default_manager.filter(incident=act.incident)
        for old, new in ((first, "swapping"), (second, first), ("swapping", second)):
            rows.filter(subject=prefix + old).update(subject=prefix + new)


def relabel(act: Act, stay_id: int) -> Stay:
    """Gives a stay its new unit's name, along with everything that goes by it."""
    stay = Stay.objects.select_related("unit__agency").get(pk=stay_id)
    was, stay.label_has_agency = stay.label, False
    labels.distinguish(act, stay)
    stay.label = stay.current_label()
    stay.save()
    for team in Stay.on(act.incident).filter(split_from=stay.unit_id, label__startswith=f"{was} "):
        team.label = stay.label + team.label.removeprefix(was)
        team.save()
    stay.maydays.update(unit=stay.unit, who=stay.label, crew=stay.names())
    act.incident.positions.filter(unit=stay.unit).update(unit_label=stay.label)
    # A command goes by the unit that its holder is on.
    holders = Rider.objects.filter(stay=stay).values("person")
    Command.on(act.incident).filter(holder__in=holders).update(unit=stay.unit, call_sign=stay.label)
    if act.incident.passed_by_unit_id == stay.unit_id:
        act.incident.passed_by = stay.label
        act.incident.save()
    for follow in followers:
        follow(act, stay)
    return stay
