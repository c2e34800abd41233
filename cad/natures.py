"""Guesses an incident's type from a CAD's own words for it, such as "MVA W/INJ"."""

import re
from typing import get_args

from agencies.terms import IncidentType

LONGEST = 200
BUILDING = (
    "house|building|bldg|residential|residence|res|commercial|comm|apartment|apt|dwelling|barn|garage|chimney"
    "|flue|kitchen|attic|basement|roof|shed|stove|oven|dryer|appliance|mobile home|high ?rise|struc"
)
VEHICLE = "vehicle|veh|car|auto|truck|bus|tractor|semi|rv|camper|motorcycle"
OUTSIDE = (
    "outside|outdoor|brush|grass|wildland|vegetation|veg|woods|forest|field|trash|rubbish|refuse|dumpster"
    "|mulch|debris|leaf|hay|pole|tree"
)
AILMENTS = (
    "ems|med|als|bls|sick|ill|illness|falls?|fallen|cardiac|heart|cpr|stroke|cva|seizures?|convulsions?"
    "|overdose|od|poisoning|unconscious|uncon|unresponsive|syncope|faint(ing|ed)?|breath(ing)?|sob"
    "|resp(iratory)? (distress|arrest)|respiratory|choking|diabetic|allergic|anaphylaxis|bleeding|hemorrhage"
    "|laceration|pains?|headache|injur(y|ies|ed)|trauma(tic)?|fracture|stab(bing)?|assault|bites?|pregnancy"
    "|childbirth|maternity|ob|psych(iatric)?|suicid(e|al)|lift assist|(man|person|subject) down|weakness"
    "|altered|electrocution|burn (victim|patient)|burns|(heat|cold) (exposure|emergency)|doa"
)
# The first pattern that the words contain decides. Punctuation has become spaces by then.
GUESSES: list[tuple[IncidentType, str]] = [
    ("shooting", r"\bshoot(ing|er)|shots fired|gun ?shot|\bgsw\b|active (assailant|threat)"),
    ("mass_casualty", r"(mass|multi|multiple) ?casualt|\bmci(?![a-z])"),
    ("medical", r"\b(ems|medical|med) (alarm|alert)"),
    ("rescue", r"\b(structure|structural|building|bldg|trench) collapse"),
    ("vehicle_crash", rf"\b({VEHICLE}|mva|mvc) (vs?|into) "),
    ("structure_fire", r"structure(?! (fire )?alarm)|\bstruct\b"),
    ("structure_fire", rf"\b({BUILDING}|working) (on )?fire(?! ala?rm)"),
    ("alarm", r"\bfire ala?rm"),
    ("vehicle_fire", rf"({VEHICLE}) (on )?fire|fire ({VEHICLE})\b"),
    ("structure_fire", rf"\bfire (in )?({BUILDING})\b|\bsmoke in(side)? (a |the )?({BUILDING})\b"),
    ("outside_fire", rf"({OUTSIDE}) (on )?fire|fire ({OUTSIDE})\b|wildfire|(illegal|open|unauthorized) burn"),
    ("aircraft", r"aircraft|(plane|helicopter) (crash|down)"),
    ("watercraft", r"watercraft|\bboat(ing)?\b|\bvessel\b"),
    ("vehicle_crash", r"collision|crash|wreck|\b(mva|mvc|mvi|tc|pia?|roll ?over|10 50)\b|hit (and )?run"),
    ("vehicle_crash", rf"({VEHICLE}|traffic|injury|mv|atv) acc(ident)?\b|\bped(estrian)? (struck|hit)"),
    ("vehicle_crash", r"^acc(ident)?($| (w|with|no|unk|unknown|inj|injury|injuries|pd)\b)"),
    ("medical", r"medical"),
    ("hazmat", r"haz ?mat|hazardous mat|(gas|propane|fuel) (leak|odor)|(odor|smell) of (natural )?gas"),
    ("hazmat", r"(fuel|chemical|oil|diesel) spill"),
    ("medical", rf"\b({AILMENTS})\b"),
    ("rescue", r"rescue|entrap|extricat|\btrapped|drowning|confined space|high angle|stuck (in )?elevator"),
    ("alarm", r"alarm|\b(afa|alrm)\b|(smoke|co|monoxide) detector|water ?flow"),
]  # fmt: skip


def plain(nature: str) -> str:
    """The words without their case and punctuation, which is how two natures are compared."""
    return " ".join(re.findall(r"[^\W_]+", nature[:LONGEST].casefold()))


def guess(nature: str) -> IncidentType | None:
    said = plain(nature)
    own_term: IncidentType | None = next(
        (term for term in get_args(IncidentType) if plain(term) == said), None
    )
    return own_term or next((term for term, pattern in GUESSES if re.search(pattern, said)), None)
