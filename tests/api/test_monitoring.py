import pytest

from incidents import jobs
from incidents.models import Job


def readiness(client):
    answer = client.get("/readyz")
    return answer.status_code, answer.json()


def test_without_redis_or_a_worker_it_is_ready_and_says_what_is_missing(api, scene, client):
    degraded = {"status": "degraded", "database": True, "redis": False}
    assert readiness(client) == (200, degraded | {"outbox": True})
    Job.objects.create(incident_id=scene.id, kind="any", due_at="2020-01-01T00:00:00Z")
    assert readiness(client) == (200, degraded | {"outbox": False})


def test_a_job_that_keeps_failing_shows_as_a_delay(api, scene, monkeypatch):
    scene.estimate(hospitals=["MERCY"])
    monkeypatch.setitem(jobs.HANDLERS, "notice.deliver", lambda owed: 1 / 0)
    delayed = []
    for seconds in (0, jobs.LEASE.total_seconds()):
        with pytest.raises(ZeroDivisionError):
            api.wait(seconds)
        delayed.append(api.get("dispatch", "incidents/")["delayed"])
    assert delayed == [False, True]
