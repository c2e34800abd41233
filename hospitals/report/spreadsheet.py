"""The report as a CSV file: a row for each day, and a last one for the whole period."""

import csv
import io

from agencies.models import Hospital
from agencies.spreadsheets import inert
from agencies.terms import alert_name, service_name
from hospitals.report.figures import PeriodFigures, Records
from hospitals.report.periods import Period


def as_csv(hospital: Hospital, period: Period) -> bytes:
    records = Records(hospital, period)
    parts = [*((day.first.isoformat(), day) for day in period.split(1)), ("Whole period", period)]
    about = {"Hospital": inert(hospital.name), "Time zone": period.zone.key}
    rows = [{"Date": name} | _columns(records.figures(part)) | about for name, part in parts]
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]))
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode("utf-8-sig")  # Excel needs the mark to read UTF-8.


def _columns(figures: PeriodFigures) -> dict[str, object]:
    """A time that is unknown is None, which is written as an empty cell."""
    alerts, offload = figures.alerts, figures.offload
    return {
        "Alerts": alerts.total,
        **{f"{alert_name(kind)} alerts": one.total for kind, one in figures.alerts_by_kind.items()},
        "Alerts that arrived": alerts.arrived,
        "Alerts still en route": alerts.en_route,
        "Alerts redirected": alerts.redirected,
        "Alerts canceled": alerts.canceled,
        "Alerts acknowledged": alerts.acknowledge_seconds.timed,
        "Alerts not acknowledged": alerts.not_acknowledged,
        "Median seconds to acknowledge": alerts.acknowledge_seconds.median,
        "90th percentile seconds to acknowledge": alerts.acknowledge_seconds.p90,
        **{
            f"Hours on {service_name(service)} diversion": hours
            for service, hours in figures.diversion_hours.items()
        },
        "Offloads timed": offload.minutes.timed,
        "Median offload minutes": offload.minutes.median,
        "90th percentile offload minutes": offload.minutes.p90,
        "Offloads over target": offload.over_target,
        "Offloads with no arrival time": offload.no_arrival_time,
        "Still waiting to offload": offload.still_waiting,
    }
