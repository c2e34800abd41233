from collections import Counter

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from agencies import lookups
from agencies.models import Unit
from agencies.prepared import prepared
from benchmarks import action
from benchmarks.ground import Ground, Size
from incidents import reading
from incidents.models import Incident
from notifications.models import Notice
from reports.catalog import REPORTS
from reports.record import Record
from tests.support.openings import played_once


@pytest.fixture
@played_once
def grounds(api):
    """Both are past the span of control, so that the same prompts change on each."""
    grown = Ground("small").grow(Size(10, 4, 0)), Ground("large").grow(Size(30, 40, 0))
    reading.catch_up([ground.id for ground in grown])  # They share their hospitals.
    return grown


def test_an_action_and_a_report_take_no_more_queries_on_a_larger_incident(api, grounds):
    def queries(read):
        with CaptureQueriesContext(connection) as captured:
            read()
        return len(captured)

    def counts(ground):
        incident, medic = Incident.objects.get(pk=ground.id), lookups.person(ground.medic)
        return {name: action.attempt(ground, name)[1] for name in action.actions(ground)} | {
            name: queries(lambda name=name: REPORTS[name].make(Record(incident, medic)))
            for name in ("patients.csv", "units.csv", "neris.json")
        }

    small, large = map(counts, grounds)
    assert small == large


@pytest.fixture
def loaded(monkeypatch):
    """How many notices have been read from the database, by incident."""
    counts, load = Counter(), Notice.from_db

    def counting(*arguments):
        notice = load(*arguments)
        counts[notice.incident_id] += 1
        return notice

    monkeypatch.setattr(Notice, "from_db", counting)
    return counts


def test_an_action_loads_no_more_notices_on_a_larger_incident(api, grounds, loaded):
    for ground in grounds:
        action.attempt(ground, "patient.transport")
    small, large = (loaded[ground.id] for ground in grounds)
    assert 0 < large <= small


def test_a_patient_whose_id_is_the_incidents_loads_none_of_its_mci_alerts(scene, loaded):
    scene.estimate()
    alert = Notice.objects.filter(kind="estimate")[0]
    loaded.clear()
    alert.pk, alert.kind = None, "patient"
    assert (alert.predecessors(), loaded) == ([], {})


def test_a_prepared_query_gives_what_the_orm_does_whatever_its_arguments(api, django_assert_num_queries):
    def units(code, kind):
        return Unit.objects.filter(kind=kind, agency__code=code, listed=True).select_related("agency")

    quick = prepared(units)
    for arguments in (("AFD", "engine"), ("AEMS", "ambulance"), ("AFD' OR '%s'='", "%")):
        with django_assert_num_queries(1):
            keys = [unit.key for unit in quick(*arguments)]
        assert keys == [unit.key for unit in units(*arguments)]
    assert quick("APD", "police")[0].in_service is True
