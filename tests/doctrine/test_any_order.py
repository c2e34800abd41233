"""Several people work one fire. Their entries come late, twice, out of order and undone.

`MUSTER_TEST_MINUTES=20 ./run test -n0 tests/doctrine/test_any_order.py` goes on for that long, on new seeds.
"""

import os
import sys
import time
from collections import Counter
from contextlib import ExitStack
from dataclasses import replace
from datetime import timedelta
from itertools import count

import pytest
import time_machine
from django.db import transaction
from django.utils import timezone
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    precondition,
    rule,
    run_state_machine_as_test,
)

from agencies import lookups
from agencies.errors import Refusal
from agencies.models import Unit
from incidents import jobs
from incidents.authority import Standing
from incidents.models import Incident
from incidents.pipeline import ACTIONS
from patients.models import Capacity
from tests.support.any_order import entries
from tests.support.any_order.entries import ACTORS, CREWS, Entry
from tests.support.any_order.model import DEPARTURES, Model, commanders, present, supervisors
from tests.support.scene import fold

MINUTES = float(os.environ.get("MUSTER_TEST_MINUTES", 0))
# Every action is tried. These decide who is safe, so they are tried more often.
OFTEN = """
    par.start par.answer par.answer par.answer unit.assign unit.assign unit.air unit.arrive unit.count
    unit.release unit.confirm_release unit.recall crew.split crew.rejoin crew.move crew.leave mayday.declare
    mayday.resolve evacuation.order evacuation.acknowledge evacuation.end patient.triage patient.triage
    patient.transport patient.load patient.receive patient.redirect patient.disposition patient.merge
    notice.acknowledge notice.telephoned command.takeover command.offer position.assign par.close
    patient.unmerge patient.alert patient.alert patient.arrive patient.hand_over patient.cancel_alert
    unit.relieve unit.role mayday.deploy benchmark.mark incident.alarm""".split()  # noqa: SIM905
NAMES = [*OFTEN * 6, *sorted(ACTIONS.keys() - {"log.undo"})]
NEVER_HELD = {"mayday.declare", "evacuation.order", "unit.arrive", "unit.air", "patient.triage", *DEPARTURES}
NEVER_HELD -= {"patient.alert"}  # It is asked about when it repeats an alert, or redirects others aboard.
COMMANDS_OWN = ("unit.assign", "unit.release", "unit.relieve", "unit.role")


class Fireground(RuleBasedStateMachine):
    def __init__(self, api, tally):
        super().__init__()
        self.api, self.tally, self.exits = api, tally, ExitStack()
        self.exits.enter_context(transaction.atomic())
        self.clock = self.exits.enter_context(time_machine.travel(timezone.now(), tick=False))
        self.fire, self.other, self.drill = api.open("structure_fire"), api.open(), api.open(drill=True)
        for size, (person, unit) in enumerate(CREWS.items()):
            self.fire.act("dispatch", "unit.arrive", unit=unit, crew=[person], count=2 + size % 3)
        self.fire.establish("engine1")
        self.fire.estimate()
        self.fire.position("Division 2", "battalion1")
        self.fire.act("engine1", "aid.request", agency="BVFD", kind="engine", count=1)
        self.fire.act("mercy", "hospital.message", text="Ready")
        self.fire.act("engine1", "pass.issue")
        knock = {"code": self.fire.get("pass/")["code"], "callsign": "T7", "agency": "Cedar", "count": 2}
        assert api.call(None, "POST", "join/", knock).status_code < 300
        self.drill.led("engine2", "medic2").estimate()
        self.board = self.fire.get("")
        self.model, self.keys = Model(), count()
        self.held, self.sent, self.undoable, self.story = [], [], [], []

    @initialize(rng=st.randoms(use_true_random=True))
    def seed(self, rng):
        """Hypothesis picks the steps. Left to fill them in too, it would repeat one entry many times."""
        self.rng = rng

    def teardown(self):
        print(*self.story, sep="\n") if sys.exception() else None
        transaction.set_rollback(True)
        self.exits.close()

    @property
    def state(self):
        return self.board["state"]

    def compose(self, scene, state, seq, name=None, /, **given):
        self.clock.shift(timedelta(seconds=1))
        name = name or self.rng.choice(NAMES)
        fields = entries.make(ACTIONS[name].fields, name, state, self.rng.choice) | given
        user = fields.pop("by", None) or self.someone(scene, name, fields)
        if user != "dispatch" and self.rng.random() < 0.15:
            user, fields["by"] = "dispatch", user
        entry = Entry(user, name, fields, timezone.now(), state, str(next(self.keys)))
        if self.rng.random() < 0.6:  # Today's screen. The rest are as the first release's were.
            entry.seen, entry.says_yes = seq, self.rng.random() < 0.7
            fields["confirmed"] = []
            for question in entries.NAMING_THE_QUESTION:
                if question in ACTIONS[name].fields.model_fields and state[question]:
                    fields[question] = list(state[question])[-1]
        return entry

    def someone(self, scene, name, fields):
        """Mostly someone who may. Left to chance, nearly everything would be refused."""
        incident, users = Incident.objects.get(pk=scene.id), self.rng.sample(ACTORS, len(ACTORS))
        try:
            may = (
                u for u in users if ACTIONS[name].who.allows(Standing(incident, lookups.person(u)), fields)
            )
            return next(may, users[0]) if self.rng.random() < 0.9 else users[0]
        except Refusal:
            return users[0]

    def post(self, scene, entry):
        body = entry.fields | {"at": entry.at.isoformat(), "seen": entry.seen}
        response = scene.post(entry.user, entry.action, body, f"{scene.id}.{entry.key}")
        self.story.append(f"{timezone.now():%M:%S} on {scene.id}: {entry} -> {response.json()}")
        assert response.status_code < 500
        return response

    def catch_up(self):
        """Follows the events, as a screen does. Gives the state before them."""
        before, events = self.state, self.fire.events(after=self.board["seq"])
        if events:
            self.board = {"seq": events[-1]["seq"], "state": fold(before, events)}
        return before

    def send(self, entry):
        self.clock.shift(timedelta(seconds=1))
        drill_seq = Incident.objects.get(pk=self.drill.id).seq
        response, seq = self.post(self.fire, entry), self.board["seq"]
        before = self.catch_up()
        assert Incident.objects.get(pk=self.drill.id).seq == drill_seq, "S8"
        self.tally[entry.action, response.status_code == 200] += 1
        if response.status_code != 200:
            assert self.board["seq"] == seq
            refusal = response.json()
            if not refusal.get("question"):
                return None
            assert entry.action not in NEVER_HELD, "P2: it was held up by a question"
            assert refusal["code"] not in entry.fields["confirmed"], "It was asked the same thing twice."
            fields = entry.fields | {"confirmed": [*entry.fields["confirmed"], refusal["code"]]}
            return (
                self.send(replace(entry, fields=fields, key=str(next(self.keys)))) if entry.says_yes else None
            )
        answer = response.json()
        self.sent.append((entry, answer))
        if self.state["incident"][str(self.fire.id)]["merged_into"]:
            self.model = Model()
            return answer  # Everything has gone to the other incident, and the model follows only this one.
        self.model.take(entry, answer, before, self.state)
        if answer["undoable"]:
            self.undoable.append((entry, answer["seq"], before, self.state))
        return answer

    @rule()
    def act(self):
        for _ in range(3):
            self.send(self.compose(self.fire, self.state, self.board["seq"]))

    @rule()
    def do_what_is_due(self):
        """This reaches what needs an earlier step, such as accepting command or admitting a guest."""
        prompts = [prompt for section in self.state["due"].values() for prompt in section["prompts"]]
        for prompt in self.rng.sample(prompts, min(2, len(prompts))):
            given = prompt["fields"] | {"by": prompt["person"]}
            entry = self.compose(self.fire, self.state, self.board["seq"], prompt["action"], **given)
            self.rng.choice([self.send, self.send, self.held.append])(entry)

    @precondition(lambda self: commanders(self.state))
    @rule()
    def transfer_command(self):
        """The acceptance may be held up, and land after something else has happened."""
        to = {"function": "incident", "to": self.rng.choice(list(CREWS)), "face_to_face": True}
        self.send(self.compose(self.fire, self.state, self.board["seq"], "command.offer", **to))
        accepting = {"function": "incident", "by": to["to"]}
        entry = self.compose(self.fire, self.state, self.board["seq"], "command.accept", **accepting)
        self.rng.choice([self.send, self.send, self.held.append])(entry)

    @rule()
    def act_with_no_signal(self):
        self.held.append(self.compose(self.fire, self.state, self.board["seq"]))

    @rule()
    def be_overtaken(self):
        """The same thing is said again by radio, with other values, while the first waits for signal."""
        first = self.compose(self.fire, self.state, self.board["seq"])
        second = self.compose(self.fire, self.state, self.board["seq"], first.action)
        second.fields |= {name: first.fields[name] for name in ("unit", "id", "tag") if name in first.fields}
        self.held.append(first)
        self.send(second)

    @precondition(lambda self: self.held)
    @rule()
    def get_signal(self):
        for _ in range(min(2, len(self.held))):
            self.send(self.held.pop(self.rng.randrange(len(self.held))))

    @precondition(lambda self: self.sent)
    @rule()
    def repeat(self):
        entry, answer = self.rng.choice(self.sent[-3:])
        assert self.post(self.fire, entry).json() == answer
        assert self.catch_up() is self.state
        if entry.action != "log.undo":  # A second tap has a key of its own.
            self.send(replace(entry, key=str(next(self.keys))))

    @precondition(lambda self: self.undoable)
    @rule()
    def undo(self):
        """S7."""
        slip, seq, before, after = self.undoable.pop(self.rng.choice([-1, -1, 0]))
        user, state = self.rng.choice([slip.user, slip.user, *sorted(commanders(self.state))]), self.state
        changed = {"unit": [key for key, unit in after["unit"].items() if unit != before["unit"].get(key)]}
        was_there = [key for key, unit in before["unit"].items() if present(unit)]
        changed["arrived"] = [key for key in changed["unit"] if key not in was_there]
        undo = Entry(
            user, "log.undo", {"seq": seq}, timezone.now(), state | {"undone": changed}, str(next(self.keys))
        )
        was_last = self.board["seq"] == seq
        if not (answer := self.send(undo)):
            return
        if slip.action in COMMANDS_OWN:
            assert supervisors(state) & {user, slip.actor if user == slip.user else None}, "S7: no authority"
        if was_last and "not_restored" not in [warning["code"] for warning in answer["warnings"]]:
            assert what_matters(self.state) == what_matters(before), "S7: not everything is back"

    @rule()
    def reassign(self):
        """Dispatch takes a unit for another call, and may send it straight back."""
        self.clock.shift(timedelta(seconds=1))
        fields = {"unit": self.rng.choice(list(CREWS.values()))}
        entry = Entry("dispatch", "unit.reassign", fields, timezone.now(), self.state, str(next(self.keys)))
        watched = commanders(self.state)
        self.post(self.other, entry)
        before = self.catch_up()
        if watched:  # With no command, nobody is keeping a count.
            self.model.take(entry, {"seq": self.board["seq"], "warnings": []}, before, self.state)
        if self.rng.random() < 0.6:
            self.send(entry)

    @rule()
    def drill_meanwhile(self):
        """S8."""

        def real():
            tables = (Incident.objects.filter(drill=False), Capacity.objects.filter(drill=None))
            return [
                list(rows.order_by("pk").values()) for rows in (*tables, Unit.objects.filter(listed=True))
            ]

        before, drill = real(), self.drill.get("")
        self.post(self.drill, self.compose(self.drill, drill["state"], drill["seq"]))
        assert real() == before

    @rule(seconds=st.sampled_from([5, 130, 700]))
    def wait(self, seconds):
        self.clock.shift(timedelta(seconds=seconds))
        while owed := jobs.due().filter(incident=self.fire.id).first():
            jobs.run(owed.pk)
        self.story.append(f"waited {seconds} s")
        self.model.time_passed(self.catch_up(), self.state)
        self.api.snapshots.clear()
        assert self.state == self.fire.state()


def what_matters(state):
    """An undone dispatch is shown as canceled, and a recalled crew is told so."""
    units = {key: unit | {"message": ""} for key, unit in state["unit"].items() if unit["status"] not in GONE}
    kept = {kind: state[kind] for kind in ("patient", "position", "seat", "evacuation", "worksheet")}
    return kept | {
        "unit": units,
        "par": {key: sorted(par["outstanding"]) for key, par in state["par"].items()},
    }


GONE = ("cancelled", "released", "returned")


@pytest.mark.timeout(MINUTES * 60 + 1200)
def test_section_s_holds_whatever_order_the_entries_come_in(api, at_full_length):
    examples, fewest_actions = (10, 40) if at_full_length else (3, 20)
    api.check_feeds, tally = api.snapshots.clear, Counter()
    chosen = settings(
        max_examples=examples,
        stateful_step_count=50,
        derandomize=not MINUTES,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    end = time.monotonic() + MINUTES * 60
    while not tally or time.monotonic() < end:
        run_state_machine_as_test(lambda: Fireground(api, tally), settings=chosen)
    accepted = {name: times for (name, taken), times in tally.items() if taken}
    print(f"{tally.total()} entries. {sum(accepted.values())} were accepted, of {len(accepted)} actions.")
    print("Always refused:", *sorted(ACTIONS.keys() - accepted.keys()))
    assert sum(accepted.values()) > 15 * examples
    assert len(accepted) > fewest_actions


def test_every_declared_action_can_be_made(scene):
    state = scene.state()
    made = {
        name: entries.make(action.fields, name, state, lambda some: some[-1])
        for name, action in ACTIONS.items()
    }
    assert made.keys() == {*NAMES, "log.undo"}


def test_s4_these_actions_set_a_fact_whatever_a_later_declaration_says():
    names = """
        aid.answer casualties.estimate channel.assign command.contest command.establish command.met
        command.mode command.offer command.post command.request command.settle command.takeover
        command.terminate crew.check_in crew.leave crew.move crew.rejoin crew.split dispatch.complete
        fire_report.answer guest.admit guest.dismiss hospital.capacity hospital.disaster_plan
        hospital.divert incident.describe incident.escalate incident.stabilize incident.under_control
        landing_zone.update marker.move marker.remove mayday.check objective.mark par.answer pass.issue
        pass.revoke patient.disposition patient.merge patient.move patient.redirect patient.unmerge
        patient.update plan.revise position.assign position.delegate position.move position.relieve
        position.remove position.rename rescue.report strategy.declare unified.leave unified.seat
        unified.spokesperson unit.air unit.assign unit.cancel unit.channel unit.confirm_release
        unit.continue unit.count unit.dispatch unit.reassign unit.recall unit.release unit.return
        worksheet.tick unit.role benchmark.mark par.clock mayday.deploy"""
    assert [name for name in names.split() if not entries.sets_a_fact(name)] == []
