import re

import pytest

from agencies import directory
from agencies.errors import BadInput
from agencies.profiles import library, wording
from agencies.profiles.schema import Profile
from incidents.models import Incident
from tests.support.county import ROOT

NAMES = ["nims", "county-chiefs", "ems-command", "on-scene-transfer", "rescue-district", "volunteer-council"]


def test_six_profiles_ship_and_no_code_branches_on_their_names():
    assert list(library.shipped()) == NAMES
    packages = ("agencies", "incidents", "notifications", "accountability", "patients", "procedure", "hub")
    source = "".join(path.read_text() for package in packages for path in (ROOT / package).rglob("*.py"))
    assert not [name for name in NAMES[1:] if f'"{name}"' in source]


@pytest.mark.parametrize("name", NAMES)
def test_the_same_request_has_different_outcomes_by_data_alone(under, name):
    scene = under(name).open().led("engine2", "birchchief")
    outcomes = [
        scene.post("engine1", "command.offer", scene.offer("engine2")).json().get("code"),
        scene.post("engine1", "command.offer", scene.offer("birchchief", face_to_face=False))
        .json()
        .get("code"),
        scene.post("birchchief", "command.request", {"function": "incident"}).json().get("code"),
    ]
    assert outcomes == {
        "volunteer-council": ["rank_too_low", "face_to_face_required", "outside_agency"],
        "county-chiefs": [None, "face_to_face_required", None],
        "ems-command": ["briefing_incomplete", "face_to_face_required", None],
    }.get(name, [None, None, None])


def test_the_default_profile_prompts_for_nothing_local(scene):
    assert scene.led("engine2", "battalion1").due() == {}


def test_a_chief_copies_a_profile_changes_it_and_loads_it(api):
    source = library.shipped()["volunteer-council"].replace(
        'face_to_face = "always"', 'face_to_face = "optional"'
    )
    agency = {
        "code": "AFD",
        "name": "Alder Fire",
        "kind": "fire",
        "sop": "ours",
        "sop_overrides": {"span_of_control": 5},
    }
    directory.load({"profiles": [{"name": "ours", "source": source}], "agencies": [agency]})
    api.open().led("battalion1").transfer("engine1", "battalion1", face_to_face=False)
    sections = api.get("engine1", "rules/")["agencies"]["AFD"]["sections"]
    assert "A briefing may be given by radio." in sections["Transfer"]
    assert "More than 5 direct reports draws a warning." in sections["Running the incident"]


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("face_to_fase = true", ['unknown key "face_to_fase"', "face_to_face,"]),
        ('face_to_face = "yes"', ["face_to_face", "'optional', 'formal' or 'always'", 'not "yes"']),
        ('par_interval_s = "20 min"', ["par_interval_s", "must be a number"]),
        ("par_interval_s = 0", ["par_interval_s", "must be more than 0"]),
        ('[rank_titles]\ncaptain = "Captain"', ["rank_titles.captain", "'officer'"]),
        (
            '[templates.x]\ntitle = "X"\npositions = [{title = "A", kind = "group", under = "B"}]',
            ["templates.x.positions", '"B"'],
        ),
        ("read_back = yes", ["not valid TOML", "line 1"]),
    ],
)
def test_a_wrong_key_or_value_is_refused_with_its_name_and_the_choices(source, words):
    with pytest.raises(BadInput) as refusal:
        library.read(source, "ours")
    assert [word for word in words if word not in refusal.value.detail] == []


def test_stored_rules_outlive_a_new_key():
    stored = library.read("", "old").model_dump(exclude={"span_of_control"})
    assert library.from_stored(stored).span_of_control == 7


def test_every_key_of_a_rule_is_put_into_plain_words():
    shown_elsewhere = {
        "title",
        "summary",
        "rank_titles",
        "position_labels",
        "worksheet",
        "ems_worksheet",
        "templates",
        "mayday_checklist",
    }
    worded = set(re.findall(r"\br\.(\w+)", (ROOT / "agencies/profiles/wording.py").read_text()))
    assert set(Profile.model_fields) - worded == shown_elsewhere
    assert all(
        all(wording.describe(library.read(source, name)).values())
        for name, source in library.shipped().items()
    )


def test_p5_incidents_share_decoded_rules_only_while_their_rules_are_the_same(api):
    first, second = (api.open(address=address).id for address in ("1 Oak St", "90 Elm St"))
    read = Incident.objects.get
    assert read(pk=first).lead_rules is read(pk=second).lead_rules
    Incident.objects.filter(pk=second).update(lead_rules=read(pk=second).lead_rules | {"span_of_control": 3})
    assert [read(pk=one).rules.span_of_control for one in (first, second)] == [7, 3]
    assert Incident.objects.values_list("lead_rules__span_of_control").get(pk=second) == (3,)
