from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from functools import cached_property
from zoneinfo import ZoneInfo


@dataclass(frozen=True)
class Period:
    """Whole days in the hospital's zone. Its ends are in UTC, so that a 23-hour day is 23 hours long."""

    first: date
    last: date
    zone: ZoneInfo

    @cached_property
    def start(self) -> datetime:
        return self._midnight(self.first)

    @cached_property
    def end(self) -> datetime:
        return self._midnight(self.last + timedelta(days=1))

    @property
    def days(self) -> int:
        return (self.last - self.first).days + 1

    def _midnight(self, day: date) -> datetime:
        return datetime.combine(day, time(), self.zone).astimezone(UTC)

    def __contains__(self, moment: datetime) -> bool:
        return self.start <= moment < self.end

    def overlap(self, start: datetime, end: datetime) -> timedelta:
        return max(min(end, self.end) - max(start, self.start), timedelta())

    def split(self, days: int) -> Iterator["Period"]:
        """The last part may be shorter."""
        for offset in range(0, self.days, days):
            first = self.first + timedelta(days=offset)
            yield Period(first, min(first + timedelta(days=days - 1), self.last), self.zone)
