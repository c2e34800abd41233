import csv
import io
import json
import re
import sys
from datetime import UTC, datetime

import pypdfium2
import pytest
import time_machine
import xmlschema
from neris_api_client.models import IncidentPayload

from reports import pdf
from reports.catalog import REPORTS
from tests.support.county import SHARED, needs_shared
from tests.support.openings import played_once
from tests.support.receivers import Webhook
from tests.support.scene import ago

NAMES = ["Tëst Łódź", "Пациент", "患者", "Bệnh"]
MARKUP = '#read("x") *bold* <b> $x$'
# FEMA's numbered blocks, by form.
BLOCKS = {"201": 10, "206": 8, "207": 4, "211": 17, "214": 8, "221": 10}


def fetch(scene, name, user="medic1"):
    response = scene.api.call(user, "GET", f"incidents/{scene.id}/reports/{name}")
    assert response.status_code == 200, response.content
    return response


def pages(scene, name, user="medic1"):
    return [
        " ".join(page.get_textpage().get_text_range().split())
        for page in pypdfium2.PdfDocument(fetch(scene, name, user).content)
    ]


@pytest.fixture
def worked(under):
    return work_a_drill(under(release_signoffs=["Supply"]))


@played_once
def work_a_drill(api):
    scene = api.open(at=ago(minutes=10), drill=True).led("engine2", ems=True)
    scene.estimate("medic1")
    scene.act("univ", "notice.acknowledge", id=scene.one("notice", "univ")["id"])
    scene.act("univ", "hospital.capacity", red=3, yellow=2, green=1)
    scene.act("mercy", "hospital.divert", minutes=30, reason="No <CT>")
    scene.act("mercy", "hospital.disaster_plan", active=True)
    scene.triage("=1+1", name=" ".join(NAMES))
    scene.act("medic1", "patient.transport", tag="=1+1", hospital="UNIV")
    scene.act("univ", "patient.receive", tag="=1+1")
    scene.act("engine1", "log.note", text=MARKUP)
    scene.position("Safety", "engine2")
    scene.act("engine1", "unit.release", unit="AFD/E2")
    scene.act("engine1", "unit.sign_off", unit="AFD/E2", signoff="Supply")
    return scene


def test_each_form_has_all_of_femas_blocks_and_what_the_log_knows(worked):
    expected = {
        "201": "Hazards: Diesel",
        "206": "University Medical Center",
        "207": "Safety Engine 2 Officer",
        "211": "Engine 2 Officer",
        "214": MARKUP,
        "221": "Signed off",
    }
    for form, blocks in BLOCKS.items():
        text = " ".join(pages(worked, f"ics-{form}.pdf"))
        assert [
            number for number in range(1, blocks + 1) if not re.search(rf"\b{number}\. [A-Z]", text)
        ] == [], form
        assert (expected[form] in text, "DRILL" in text) == (True, True), text


def test_a_long_log_runs_on_to_further_pages_in_the_agencys_time_zone(api):
    scene = api.open(at="2026-03-01T14:05:00Z")
    for number in range(60):
        scene.act("dispatch", "log.note", text=f"Line {number}.", at="2026-03-01T14:05:00Z")
    first, *_, last = pages(scene, "ics-214.pdf", "dispatch")
    assert ("2026-03-01 06:05 Line 0." in first, "Line 59." in last, "7. Activity Log" in last) == (
        True,
        True,
        True,
    )


def test_a_pdf_leaves_no_layout_in_the_servers_memory(scene):
    fetch(scene, "ics-214.pdf", "dispatch")
    assert "typst" not in sys.modules


@pytest.mark.parametrize(
    ("program", "limit_s", "cause"),
    [
        ("import os; os.kill(os.getpid(), 9)", 60, "memory ran out"),
        ("import time; time.sleep(60)", 0.1, "took more than"),
        ("raise SystemExit('quoted text')", 60, "PDF failed"),
    ],
)
def test_a_pdf_that_cannot_be_laid_out_says_why(scene, monkeypatch, caplog, program, limit_s, cause):
    monkeypatch.setattr(pdf, "TYPESETTER", [sys.executable, "-c", program])
    monkeypatch.setattr(pdf, "TIME_LIMIT_S", limit_s)
    response = scene.api.call("dispatch", "GET", f"incidents/{scene.id}/reports/units.pdf")
    assert (response.status_code, cause in response.json()["detail"]) == (503, True)
    assert "quoted text" not in caplog.text + response.json()["detail"]


def test_the_activity_log_leaves_out_routine_deliveries_and_keeps_failed_ones(under):
    with Webhook(500) as mercy:
        api = under(contacts={"MERCY": [mercy.contact]})
        scene = api.open()
        scene.estimate(hospitals=["MERCY"])
        api.wait(5)
    assert [event["routine"] for event in scene.events() if event["type"] == "notice.deliver"] == [
        False,
        True,
    ]
    text = " ".join(pages(scene, "ics-214.pdf", "dispatch"))
    assert ("by webhook failed" in text, "delivered by webhook" in text) == (True, False)


def test_every_report_can_be_made_of_an_incident_with_nothing_in_it(scene):
    for name in REPORTS:
        assert scene.api.call("dispatch", "GET", f"incidents/{scene.id}/reports/{name}").status_code == (
            409 if name == "have.xml" else 200
        )


def test_names_are_intact_formulas_stay_text_and_a_reader_gets_only_what_their_board_shows(worked):
    [page] = pages(worked, "patients.pdf")
    assert [name for name in NAMES if name not in page] == []
    rows = {
        user: list(
            csv.DictReader(io.StringIO(fetch(worked, "patients.csv", user).content.decode("utf-8-sig")))
        )
        for user in ("univ", "engine1", "mercy")
    }
    assert (rows["univ"][0]["Tag"], rows["univ"][0]["Name"], rows["engine1"][0]["Name"], rows["mercy"]) == (
        "'=1+1",
        " ".join(NAMES),
        "",
        [],
    )
    assert "Tëst" not in " ".join(
        pages(worked, "patients.pdf", "engine1") + pages(worked, "ics-214.pdf", "engine1")
    )
    assert b"University" not in fetch(worked, "have.xml", "mercy").content
    assert [
        worked.api.call(user, "GET", f"incidents/{worked.id}/reports/ics-214.pdf").status_code
        for user in ("mercy", "patrol1")
    ] == [403, 404]


def test_the_review_gives_times_flow_overrides_and_departures(worked):
    worked.act("engine1", "par.start")
    worked.api.wait(200)
    worked.act("engine1", "command.terminate", function="incident", override_reason="Second call")
    review = worked.get("review/")
    times = {measure["title"].partition(" at ")[0]: measure["seconds"] for measure in review["measures"]}
    assert (
        600
        <= times["Command established"]
        <= times["First hospital notice"]
        <= times["First acknowledgement"]
        <= times["Last red off the scene"]
        < 700
    )
    assert times["PAR"] is None
    assert [lane["spans"][0]["text"] for lane in review["lanes"][:3]] == [
        "Engine 1 Officer",
        "Medic 1 Paramedic",
        "On scene",
    ]
    assert [flow["hospital"] for flow in review["flows"] if flow["red"]] == ["University Medical Center"]
    departures = " ".join(finding["text"] for finding in review["departures"])
    assert (
        "The PAR is overdue" in departures,
        "Still due at the close: Need more units" in departures,
    ) == (True, True)
    assert "Reason: Second call" in " ".join(pages(worked, "after-action.pdf"))


def test_the_neris_draft_invents_nothing_and_is_valid_once_the_officer_has_answered(worked):
    draft = fetch(worked, "neris.json")
    assert (draft["Muster-Missing"], draft.json()["incident_types"]) == (
        "department_neris_id, incident_type, call_arrival, call_answered",
        [],
    )
    answers = {
        "department_neris_id": "FD24027000",
        "call_arrival": ago(minutes=12),
        "call_answered": ago(minutes=11),
    }
    assert worked.refused("engine1", "fire_report.answer", incident_type="CRASH", **answers) == "400 invalid"
    worked.act(
        "engine1", "fire_report.answer", incident_type="MEDICAL||INJURY||MOTOR_VEHICLE_COLLISION", **answers
    )
    draft = fetch(worked, "neris.json")
    payload = IncidentPayload.model_validate(json.loads(draft.content))
    assert (
        len(payload.dispatch.unit_responses),
        draft["Muster-Missing"],
        "Not sent" in draft["Muster-Draft"],
    ) == (3, "", True)


@needs_shared
def test_cap_and_have_are_valid_and_mark_a_drill_as_an_exercise(worked):
    alert, status = (fetch(worked, name).content.decode() for name in ("cap.xml", "have.xml"))
    xmlschema.XMLSchema(SHARED / "cap/CAP-v1.2-os.xsd", allow="local").validate(alert)
    xmlschema.XMLSchema(SHARED / "edxl-have/edxl-have.xsd", allow="local", validation="lax").validate(status)
    assert "<status>Exercise</status>" in alert
    assert (status.count("EXERCISE"), status.count("<EMSCapacity>"), status.count("Closed")) == (4, 1, 1)


def test_reports_carry_the_incidents_number_and_show_dates_past_midnight(api):
    with time_machine.travel(datetime(2031, 3, 2, 7, 55, tzinfo=UTC)) as clock:  # 23:55 in the county.
        scene = api.open()
        clock.shift(600)
        scene.led()
        for name in ("neris.json", "cap.xml", "units.csv"):
            response = fetch(scene, name, "dispatch")
            assert b"31-0001" in response.content
            assert f'"incident-31-0001-{name}"' in response["Content-Disposition"]
        review = " ".join(pages(scene, "after-action.pdf", "dispatch"))
        assert "#31-0001" in review
        assert "after the call, at Mar 02 00:05" in review
