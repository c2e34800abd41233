"""When an incident calls for EMS Command (E2)."""

from dataclasses import dataclass

from agencies.profiles.schema import Profile
from agencies.terms import counted, words


@dataclass(frozen=True)
class Scale:
    type: str
    vehicles: int
    patients: int
    ambulances: int
    units: int
    extrication: bool
    helicopter: bool


def triggers(rules: Profile, scale: Scale) -> list[str]:
    """The reasons that make EMS Command due, in words."""
    thresholds = (
        (scale.vehicles, rules.ems_command_vehicles, "vehicle"),
        (scale.patients, rules.ems_command_patients, "patient"),
        (scale.ambulances, rules.ems_command_ambulances, "ambulance"),
    )
    reasons = [counted(number, noun) for number, least, noun in thresholds if least and number >= least]
    if scale.type in (*rules.ems_command_types, *rules.mass_casualty_types):
        reasons.append(f"{words(scale.type)} incident")
    return reasons


def suggestions(rules: Profile, scale: Scale) -> list[str]:
    """The reasons to consider EMS Command, in words."""
    present = {
        "extrication": scale.extrication,
        "helicopter": scale.helicopter,
        "multiple_resources": scale.units > 1,
    }
    return [words(cue) for cue in rules.ems_command_suggested if present[cue]]
