"""Answers what the incidents package needs to know about units and crews."""

from collections.abc import Collection, Iterator
from datetime import datetime

from accountability import release_steps, stays
from accountability.actions import aid, release
from accountability.models import COMMITTED, ON_SCENE, PRESENT, AidRequest, Evacuation, Par, Pass, Rider, Stay
from accountability.statuses import AidStatus, Duty, StayStatus
from agencies import lookups
from agencies.models import Person
from agencies.terms import listed, seniority
from incidents import hooks
from incidents.act import Act
from incidents.models import Incident, Position
from incidents.on_scene import Presence
from incidents.rules.radio import Departures


class Finder:
    """Says who is on scene. See `incidents.on_scene`."""

    def locate(self, incident: Incident, person: Person) -> Presence | None:
        rider = Rider.on_scene(incident).filter(person=person).first()
        if rider is None:
            return None
        label, kind = rider.stay.label, rider.stay.unit.kind
        own_guest_unit = person.role == "guest" and person.unit_id == rider.stay.unit_id
        if kind in ("chief", "ambulance") or own_guest_unit or rider.stay.pov_driver_id == person.pk:
            return Presence(rider.stay.unit_id, label, kind, label)
        title = "Officer" if seniority(person.rank) > 0 else incident.rules.rank_title(person.rank)
        return Presence(rider.stay.unit_id, label, kind, f"{label} {title}")

    def crew_of(self, incident: Incident, person: Person) -> str | None:
        stay = Stay.on(incident).filter(riders__person=person).first()
        return stay.unit.key if stay else None

    def company_count(self, incident: Incident) -> int:
        return incident.stays.filter(status__in=COMMITTED).count()

    def sent_home(self, incident: Incident, agency_id: int, at: datetime) -> bool:
        left = list(incident.stays.filter(unit__agency=agency_id).values_list("released_at", flat=True))
        return bool(left) and all(when is not None and when <= at for when in left)


class Units:
    """Keeps units in step with their positions and their incident. See `incidents.hooks`."""

    def vacate(self, act: Act, position: Position) -> None:
        for stay in Stay.on(act.incident).filter(position=position):
            if stay.task_is_position and stay.duty not in (Duty.STAGING, Duty.REHAB):
                stay.task = ""
            stay.position, stay.task_is_position = position.parent, False
            act.save(stay)

    def retitle(self, act: Act, position: Position) -> None:
        for stay in Stay.on(act.incident).filter(position=position):
            if stay.task_is_position and not act.incident.rules.task_named(stay.task):
                stay.task = position.title
            stay.match_task_to_position()
            act.save(stay)
        for par in Par.on(act.incident).filter(position=position, closed_at=None):
            par.scope = position.title
            act.save(par)

    def stand_down(self, act: Act, out_of_service: Collection[str]) -> Departures:
        incident = act.incident
        broken = {lookups.unit(key).pk for key in out_of_service}
        came = list(Stay.on(incident).exclude(arrived_at=None))
        for stay in Stay.on(incident).filter(status__in=COMMITTED):
            if stay.status == StayStatus.DISPATCHED:
                stays.end(act, stay, StayStatus.CANCELED)
            elif not stay.aboard:
                release_steps.finish(act, stay)
            else:
                stay.commits = False
                act.save(stay)
        for stay in Stay.on(incident).filter(unit__in=broken):
            release.set_service(act, stay, in_service=False)
        for stay in Stay.on(incident).filter(riders__stayed_behind=True):
            act.save(stay)
        Rider.objects.filter(stay__incident=incident).update(commits=False, stayed_behind=False)
        for request in AidRequest.on(incident).filter(status=AidStatus.REQUESTED):
            aid.withdraw(act, request)
        for evacuation in Evacuation.on(incident).filter(ended_at=None):
            evacuation.ended_at = act.at
            act.save(evacuation)
        own = [
            stay
            for stay in came
            if stay.unit.agency_id == incident.lead_id and stay.status != StayStatus.RETURNED
        ]
        return Departures(
            mutual_aid=any(stay.unit.agency_id != incident.lead_id for stay in came),
            in_service=[stay.label for stay in own if stay.unit_id not in broken],
            out_of_service=[stay.label for stay in came if stay.unit_id in broken],
        )


def reopen(act: Act) -> None:
    """Commits the units that are still out with a patient, and keeps an old guest pass from working again."""
    for issued in Pass.on(act.incident).filter(revoked=False):
        issued.revoked = True
        act.save(issued)
    still_out = Stay.on(act.incident).filter(status__in=COMMITTED).exclude(unit__stays__commits=True)
    for stay in () if act.incident.drill else still_out:
        stay.commits = True
        stay.riders.exclude(person__rides__commits=True).update(commits=True)
        act.save(stay)
    if Stay.on(act.incident).exists():
        act.say("Units that were released stay released. Mark each one that is on scene as arrived.")


def units_not_released(incident: Incident) -> Iterator[hooks.OpenItem]:
    """Lists the units that are en route or on scene, for termination to ask about (C6)."""
    if held := list(Stay.on(incident).filter(status__in=(StayStatus.DISPATCHED, *PRESENT))):
        detail = f"Not released: {listed(map(str, held))}."
        yield hooks.OpenItem.about((stay.pk for stay in held), "units_not_released", detail)


def crews_inside(incident: Incident) -> Iterator[hooks.OpenItem]:
    """Lists the crews that are inside or on air, since closing the incident stops their clocks (S2)."""
    if inside := [stay for stay in Stay.on(incident).filter(ON_SCENE) if stay.inside]:
        crews = listed(f"{stay} ({stay.whereabouts()})" for stay in inside)
        yield hooks.OpenItem.about(
            (stay.pk for stay in inside), "crews_inside", f"Still inside or on air: {crews}."
        )
