"""The routes that a proxy, an orchestrator and Prometheus ask."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache

import redis
from django.conf import settings
from django.db import DatabaseError, connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.crypto import constant_time_compare
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, REGISTRY, generate_latest
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector

from cad.mailbox import alarms
from incidents import jobs
from incidents.models import Incident, Job
from notifications.models import Notice
from notifications.statuses import NoticeStatus

REDIS_TIMEOUT_S = 0.3


def live(request: HttpRequest) -> JsonResponse:
    """The process answers. Restarting it would not fix anything else."""
    return JsonResponse({"status": "ok"})


def healthy(request: HttpRequest) -> JsonResponse:
    """It can take actions, which needs the database and nothing more."""
    if problem := _database_problem():
        return JsonResponse({"code": "unavailable", "detail": problem}, status=503)
    return JsonResponse({"status": "ok"})


def ready(request: HttpRequest) -> JsonResponse:
    """The same, with the state of the rest. Losing Redis must not take every process out of service."""
    if (answer := healthy(request)).status_code != 200:
        return answer
    parts = {"database": True, "redis": _redis_answers(), "outbox": not jobs.delayed()}
    return JsonResponse({"status": "ok" if all(parts.values()) else "degraded", **parts})


def metrics(request: HttpRequest) -> HttpResponse:
    token = settings.MUSTER_METRICS_TOKEN
    if not (token and constant_time_compare(request.headers.get("Authorization", ""), f"Bearer {token}")):
        detail = "Send the server's MUSTER_METRICS_TOKEN as a bearer token."
        return JsonResponse({"code": "not_authenticated", "detail": detail}, status=401)
    return HttpResponse(generate_latest(), CONTENT_TYPE_PLAIN_0_0_4)


def _database_problem() -> str | None:
    try:
        applied = set(MigrationRecorder(connection).migration_qs.values_list("app", "name"))
    except DatabaseError:
        return "The database is not answering, or has not been migrated."
    return "The database needs `muster migrate`." if _migrations() - applied else None


@cache
def _migrations() -> set[tuple[str, str]]:
    return set(MigrationLoader(None).graph.leaf_nodes())


def _redis_answers() -> bool:
    timeouts = {"socket_timeout": REDIS_TIMEOUT_S, "socket_connect_timeout": REDIS_TIMEOUT_S}
    with suppress(redis.RedisError, OSError), redis.Redis.from_url(settings.REDIS_URL, **timeouts) as client:
        return bool(client.ping())
    return False


class Shared(Collector):
    """What is the same whichever process is asked."""

    def describe(self) -> list[GaugeMetricFamily]:
        return []  # Or registering it would query the database.

    def collect(self) -> Iterator[GaugeMetricFamily]:
        yield GaugeMetricFamily("muster_redis_up", "Whether Redis answers.", _redis_answers())
        try:
            gauges = [
                ("outbox_age_seconds", "How long the oldest due job has waited.", jobs.longest_wait_s()),
                ("outbox_jobs", "Jobs that are due and unclaimed.", jobs.due().count()),
                ("failing_jobs", "Jobs that keep failing.", Job.objects.filter(set_aside=True).count()),
                ("open_incidents", "Open incidents.", Incident.objects.filter(closed_at=None).count()),
                ("mailboxes_down", "Dispatch mailboxes that are not being read.", alarms.down().count()),
                ("missed_pages", "Mail that may be a call, and opened none.", alarms.missed().count()),
                (
                    "unanswered_notices",
                    "Notices on open incidents that need a phone call.",
                    _unanswered(),
                ),
            ]
        except DatabaseError:
            gauges = []
        yield GaugeMetricFamily("muster_database_up", "Whether the database answers.", bool(gauges))
        yield from (GaugeMetricFamily(f"muster_{name}", meaning, value) for name, meaning, value in gauges)


def _unanswered() -> int:
    return Notice.objects.filter(
        status=NoticeStatus.UNANSWERED, superseded=False, incident__closed_at=None
    ).count()


REGISTRY.register(Shared())
