"""Paging a team, against a real mail server and real webhooks."""

import re
from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from agencies.models import Hospital
from incidents.models import Job
from tests.support.alerts import send_alert
from tests.support.county import county
from tests.support.receivers import Webhook, mail_server
from tests.support.scene import codes


def emailed(label, team="cath_lab"):
    return {"team": team, "label": label, "kind": "email", "address": f"{label.lower()}@univ.example"}


CATH = [emailed("Cardiologist"), emailed("Nurse"), emailed("Technologist")]


@pytest.fixture
def inbox(settings, exits):
    settings.MUSTER_SMTP_URL, received = exits.enter_context(mail_server())
    return received


@pytest.fixture
def run(under, inbox):
    api = under(contacts={"UNIV": [*CATH, emailed("Neurologist", "stroke")]})
    return send_alert(api, age=58, sex="male", complaint="Crushing chest pain")


def page(run, team="cath_lab"):
    nurse(run, "team.page", tag=run.tag, team=team)
    return run.all("team_page", "univ", team=team)[-1]["id"]


def nurse(run, action, **fields):
    """Acts, lets the worker send what follows, and gives the codes of the warnings."""
    done = run.act("univ", action, **fields)
    run.api.work()
    return codes(done)


def members(run, field, user="univ"):
    return [member[field] for member in run.all("team_page", user)[-1]["members"]]


def link_in(mail):
    return re.search(r"/t/\S+/", mail.get_content())[0]


def answer(run, mail, given):
    response = Client().post(link_in(mail), {"answer": given}, follow=True)
    run.api.check_feeds()
    return response


def test_every_contact_is_paged_at_once_with_a_link_of_its_own_and_nothing_of_the_patient(run, inbox):
    run.do("medic1", "update", name="Pat Example")
    page(run)
    assert [mail["To"] for mail in inbox] == [contact["address"] for contact in CATH]
    assert len({link_in(mail) for mail in inbox}) == 3
    assert inbox[0]["Subject"] == "Cath team needed at University Medical Center"
    assert re.fullmatch(
        r"Cath team needed at University Medical Center\. Paged at [\d:]+ \w+\. ETA [\d:]+ \w+, in 9 min\.\s+"
        r"Answer: \S+\s*",
        inbox[0].get_content(),
    )
    shown = Client().get(link_in(inbox[0])).text
    assert "in 9 min" in shown
    assert not re.search(f"Example|chest|STEMI|male|{run.tag}", shown)
    assert members(run, "delivery", "medic1") == ["delivered"] * 3
    assert run.one("notice")["status"] == "acknowledged"


def test_a_link_answers_for_its_own_contact_only_and_a_get_changes_nothing(run, inbox):
    page(run)
    before = run.events()
    Client().get(link_in(inbox[1]) + "?answer=coming")
    assert answer(run, inbox[1], "perhaps").status_code == 400
    assert run.events() == before
    for _ in range(2):
        assert "has your answer: On my way" in answer(run, inbox[1], "coming").text
    assert (members(run, "answer"), len(run.events())) == ([None, "coming", None], len(before) + 1)
    answer(run, inbox[1], "not_coming")
    assert members(run, "answer") == [None, "not_coming", None]
    assert Client().get(link_in(inbox[1])[:-2] + "/").status_code == 410
    run.api.wait(4 * 3600 + 5)
    assert answer(run, inbox[0], "coming").status_code == 410


def test_a_second_tap_pages_nobody_and_paging_again_skips_those_who_answered(run, inbox):
    key = page(run)
    assert nurse(run, "team.page", tag=run.tag, team="cath_lab") == ["already_paged"]
    assert nurse(run, "team.page_again", page=key) == ["just_paged"]
    assert len(inbox) == 3
    answer(run, inbox[0], "coming")
    run.act("univ", "team.answer", page=key, member=members(run, "id")[1], answer="not_coming")
    assert members(run, "recorded_by") == ["", "Univ Charge Nurse", ""]
    run.api.wait(31)
    # Loading a directory replaces every contact's row.
    run.api.load(county(contacts={"UNIV": [emailed("Fellow"), *CATH]}))
    assert [nurse(run, "team.page_again", page=key) for _ in range(2)] == [[], ["just_paged"]]
    assert [mail["To"] for mail in inbox[3:]] == ["technologist@univ.example", "fellow@univ.example"]
    run.act("univ", "team.answer", page=key, member=members(run, "id")[1], answer="none")
    assert members(run, "answer") == ["coming", None, None, None]


def test_a_nurse_is_asked_before_replacing_an_answer_that_came_through_the_link(run, inbox):
    key = page(run)
    answer(run, inbox[0], "not_coming")
    stale = {"page": key, "member": members(run, "id")[0], "answer": "coming", "confirmed": []}
    assert run.post("univ", "team.answer", stale).json()["question"]


def test_a_team_with_no_contact_that_can_take_a_page_is_not_paged(under):
    feed = {"team": "trauma", "kind": "hl7", "address": "127.0.0.1:9"}
    run = send_alert(under(contacts={"UNIV": [feed, emailed("Neurologist", "stroke")]}))
    assert run.refused("univ", "team.page", tag=run.tag, team="trauma") == "409 no_contacts"
    teams = run.api.get("univ", "hospitals/UNIV/teams/")["teams"]
    assert [team["contacts"] for team in teams] == [[], ["Neurologist"], []]


def test_a_failure_is_shown_and_retried_under_one_id_and_holds_up_nobody_else(under):
    with Webhook(503, 503) as flaky, Webhook(404, 404) as gone, Webhook() as good:
        run = send_alert(
            under(contacts={"UNIV": [h.contact | {"team": "cath_lab"} for h in (flaky, gone, good)]})
        )
        key = page(run)
        assert members(run, "delivery") == ["retrying", "failed", "delivered"]
        assert "HTTP 404" in members(run, "failure")[1]
        run.api.wait(5)
        assert members(run, "delivery") == ["delivered", "failed", "delivered"]
        assert (len(flaky.bodies), len({body["id"] for body in flaky.bodies})) == (3, 1)
        assert (good.bodies[0]["kind"], good.bodies[0]["patients"]) == ("team_page", [])

        nurse(run, "team.stand_down", page=key)
        assert members(run, "delivery") == ["delivered", "failed", "delivered"]
        assert good.bodies[1]["kind"] == "team_stand_down"
        nurse(run, "team.called_off", page=key)
        assert members(run, "delivery") == ["delivered", "phoned", "delivered"]


@pytest.mark.parametrize(
    ("action", "fields"),
    [
        ("cancel_alert", {"reason": "mistake"}),
        ("cancel_alert", {"reason": "deceased"}),
        ("redirect", {"hospital": "MERCY"}),
    ],
)
def test_the_team_is_stood_down_when_the_patient_is_no_longer_coming(run, inbox, action, fields):
    key = page(run)
    answer(run, inbox[0], "not_coming")
    run.do("medic1", action, **fields)
    run.api.work()
    assert [(mail["To"], mail["Subject"]) for mail in inbox[3:]] == [
        (contact["address"], "Stand down: cath team at University Medical Center") for contact in CATH[1:]
    ]
    late = answer(run, inbox[1], "coming").text
    assert ("is canceled" in late, "<button" in late, "Mercy" in late) == (True, False, False)
    assert members(run, "answer") == ["not_coming", None, None]
    assert run.refused("univ", "team.page_again", page=key) == "409 stood_down"
    if action == "redirect":
        assert run.all("team_page", "mercy") == []
        assert run.refused("mercy", "team.stand_down", page=key) == "400 unknown_team_page"


def test_a_stand_down_says_when_another_page_stands_and_the_team_can_be_paged_anew(run, inbox):
    key = page(run)
    page(send_alert(run.api, "medic2", unit="AEMS/M2"))
    for _ in range(2):
        nurse(run, "team.stand_down", page=key)
    assert ["still stands" in mail.get_content() for mail in inbox[6:]] == [True] * 3
    assert page(run) != key
    answer(run, inbox[0], "coming")  # The old page's link.
    assert members(run, "answer") == [None] * 3


def test_a_page_that_is_overtaken_or_long_held_up_is_not_sent(run, inbox):
    run.act("univ", "team.page", tag=run.tag, team="cath_lab")
    nurse(run, "team.stand_down", page=run.one("team_page")["id"])
    assert {mail["Subject"][:10] for mail in inbox} == {"Stand down"}
    run.act("univ", "team.page", tag=run.tag, team="stroke")
    Job.objects.filter(kind="team.deliver").update(leased_until=timezone.now() + timedelta(hours=2))
    run.api.wait(2 * 3600 + 1)
    assert (len(inbox), members(run, "delivery")) == (3, ["failed"])


def test_a_page_follows_its_patient_through_both_kinds_of_merge(run, inbox):
    page(run)
    crash = run.api.open()
    crash.act("dispatch", "patient.receive", tag="7", hospital="UNIV")
    run.act("dispatch", "incident.merge", into=crash.id)
    crash.act("dispatch", "patient.merge", tag=run.tag, into="7")
    assert codes(crash.act("univ", "team.page", tag="7", team="cath_lab")) == ["already_paged"]
    assert "The patient has arrived" in answer(run, inbox[0], "coming").text
    assert (members(crash, "answer"), len(inbox)) == (["coming", None, None], 3)


@pytest.mark.parametrize("takes_part", [True, False])
def test_a_drill_says_so_and_pages_only_a_hospital_that_takes_part(run, inbox, takes_part):
    Hospital.objects.update(drills=takes_part)
    drill = send_alert(run.api, "dispatch", unit="AEMS/M2", incident=run.api.open(drill=True).id)
    nurse(drill, "team.stand_down", page=page(drill))
    assert members(drill, "delivery") == ["delivered" if takes_part else "not_sent"] * 3
    assert [(mail["Subject"][:6], mail.get_content()[:6]) for mail in inbox] == [
        ("DRILL:",) * 2
    ] * 6 * takes_part
