"""When a transfer is due, and why."""

from collections.abc import Iterator
from typing import get_args

from accountability.models import Rider
from agencies.terms import FIRE_APPARATUS, Rank, seniority
from incidents.held_entries import describe_waiting, waiting
from incidents.models import Command, HeldEntry, Position
from procedure.due.sections import command_prompt, most_senior, section
from procedure.entities import Prompt, Urgency
from procedure.situation import Situation

Cue = tuple[Rider, str, Urgency]


@section(Command, Rider, Position)
def transfers(situation: Situation) -> Iterator[Prompt]:
    """Prompts for a transfer that is offered, requested or due, and for the officers around one."""
    for command in situation.commands.values():
        rules = situation.incident.rules_for(command.function)
        if to := command.offered_to:
            text = f"{command.holder} offers {command.name} to {to}."
            yield command_prompt(
                command,
                "offer_waiting",
                text,
                "Read briefing",
                "command.accept",
                ask=True,
                person=to.username,
            )
        elif asker := command.requested_by:
            text = f"{asker} requests {command.name}."
            yield command_prompt(
                command,
                "transfer_requested",
                text,
                "Brief and offer",
                "command.offer",
                ask=True,
                to=asker.username,
            )
        else:
            cues = (CUES[cue](situation, command) for cue in rules.transfer_cues)
            if cue := next(filter(None, cues), None):
                successor, why, urgency = cue
                yield command_prompt(
                    command,
                    "transfer_due",
                    why,
                    "Brief and offer",
                    "command.offer",
                    ask=True,
                    urgency=urgency,
                    to=successor.person.username,
                )
        if rules.assign_relieved_officer and command.relieved:
            yield from _relieved(situation, command)
        if rules.contact_command_post:
            yield from _arrivals(situation, command)


@section(HeldEntry)
def held_entries(situation: Situation) -> Iterator[Prompt]:
    """Raises an alarm while entries that were made for the last commander wait for the present one."""
    if held := waiting(situation.incident.pk):
        yield Prompt(
            code="held_entries",
            text=describe_waiting(held),
            urgency="alarm",
            rule="S9",
            button="Review",
            action="held.apply",
            fields={"ids": [str(entry.pk) for entry in held]},
            ask=True,
        )


def _above(rank: str) -> tuple[str, ...]:
    return get_args(Rank)[seniority(rank) + 1 :]


def _fire_apparatus(situation: Situation, command: Command) -> Cue | None:
    """Cues a transfer from an ambulance crew once fire apparatus is on scene (N3)."""
    if (
        command.function != "incident"
        or not situation.people.filter(person=command.holder, stay__unit__kind="ambulance").exists()
    ):
        return None
    first = situation.people.filter(stay__unit__kind__in=FIRE_APPARATUS).first()
    if first is None:
        return None
    why = f"Transfer due: an ambulance crew has command and {first.stay} is on scene."
    return most_senior(situation.people.filter(stay=first.stay)) or first, why, "due"


def _senior_officer(situation: Situation, command: Command) -> Cue | None:
    """Cues the first transfer, to the lead agency's first senior officer on scene (F4)."""
    if command.function != "incident" or command.transfers or situation.incident.stabilized_at:
        return None
    senior = situation.people.filter(
        person__rank__in=_above(command.holder.rank), person__agency=situation.incident.lead
    ).first()
    return (
        (senior, f"Transfer due: {senior.person} is the first senior officer on scene.", "due")
        if senior
        else None
    )


def _medical_commander(situation: Situation, command: Command) -> Cue | None:
    """Cues a transfer to the first Medical Commander. For higher ranks it is a choice (E11)."""
    incident = situation.incident
    if command.function != "ems" or seniority(command.holder.rank) >= seniority("commander"):
        return None
    officer = situation.people.filter(person__rank="commander", person__agency__kind="ems").first()
    if officer is None:
        return None
    if incident.complex and not incident.under_control_at:
        return (
            officer,
            f"{officer.person} must take over: the incident is complex and not under control.",
            "alarm",
        )
    return (
        officer,
        f"Transfer due: the first {incident.medical_rules.rank_title('commander')} is on scene.",
        "due",
    )


def _stabilized(situation: Situation, command: Command) -> Cue | None:
    """Cues one transfer back, to the first officer or else the most senior other one (F7)."""
    if command.function != "incident" or not situation.incident.stabilized_at or not command.transfers:
        return None
    if command.holder == command.first_holder or command.since > situation.incident.stabilized_at:
        return None
    others = situation.people.exclude(person=command.holder).filter(person__agency=situation.incident.lead)
    officer = others.filter(person=command.first_holder).first() or most_senior(
        others.exclude(person__rank="member")
    )
    return (
        (officer, f"No longer escalating: transfer command back to {officer.person}.", "due")
        if officer
        else None
    )


CUES = {
    "fire_apparatus": _fire_apparatus,
    "senior_officer": _senior_officer,
    "medical_commander": _medical_commander,
    "stabilized": _stabilized,
}


def _relieved(situation: Situation, command: Command) -> Iterator[Prompt]:
    """Prompts for an assignment for the officer who was relieved of command (F6)."""
    for rider in situation.people.filter(person=command.relieved).exclude(stayed_behind=True):
        yield Prompt(
            code="assign_relieved",
            rule="F6",
            text=f"{rider.person} was relieved of command and needs an assignment.",
            function=command.function,
            button="Assign",
            action="unit.assign",
            fields={"unit": rider.stay.unit.key},
            ask=True,
        )


def _arrivals(situation: Situation, command: Command) -> Iterator[Prompt]:
    """Prompts each arriving command officer to report to the command post (E14)."""
    officers = situation.people.filter(person__rank__in=_above("officer"), reported_to_post=False)
    if command.function == "ems":
        officers = officers.filter(person__agency__kind="ems")
    busy = [other.holder_id for other in situation.commands.values()]
    for rider in officers.exclude(person__in=busy):
        yield Prompt(
            code="contact_post",
            text=f"{rider.person} needs to report to the command post.",
            rule="E14",
            function=command.function,
            button="Reported in",
            action="crew.report_to_post",
            person=rider.person.username,
        )
