"""An entity that says nothing about who sees it is hidden from guests and hospitals."""

import pytest

from incidents.entities import MarkerEntity, kinds
from tests.support.world import World

HAZARD = {"kind": "hazard", "label": "Gun safe", "lat": 37.7, "lon": -121.0}


@pytest.mark.parametrize("outsider", ["guest", "receiving_hospital"])
@pytest.mark.parametrize("declared", [False, True])
def test_an_outsider_reads_nothing_of_an_entity_until_it_says_so(api, monkeypatch, outsider, declared):
    world = World(api)
    monkeypatch.delattr(MarkerEntity, "GUESTS_SEE")
    if declared:
        monkeypatch.setattr(MarkerEntity, "GUESTS_SEE", True)
        monkeypatch.setattr(MarkerEntity, "HOSPITALS_SEE", "all")
    scene, user = world.scene, world.users[outsider]
    scene.act("engine1", "marker.place", **HAZARD)
    assert "Gun safe" in scene.events("engine2")[-1]["text"]
    assert ["Gun safe" in str(read) for read in (scene.state(user), scene.events(user))] == [declared] * 2


def test_hospitals_see_only_these_kinds():
    assert {
        kind: shape.HOSPITALS_SEE for kind, shape in kinds().items() if shape.HOSPITALS_SEE != "none"
    } == {
        "incident": "all",
        "estimate": "all",
        "event": "all",
        "raised_alert": "all",
        **dict.fromkeys(["hospital", "message", "notice", "patient", "team_page"], "own"),
    }
