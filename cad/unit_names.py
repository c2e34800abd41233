"""Compares a CAD's name for a unit with our call signs."""

import re

from agencies.models import Unit

ABBREVIATIONS = {
    "ENGINE": "E EN ENG",
    "LADDER": "L LD LAD LDR",
    "TRUCK": "T TK TR TRK",
    "RESCUE": "R RS RES RSQ RESC",
    "TANKER": "T TK TN TNK TKR TANK TENDER",
    "BRUSH": "B BR BRU BRSH",
    "BATTALION": "B BC BN BAT BATT",
    "CHIEF": "C CH CHF",
    "MEDIC": "M MD MED",
    "AMBULANCE": "A AM AMB",
    "PATROL": "P",
}
# What one department calls a ladder, its CAD may call a truck. A lone "T" is as often a tanker.
AKIN = {"TRUCK": "LADDER", "TRK": "LADDER", "LADDER": "TRUCK", "LAD": "TRUCK", "LDR": "TRUCK"}


def plain(name: str) -> str:
    """What "ENG01", "Eng 1" and "eng-1" have in common."""
    parts = re.findall(r"[^\W\d_]+|\d+", name.upper())
    return " ".join(part.lstrip("0") or "0" for part in parts)


def akin_to(key: str) -> list[str]:
    """Another name to try, if no unit has this one."""
    word, _, number = key.partition(" ")
    return [f"{AKIN[word]} {number}"] if word in AKIN else []


def spellings(unit: Unit, *, ours: bool) -> set[str]:
    """The ways in which a CAD may write this unit's call sign. A neighbor's starts with its agency."""
    spoken = plain(unit.spoken)
    word, _, number = spoken.partition(" ")
    short = {f"{one} {number}" for one in ABBREVIATIONS.get(word, "").split()}
    names = {spoken, plain(unit.callsign), *short}
    owners = {plain(unit.agency.code), plain(unit.agency.radio_name)} - {""}
    return (names if ours else set()) | {f"{owner} {name}" for owner in owners for name in names}
