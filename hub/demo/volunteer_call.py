"""A barn fire in Birch. Its volunteers have been paged, and some have answered."""

from django.db import transaction

from agencies import lookups
from drills import casting
from incidents.actions.incident import NewIncident, open_incident
from incidents.models import Incident
from incidents.pipeline import perform
from paging.models import CalloutMember

VISITOR = "volunteer"
CALL = NewIncident(
    agency="BVFD",
    type="structure_fire",
    address="4180 Orchard Rd",
    cross_streets="Mill Rd and Quarry Ln",
    nature="BARN FIRE",
)
ANSWERS = {"birchdriver": "station", "birchcaptain": "scene", "birchprobie": "not_coming"}


@transaction.atomic
def start() -> int:
    """Pages the visitor. A call that they have answered is closed first, to start afresh."""
    dispatcher = casting.simulated_dispatcher()
    for earlier in Incident.objects.filter(address=CALL.address, closed_at=None):
        own = CalloutMember.on(earlier).filter(person__username=VISITOR, answer="", stood_down=False)
        if own.exists() or earlier.stays.exclude(arrived_at=None).exists():
            return earlier.pk
        perform(earlier.pk, "incident.close", {"override_reason": "The demo is starting again."}, dispatcher)
    incident = open_incident(dispatcher, CALL).pk
    perform(incident, "call.note", {"text": "Smoke from the hay loft. Everyone is out."}, dispatcher)
    if not lookups.unit("BVFD/E1").stays.filter(commits=True).exists():
        perform(incident, "unit.dispatch", {"unit": "BVFD/E1"}, dispatcher)
    perform(incident, "callout.page", {}, dispatcher)
    for username, answer in ANSWERS.items():
        perform(incident, "callout.answer", {"answer": answer}, lookups.person(username))
    return incident
