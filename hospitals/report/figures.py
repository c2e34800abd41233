"""Works out the report's figures, for the whole period or any part of it."""

import statistics
from collections import Counter
from collections.abc import Iterable
from datetime import date, timedelta
from typing import get_args

from pydantic import Field

from agencies.models import Hospital
from agencies.shapes import Shape
from agencies.terms import AlertKind, Service
from hospitals.report import alerts, diversions, offloads
from hospitals.report.periods import Period


class Timings(Shape):
    timed: int
    median: float | None
    p90: float | None = Field(description="By linear interpolation, as a spreadsheet's PERCENTILE.INC.")


def timings(measured: Iterable[float | None]) -> Timings:
    known = [value for value in measured if value is not None]
    if not known:
        return Timings(timed=0, median=None, p90=None)
    p90 = statistics.quantiles(known, n=10, method="inclusive")[-1] if len(known) > 1 else known[0]
    return Timings(timed=len(known), median=round(statistics.median(known), 1), p90=round(p90, 1))


class AlertFigures(Shape):
    total: int
    arrived: int
    en_route: int
    redirected: int
    canceled: int
    acknowledge_seconds: Timings
    not_acknowledged: int


class OffloadFigures(Shape):
    minutes: Timings
    over_target: int = Field(description="Of those that were timed, against the target as it is now.")
    no_arrival_time: int
    still_waiting: int


class PeriodFigures(Shape):
    first: date
    last: date
    alerts: AlertFigures
    alerts_by_kind: dict[AlertKind, AlertFigures]
    diversion_hours: dict[Service, float]
    offload: OffloadFigures


class Records:
    """All that the figures of a period are made from, read once."""

    def __init__(self, hospital: Hospital, period: Period) -> None:
        self._target = hospital.offload_target_minutes
        self._alerts = alerts.during(hospital, period)
        self._offloads = offloads.during(hospital, period)
        self._diversions = diversions.up_to(hospital, period)

    def figures(self, part: Period) -> PeriodFigures:
        sent = [alert for alert in self._alerts if alert.at in part]
        return PeriodFigures(
            first=part.first,
            last=part.last,
            alerts=_of_alerts(sent),
            alerts_by_kind={
                kind: _of_alerts([alert for alert in sent if alert.kind == kind])
                for kind in get_args(AlertKind)
            },
            diversion_hours={service: self._hours(service, part) for service in get_args(Service)},
            offload=self._of_offloads([one for one in self._offloads if one.at in part]),
        )

    def _hours(self, service: str, part: Period) -> float:
        spans = (part.overlap(one.start, one.end) for one in self._diversions if one.service == service)
        return round(sum(spans, timedelta()) / timedelta(hours=1), 2)

    def _of_offloads(self, found: list[offloads.Offload]) -> OffloadFigures:
        return OffloadFigures(
            minutes=timings(one.minutes for one in found),
            over_target=sum(one.minutes is not None and one.minutes > self._target for one in found),
            no_arrival_time=sum(one.minutes is None and not one.waiting for one in found),
            still_waiting=sum(one.waiting for one in found),
        )


def _of_alerts(found: list[alerts.Alert]) -> AlertFigures:
    outcomes = Counter(alert.outcome for alert in found)
    answered = timings(alert.seconds_to_acknowledge for alert in found)
    return AlertFigures(
        total=len(found),
        **{outcome: outcomes[outcome] for outcome in get_args(alerts.Outcome)},
        acknowledge_seconds=answered,
        not_acknowledged=len(found) - answered.timed,
    )
