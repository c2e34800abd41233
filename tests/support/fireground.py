"""A county with three alarms' worth of units, and a house fire that one chief works."""

from tests.support.scene import ago

CHIEF = "battalion1"
KINDS = {
    "E": "engine",
    "L": "ladder",
    "R": "rescue",
    "B": "chief",
    "C": "chief",
    "M": "ambulance",
    "T": "tanker",
}
STAFFING = {"engine": 4, "ladder": 4, "rescue": 3, "chief": 1, "ambulance": 2, "tanker": 2}
ALARMS = {
    1: [
        "AFD/E1", "AFD/E2", "AFD/E3", "AFD/E4", "AFD/E5", "AFD/L1", "AFD/L2", "AFD/R1", "AFD/B1", "AFD/B2",
        "AFD/T1", "AEMS/M1",
    ],
    2: ["AFD/E6", "AFD/E7", "AFD/R2", "AFD/B3", "BVFD/E8", "BVFD/E9", "BVFD/L3", "AEMS/M2"],
    3: [f"BVFD/E{number}" for number in range(10, 50)],
}  # fmt: skip

# Where each unit of the first two alarms works: its place, task and duty.
DEPLOYMENT = {
    "AFD/E1": ("Floor 2", "Fire attack", "interior"),
    "AFD/E2": ("Floor 2", "Backup line", "interior"),
    "AFD/R1": ("Floor 1", "Search", "interior"),
    "AFD/L1": ("Roof", "Ventilation", "work"),
    "AFD/E3": ("Alpha", "Water supply", "work"),
    "AFD/T1": ("Alpha", "Water supply", "work"),
    "AFD/L2": ("Charlie", "Ventilation", "work"),
    "BVFD/E8": ("Exposures", "Fire attack", "work"),
    "AFD/E4": ("", "RIT", "rescue_crew"),
    "AFD/E5": ("", "On deck", "on_deck"),
    "AFD/E6": ("", "Staging", "staging"),
    "AFD/R2": ("", "Staging", "staging"),
    "AFD/E7": ("", "Rehab", "rehab"),
    "AEMS/M1": ("Medical", "Treatment", "work"),
}


def kind_of(key):
    return KINDS[key.partition("/")[2][0]]


def directory():
    """What to load on top of the county."""
    keys = [key for alarm in ALARMS.values() for key in alarm]
    return {
        "units": [
            {"agency": key.split("/")[0], "callsign": key.split("/")[1], "kind": kind_of(key)}
            | {"staffing": STAFFING[kind_of(key)]}
            for key in keys
        ],
        "run_cards": [
            {
                "agency": "AFD",
                "type": "structure_fire",
                "district": "District 1",
                "alarm": level,
                "units": units,
            }
            for level, units in ALARMS.items()
        ],
    }


def arrive(scene, *keys, **more):
    for key in keys:
        scene.act(CHIEF, "unit.arrive", unit=key, crew=[], count=STAFFING[kind_of(key)], **more)


def house_fire(api, alarms=1, minutes=0):
    """The chief has had command for this long, and the alarms' units are en route."""
    then = {"at": ago(minutes=minutes)}
    scene = api.open("structure_fire", "1420 Oak St", **then)
    scene.act(CHIEF, "unit.arrive", unit="AFD/B1", crew=[CHIEF], **then)
    scene.establish(CHIEF, **then)
    for level in range(1, alarms + 1):
        scene.act(CHIEF, "incident.alarm", level=level, district="District 1", **then)
    return scene


def working_fire(api):
    """Twenty units, fourteen minutes in."""
    scene = house_fire(api, alarms=2, minutes=14)
    scene.act(CHIEF, "strategy.declare", strategy="offensive", at=ago(minutes=14))
    for index, (key, (place, task, duty)) in enumerate(DEPLOYMENT.items()):
        then = ago(seconds=760 - 53 * index - 200 * (0 < index < 10))
        arrive(scene, key, at=then)
        scene.act(CHIEF, "unit.assign", unit=key, place=place, task=task, duty=duty, at=then)
    arrive(scene, "AFD/B2", "BVFD/E9")
    scene.act(CHIEF, "unit.role", unit="AFD/B2", title="Division 2")
    scene.act(CHIEF, "unit.assign", unit="BVFD/L3", place="Delta", task="Ventilation", duty="work")
    for key, minutes in (("walk_around", 12), ("water_on_fire", 9)):
        scene.act(CHIEF, "benchmark.mark", key=key, at=ago(minutes=minutes))
    return scene
