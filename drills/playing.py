"""Plays a drill one step at a time. Each step is a job, so a drill survives a restart."""

import re
from typing import Any

from django.db import transaction

from accountability import pars, permissions
from accountability.models import Evacuation, Par, Stay
from agencies import lookups
from agencies.errors import BadInput, Refusal
from agencies.models import Hospital, Person
from drills import casting
from drills.models import Drill
from drills.scenario import HOSPITAL_PARTS, Scenario, Step
from incidents.act import Act, acting
from incidents.authority import Standing
from incidents.declarations import ACTIONS
from incidents.jobs import finishing, job
from incidents.models import Job
from incidents.pipeline import perform
from incidents.statuses import DispatchItemStatus
from notifications.statuses import NoticeStatus
from patients import geography

LOOK_FOR_TRAINEE_S = 1
ANSWER_AFTER_S = 4


@job("drill.step")
@transaction.atomic
def play(queued: Job) -> None:
    with finishing(queued) as act:
        drill = Drill.objects.select_related("incident").get(incident=act.incident)
    if not drill.running or drill.step != queued.arguments["step"]:
        return
    steps = Scenario.model_validate(drill.scenario).steps
    played, skipped = True, ""
    if drill.step < len(steps):
        step = steps[drill.step]
        if _is_trainee(drill, step) and not queued.arguments.get("stand_in"):
            played = _trainee_has_played(drill, steps)
        else:
            skipped = _simulate(drill, step)
    with acting(drill.incident_id, "drill.step") as act:
        if skipped:
            act.say(skipped)
        _move_on(act, drill, steps, played)


def _move_on(act: Act, drill: Drill, steps: list[Step], played: bool) -> None:
    before = drill.change()
    drill.waiting_for = drill.cue = ""
    drill.step += played
    if drill.step >= len(steps) or (act.incident.closed_at and not played):
        drill.running = False
        act.say("The drill's script has ended.")
    elif played:
        step = steps[drill.step]
        act.enqueue(
            "drill.step", after_s=0 if _is_trainee(drill, step) else step.wait / drill.speed, step=drill.step
        )
    else:
        step = steps[drill.step]
        drill.waiting_for = str(drill.cast[step.part].person)
        drill.cue = step.cue or _general_cue(step)
        act.enqueue("drill.step", after_s=LOOK_FOR_TRAINEE_S, step=drill.step)
    if drill.change() == before:
        drill.save()
        return
    act.save(drill)
    if drill.running:
        act.say(
            f"Drill: waiting for {drill.waiting_for}. {drill.cue}"
            if drill.waiting_for
            else "The drill goes on."
        )


def _general_cue(step: Step) -> str:
    """For a step with no cue of its own: the start of what the schema says of its action."""
    return re.split(r"\.| \(", ACTIONS[step.action].apply.__doc__ or "")[0] + "."


def _is_trainee(drill: Drill, step: Step) -> bool:
    return step.part in drill.cast and drill.cast[step.part].trainee


def _trainee_has_played(drill: Drill, steps: list[Step]) -> bool:
    """Trainees use their own order and words. It is enough to have done it as often as the script."""
    step = steps[drill.step]
    scripted = sum(
        (other.part, other.action) == (step.part, step.action) for other in steps[: drill.step + 1]
    )
    done = drill.incident.events.filter(type=step.action, actor=drill.cast[step.part].person.username)
    return done.count() >= scripted


def _simulate(drill: Drill, step: Step) -> str:
    """Plays the step, or says why not: people in the drill may have got there first."""
    try:
        person = _person(drill, step.part)
        perform(drill.incident_id, step.action, _filled(drill, person, step.fields), person)
    except Refusal as refusal:
        return f"Drill: step {drill.step + 1} was skipped. {refusal.detail}"
    return ""


def _person(drill: Drill, part: str) -> Person:
    if part in drill.cast:
        return drill.cast[part].person
    if part == "dispatch":
        return casting.simulated_dispatcher()
    if part not in HOSPITAL_PARTS:
        raise Refusal("no_player", "Whoever played that part is no longer in the directory.")
    hospital = _hospital(drill, part)
    return lookups.stand_in(
        f"hospital.{hospital.code}", "Charge Nurse (simulated)", role="hospital", hospital=hospital
    )


def _hospital(drill: Drill, part: str) -> Hospital:
    incident = drill.incident
    told = sorted(
        incident.hospitals.all(), key=lambda hospital: geography.distance_km(incident, hospital) or 0
    )
    if not told:
        raise Refusal("no_hospitals", "No hospital has been alerted.")
    return told[(int(part[-1]) - 1) % len(told)]


def _filled(drill: Drill, person: Person, value: Any) -> Any:
    """Replaces each "$name" in a step's fields. docs/drills.md lists the names."""
    if isinstance(value, dict):
        return {key: _filled(drill, person, item) for key, item in value.items()}
    if isinstance(value, list):
        return [_filled(drill, person, item) for item in value]
    if not (isinstance(value, str) and value.startswith("$")):
        return value
    name, _, detail = value[1:].partition(".")
    incident = drill.incident
    found: Any = None
    if name in drill.cast:
        player = drill.cast[name]
        details = {"": player.person.username, "unit": player.unit.key, "agency": player.unit.agency.code}
        return details.get(detail, value)
    if name in HOSPITAL_PARTS:
        return _hospital(drill, name).code
    if name == "position":
        found = incident.positions.filter(title=detail).first()
    elif name == "notice":
        waiting = incident.notices.filter(hospital=person.hospital, superseded=False).exclude(
            status=NoticeStatus.ACKNOWLEDGED
        )
        found = waiting.order_by("created_at").first()
    elif name == "request":
        found = (
            incident.dispatch_items.exclude(request="")
            .filter(status__in=(DispatchItemStatus.OPEN, DispatchItemStatus.ACKNOWLEDGED))
            .first()
        )
    if found is None:
        raise BadInput("invalid", f"Nothing answers to {value} now.")
    return str(found.pk)


def schedule_answers(act: Act) -> None:
    if act.incident.drill and act.name != "par.answer" and act.touched & {Par, Evacuation}:
        for drill in Drill.on(act.incident).filter(running=True, on_radio=False):
            act.enqueue("drill.answer", after_s=ANSWER_AFTER_S / drill.speed)


@job("drill.answer")
@transaction.atomic
def answer_roll_calls(queued: Job) -> None:
    """Simulated crews answer a PAR or an evacuation, whoever called it."""
    with finishing(queued) as act:
        incident = act.incident
    players = Drill.on(incident).get().cast.values()
    simulated = {player.unit_id: player.person for player in players if not player.trainee}
    for stay in Stay.on(incident).filter(unit__in=simulated):
        key, person = stay.unit.key, simulated[stay.unit_id]
        if not permissions.OWN_CREW.allows(Standing(incident, person), {"unit": key}):
            continue  # They have been moved to another crew.
        if any(key in order.outstanding for order in incident.evacuations.filter(ended_at=None)):
            perform(incident.pk, "evacuation.acknowledge", {"unit": key}, person)
        if rosters := [entry.roster or 1 for entry in pars.outstanding(act, stay)]:
            perform(incident.pk, "par.answer", {"unit": key, "count": max(rosters)}, person)
