"""What section S promises, worked out from the entries alone. It shares no code with the server.

An action that the model does not name may change nobody's place, count or air, so a new action that does
fails here until the model is told of it.
"""

from datetime import datetime

INSIDE, OUT = {"Fire attack", "Search"}, {"Rehab", "Staging", "On deck"}
LIVING = {"red", "yellow", "green", "gray"}
MOVES_PEOPLE = {"crew.move", "crew.split", "crew.rejoin", "crew.leave", "unit.arrive", "guest.admit"}
DEPARTURES = {"patient.transport", "patient.load", "patient.alert"}
# A hospital that acts on a patient has seen their notice, and a crew may have given it by phone.
ANSWER_ABOUT_A_PATIENT = {f"patient.{name}" for name in ("arrive", "bed", "reply", "receive", "called_in")}
CLOSES = {"command.terminate", "incident.close"}
WHAT_IT_IS_ABOUT = ("unit", "id", "tag", "into", "person", "function", "hospital", "purpose", "step", "title")
WORKED_OUT = {"due", "discrepancy", "worksheet", "rules"}


def present(unit):
    return unit["status"] in ("on_scene", "releasing") and not unit["away"]


def on_scene(state):
    """How many of each crew the board shows there."""
    return {
        key: (unit["headcount"] or 0) if present(unit) else sum(one["on_scene"] for one in unit["crew"])
        for key, unit in state["unit"].items()
    }


def supervisors(state):
    """Those in command, those with a role, and the officers on a unit that has one."""
    crews = [state["unit"][post["unit"]]["crew"] for post in state["position"].values() if post["unit"]]
    officers = [one["username"] for crew in crews for one in crew if one["rank"] != "member"]
    return {*commanders(state), *officers, *(post["holder"] for post in state["position"].values())}


def recorded(state):
    return {kind: entities for kind, entities in state.items() if kind not in WORKED_OUT}


def commanders(state):
    active = [command["holder"] for command in state["command"].values() if command["status"] == "active"]
    return {*active, *(seat["holder"] for seat in state["seat"].values())}


class Model:
    def __init__(self):
        self.known = {}
        self.replaced = {}  # By seq: what an entry changed in `known`, for its undo.
        self.owed = {}  # By PAR, then by unit: how many people have yet to be accounted for.
        self.merged = set()
        self.called_late = set()  # The PARs that began when they were called, and not when they arrived.

    def take(self, entry, answer, before, after):
        """Learns of an entry that the server accepted, and checks the board that came of it."""
        self.entry, self.fields, self.before, self.after = entry, entry.fields, before, after
        self.warned = {warning["code"] for warning in answer["warnings"]}
        was = dict(self.known)
        if entry.action == "log.undo":
            self.known |= self.replaced[entry.fields["seq"]]
        self.nobody_drops_off_the_count()
        self.pars_account_for_everyone()
        self.air_clocks_run()
        self.answers_answer_one_question()
        self.newer_facts_stand()
        self.acknowledgments_are_true()
        self.patients_are_where_they_were_last_seen()
        if entry.action in ("par.answer", "unit.confirm_release"):
            self.newest(("counted by", entry.fields["unit"]), entry.actor)
        changed = {key: was.get(key) for key, value in self.known.items() if was.get(key) != value}
        self.replaced.setdefault(answer["seq"], changed)

    def time_passed(self, before, after):
        assert on_scene(after) == on_scene(before)
        for kind, part in (("unit", "air_since"), ("patient", "status")):
            assert [one[part] for one in after[kind].values()] == [one[part] for one in before[kind].values()]
        self.before, self.after = before, after
        self.check_pars()

    def newest(self, key, value):
        """Keeps the value unless a newer entry gave one. Says whether it did."""
        last = self.known.get(key)
        if last is None or last[1] <= self.entry.at:
            self.known[key] = (value, self.entry.at)
        return last is None or last[1] <= self.entry.at

    def value(self, *key):
        return (self.known.get(key) or (None,))[0]

    @property
    def changes(self):
        was, now = on_scene(self.before), on_scene(self.after)
        return {key: now[key] - was.get(key, 0) for key in now if now[key] != was.get(key, 0)}

    def nobody_drops_off_the_count(self):
        """S1."""
        action, unit = self.entry.action, self.fields.get("unit")
        lost = -sum(self.changes.values())
        if lost <= 0 or action in CLOSES:
            return
        own = on_scene(self.before).get(unit, 0)
        crew = self.before["unit"].get(unit, {})
        relied_on = crew.get("work_since") or any(unit in owed for owed in self.open_pars())
        aboard = self.entry.actor in [rider["username"] for rider in crew.get("crew", ())]
        allowed = {
            "unit.confirm_release": min(own, self.fields.get("count", 0)),
            "crew.leave": 1,
            "unit.count": 0 if relied_on and not self.fields.get("override_reason") else own,
            **dict.fromkeys(DEPARTURES, own if aboard or not crew.get("air_since") else 0),
            "log.undo": 0 if action != "log.undo" else self.arrived_by_mistake(),
            "unit.return": 0 if commanders(self.before) else own,
        }
        assert lost <= allowed.get(action, 0), f"S1: {self.changes}"

    def arrived_by_mistake(self):
        """How many an undo may take off the count: those who had arrived, unless a PAR awaits them."""
        asked = {crew for par in self.before["par"].values() for crew in par["outstanding"]}
        return sum(
            on_scene(self.before)[key] for key in self.entry.saw["undone"]["arrived"] if key not in asked
        )

    def open_pars(self):
        return [owed for key, owed in self.owed.items() if not self.before["par"][key]["closed_at"]]

    def pars_account_for_everyone(self):
        """S1 and S3."""
        action, unit, count = self.entry.action, self.fields.get("unit"), self.fields.get("count", 0)
        for key, owed in self.owed.items():
            moved = action in MOVES_PEOPLE and not self.before["par"][key]["closed_at"]
            if moved and any(owed.get(source) for source, n in self.changes.items() if n < 0):
                for crew, change in self.changes.items():
                    owed[crew] = max(0, owed.get(crew, 0) + change)
            if action == "par.answer" and self.answers(key) and self.speaks_for(unit):
                if 0 < count >= owed.get(unit, 0):
                    owed.pop(unit, None)
            elif action == "unit.confirm_release" and not present(self.after["unit"][unit]):
                owed[unit] = max(0, owed.get(unit, 0) - count - on_scene(self.after)[unit])
            elif action == "unit.count" and self.fields.get("override_reason") and unit in owed:
                owed[unit] = count
            for crew in [crew for crew, people in owed.items() if not people]:
                del owed[crew]
        self.check_pars(starting=action == "par.start")
        self.no_short_count_is_cleared_unseen()

    def answers(self, key):
        """A count serves a PAR that its author saw, and one that was called by radio before it was given."""
        pars = self.before["par"]
        named = pars.get(self.fields.get("par"))
        latest = moment(named["started_at"]) if named else self.entry.at
        return key in self.entry.saw["par"] or (
            key in self.called_late and moment(pars[key]["started_at"]) <= latest
        )

    def no_short_count_is_cleared_unseen(self):
        unit = self.fields.get("unit")
        if self.entry.action != "par.answer" or self.fields.get("confirmed") != []:
            return
        for key, par in self.before["par"].items():
            short = par["miscounts"].get(unit, 99) < (par["rosters"].get(unit) or 0)
            if short and unit in self.after["par"][key]["answered"]:
                seen = unit in self.entry.saw["par"].get(key, {}).get("miscounts", {})
                assert seen or self.value("counted by", unit) == self.entry.actor, "S1: cleared unseen"

    def speaks_for(self, unit):
        """Not from another crew, unless they command or hold a position."""
        crews = self.before["unit"].items()
        own = [key for key, one in crews if self.entry.actor in [rider["username"] for rider in one["crew"]]]
        return own in ([], [unit]) or self.entry.actor in supervisors(self.before)

    def must_answer(self, crew, par):
        """Not if it arrived after the PAR was called, or has answered a later one."""
        began = moment(par["started_at"])
        later = [one for one in self.after["par"].values() if moment(one["started_at"]) > began]
        came_later = crew not in par["rosters"] and moment(self.after["unit"][crew]["arrived_at"]) > began
        return not came_later and not (
            crew in par["answered"] and any(crew in one["answered"] for one in later)
        )

    def check_pars(self, starting=False):
        for key, par in self.after["par"].items():
            if key not in self.owed:
                asked = {crew: people for crew, people in on_scene(self.after).items() if people}
                listed = {*par["outstanding"], *par["excused"]}
                if starting and moment(par["started_at"]) == self.entry.at:
                    self.called_late.add(key)
                    asked = {crew: people for crew, people in asked.items() if self.must_answer(crew, par)}
                assert par["scope"] or asked.keys() <= listed, "S1: a PAR left out a crew"
                self.owed[key] = {crew: people for crew, people in asked.items() if crew in listed}
            for crew in self.owed[key]:
                rit = par["for_mayday"] and crew in par["excused"]
                assert rit or (crew in par["outstanding"] and par["status"] != "complete"), f"S1: {crew}"
        for key, par in self.before["par"].items():
            for crew in par["miscounts"]:
                short = par["miscounts"][crew] < self.owed[key].get(crew, 0)
                assert not short or crew not in self.after["par"][key]["excused"], "S1: short, and excused"

    def air_clocks_run(self):
        """S2."""
        action, fields, unit = self.entry.action, self.fields, self.fields.get("unit")
        units, applied = self.after["unit"], "late_entry" not in self.warned
        stopped = set(units) if action in CLOSES else set()
        if action == "unit.air" and self.newest(("air", unit), fields["on_air"] and applied):
            stopped |= set() if fields["on_air"] else {unit}
        if action == "unit.assign":
            duty, task = fields.get("duty"), fields.get("task")
            post = self.before["position"].get(units[unit]["position"], {})
            if fields.get("on_air"):
                if self.newest(("air", unit), applied) and applied and present(units[unit]):
                    assert units[unit]["air_since"], "S2: on air with no clock"
            elif duty in ("work", "staging", "on_deck", "rehab") or (
                not duty and task in (OUT | {post.get("title")}) - {None}
            ):
                stopped |= {unit} if self.newest(("air", unit), False) else set()
            elif applied and present(units[unit]) and (duty == "interior" or (not duty and task in INSIDE)):
                fire = self.after["incident"].values()
                if duty or [one["type"] for one in fire] == ["structure_fire"]:
                    assert units[unit]["air_since"] or self.said_since(unit), "S2: inside with no clock"
        if action == "unit.relieve":  # The relief comes off air too, if the work that it takes is outside.
            moved = [
                key
                for key in units
                if units[key]["duty"] != "interior" and units[key] != self.before["unit"][key]
            ]
            stopped |= {
                key
                for key in moved
                if key in (unit, fields.get("relief")) or self.before["unit"][key]["duty"] == "on_deck"
            }
        if action == "mayday.deploy" and applied and present(units[unit]):
            assert units[unit]["air_since"] or self.said_since(unit), "S2: sent in with no clock"
        if action in {"unit.confirm_release", "unit.return", "unit.cancel", "unit.release", *DEPARTURES}:
            stopped |= {unit} if unit in units and not present(units[unit]) else set()
        if action == "unit.release_many" or action in MOVES_PEOPLE:
            stopped |= {key for key in units if units[key]["status"] in ("returned", "cancelled")}
        if action == "log.undo":
            stopped = set(self.entry.saw["undone"]["unit"])
        for key, was in self.before["unit"].items():
            if was["air_since"] and key not in stopped:
                since = units[key]["air_since"]
                assert since, f"S2: the clock of {key} stopped"
                assert moment(since) <= moment(was["air_since"]), f"S2: the clock of {key} started again"
            if was["air_since"] and action in MOVES_PEOPLE and self.changes.get(key, 0) < 0:
                joined = [crew for crew, change in self.changes.items() if change > 0]
                assert all(units[crew]["air_since"] for crew in joined), "S2: they left their clock behind"
        self.known |= {("spoken of", key): (True, self.entry.at) for key in self.touched_units()}

    def touched_units(self):
        touched = [key for key, unit in self.after["unit"].items() if unit != self.before["unit"].get(key)]
        named = [self.fields["unit"]] if "unit" in self.fields else []
        return [key for key in {*touched, *named} if not self.said_since(key)]

    def said_since(self, unit):
        last = self.known.get(("spoken of", unit))
        return last is not None and last[1] > self.entry.at

    def answers_answer_one_question(self):
        """S3."""
        for key, order in self.after["evacuation"].items():
            was = self.before["evacuation"].get(key, order)
            if key not in self.before["evacuation"]:
                self.newest(("ordered by", key), self.entry.actor)
            for crew in set(was["outstanding"]) - set(order["outstanding"]):
                knew = (
                    key in self.entry.saw["evacuation"] or self.value("ordered by", key) == self.entry.actor
                )
                answered = self.entry.action == "evacuation.acknowledge" and knew
                assert answered or not present(self.after["unit"][crew]), "S3: an evacuation"
            if order["ended_at"] != was["ended_at"] and self.entry.action == "evacuation.end":
                assert key in self.entry.saw["evacuation"], (
                    "S3: an order that its author never saw was lifted"
                )
        for key in self.newly("notice", "status", "acknowledged"):
            assert key in self.entry.saw["notice"], "S3: a notice"

    def newly(self, kind, part, value):
        now, was = self.after[kind], self.before[kind]
        return [key for key in now if now[key][part] == value != was.get(key, {}).get(part)]

    def newer_facts_stand(self):
        """S4."""
        action, fields = self.entry.action, self.fields
        if not self.entry.sets_a_fact or action == "mayday.update" or self.merged & {fields.get("tag")}:
            about = ("id",) if action == "mayday.update" else None
        else:
            about = WHAT_IT_IS_ABOUT
        if about is None:
            return
        speaker = self.entry.actor if action.startswith(("hospital.", "channel.")) else None
        key = (
            action,
            speaker,
            *(fields.get(name) for name in about),
            *sorted(fields.keys() - {"by", "confirmed"}),
        )
        last = self.known.get(key)
        if last and last[1] > self.entry.at:
            assert recorded(self.after) == recorded(self.before), "S4: an older entry changed something"
            assert "late_entry" in self.warned, "S4: its author was not told"
        elif "late_entry" not in self.warned:
            self.newest(key, True)

    def acknowledgments_are_true(self):
        """S5."""
        if self.newly("mayday", "command_has_it", True):
            assert self.entry.actor in commanders(self.before), "S5: command does not have it"
        for key in self.newly("notice", "status", "acknowledged"):
            answers = ("notice.acknowledge", "notice.telephoned", "aid.answer", *ANSWER_ABOUT_A_PATIENT)
            assert self.entry.action in answers, "S5"
            hospital = self.after["notice"][key]["hospital"]
            by_phone = self.entry.action in ("notice.telephoned", "patient.called_in")
            assert by_phone or hospital in (None, self.entry.actor.upper())

    def patients_are_where_they_were_last_seen(self):
        """S6."""
        action, fields = self.entry.action, self.fields
        board = {one["tag"]: one for one in self.after["patient"].values()}
        earlier = {one["tag"]: one for one in self.before["patient"].values()}
        tags = dict.fromkeys(fields.get("tags") or [fields.get("tag")])
        if action in ("patient.merge", "patient.unmerge"):
            survivors = {one["merged_into"] for one in board.values()}
            self.merged |= {
                tag for tag, one in board.items() if one != earlier[tag] or one["id"] in survivors
            }
            reds = [sum(self.waiting_red(one) for one in side.values()) for side in (earlier, board)]
            assert action == "patient.unmerge" or bool(reds[0]) <= bool(reds[1]), "S6: a red vanished"
        for tag in tags if action.startswith("patient.") else ():
            if tag and tag not in self.merged:
                self.follow_patient(tag)
        for tag, patient in board.items():
            was = earlier.get(tag, patient)
            if was["status"] == patient["status"] == "en_route" and was["hospital"] != patient["hospital"]:
                assert action in ("patient.redirect", "log.undo", *DEPARTURES), "S4: sent again"
                # An alert that names another hospital is the crew's own word on where it is going.
                assert action not in DEPARTURES - {"patient.alert"} or tag not in tags, "S4: sent again"
                self.newest(("place", tag), "en_route")
            assert not (patient["category"] in LIVING and patient["status"] == "deceased"), "S6: in no queue"
            if tag in "1234" and tag not in self.merged:
                assert patient["status"] == (self.value("place", tag) or "on_scene"), f"S6: tag {tag}"
        assert {key[1] for key in self.known if key[0] == "exists" and self.known[key]} <= board.keys(), "S6"
        bound = {(one["unit"], one["hospital"]) for one in board.values() if one["status"] == "en_route"}
        carriers = [unit for unit, _ in bound if unit]
        assert len(carriers) == len(set(carriers)), "S6: one vehicle, two hospitals"

    @staticmethod
    def waiting_red(patient):
        return patient["category"] == "red" and patient["status"] in ("on_scene", "en_route", "received")

    def follow_patient(self, tag):
        action, fields, place = self.entry.action, self.fields, ("place", tag)
        self.known["exists", tag] = True
        status = self.value(*place)
        alive = action in ("patient.triage", "patient.receive") and fields.get("category") in LIVING
        if alive:
            self.newest(("seen alive", tag), True)
        if action == "patient.triage" and alive and status in ("refused", "deceased"):
            if self.known[place][1] <= self.entry.at:
                self.known[place] = ("on_scene", self.known[place][1])
        elif (action in DEPARTURES and status not in ("en_route", "received")) or (
            action == "patient.redirect" and "late_entry" not in self.warned
        ):
            self.newest(place, "en_route")
        elif action == "patient.receive":
            self.known[place] = (
                "received",
                max(self.entry.at, (self.known.get(place) or (0, self.entry.at))[1]),
            )
        elif action == "patient.hand_over" and status == "en_route":
            self.newest(place, "received")
        elif action == "patient.cancel_alert":
            self.newest(place, "on_scene" if fields["reason"] == "mistake" else fields["reason"])
        elif action == "patient.disposition":
            seen = self.known.get(("seen alive", tag))
            self.newest(place, "on_scene" if seen and seen[1] > self.entry.at else fields["outcome"])


def moment(text):
    return datetime.fromisoformat(text)
