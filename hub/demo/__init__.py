"""The demo: an invented county, with a bus crash under way and a house fire for its chief."""

import json
import secrets
from pathlib import Path

from django.contrib.auth.hashers import make_password
from django.db import transaction

from agencies import directory
from agencies.models import Person
from drills import casting, scenario
from drills.models import Drill
from incidents import jobs

COUNTY = Path(__file__).with_name("county.json")
CHIEF = "chief"


def prepare() -> str:
    """Loads the county, plays the drill's opening steps, and gives the sign-ins as text."""
    directory.load(json.loads(COUNTY.read_text()))
    Person.objects.create_superuser("admin", name="Administrator")
    password = secrets.token_hex(5)
    Person.objects.update(password=make_password(password))
    accounts = [f"  {person.username:12} {person}" for person in Person.objects.order_by("pk")]

    _start("mass-casualty")
    return "\n".join([f"Its first page needs no password. Every account's password is {password}", *accounts])


@transaction.atomic
def drill_for(person: Person) -> int:
    """The incident that this role starts on. If the last one is over, it is started again."""
    name, trainees = ("house-fire", {"chief": CHIEF}) if person.username == CHIEF else ("mass-casualty", {})
    drills = Drill.objects.filter(title=scenario.named(name).title, incident__closed_at=None)
    own = (
        drills.filter(players__person=person) if trainees else drills.filter(incident__under_control_at=None)
    )
    return own.order_by("pk").values_list("incident", flat=True).last() or _start(name, trainees)


def _start(name: str, trainees: dict[str, str] | None = None) -> int:
    """Plays the opening steps at once, so that no screen opens on an empty incident."""
    new = casting.NewDrill(scenario=name, trainees=trainees or {})
    incident = casting.start(casting.simulated_dispatcher(), scenario.named(name), new)
    while opening := jobs.due().filter(incident=incident, kind__startswith="drill.").first():
        jobs.run(opening.pk)
    return incident.pk
