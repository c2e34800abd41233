"""The hospital's report, against figures that were worked by hand."""

import csv
import io
from datetime import datetime

import pytest
import time_machine

from agencies.models import Hospital
from patients import retention
from tests.support.alerts import send_alert

# Chicago's clocks go forward at 02:00 on March 8, 2026, so that day has 23 hours.
MARCH = "?from=2026-03-07&to=2026-03-09"


@pytest.fixture
def at(api):
    """Sets the clock, from a time such as "07 10:00-06"."""
    Hospital.objects.update(timezone="America/Chicago")
    with time_machine.travel(datetime.fromisoformat("2026-03-01T00:00Z"), tick=False) as clock:
        yield lambda moment: clock.move_to(datetime.fromisoformat(f"2026-03-{moment}:00"))


def report(api, query=MARCH, hospital="UNIV"):
    return api.get("dispatch", f"hospitals/{hospital}/report/{query}")


def acknowledge(run):
    run.act("univ", "notice.acknowledge", id=run.one("notice", "univ", superseded=False)["id"])


def test_offload_times_leave_out_and_count_those_that_are_unknown(api, at):
    for hour, minutes in enumerate([10, 40, 20, 55, 30], 10):
        at(f"07 {hour}:00-06")
        run = send_alert(api)
        run.do("medic1", "arrive")
        at(f"07 {hour}:{minutes}-06")
        run.do("univ", "receive")
    at("08 12:00-05")
    run = send_alert(api)
    run.do("univ", "receive")
    run.act("univ", "patient.receive", tag="walk-in")
    send_alert(api).do("medic1", "arrive")
    send_alert(api, "medic2", unit="AEMS/M2")
    drill = send_alert(api, "dispatch", unit="AEMS/M2", incident=api.open(drill=True).id)
    drill.do("univ", "arrive")
    at("09 12:00-05")
    drill.do("univ", "receive")

    found = report(api)
    # In order they are 10, 20, 30, 40 and 55. The 90th percentile is 0.6 of the way from 40 to 55.
    assert found["whole"]["offload"] == {
        "minutes": {"timed": 5, "median": 30, "p90": 49},
        "over_target": 2,
        "no_arrival_time": 1,
        "still_waiting": 1,
    }
    assert [day["offload"]["minutes"]["median"] for day in found["parts"]] == [30, None, None]
    assert [found["whole"]["alerts"][name] for name in ("total", "arrived", "en_route")] == [8, 7, 1]


def test_each_alert_counts_once_from_its_first_notice_however_it_ended(api, at):
    at("07 10:00-06")
    upgraded = send_alert(api, kind="general", complaint="Private words")
    at("07 10:01-06")
    upgraded.do("medic1", "change_alert", kind="stemi")
    at("07 10:03-06")
    acknowledge(upgraded)
    upgraded.do("univ", "receive")

    at("07 11:00-06")
    mistake = send_alert(api, kind="stroke")
    at("07 11:01-06")
    mistake.do("medic1", "cancel_alert", reason="mistake")
    at("07 11:02-06")
    acknowledge(mistake)  # Of the cancellation.

    at("07 23:59-06")  # It is March 8 in UTC.
    redirected = send_alert(api, kind="stemi")
    at("08 00:00-06")
    acknowledge(redirected)
    redirected.do("medic1", "redirect", hospital="MERCY")
    at("08 00:05-06")
    redirected.do("medic1", "cancel_alert", reason="mistake")

    at("20 00:00-05")
    found = report(api)
    assert found["whole"]["alerts"] == {
        "total": 3,
        "arrived": 1,
        "en_route": 0,
        "redirected": 1,
        "canceled": 1,
        "acknowledge_seconds": {"timed": 2, "median": 120, "p90": 168},  # From 60 and 180.
        "not_acknowledged": 1,
    }
    by_kind = {kind: one["total"] for kind, one in found["whole"]["alerts_by_kind"].items() if one["total"]}
    assert by_kind == {"stemi": 2, "stroke": 1}
    assert [day["alerts"]["total"] for day in found["parts"]] == [3, 0, 0]
    assert report(api, "?from=2026-03-08")["whole"]["alerts"]["total"] == 0
    assert [day["alerts"]["canceled"] for day in report(api, hospital="MERCY")["parts"]] == [0, 1, 0]
    retention.erase_identities(closed_before=datetime.fromisoformat("2026-03-19T00:00Z"))
    assert (upgraded.patient()["complaint"], report(api)) == (None, found)


def test_two_records_of_one_patient_are_one_alert(api, at):
    at("07 10:00-06")
    first = send_alert(api)
    second = send_alert(api, incident=first.id)
    first.act("dispatch", "patient.merge", tag=second.tag, into=first.tag)
    assert [report(api)["whole"]["alerts"][name] for name in ("total", "en_route", "canceled")] == [1, 1, 0]


def test_diversion_hours_count_each_minute_once_within_the_period(api, at):
    for moment, service, minutes in [
        ("06 22:00-06", "ed", 180),  # Only its last hour is in the period.
        ("07 10:00-06", "stroke", 120),
        ("07 10:30-06", "ed", 60),
        ("07 11:00-06", "stroke", 120),  # Extended, to 13:00.
        ("07 12:30-06", "stroke", 0),  # Ended early, after 2.5 hours.
        ("07 15:00-06", "stroke", 0),
        ("07 23:00-06", "trauma", 360),  # Through the hour that the clocks skip.
        ("09 10:00-05", "burn", 600),  # It has run for 45 minutes so far.
    ]:
        at(moment)
        diversion = {"service": service, "minutes": minutes}
        assert api.call("univ", "POST", "hospitals/UNIV/diversions/", diversion).status_code == 200
    late = {"service": "stroke", "minutes": 600, "at": "2026-03-07T14:00:00-06:00"}
    api.call("dispatch", "POST", "hospitals/UNIV/diversions/", late)
    at("09 10:45-05")
    found = report(api)
    hours = {service: total for service, total in found["whole"]["diversion_hours"].items() if total}
    assert hours == {"ed": 2, "stroke": 2.5, "trauma": 6, "burn": 0.75}
    assert [day["diversion_hours"]["trauma"] for day in found["parts"]] == [1, 5, 0]


def test_the_csv_has_a_row_for_each_day_and_leaves_an_unknown_time_empty(api, at):
    Hospital.objects.filter(code="UNIV").update(name="=Café, Inc")
    at("07 23:30-06")
    run = send_alert(api, complaint="Private words")
    run.do("medic1", "arrive")
    at("07 23:42-06")
    run.do("univ", "receive")
    at("08 12:00-05")
    text = api.call("univ", "GET", f"hospitals/UNIV/report.csv{MARCH}").content.decode("utf-8-sig")
    rows = list(csv.DictReader(io.StringIO(text)))
    assert [(row["Date"], row["STEMI alerts"], row["90th percentile offload minutes"]) for row in rows] == [
        ("2026-03-07", "1", "12.0"),
        ("2026-03-08", "0", ""),
        ("Whole period", "1", "12.0"),
    ]
    assert (rows[0]["Hospital"], rows[0]["Time zone"]) == ("'=Café, Inc", "America/Chicago")
    assert "Private" not in text


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("?from=yesterday", "such as 2026-03-01"),
        ("?to=0001-01-01", "2000 or later"),
        ("?from=2026-02-02&to=2026-02-01", "after the last"),
        ("?from=9999-12-31", "after today"),
        ("?from=2024-01-01", "at most 366 days"),
    ],
)
def test_a_period_that_cannot_be_reported_says_why(api, at, query, cause):
    response = api.call("univ", "GET", f"hospitals/UNIV/report/{query}")
    assert (response.status_code, cause in response.json()["detail"]) == (400, True)


def test_a_supervisor_reads_a_long_period_by_week_and_a_crew_reads_none(api, at):
    weeks = api.get("ems1", "hospitals/UNIV/report/?from=2025-12-01")["parts"]
    assert (len(weeks), weeks[0]["last"], weeks[-1]["last"]) == (13, "2025-12-07", "2026-02-28")
    assert api.call("engine1", "GET", "hospitals/UNIV/report/").status_code == 403
