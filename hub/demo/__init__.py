"""The demo: an invented county, with a bus crash under way, a house fire, a page and an ordinary day."""

import json
import secrets
from pathlib import Path

from django.contrib.auth.hashers import make_password
from django.db import transaction

from agencies import directory
from agencies.models import Hospital, Person
from drills import casting, scenario
from drills.models import Drill
from hub.demo import ordinary_day, volunteer_call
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


def start_for(person: Person) -> int | None:
    """The incident that this role starts on. A medic and a nurse start on an ordinary day, which has none."""
    if person.username == volunteer_call.VISITOR:
        return volunteer_call.start()
    if person.role == "hospital" or (person.agency and person.agency.kind == "ems"):
        ordinary_day.start()
        return None
    return _drill_for(person)


@transaction.atomic
def _drill_for(person: Person) -> int:
    """If the last one is over, it is started again."""
    name, trainees = ("house-fire", {"chief": CHIEF}) if person.username == CHIEF else ("mass-casualty", {})
    drills = Drill.objects.filter(title=scenario.named(name).title, incident__closed_at=None)
    own = (
        drills.filter(players__person=person) if trainees else drills.filter(incident__under_control_at=None)
    )
    return own.order_by("pk").values_list("incident", flat=True).last() or _start(name, trainees)


def _start(name: str, trainees: dict[str, str] | None = None) -> int:
    """Plays the opening steps at once, so that no screen opens on an empty incident."""
    new = casting.NewDrill(scenario=name, trainees=trainees or {})
    incident = casting.start(casting.simulated_dispatcher(), _sparing_the_nurse(scenario.named(name)), new)
    while opening := jobs.due().filter(incident=incident, kind__startswith="drill.").first():
        jobs.run(opening.pk)
    return incident.pk


def _sparing_the_nurse(script: scenario.Scenario) -> scenario.Scenario:
    """The same drill, with its MCI alert sent to every hospital but the one that has the ordinary day."""
    others = list(Hospital.objects.exclude(code=ordinary_day.HOSPITAL).values_list("code", flat=True))
    steps = [
        step.model_copy(update={"fields": step.fields | {"hospitals": others}})
        if step.action == "casualties.estimate"
        else step
        for step in script.steps
    ]
    return script.model_copy(update={"steps": steps})
