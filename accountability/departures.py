"""What happens to people's roles and claims to command when they leave the scene (C1)."""

from accountability.models import ON_SCENE, Stay
from agencies.models import Person
from incidents import authority
from incidents.act import Act
from incidents.actions import unified
from incidents.actions.organization import step_down, unit_steps_down
from incidents.models import Command, Seat
from incidents.statuses import CommandStatus

# The columns of a command that name someone who must be on scene, and how the log speaks of each.
CLAIMS = {
    "offered_to": "The offer of {command} to {person}",
    "requested_by": "The request by {person} for {command}",
    "contested_by": "The claim by {person} to {command}",
    "relieved": "",
}


def unit_leaves(act: Act, stay: Stay) -> list[str]:
    """Takes a unit's crew out of their roles. A commander stays on scene without the unit.

    Returns the command seats, offers and requests that ended, in words.
    """
    warn_of_teams(act, stay)
    lost = [f"The role of {stay} as {title}" for title in unit_steps_down(act, stay.unit_id)]
    for rider in stay.crew():
        if rider.stayed_behind:
            continue
        if command := authority.command_of(act.incident, rider.person):
            rider.stayed_behind = True
            rider.save()
            act.warn(
                "commander_stays",
                f"{rider.person} has {command} and stays on scene without {stay}.",
                rule="C1",
            )
        else:
            lost += person_leaves(act, rider.person)
    return lost


def warn_of_teams(act: Act, stay: Stay) -> None:
    """Warns of each team that was split off and stays on scene without its unit (S1)."""
    for team in Stay.on(act.incident).filter(ON_SCENE, split_from=stay.unit_id):
        act.warn("team_left_behind", f"{team} was split from {stay}, and is still on scene.", rule="S1")


def person_leaves(act: Act, person: Person) -> list[str]:
    """Ends a person's position, and their seat in or claim to a command. Returns those last, in words."""
    step_down(act, person)
    lost = []
    for seat in Seat.on(act.incident).filter(holder=person):
        lost.append(f"The unified command seat held by {person}")
        unified.give_up(act, seat)
    for command in Command.on(act.incident).filter(status=CommandStatus.ACTIVE):
        for field, claim in CLAIMS.items():
            if getattr(command, field) == person:
                setattr(command, field, None)
                act.save(command)
                lost += [claim.format(command=command, person=person)] if claim else []
    for part in lost:
        act.say(f"{part} has ended.")
    return lost
