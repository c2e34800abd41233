"""What several forms have."""

from reports.pdf import blocks
from reports.record import Data, Record


def with_period(record: Record) -> Data:
    period = f"From {record.time(record.incident['opened_at'])} to {record.time(record.end)}"
    return blocks(("1. Incident Name", record.numbered_name), ("2. Operational Period", period))


def with_number(record: Record, *more: tuple[str, object]) -> Data:
    return blocks(("1. Incident Name", record.name), ("2. Incident Number", record.number), *more)


def marked(record: Record, kind: str) -> list[str]:
    return [marker["label"] for marker in record.all("marker") if marker["kind"] == kind and marker["label"]]


def yes_no(value: object) -> str:
    return "" if value is None else "Yes" if value else "No"
