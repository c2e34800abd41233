"""Birch Volunteer Fire, whose members carry phones and have no riding list."""

from tests.support.scene import Scene

E1, E2, T1 = "BVFD/E21", "BVFD/E22", "BVFD/T21"
MEMBERS = {"birchchief", "captain", "driver", "emt", "probie"}


def birch():
    def person(username, rank="member", *qualifications):
        own = {
            "username": username,
            "name": f"Birch {username.title()}",
            "role": "responder",
            "agency": "BVFD",
        }
        return own | {"rank": rank, "qualifications": [*qualifications], "unit": E1}

    units = [("E21", "engine"), ("E22", "engine"), ("T21", "tanker")]
    card = {"agency": "BVFD", "type": "structure_fire", "district": None}
    return {
        "units": [{"agency": "BVFD", "callsign": callsign, "kind": kind} for callsign, kind in units],
        "people": [
            person("captain", "officer", "interior"),
            person("driver", "member", "driver", "interior"),
            person("emt", "member", "emt"),
            person("probie"),
        ],
        "run_cards": [card | {"alarm": 1, "units": [E1, E2]}, card | {"alarm": 2, "units": [T1]}],
    }


class Call(Scene):
    def send(self, unit=E1, **more):
        return self.act("dispatch", "unit.dispatch", unit=unit, **more)

    def answer(self, user, answer="station", **more):
        return self.act(user, "callout.answer", answer=answer, **more)

    def turnout(self):
        return {one["id"]: one["turnout"] for one in self.all("callout_member", tablet=False)}

    def stage(self):
        return self.one("callout", id="BVFD")["stage"]


def call(api, address="12 Oak St", type="structure_fire", agency="BVFD", **more):
    return Call(api, api.open(type, address, agency, **more).id)
