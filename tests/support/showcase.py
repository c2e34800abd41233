"""A busy incident, for looking at."""

from tests.support.scene import ago


def bus_crash(api):
    scene = api.open(address="Harbor Rd & 5th Ave", vehicles=3, at=ago(minutes=14))
    for unit in ("AFD/B1", "AEMS/M4"):
        scene.act("dispatch", "unit.dispatch", unit=unit, at=ago(minutes=6))
    for minutes, (unit, person, count) in enumerate(
        [
            ("AFD/E2", "engine2", 4),
            ("AEMS/M2", "medic2", 2),
            ("AFD/R1", "rescue1", 3),
            ("AEMS/M1", "medic1", 2),
            ("AFD/E1", "engine1", 4),
        ],
        7,
    ):
        scene.act("dispatch", "unit.arrive", unit=unit, crew=[person], count=count, at=ago(minutes=minutes))
    report = {
        "description": "Bus on its side, two cars",
        "conditions": "Ten hurt, one trapped",
        "hazards": "Diesel on the road",
        "actions": "Starting triage",
    }
    scene.establish("engine1", report=report)
    scene.establish("medic1", "ems", report=report)
    for minutes, (unit, task) in enumerate(
        [("AFD/E2", "Hazard control"), ("AEMS/M2", "Triage"), ("AFD/R1", "Extrication")], 5
    ):
        scene.act("engine1", "unit.assign", unit=unit, task=task, at=ago(minutes=minutes))
    scene.estimate("medic1")
    for user, red in (("univ", 3), ("valley", 2)):
        scene.act(user, "notice.acknowledge", id=next(n["id"] for n in scene.all("notice", user)))
        scene.act(user, "hospital.capacity", red=red, yellow=red * 2, green=red * 4)
    for number, color in enumerate(["red", "yellow", "red", "green", "yellow", "green", "green"]):
        details = {"age": 30 + number, "injuries": "Chest injury" if color == "red" else "Leg injury"}
        scene.triage(f"010{number}", color, "medic2", at=ago(minutes=5), **details)
    scene.act("medic1", "patient.load", tags=["0100", "0101"], hospital="UNIV", unit="AEMS/M3")
    scene.position("Safety", "engine2", kind="staff", duty="safety")
    scene.act("engine1", "marker.place", kind="staging", label="School", lat=37.7006, lon=-121.0008)
    scene.act("engine1", "dispatch.request", kind="utilities", detail="Power company")
    scene.arrive("battalion1").act("battalion1", "command.request", function="incident")
    return scene


def shooting(live):
    """Forty patients wait, and nobody has placed the incident on the map."""
    scene = live.open("shooting", "1 School Rd", lat=None, lon=None).led("medic2", ems=True)
    for number in range(11, 18):
        scene.act("dispatch", "unit.add", callsign=f"M{number}", kind="ambulance", agency="AEMS", count=2)
    scene.estimate("medic1", red=8, yellow=16, green=16, hospitals=["MERCY", "UNIV", "VALLEY", "KIDS"])
    for hospital in ("mercy", "univ", "valley", "kids"):
        scene.act(hospital, "notice.acknowledge", id=scene.one("notice", hospital)["id"])
        scene.act(hospital, "hospital.capacity", red=3, yellow=6, green=12)
    colors, places = ["red", "yellow", "green", "green", "yellow"], ["CCP 1", "CCP 2", "CCP 1", "Loading"]
    for number in range(40):
        scene.triage(f"{number + 1:03}", colors[number % 5], area=places[number % 4])
    return scene
