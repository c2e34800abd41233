"""A family says a name or a tag as they know it, and a medic wrote it as they heard it."""

import pytest

from patients.matching import Fit, Search

CURLY = "O\u2019Brien"


def fit(query, name="", tag="900", description=""):
    return Search(query).fit(tag.casefold(), [name], description)


@pytest.mark.parametrize(
    ("query", "name"),
    [
        ("obrien", "Pat O'Brien"),
        ("O'Brien", "Pat OBrien"),
        ("o brien", f"Pat {CURLY}"),
        (CURLY, "Pat O Brien"),
        ("O\u02bcBrien", "Pat O`Brien"),
        ("brien", "Pat O'Brien"),
        ("O'Brien, Pat", "Pat O'Brien"),
        ("jose nunez", "José Núñez"),
        ("soren walesa", "Søren Wałęsa"),
        ("nguyen duc", "Đức Nguyễn"),
        ("strauss", "Strauß"),
        ("smithjones", "Ann Smith-Jones"),
        ("jones", "Ann Smith-Jones"),
        ("mary-ann", "Maryann Lee"),
        ("delacruz", "Ana De La Cruz"),
        ("van der berg", "Jo Vanderberg"),
        ("mc donald", "Ian McDonald"),
        ("ИВАНОВ", "Пётр Иванов"),
        ("محمد", "مُحَمَّد علي"),
        ("शर्मा", "राम शर्मा"),
        ("王 小明", "王小明"),
    ],
)
def test_spacing_marks_case_and_order_do_not_matter(query, name):
    assert fit(query, name) == Fit.WHOLE


@pytest.mark.parametrize(
    ("query", "name"),
    [
        ("zimm", "Zimmerman"),
        ("obr", "O'Brien"),
        ("j smith", "John Smith"),
        ("小明", "王小明"),
        ("김", "김민수"),
    ],
)
def test_part_of_a_name_finds_it(query, name):
    assert fit(query, name) == Fit.START


@pytest.mark.parametrize(
    ("query", "name"),
    [
        ("zimmermann", "Lee Zimmerman"),
        ("zimerman", "Lee Zimmermann"),
        ("obrian", "Pat O'Brien"),
        ("macdonald", "Ian McDonald"),
        ("mc kay", "Ian MacKay"),
        ("philips", "Al Phillips"),
        ("smyth", "Al Smith"),
        ("mueller", "Eva Müller"),
        ("jonh", "John Smith"),
        ("smith jon", "John Smith"),
        ("katherine", "Catherine Low"),
        ("kathryn nugyen", "Katherine Nguyen"),
        ("kathryn", "Catherine Low"),
        ("rodrigues", "Luis Rodriguez"),
        ("ivanov", "Пётр Иванов"),
        ("wang", "王 小明"),
    ],
)
def test_another_spelling_or_one_slip_is_near(query, name):
    assert fit(query, name) == Fit.NEAR


@pytest.mark.parametrize(
    ("query", "name"),
    [
        ("mary", "Mark Hill"),
        ("tim", "Tom Hill"),
        ("hall", "Tom Ball"),
        ("johnson", "Tom Jackson"),
        ("anderson", "Tom Henderson"),
        ("morton", "Tom Martinez"),
        ("marten", "Tom Morton"),
        ("pat smith", "Pat O'Brien"),
        ("汪", "王 小明"),
        ("a", "Ann Adams"),
        ("'", "Pat O'Brien"),
        ("#", ""),
        ("tag", "Pat O'Brien"),
    ],
)
def test_another_name_is_no_match(query, name):
    assert fit(query, name) == Fit.NONE


def test_a_tag_is_found_however_it_is_said_and_is_only_near_without_its_zeros():
    said = ["002", "tag 002", "TAG002", "#002", "Tag #002", "tag no. 002", "triage tag: 002", "lee tag 002"]
    assert {query: fit(query, "Ann Lee", "002") for query in said} == dict.fromkeys(said, Fit.WHOLE)
    assert {fit(query, tag="002") for query in ("Tag 2", "2", "#0002")} == {Fit.NEAR}
    assert {fit(query, tag="A-002") for query in ("a002", "tag A 002", "002")} == {Fit.NEAR}
    assert {fit("tag 002", tag=tag, description="2 002") for tag in ("003", "020", "1002")} == {Fit.NONE}
    assert {fit(query, tag="Anchor 1") for query in ("Untagged: Anchor 1", "tag anchor 1")} == {Fit.WHOLE}
    assert fit("kim tag 002", "Ann Lee", "002") == Fit.NONE


def test_a_description_is_never_matched_loosely():
    assert fit("red coat 40", description="Red coat 40 female") == Fit.WHOLE
    assert {fit(query, description="Brown boots 40 female") for query in ("crown", "4", "male")} == {Fit.NONE}


def test_exact_matches_come_first_and_only_a_few_near_ones_are_shown_or_logged(api, scene):
    scene.triage("002", name="Lee Zimmermann")
    for number in range(7):
        scene.triage(f"1{number}", name="Lee Zimmerman")

    def search(query):
        return api.call("univ", "POST", "patients/search/", {"query": query}).json()

    found = search("zimmermann")
    assert [(match["tag"], match["near"]) for match in found["matches"]] == [
        ("002", False),
        *((f"1{number}", True) for number in range(6, 1, -1)),
    ]
    assert found["more"]
    assert "tag 10" not in scene.events()[-1]["text"]
    assert [(match["tag"], match["near"]) for match in search("tag 002")["matches"]] == [("002", False)]
