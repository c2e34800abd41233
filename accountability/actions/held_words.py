"""How this package's entries read while they are held for a new commander."""

from collections.abc import Callable
from typing import Any

from accountability import stays
from accountability.models import Mayday
from agencies.terms import ordinal
from incidents.act import Act
from incidents.held_entries import describes


def _crew_of(count: int | None) -> str:
    return "" if count is None else f" with a crew of {count}"


def _assignment(fields: Any) -> str:
    side = (
        {"interior": "inside", "work": "outside"}.get(fields.duty)
        if not (fields.place or fields.task)
        else None
    )
    parts = [fields.place, fields.task, side, "on air" if fields.on_air else None]
    return ", ".join(filter(None, parts)) or "a new assignment"


def _par_clock(fields: Any) -> str:
    every = f"every {fields.interval_s / 60:g} min" if fields.interval_s else None
    return ", ".join(filter(None, [every, {True: "paused", False: "running"}.get(fields.paused)]))


# What follows the unit's name.
OF_A_UNIT: dict[str, Callable[[Any], str]] = {
    "unit.dispatch": lambda fields: "dispatched",
    "unit.respond": lambda fields: "en route",
    "unit.arrive": lambda fields: f"on scene{_crew_of(fields.count)}",
    "unit.assign": lambda fields: f"to {_assignment(fields)}",
    "unit.role": lambda fields: f"has {fields.title}",
    "unit.count": lambda fields: f"has a crew of {fields.count}",
    "task_force.form": lambda fields: "given police cover, as a rescue task force",
    "unit.air": lambda fields: "on air" if fields.on_air else "off air",
    "par.answer": lambda fields: f"counted {fields.count} for the PAR",
    "evacuation.acknowledge": lambda fields: "acknowledged the evacuation",
    "mayday.deploy": lambda fields: "deployed for the mayday",
}
# What follows the mayday's name.
OF_A_MAYDAY: dict[str, Callable[[Any], str]] = {
    "mayday.acknowledge": lambda fields: "acknowledged",
    "mayday.check": lambda fields: f"{fields.step}, {'done' if fields.done else 'not done'}",
    "mayday.resolve": lambda fields: f"resolved. {fields.outcome}" if fields.outcome else "resolved",
}
OF_THE_INCIDENT: dict[str, Callable[[Any], str]] = {
    "unit.add": lambda fields: (
        f"{fields.callsign} {'on scene' if fields.on_scene else 'dispatched'}{_crew_of(fields.count)}"
    ),
    "incident.alarm": lambda fields: f"{ordinal(fields.level)} alarm",
    "par.start": lambda fields: "PAR called",
    "par.clock": lambda fields: f"PAR clock: {_par_clock(fields)}",
    "place.add": lambda fields: f"{fields.name} added to the board",
    "strategy.declare": lambda fields: f"Strategy: {fields.strategy}",
}


@describes(*OF_A_UNIT)
def of_a_unit(act: Act, fields: Any) -> str:
    return f"{stays.label_of(act, fields.unit)} {OF_A_UNIT[act.name](fields)}"


@describes(*OF_A_MAYDAY)
def of_a_mayday(act: Act, fields: Any) -> str:
    return f"Mayday from {act.find(Mayday, fields.id).who}: {OF_A_MAYDAY[act.name](fields)}"


@describes(*OF_THE_INCIDENT)
def of_the_incident(act: Act, fields: Any) -> str:
    return OF_THE_INCIDENT[act.name](fields)


@describes("unit.relieve")
def of_a_relief(act: Act, fields: Any) -> str:
    relief = stays.label_of(act, fields.relief) if fields.relief else "the crew on deck"
    return f"{stays.label_of(act, fields.unit)} to rehab, relieved by {relief}"
