"""Finds the people whom a page is for. Whether each wants it, and by which channel, is for `sending`."""

from collections.abc import Collection

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone

from accountability.models import Rider, Stay
from agencies import reach
from agencies.models import Agency, Hospital, Person, Riding, Unit
from agencies.prepared import prepared
from incidents.act import Act
from incidents.models import Incident
from paging import duty
from paging.models import Device, Gateway


def members_of(agency: Agency) -> QuerySet[Person]:
    return Person.objects.filter(agency=agency, role="responder", is_active=True, listed=True)


def officers_of(agency: Agency) -> QuerySet[Person]:
    return members_of(agency).exclude(rank="member")


def tablets_on(units: Collection[int]) -> QuerySet[Person]:
    return Person.objects.filter(unit__in=units, is_tablet=True, is_active=True)


def can_be_paged(agency: Agency) -> bool:
    """An agency in which nobody has a channel is not using Muster's pages, and hears nothing of them."""
    responders = Person.objects.filter(agency=agency, role="responder")
    return bool(_set_up_at(agency.pk, 0)) and duty.reachable(responders).exists()


def reachable_staff(hospital: Hospital) -> list[Person]:
    if not _set_up_at(0, hospital.pk):
        return []
    return list(duty.reachable(Person.objects.filter(hospital=hospital, role="hospital", listed=True)))


@prepared
def _set_up_at(agency_id: int, hospital_id: int) -> QuerySet[Person, int]:
    """Finds someone who may have a channel. Where there is nobody, an action pays for only this query."""
    employer = Q(agency=agency_id) | Q(hospital=hospital_id)
    own = Exists(Device.objects.filter(person=OuterRef("pk"))) | Q(paging__isnull=False)
    set_up = Person.objects.filter(employer, own | Exists(Gateway.objects.filter(employer)))
    return set_up.order_by().values_list("pk", flat=True)[:1]


def dispatchers_of(agencies: Collection[Agency]) -> QuerySet[Person]:
    """Those at the agencies' centers. An agency that names no center is every dispatcher's."""
    ids = [agency.pk for agency in agencies]
    if reach.dispatched_from(reach.NO_CENTER).filter(pk__in=ids).exists():
        return reach.dispatchers()
    centers = reach.Naming.objects.filter(from_agency__in=ids).values("to_agency")
    return reach.dispatchers().filter(Q(agency__in=centers) | Q(agency__in=ids))


def riding(units: Collection[int]) -> QuerySet[Person]:
    """Those whom the riding list has on these units now."""
    return Person.objects.filter(pk__in=Riding.at(timezone.now()).filter(unit__in=units).values("person"))


def usual_crew(unit: Unit) -> QuerySet[Person]:
    """As at an arrival, the usual unit is assumed only of someone whom the riding list has never had."""
    return members_of(unit.agency).filter(unit=unit, riding=None)


def working_elsewhere(incident: Incident) -> Q:
    """They are on a crew at another real incident, or ride a unit that has been sent to one."""
    sent = Stay.objects.filter(commits=True).exclude(incident=incident)
    named = Rider.objects.filter(commits=True).exclude(stay__incident=incident)
    listed = Riding.at(timezone.now()).filter(unit__in=sent.values("unit"))
    return Q(pk__in=named.values("person")) | Q(pk__in=listed.values("person"))


def free_for(incident: Incident, people: QuerySet[Person]) -> QuerySet[Person]:
    """Leaves out whoever is working another incident, or is on this one's scene already."""
    here = Rider.on_scene(incident).order_by().values("person")
    return people.exclude(working_elsewhere(incident)).exclude(pk__in=here)


def authors(act: Act) -> set[int]:
    """Whoever made an entry needs no page about it."""
    return {person.pk for person in (act.person, act.recorder) if person}
