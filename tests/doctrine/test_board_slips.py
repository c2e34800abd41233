"""A tap on the wrong tile, and a size-up chip that names no choice."""

import pytest
from pydantic import ValidationError

from agencies.profiles.schema import SizeUpRow

E2 = {"unit": "AFD/E2"}


def test_s1_undoing_a_count_makes_the_par_wait_again_and_as_short_as_it_was(scene):
    scene.led().act("dispatch", "unit.arrive", crew=[], count=3, **E2)
    scene.act("engine1", "par.start")
    scene.act("engine1", "par.answer", unit="AFD/E1", count=1)
    slip = scene.act("engine1", "par.answer", count=3, **E2)
    assert scene.one("par")["status"] == "complete"
    scene.act("engine1", "log.undo", seq=slip["seq"])
    assert scene.one("par", status="open", outstanding=["AFD/E2"], miscounts={})

    assert not scene.act("engine1", "par.answer", count=2, **E2)["undoable"]
    slip = scene.act("engine1", "par.answer", count=3, **E2)
    scene.act("engine1", "log.undo", seq=slip["seq"])
    assert scene.one("par", status="open", miscounts={"AFD/E2": 2})
    assert "par_miscount" in scene.due()


def test_s7_a_count_is_not_undone_over_a_newer_short_one_or_after_the_crew_has_left(scene):
    scene.led().act("dispatch", "unit.arrive", crew=[], count=3, **E2)
    scene.act("engine1", "par.start")
    first = scene.act("engine1", "par.answer", count=3, **E2)
    scene.act("dispatch", "par.answer", count=1, **E2)
    assert scene.refused("engine1", "log.undo", seq=first["seq"]) == "409 overtaken"

    second = scene.act("engine1", "par.answer", count=3, **E2)
    scene.act("engine1", "unit.release", **E2)
    scene.act("dispatch", "unit.confirm_release", count=3, **E2)
    assert scene.refused("engine1", "log.undo", seq=second["seq"]) == "409 overtaken"


def test_a_size_up_row_gives_a_strategy_only_to_one_of_its_choices():
    with pytest.raises(ValidationError, match='"Go in" has a strategy, but is not one of the choices'):
        SizeUpRow(part="actions", label="Actions", choices=["Attack"], strategies={"Go in": "offensive"})
