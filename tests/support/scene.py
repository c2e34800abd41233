"""Works an incident through the HTTP API, in this process or against a real server."""

import copy
import json
from datetime import UTC, datetime, timedelta

from tests.support.county import UNITS

REPORT = {
    "description": "Bus on its side",
    "conditions": "Ten hurt",
    "hazards": "Diesel",
    "actions": "Triage",
}
BRIEFING = {"situation": "Ten hurt", "deployment": "Engine 1 working", "needs": "None"}
EMS_BRIEFING = BRIEFING | {"effectiveness": "Triage done", "safety": "Traffic", "worksheet_reviewed": True}


def ago(**span):
    return (datetime.now(UTC) - timedelta(**span)).isoformat()


def codes(answer):
    return [warning["code"] for warning in answer["warnings"]]


def fold(state, events):
    """The client's reducer."""
    state = copy.deepcopy(state)
    for change in (change for event in events for change in event["changes"]):
        if change["data"] is None:
            state.setdefault(change["kind"], {}).pop(change["id"], None)
        else:
            state.setdefault(change["kind"], {})[change["id"]] = change["data"]
    return state


class Api:
    """Subclasses give `send`."""

    def __init__(self, tokens):
        self.tokens = tokens

    def call(self, user, method, path, body=None, key=None):
        headers = {"Authorization": f"Bearer {self.tokens.get(user, user)}"} if user else {}
        headers |= {"Idempotency-Key": key} if key else {}
        content = body if isinstance(body, bytes) else b"" if body is None else json.dumps(body).encode()
        return self.send(method, f"/api/v1/{path}", content, headers)

    def get(self, user, path):
        response = self.call(user, "GET", path)
        assert response.status_code == 200, response.content
        return response.json()

    def open(self, type="vehicle_crash", address="393 Front St", agency="AFD", **more):
        body = {"agency": agency, "type": type, "address": address, "lat": 37.7, "lon": -121.0} | more
        response = self.call("dispatch", "POST", "incidents/", body)
        assert response.status_code == 201, response.content
        return Scene(self, response.json()["id"])


class Scene:
    def __init__(self, api, id):
        self.api, self.id = api, id

    def post(self, user, action, fields=None, key=None):
        return self.api.call(user, "POST", f"incidents/{self.id}/actions/{action}/", fields or {}, key)

    def act(self, user, action, /, **fields):
        response = self.post(user, action, fields)
        assert response.status_code == 200, response.content
        return response.json()

    def refused(self, user, action, /, **fields):
        """The refusal's status and code. It must have changed nothing."""
        before = self.get("")
        response = self.post(user, action, fields)
        assert 400 <= response.status_code < 500, response.content
        assert self.get("") == before
        self.detail, self.rule = response.json()["detail"], response.json().get("rule")
        return f"{response.status_code} {response.json()['code']}"

    def get(self, path, user="dispatch"):
        return self.api.get(user, f"incidents/{self.id}/{path}")

    def state(self, user="dispatch"):
        return self.get("", user)["state"]

    def all(self, kind, user="dispatch", /, **wanted):
        return [entity for entity in self.state(user)[kind].values() if wanted.items() <= entity.items()]

    def one(self, kind, user="dispatch", /, **wanted):
        if not (found := self.all(kind, user, **wanted)):
            raise LookupError(f"There is no {kind} with {wanted}.")
        [entity] = found
        return entity

    def unit(self, key):
        return self.state()["unit"][UNITS.get(key, key)]

    def command(self, function="incident"):
        return self.state()["command"][function]

    def events(self, user="dispatch", after=0):
        page = self.get(f"events/?after={after}", user)
        return page["events"] + (self.events(user, page["events"][-1]["seq"]) if page["more"] else [])

    def due(self):
        """The prompts that are showing now, by code."""
        prompts = [prompt for section in self.all("due") for prompt in section["prompts"]]
        now = datetime.now(UTC)
        return {
            p["code"]: p
            for p in prompts
            if not p["not_before"] or datetime.fromisoformat(p["not_before"]) <= now
        }

    def tap(self, user, code):
        """Does what a prompt's one button does."""
        prompt = self.due()[code]
        assert not prompt["ask"]
        return self.act(user, prompt["action"], **prompt["fields"])

    def arrive(self, *users):
        for user in users:
            self.act("dispatch", "unit.arrive", unit=UNITS[user], crew=[user])
        return self

    def establish(self, user, function="incident", **more):
        return self.act(user, "command.establish", **{"function": function, "report": REPORT} | more)

    def led(self, *others, ems=False):
        """With Engine 1 in command, and Medic 1 in EMS Command if asked."""
        self.arrive("engine1", *(["medic1"] if ems else []), *others).establish("engine1")
        if ems:
            self.establish("medic1", "ems")
        return self

    def offer(self, to, function="incident", **more):
        briefing = EMS_BRIEFING if function == "ems" else BRIEFING
        return {"function": function, "to": to, "face_to_face": True, "briefing": briefing} | more

    def transfer(self, holder, to, function="incident", **more):
        self.act(holder, "command.offer", **self.offer(to, function, **more))
        return self.act(to, "command.accept", function=function)

    def position(self, title, holder=None, boss="engine1", **more):
        self.act(boss, "position.create", **{"title": title, "kind": "division"} | more)
        key = self.one("position", title=title)["id"]
        if holder:
            self.act(boss, "position.assign", id=key, person=holder)
        return key

    def triage(self, tag, category="red", user="dispatch", **more):
        return self.act(user, "patient.triage", tag=tag, category=category, **more)

    def estimate(self, user="dispatch", **more):
        return self.act(user, "casualties.estimate", **{"red": 2, "yellow": 3, "green": 5} | more)

    def answer_par(self):
        for key in {key for par in self.all("par", closed_at=None) for key in par["outstanding"]}:
            self.act("dispatch", "par.answer", unit=key, count=self.unit(key)["headcount"] or 1)
