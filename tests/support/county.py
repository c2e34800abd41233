import json
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SHARED = ROOT.parent / "shared/data"
needs_shared = pytest.mark.skipif(
    not SHARED.exists(), reason="The public sample files in ../shared/data are absent."
)

UNITS = {
    "engine1": "AFD/E1", "engine2": "AFD/E2", "rescue1": "AFD/R1", "battalion1": "AFD/B1",
    "medic1": "AEMS/M1", "medic2": "AEMS/M2", "ems1": "AEMS/EMS1", "birchchief": "BVFD/C1",
    "patrol1": "APD/P1",
}  # fmt: skip


def county(sop="nims", contacts=None, **overrides):
    """A small part of the demo's county, with Alder Fire on `sop`. Every agency gets the overrides."""
    directory = json.loads(Path(__file__).with_name("county.json").read_text())
    for agency in directory["agencies"]:
        agency["sop"] = sop if agency["code"] == "AFD" else agency["sop"]
        agency["sop_overrides"] = overrides
    for owner in directory["hospitals"] + directory["agencies"]:
        owner["contacts"] = (contacts or {}).get(owner["code"], [])
    for hospital in directory["hospitals"]:
        hospital["drills"] = False
    return directory
