"""What crews and commanders read, and the titles that programs may still send."""

import re

import pytest

from accountability.actions.mayday import RENAMED_STEPS
from agencies.profiles import library
from procedure.worksheets import RENAMED_LINES
from tests.support.scene import ago, codes


def test_every_released_title_leads_to_one_that_a_profile_ships():
    profiles = [library.read(source, name) for name, source in library.shipped().items()]
    lines = {item.title for rules in profiles for item in (*rules.worksheet, *rules.ems_worksheet)}
    assert set(RENAMED_LINES.values()) <= lines
    assert set(RENAMED_STEPS.values()) <= {step for rules in profiles for step in rules.mayday_checklist}


def test_a_checklist_step_is_one_step_under_either_of_its_titles(scene):
    scene.led("engine2").act("engine2", "mayday.declare")
    step = {"id": scene.one("mayday")["id"]}
    scene.act("engine1", "mayday.check", **step, step="Send the rescue crew")
    late = scene.act("engine1", "mayday.check", **step, step="Deploy the RIT", done=False, at=ago(minutes=1))
    assert (codes(late), scene.one("mayday")["checked"]) == (["late_entry"], ["Deploy the RIT"])


@pytest.mark.parametrize("in_profile", ["Stabilise the incident", None])
def test_a_worksheet_line_is_found_by_its_released_title_in_an_old_profile_or_a_new_one(under, in_profile):
    own = {"worksheet": [{"title": in_profile, "group": "objective"}]} if in_profile else {}
    scene = under(**own).open().led()
    scene.act("engine1", "worksheet.tick", function="incident", title="Stabilise the incident")
    checked = [line["title"] for line in scene.one("worksheet", id="incident")["lines"] if line["by_hand"]]
    assert checked == [in_profile or "Stabilize the incident"]


def test_the_board_calls_the_rit_by_the_profiles_term_and_the_warning_names_its_rule(under):
    tasks = [{"name": "Interior", "duty": "interior"}, {"name": "FAST", "duty": "rescue_crew"}]
    scene = under(tasks=tasks).open("structure_fire").led("engine2")
    scene.act("engine1", "unit.count", unit="AFD/E2", count=3)
    assert scene.act("engine1", "unit.assign", unit="AFD/E2", task="Interior")["warnings"] == [
        {"code": "two_out", "detail": "Crews are inside with no FAST assigned.", "rule": "A6"}
    ]


def test_a_refusal_gives_the_reason_and_the_way_forward_with_its_rule_apart(api):
    api.open(address="12 Oak St").arrive("rescue1")
    scene = api.open()
    assert scene.refused("dispatch", "unit.dispatch", unit="AFD/R1") == "409 unit_committed"
    assert re.fullmatch(
        r"Rescue 1 is on #\d\d-0001 at 12 Oak St\. Reassign it, or send another unit\.", scene.detail
    )
    assert scene.rule == "A1"


@pytest.mark.parametrize(
    ("fields", "sentence"),
    [
        ({"count": 0}, "A crew has at least 1 person."),
        ({"callsign": " "}, "Enter the unit's call sign."),
        ({"callsign": "E" * 41}, "A call sign has no more than 40 characters."),
        ({"code": "A" * 21}, "A guest pass code has 8 characters."),
    ],
)
def test_a_guest_is_told_what_is_wrong_with_the_form_in_plain_words(api, fields, sentence):
    form = {"code": "ABCD2345", "callsign": "T7", "agency": "Cedar", "count": 2} | fields
    assert api.call(None, "POST", "join/", form).json()["detail"] == sentence
