"""Builds incidents of a given size, by real actions, in a database of this process's own."""

import atexit
import os
import shutil
import tempfile
from dataclasses import dataclass
from typing import Any

from tests.support.county import county
from tests.support.scene import REPORT

TASKS = ["Extrication", "Triage", "Treatment", "Hazard control", "Staging"]
COLOURS = ["red", "yellow", "green", "green"]
HOSPITALS = ["MERCY", "UNIV", "VALLEY", "KIDS"]


@dataclass(frozen=True)
class Size:
    units: int
    patients: int
    events: int


def open_database(folder: str | None = None) -> None:
    """Opens SQLite in a scratch folder, with the demo's county in it."""
    from hub import datafolder

    if folder is None:
        atexit.register(shutil.rmtree, folder := tempfile.mkdtemp(prefix="muster-benchmark-"))
    os.environ |= {"MUSTER_DATA": folder, "DJANGO_SETTINGS_MODULE": "hub.settings"}
    for outside_service in ("DATABASE_URL", "REDIS_URL"):
        os.environ.pop(outside_service, None)
    datafolder.migrate()
    from django.conf import settings

    from agencies import directory

    settings.MUSTER_NUDGES = False
    directory.load(county())


class Ground:
    """An incident with both commands filled, and agencies of its own so that several can be open at once."""

    def __init__(self, name: str) -> None:
        from agencies import directory, lookups
        from incidents.actions.incident import NewIncident, open_incident

        self.fire, self.ems = f"{name}-F", f"{name}-E"
        self.chief, self.medic = f"{name}-chief", f"{name}-medic"
        directory.load(
            {
                "agencies": [
                    {"code": self.fire, "name": f"{name} Fire", "kind": "fire", "sop": "nims"},
                    {"code": self.ems, "name": f"{name} EMS", "kind": "ems", "sop": "ems-command"},
                ],
                "units": [
                    {"agency": self.fire, "callsign": "E1", "kind": "engine"},
                    {"agency": self.ems, "callsign": "M1", "kind": "ambulance"},
                ],
                "people": [
                    {"username": self.chief, "role": "responder", "agency": self.fire, "rank": "chief"},
                    {
                        "username": self.medic,
                        "role": "responder",
                        "agency": self.ems,
                        "qualifications": ["paramedic"],
                    },
                ],
            }
        )
        new = NewIncident(agency=self.fire, type="vehicle_crash", address="393 Front St", lat=37.7, lon=-121)
        self.id = open_incident(lookups.person("dispatch"), new).pk
        for unit, person, function in (
            (f"{self.fire}/E1", self.chief, "incident"),
            (f"{self.ems}/M1", self.medic, "ems"),
        ):
            self.act("dispatch", "unit.arrive", unit=unit, crew=[person])
            self.act(person, "command.establish", function=function, report=REPORT)
        self.act(self.medic, "casualties.estimate", red=2, yellow=3, green=5, hospitals=HOSPITALS)
        for hospital in HOSPITALS:
            self.act("dispatch", "hospital.capacity", hospital=hospital, red=900, yellow=900, green=900)

    def act(self, username: str, action: str, /, **fields: Any) -> int:
        from agencies import lookups
        from incidents.pipeline import perform

        return perform(self.id, action, fields, lookups.person(username)).incident.seq

    def grow(self, size: Size) -> "Ground":
        """Every unit has a task, half of the patients have left, and no hospital has answered.

        Notes make up the rest of the log.
        """
        from django.db import transaction

        from incidents import jobs
        from incidents.models import Job

        with transaction.atomic():
            for number in range(2, size.units):
                self.act(self.chief, "unit.add", callsign=f"E{number}", kind="engine", count=4)
                self.act(self.chief, "unit.assign", unit=f"{self.fire}/E{number}", task=TASKS[number % 5])
            for number in range(size.patients):
                tag, colour = f"{number:04}", COLOURS[number % 4]
                self.act(self.medic, "patient.triage", tag=tag, category=colour, name=f"Patient {number}")
                if number % 2:
                    self.act(self.medic, "patient.transport", tag=tag, hospital=HOSPITALS[number // 2 % 4])
            for owed in Job.objects.filter(incident=self.id, kind__startswith="notice.").order_by("due_at"):
                jobs.HANDLERS[owed.kind](owed)
            while self.act(self.chief, "log.note", text="Progress report: no change.") < size.events:
                pass
        return self
