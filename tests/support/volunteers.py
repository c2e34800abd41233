"""A volunteer department whose chief has the only tablet."""

from datetime import UTC, datetime

from incidents.pipeline import ACTIONS
from tests.support.openings import played_once
from tests.support.scene import REPORT, Scene

C1, C2, E1, E2, E3, L1 = (f"OAK/{callsign}" for callsign in ("C1", "C2", "E1", "E2", "E3", "L1"))
PINE_E1, MEDIC = "PINE/E1", "CARE/M9"
STAFFING = {C1: 1, C2: 1, E1: 4, E2: 3, E3: 3, L1: 4, PINE_E1: 4, MEDIC: 2}
KINDS = {"C": "chief", "E": "engine", "L": "ladder", "M": "ambulance"}
ATTACK = {"task": "Fire attack", "place": "Floor 2", "duty": "interior"}


def department(sop="nims"):
    def person(username, rank, unit):
        return {"username": username, "name": username.title(), "role": "responder", "agency": "OAK"} | {
            "rank": rank,
            "unit": unit,
        }

    def card(alarm, district, *units):
        return {
            "agency": "OAK",
            "type": "structure_fire",
            "alarm": alarm,
            "district": district,
            "units": [*units],
        }

    def unit(key):
        agency, callsign = key.split("/")
        return {"agency": agency, "callsign": callsign, "kind": KINDS[callsign[0]], "staffing": STAFFING[key]}

    return {
        "agencies": [
            {"code": "OAK", "name": "Oak Fire", "radio_name": "Oak", "kind": "fire", "sop": sop},
            {"code": "PINE", "name": "Pine Fire", "radio_name": "Pine", "kind": "fire"},
            {"code": "CARE", "name": "Care Ambulance", "kind": "ems"},
        ],
        "units": [unit(key) for key in STAFFING],
        "people": [
            person("chief", "chief", C1),
            person("deputy", "commander", C2),
            person("captain", "officer", E1),
            person("probie", "member", E1),
        ],
        "run_cards": [
            card(1, None, C1, E1, E2, MEDIC),
            card(1, "Hills", C1, E3),
            card(2, None, C2, E3, L1, PINE_E1),
        ],
    }


class Fire(Scene):
    def do(self, action, /, **fields):
        return self.act("chief", action, **fields)

    def bring(self, *units):
        for unit in units:
            self.do("unit.arrive", unit=unit, crew=[], count=STAFFING[unit])
        return self

    def undo(self, answer, user="chief"):
        return self.act(user, "log.undo", seq=answer["seq"])

    def cannot_undo(self, answer, user="chief"):
        return self.refused(user, "log.undo", seq=answer["seq"])

    def doing(self, key):
        """The unit's task, place and duty, and whether it is on air."""
        unit = self.unit(key)
        return unit["task"], unit["place"], unit["duty"], bool(unit["air_since"])

    def hand_over(self):
        """The deputy takes command while the chief's tablet has no signal."""
        self.act("deputy", "unit.arrive", unit=C2)
        self.act("deputy", "command.takeover", function="incident", reason="No answer from the chief")


def call(api, type="structure_fire", address="1420 Oak St", **more):
    response = api.call(
        "chief", "POST", "incidents/", {"agency": "OAK", "type": type, "address": address} | more
    )
    assert response.status_code == 201, response.content
    return Fire(api, response.json()["id"])


def commanded(api, sop="nims", type="structure_fire"):
    api.load(department(sop))
    fire = call(api, type)
    fire.do("unit.arrive", unit=C1)
    fire.do("command.establish", function="incident", report=REPORT)
    return fire


@played_once
def working_fire(api):
    """The chief has command. Three engines are on scene with no task, and nobody on them is named."""
    return commanded(api).bring(E1, E2, E3)


def seconds(later, earlier):
    return round((datetime.fromisoformat(later) - datetime.fromisoformat(earlier)).total_seconds())


class Tablet:
    """A device that has lost its signal. It keeps each entry, and later sends them as the client does."""

    def __init__(self, fire, user="chief", **always):
        self.fire, self.user, self.queue = fire, user, []
        self.always = {"seen": fire.get("")["seq"], "for_command": True, "confirmed": []} | always

    def tap(self, action, /, **fields):
        """Returns the time of the tap, as the API gives times."""
        assert ACTIONS[action].offline
        self.fire.api.wait(2)
        at = datetime.now(UTC).isoformat().replace("+00:00", "Z")
        self.queue.append((action, self.always | fields | {"at": at}))
        return at

    def reconnect(self):
        """Sends emergencies first, and returns the code of every warning."""
        self.fire.api.wait(60)
        queue, self.queue = sorted(self.queue, key=lambda one: ACTIONS[one[0]].priority != "emergency"), []
        answers = [self.fire.act(self.user, action, **fields) for action, fields in queue]
        return [warning["code"] for answer in answers for warning in answer["warnings"]]
