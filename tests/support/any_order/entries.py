"""Makes an entry for any declared action, from the types of its fields and what is on the board."""

from dataclasses import dataclass, field
from datetime import datetime
from types import UnionType
from typing import Annotated, Literal, Union, get_args, get_origin

from pydantic import BaseModel

from incidents import late
from incidents.declarations import ACTIONS
from incidents.fields import Fields
from tests.support.scene import EMS_BRIEFING

CREWS = {
    "engine1": "AFD/E1", "engine2": "AFD/E2", "rescue1": "AFD/R1", "battalion1": "AFD/B1",
    "medic1": "AEMS/M1", "medic2": "AEMS/M2",
}  # fmt: skip
PEOPLE = [*CREWS, "engine1ff"]
ACTORS = [*PEOPLE, "dispatch", "mercy", "univ"]
TAGS = ["1", "2", "3", "4"]
TASKS = [
    "Fire attack",
    "Search",
    "RIT",
    "Rehab",
    "Staging",
    "On deck",
    "Ventilation",
    "Fast attack",
    "Investigate",
]
KIND_OF = {"dispatch": "dispatch_item", "hospital": "message"}
# These say which question an answer is to. The first release's screens send none of them.
NAMING_THE_QUESTION = ("par", "evacuation")
# Optional in the schema, and pointless to leave out.
USUALLY_GIVEN = ("tag", "category", "task", "crew", "count", "face_to_face")
SELDOM_GIVEN = (
    "untagged",
    "protocol",
    "findings",
    "duty",
    "override_reason",
    "lat",
    "lon",
    "shown",
    "on_air",
)

# Optional in the schema, and refused without.
NEEDED = {"par.close": {"override_reason": "Alpha"}, "command.offer": {"briefing": EMS_BRIEFING}}
# The model cannot tell from these actions' fields which fact they set.
NOT_MODELED = ("command.withdraw", "unit.arrive", "unit.respond", "unit.relieve")


def sets_a_fact(action):
    """Whether S4 applies, so that a late copy must replace nothing."""
    return isinstance(ACTIONS[action].late, late.Newest | late.EachField) and action not in NOT_MODELED


@dataclass
class Entry:
    """What someone did, when, and what they could see at the time."""

    user: str
    action: str
    fields: dict
    at: datetime
    saw: dict = field(repr=False)
    key: str = ""
    seen: int | None = None
    says_yes: bool = False  # To whatever question comes back.

    @property
    def sets_a_fact(self):
        return sets_a_fact(self.action)

    @property
    def actor(self):
        return self.fields.get("by") or self.user


def ids(state, kind):
    keys = list(state[kind])
    if kind == "notice":  # Their ids are random, and a seeded run must not depend on that order.
        keys.sort(
            key=lambda key: [str(state[kind][key][part]) for part in ("created_at", "hospital", "text")]
        )
    return keys[-3:] or ["0"]


def choices(action, name, state):
    """The values for a field that names something. Any other field gets a value of its type."""
    noun = action.partition(".")[0]
    units = [*state["unit"], "AFD/L1"]
    if action == "crew.rejoin":
        units = [key for key, unit in state["unit"].items() if unit["split_from"]] or units
    posts = list(state["position"])
    return {
        "id": ids(state, KIND_OF.get(noun, noun)) if KIND_OF.get(noun, noun) in state else None,
        "unit": [key for key in units if key.startswith("AEMS") or noun != "patient"] or units,
        "units": units,
        "notices": ids(state, "notice"),
        "relief": units,
        "key": ["water_on_fire", "primary_search", "under_control"],
        "interval_s": [300.0, 900.0],
        "place": ["Floor 1", "Floor 2", "Alpha"],
        "out_of_service": units,
        "position": [*posts, ""] if noun == "unit" else posts or ["0"],
        "parent": posts or ["0"],
        **dict.fromkeys(("person", "to", "crew", "people"), PEOPLE),
        **dict.fromkeys(("tag", "tags", "into"), TAGS),
        **dict.fromkeys(("hospital", "hospitals"), ("MERCY", "UNIV")),
        "agency": ["AFD", "AEMS", "BVFD"],
        "task": TASKS,
        "template": ["structure_fire"],
        "step": ["Clear the channel"],
        "title": ["Life safety", "Division 1", "Division 2"],
        "callsign": ["E7", "T8"],
        "department_neris_id": ["FD12345678"],
        "seq": [1],
        "facts": [{"gcs": 9}, {"gcs": 14, "blood_thinners": "No"}],
    }.get(name)


def make(model, action, state, pick):
    """`pick` chooses one of a list."""
    made = dict(NEEDED.get(action, {})) if issubclass(model, Fields) else {}
    for name, declared in model.model_fields.items():
        odds = [1, 1, 1, 0] if name in USUALLY_GIVEN else [0] * 7 + [1] if name in SELDOM_GIVEN else [0, 1]
        own = name not in (*Fields.model_fields, *NAMING_THE_QUESTION, "ref")
        if own and name not in made and (declared.is_required() or pick(odds)):
            made[name] = _value(declared.annotation, choices(action, name, state), action, state, pick)
    if action == "position.assign" and ("unit" in made) == ("person" in made):
        made = {"id": made["id"], "person": pick(PEOPLE)}
    unit = state["unit"].get(made.get("unit"))
    if unit and "count" in made and unit["headcount"]:
        made["count"] = unit["headcount"] + pick([0, 0, 0, -1, 1])
    return made


def _value(kind, named, action, state, pick):
    origin, parts = get_origin(kind), get_args(kind)
    if origin in (Annotated, Union, UnionType):
        return _value(parts[0], named, action, state, pick)
    if origin is list:
        return [_value(parts[0], named, action, state, pick) for _ in range(pick([1, 1, 2]))]
    if named:
        return pick(named)
    if origin is Literal:
        return pick(parts)
    if issubclass(kind, BaseModel):
        return make(kind, action, state, pick)
    plain = {bool: [True, False], int: [2, 1, 3, 0], float: [5.0, 20.0], str: ["Alpha", "Bravo", "Charlie"]}
    return pick((plain | {datetime: ["2026-03-01T14:05:00Z"]})[kind])
