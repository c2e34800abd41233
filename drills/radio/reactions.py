"""What crews say to an evacuation, a mayday or a PAR, whenever there is one. It comes before the script."""

from collections.abc import Iterator

from accountability.statuses import Duty
from drills.radio.fireground import Call, Entity, Fireground, crew_size

CREWS_AT_A_TIME = 3
FIRE_CREWS = ("engine", "ladder", "rescue")


def due(ground: Fireground) -> Iterator[Call]:
    """The most urgent comes first. A PAR never delays the RIT (A5)."""
    yield from _evacuation_answers(ground)
    for mayday in ground.open_maydays:
        yield from _rit_offers(ground, mayday)
    yield from _par_answers(ground)
    for mayday in ground.open_maydays:
        yield _rescue(ground, mayday)


def _next_few(ground: Fireground, waiting: set[str]) -> tuple[int, list[Entity]]:
    """The groups are fixed, so that a line stays as it is while command taps its crews one by one."""
    for first in range(0, len(ground.units), CREWS_AT_A_TIME):
        if few := [unit for unit in ground.units[first : first + CREWS_AT_A_TIME] if unit["id"] in waiting]:
            return first, few
    return 0, []


def _evacuation_answers(ground: Fireground) -> Iterator[Call]:
    for order in ground.all("evacuation"):
        group, few = _next_few(ground, set(() if order["ended_at"] else order["outstanding"]))
        if few:
            yield Call(
                f"evacuation {order['id']} {group}",
                "Evacuation",
                " ".join(f"{unit['label']} copies." for unit in few),
                "Tap each crew that has copied.",
                [("evacuation.acknowledge", {"unit": unit["id"]}) for unit in few],
                wait=1,
            )


def _par_answers(ground: Fireground) -> Iterator[Call]:
    pars = [par for par in ground.all("par") if not par["closed_at"]]
    in_trouble = {mayday["unit"] for mayday in ground.open_maydays}
    rosters = {key: par["rosters"][key] for par in pars for key in par["outstanding"]}
    group, few = _next_few(ground, rosters.keys() - in_trouble)
    counts = {unit["id"]: rosters[unit["id"]] or crew_size(unit) for unit in few}
    if few:
        yield Call(
            f"par {group}",
            "PAR",
            " ".join(f"{unit['label']} has {counts[unit['id']]}." for unit in few),
            "Tap each crew's tile as it answers.",
            [("par.answer", {"unit": key, "count": count}) for key, count in counts.items()],
            wait=1,
        )
    elif ground.own_key in rosters.keys() - in_trouble:
        answer = [("par.answer", {"unit": ground.own_key, "count": rosters[ground.own_key] or 1})]
        yield Call("par own", "", "The PAR counts you too.", f"Tap {ground.own_label}.", answer, wait=0)


def _spare_crews(ground: Fireground) -> list[Entity]:
    """Those outside who could go in: the RIT first, and then whoever has the least to drop."""
    busy = {mayday["unit"] for mayday in ground.open_maydays}
    order = [Duty.RIT, None, Duty.STAGING, Duty.ON_DECK, Duty.WORK]
    crews = [
        unit
        for unit in ground.on_scene
        if unit["kind"] in FIRE_CREWS and unit["duty"] in order and not (unit["inside"] or unit["id"] in busy)
    ]
    return sorted(crews, key=lambda unit: order.index(unit["duty"]))


def _rit_offers(ground: Fireground, mayday: Entity) -> Iterator[Call]:
    rit = next((task["name"] for task in ground.incident["tasks"] if task["duty"] == Duty.RIT), "RIT")
    for unit in _spare_crews(ground)[:1]:
        label = unit["label"]
        if not mayday["deployed"]:
            answer = [("mayday.deploy", {"id": mayday["id"], "unit": unit["id"]})]
            words = "We copy the mayday, and we're at the door, ready to go in."
            yield Call(f"deploy {mayday['id']}", label, words, f"Deploy {label}.", answer, wait=1)
        elif unit["duty"] != Duty.RIT:
            task = {"unit": unit["id"], "task": rit, "duty": Duty.RIT.value}
            words = f"We can stand by as your new {rit}."
            cue = f"Make {label} the {rit}."
            yield Call(f"new RIT {mayday['id']}", label, words, cue, [("unit.assign", task)])


def _rescue(ground: Fireground, mayday: Entity) -> Call:
    speaker = next((unit["label"] for unit in ground.rescuers(mayday)), mayday["who"])
    words = "The firefighter is out on the Alpha side, awake and talking."
    answer = [("mayday.resolve", {"id": mayday["id"]})]
    return Call(f"rescue {mayday['id']}", speaker, words, "Resolve the mayday.", answer, wait=4)
