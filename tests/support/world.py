"""An incident with one of everything on it, and someone in each standing towards it."""

from typing import Annotated

from pydantic import TypeAdapter

from tests.support import displays
from tests.support.counties import two_counties
from tests.support.office import administrator
from tests.support.openings import played_once
from tests.support.riding import pair_tablet
from tests.support.scene import BRIEFING, REPORT

PATIENT_NAME = "Quorra Zyx"

# Each role, and its account in the county. The rest are made below.
ACCOUNTS = {
    "anonymous": None,
    "other_agency": "patrol1",
    "other_hospital": "kids",
    "told_hospital": "valley",
    "receiving_hospital": "mercy",
    "released": "birchchief",
    "dispatcher": "dispatch",
    "other_dispatcher": "dogwood.dispatch",
    "commander": "engine1",
    "medic": "medic1",
}


class World:
    def __init__(self, api):
        people = [
            {"username": "cad", "role": "cad", "agency": "AFD"},
            {"username": "revoked", "role": "responder", "agency": "AFD"},
        ]
        api.load({"people": people})
        api.load(two_counties())
        assert api.call("revoked", "DELETE", "session/").status_code == 204
        self.api, self.scene = api, (scene := api.open().led("engine2", "birchchief", ems=True))
        scene.act("engine1", "unit.release", unit="BVFD/C1")
        scene.act("birchchief", "unit.confirm_release", unit="BVFD/C1", count=1)
        scene.estimate("medic1", hospitals=["MERCY", "VALLEY"])
        scene.triage("1", user="medic1", name=PATIENT_NAME)
        scene.triage("2", user="medic1")
        scene.act("medic1", "patient.transport", tag="1", hospital="MERCY")
        scene.act("engine1", "pass.issue")
        self.code = scene.get("pass/")["code"]
        guest = self.knock("T7")
        scene.tap("engine1", "guest")
        self.users = ACCOUNTS | {
            "revoked": "revoked",
            "cad": "cad",
            "guest": guest,
            "waiting_guest": self.knock("T8"),
        }

    def pair_devices(self):
        """Neither shows names. The tablet's unit is of the lead agency, and has no part in the incident."""
        office = administrator(self.api, username="pairs_tablets")
        self.users["tablet"] = pair_tablet(office, "R1")["token"]
        self.users["display"] = displays.pair(self.api, "mercy", "MERCY", "Lobby", hides_names=True)["token"]
        return self

    def knock(self, callsign):
        knock = {"code": self.code, "callsign": callsign, "agency": "Cedar", "count": 2}
        return self.api.call(None, "POST", "join/", knock).json()["token"]

    def furnish(self):
        """Gives each action something real to name, so that only authority can refuse it."""
        scene = self.scene
        order = {"unit": "AFD/E2", "task": "Triage", "for_command": True, "seen": scene.get("")["seq"]}
        scene.transfer("engine1", "engine2")
        scene.act("engine1", "unit.assign", **order)
        scene.transfer("engine2", "engine1")
        scene.act("engine1", "place.add", name="Ditch", area="Roadway", side="outside")
        scene.position("Division A", "engine2")
        scene.act("engine1", "unit.count", unit="AFD/E2", count=4)
        scene.act("engine1", "marker.place", kind="hazard", lat=37.7, lon=-121.0)
        scene.act("engine1", "objective.add", text="Clear the bus")
        scene.act("engine1", "aid.request", agency="BVFD", kind="engine", count=1)
        scene.act("engine1", "dispatch.request", kind="utilities", detail="Power")
        scene.act("mercy", "hospital.message", text="Ready")
        scene.act("valley", "patient.receive", tag="2")
        scene.act(
            "medic1", "patient.disposition", tag="2", outcome="on_scene", confirmed=["already_received"]
        )
        scene.act("engine2", "mayday.declare")
        scene.act("engine1", "evacuation.order")
        undoable = scene.act("engine1", "log.note", text="A note")["seq"]
        state = scene.state()
        self.ids = {kind: next(iter(entities), None) for kind, entities in state.items()}
        self.ids["guest"] = scene.one("guest", status="waiting")["id"]
        self.ids["notice"] = scene.one("notice", hospital="MERCY", kind="estimate")["id"]
        self.values = VALUES | {
            "seq": undoable,
            "notices": [self.ids["notice"]],
            "ids": [self.ids["held_entry"]],
            "step": state["rules"]["incident"]["profile"]["mayday_checklist"][0],
        }
        self.line = state["worksheet"]["incident"]["lines"][0]["title"]
        return self

    def body(self, action):
        """Valid fields, which name things that are someone else's."""
        noun = action.name.partition(".")[0]
        values = self.values | {"id": self.ids.get(KIND_OF.get(noun, noun))}
        required = {
            name: values[name] if name in values else any_value(field)
            for name, field in action.fields.model_fields.items()
            if field.is_required()
        }
        return required | SPECIAL.get(action.name, {}) | ({"title": self.line} if noun == "worksheet" else {})


@played_once
def furnished_world(api):
    return World(api).pair_devices().furnish()


def any_value(field):
    """For a field that the tables below do not name, so that a new action needs no entry in them."""
    shape = TypeAdapter(Annotated[field.annotation, field]).json_schema()
    plain = {"string": "Words", "integer": 1, "number": 1.0, "boolean": True, "array": []}
    return next(iter(shape.get("enum", ())), shape.get("minimum") or plain.get(shape.get("type")))


NAMES_SOMETHING = {
    "at", "by", "id", "unit", "person", "to", "agency", "hospital", "position", "parent", "into", "step",
}  # fmt: skip
KIND_OF = {"dispatch": "dispatch_item", "hospital": "message"}
WORDED = ("text", "detail", "title", "location", "name", "reason", "task", "area", "channel")
VALUES = {
    **dict.fromkeys(WORDED, "Words"),
    **dict.fromkeys(("count", "red", "yellow", "green", "minutes"), 1),
    **dict.fromkeys(("in_service", "on_air", "active"), True),
    "function": "incident", "report": REPORT, "mode": "combative", "template": "rescue", "tags": ["2"],
    "person": "engine2", "to": "engine2", "agency": "AFD", "unit": "AFD/E2", "callsign": "L9", "lat": 37.0,
    "lon": -121.0, "signoff": "Supply", "strategy": "defensive", "tag": "2", "into": "1",
    "purpose": "tactical", "hospital": "MERCY", "outcome": "refused",
}  # fmt: skip
SPECIAL = {
    "mci.acknowledge": {"id": "1"},
    "scene.same_patient": {"id": "1-2"},
    "scene.different_patients": {"ids": ["1-2"]},
    "patient.cancel_alert": {"reason": "mistake"},
    "patient.vitals": {"pulse": 80},
    "patient.key_facts": {"facts": {"gcs": 15}},
    "dispatch.request": {"kind": "utilities"},
    "position.create": {"kind": "group"},
    "marker.place": {"kind": "staging", "lat": 37.0, "lon": -121.0},
    "aid.request": {"kind": "engine", "agency": "APD"},
    "search.record": {"kind": "primary"},
    "command.offer": {"face_to_face": True, "briefing": BRIEFING},
    "call.caller": {"name": "Words"},
    "incident.describe": {"address": "1 Oak St"},
    "incident.merge": {"into": 999},
    "log.correct_time": {"time": "2020-01-01T00:00:00Z"},
    "unit.swap": {"to": "AFD/L1"},
    "plan.revise": {"safety": "Words"},
    "organization.template": {"function": "incident"},
    "unit.assign": {"task": "Words"},
    "unit.dispatch": {"unit": "AFD/L1"},
    "unit.reassign": {"unit": "AFD/L1"},
    "position.assign": {"person": "engine2"},
    "task_force.form": {"officers": 2},
    "par.clock": {"paused": True},
    "benchmark.mark": {"key": "under_control"},
    "crew.split": {"unnamed": 1},
    "patient.triage": {"tag": "2", "category": "red"},
    "patient.receive": {"tag": "1", "hospital": "MERCY"},
    "patient.redirect": {"tag": "1", "hospital": "UNIV"},
    "photo.remove": {"id": "1"},
    "rescue.report": {"victims": 1},
    **{
        f"hospital.{verb}": {"hospital": "MERCY"}
        for verb in ("capacity", "divert", "disaster_plan", "message")
    },
}
