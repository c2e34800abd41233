from collections import defaultdict
from collections.abc import Iterator
from datetime import UTC, datetime
from functools import cached_property
from typing import Any
from zoneinfo import ZoneInfo

from django.utils import timezone

from accountability.statuses import StayStatus
from agencies.models import Person
from agencies.terms import by_color, listed, words
from incidents import audiences, reading
from incidents.models import Incident
from patients.statuses import PatientStatus
from reports import true_log

Data = dict[str, Any]


def moment(text: str) -> datetime:
    return datetime.fromisoformat(text).astimezone(UTC)


def unit_status(unit: Data) -> str:
    return "canceled" if unit["status"] == StayStatus.CANCELED else words(unit["status"])


class Record:
    """One incident's snapshot and log, as one reader may see them."""

    def __init__(self, incident: Incident, reader: Person) -> None:
        self._row, self.reader = incident, reader
        self._snapshot = reading.snapshot(incident, audiences.audience_of(reader))
        self.state: dict[str, dict[str, Data]] = self._snapshot["state"]
        [self.incident] = self.all("incident")
        self.zone = ZoneInfo(self.incident["timezone"])
        self.now = timezone.now()

    @cached_property
    def events(self) -> list[Data]:
        """Its log, with those of the incidents that were merged into it. See `reports.true_log`."""
        return true_log.read(self._row, self._snapshot["seq"], audiences.audience_of(self.reader))

    def all(self, kind: str) -> list[Data]:
        return list(self.state[kind].values())

    def history(self, kind: str) -> Iterator[tuple[Data, Data]]:
        """Each event that changed an entity of this kind, with the entity as that event left it."""
        for event in self.events:
            for change in event["changes"]:
                # One that went to another incident in a merge is in that incident's reports.
                if change["kind"] == kind and change["data"] and change["id"] in self.state[kind]:
                    yield event, change["data"]

    @cached_property
    def visits(self) -> dict[tuple[str, int], list[Data]]:
        """The events of each stay of each unit, each with the `unit` as that event left it."""
        found: dict[tuple[str, int], list[Data]] = defaultdict(list)
        for event, unit in self.history("unit"):
            found[unit["id"], self._stay_number(unit)].append(event | {"unit": unit})
        return found

    def _stay_number(self, unit: Data) -> int:
        """Which of its unit's stays this is, now that a merge or a swap may have added or removed one."""
        now = self.state["unit"][unit["id"]]
        starts = [stay["dispatched_at"] for stay in (*now["earlier_stays"], now)]
        if starts.count(unit["dispatched_at"]) == 1:
            return starts.index(unit["dispatched_at"])
        return min(len(unit["earlier_stays"]), len(starts) - 1)

    @cached_property
    def stays(self) -> list[Data]:
        """Every stay of every unit, each as it last stood."""
        stays = (self.as_corrected(events[-1]["unit"], number) for (_, number), events in self.visits.items())
        return sorted(stays, key=lambda unit: moment(unit["dispatched_at"]))

    def as_corrected(self, unit: Data, stay_number: int) -> Data:
        """An earlier stay is no longer an entity, so a correction to its times shows only in the latest."""
        now = self.state["unit"][unit["id"]]
        earlier: list[Data] = now["earlier_stays"]
        return unit | earlier[stay_number] if stay_number < len(earlier) else now

    @property
    def patients(self) -> list[Data]:
        return [patient for patient in self.all("patient") if patient["status"] != PatientStatus.MERGED]

    @property
    def mci_counts(self) -> list[str]:
        return [f"MCI count: {by_color(estimate)}." for estimate in self.all("estimate")]

    @property
    def kind(self) -> str:
        return f"{'DRILL: ' if self.incident['drill'] else ''}{words(self.incident['type']).capitalize()}"

    @property
    def name(self) -> str:
        return f"{self.kind}, {self.incident['address']}"

    @property
    def location(self) -> str:
        """The address, with the place's name and the cross streets where they are known."""
        incident = self.incident
        place = ", ".join(filter(None, (incident["place_name"], incident["address"])))
        return f"{place} (cross streets: {incident['cross_streets']})" if incident["cross_streets"] else place

    @property
    def as_dispatched(self) -> list[str]:
        """What the call adds to the incident's name."""
        known = {
            "Location": self.location != self.incident["address"] and self.location,
            "Dispatched as": self.incident["nature"],
        }
        return [f"{label}: {value}" for label, value in known.items() if value]

    @property
    def number(self) -> str:
        """With what became of it, or what it took in, so that a reader knows to look for the other."""
        incident = self.incident
        if incident["merged_into"]:
            return f"{incident['number']} (merged into {incident['merged_into_number']})"
        merged = listed(one["number"] for one in incident["merged_from"])
        return f"{incident['number']} (includes {merged})" if merged else str(incident["number"])

    @property
    def numbered_name(self) -> str:
        return f"{self.name}, #{self.number}"

    @property
    def end(self) -> datetime:
        return moment(self.incident["closed_at"]) if self.incident["closed_at"] else self.now

    def time(self, when: str | datetime | None, form: str = "%Y-%m-%d %H:%M") -> str:
        when = moment(when) if isinstance(when, str) else when
        return when.astimezone(self.zone).strftime(form) if when else ""

    def clock_time(self, when: str | datetime | None) -> str:
        """A time of day, with its date if the incident has passed midnight."""
        days = {self.time(one, "%F") for one in (self.incident["opened_at"], self.end, when) if one}
        return self.time(when, "%H:%M" if len(days) == 1 else "%b %d %H:%M")

    def agency_name(self, code: str) -> str:
        return next(
            (str(agency["name"]) for agency in self.incident["agencies"] if agency["code"] == code), code
        )

    def hospital_name(self, code: str | None) -> str:
        return str(self.state["hospital"].get(code or "", {}).get("name", code or ""))
