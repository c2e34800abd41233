"""Puts units on an incident and takes them off it (A1)."""

from typing import Any

from django.db.models import QuerySet

from accountability.entities import EarlierStay
from accountability.models import COMMITTED, Rider, Stay
from agencies import lookups
from agencies.errors import Forbidden, Refusal
from agencies.models import Person, Unit
from agencies.prepared import first, prepared
from agencies.terms import counted
from incidents import authority
from incidents.act import Act
from incidents.actions import unified
from incidents.actions.incident import join
from incidents.actions.organization import step_down
from incidents.models import Command, Seat

# The columns of a command that name someone who must be on scene, and how the log speaks of each.
CLAIMS = {
    "offered_to": "The offer of {command} to {person}",
    "requested_by": "The request of {person} for {command}",
    "contested_by": "The claim of {person} to {command}",
    "relieved": "",
}


def latest(act: Act, unit: Unit) -> Stay | None:
    return first(_latest(act.incident.pk, unit.pk))


@prepared
def _latest(incident_id: int, unit_id: int) -> QuerySet[Stay]:
    return Stay.on(incident_id).filter(unit=unit_id)


def existing(act: Act, key: str) -> Stay:
    unit = lookups.unit(key)
    if stay := latest(act, unit):
        return stay
    raise Refusal("not_on_incident", f"{unit.spoken} is not on this incident. Dispatch it first.")


def working(act: Act, key: str) -> Stay:
    stay = existing(act, key)
    if stay.status not in COMMITTED:
        raise Refusal("unit_gone", f"{stay} has been {stay.status}. Dispatch it again first.")
    return stay


def require_speaks_for(act: Act, unit: Unit) -> None:
    """P1: a unit is reported by its own agency, or by those who record for others."""
    own = act.actor.agency_id == unit.agency_id
    if not (own or authority.records_for_others(act.incident, act.actor) or _rides(act, unit)):
        raise Forbidden(
            "wrong_agency", f"{unit.spoken} belongs to {unit.agency}. Ask dispatch or command to record it."
        )


def can_see_crew(act: Act, stay: Stay) -> bool:
    """A4: whoever drove off cannot answer for a commander who stayed behind. They are warned of that."""
    if stay.present or (stay.moved_at and act.at < stay.moved_at):
        return True
    crew = stay.crew()
    behind = [rider.person for rider in crew if rider.stayed_behind]
    if not behind or act.actor in behind or all(rider.person != act.actor for rider in crew):
        return True
    act.warn("not_on_scene", f"A4: {behind[0]} stayed on scene, and must answer for {stay}.")
    return False


def require_free(stay: Stay) -> None:
    """A8: a unit with a patient aboard, or in an open mayday, goes nowhere."""
    if stay.aboard:
        raise Refusal(
            "unit_busy", f"A8: {stay} has {counted(stay.aboard, 'patient')} aboard. Hand them over first."
        )
    if stay.maydays.exclude(status="resolved").exists():
        raise Refusal("unit_busy", f"A8: {stay} is in an open mayday. Resolve it first.")


def begin(act: Act, unit: Unit) -> Stay:
    incident = act.incident
    if not incident.drill:
        _commit(act, unit)
    join(act, unit.agency)
    stay = Stay(
        incident=incident, unit=unit, label=unit.spoken, commits=not incident.drill, dispatched_at=act.at
    )
    previous = latest(act, unit)
    if previous:
        times = EarlierStay.model_validate(previous).model_dump(mode="json")
        stay.earlier_stays, stay.label = [*previous.earlier_stays, times], previous.label
        previous.latest = False
        previous.save()
    _tell_apart(act, stay)
    act.save(stay)
    if previous:
        previous.riders.filter(stayed_behind=True).update(stay=stay)
    return stay


def end(act: Act, stay: Stay, status: str) -> None:
    """Frees the unit and its crew for other incidents."""
    stay.status, stay.commits, stay.position, stay.message = status, False, None, ""
    stay.released_at = stay.released_at or act.at
    stay.duty, stay.clock_alert, stay.air_since, stay.away = "", "", None, False
    stay.riders.filter(stayed_behind=False).update(commits=False)
    act.save(stay)


def restore(act: Act, stay_id: int, was: dict[str, Any]) -> Stay:
    """Puts back the columns that a slip changed. A position that has gone since is left out."""
    if not act.incident.positions.filter(pk=was["position_id"]).exists():
        was = was | {"position_id": None}
    rows = Stay.on(act.incident).filter(pk=stay_id)
    rows.update(**was)
    return rows.get()


def drive_off(act: Act, stay: Stay) -> list[str]:
    """The unit leaves the scene. Its crew give up their roles, except that a commander stays.

    Gives the parts in command that they lost by it.
    """
    lost = []
    for rider in stay.crew():
        if rider.stayed_behind:
            continue
        if command := authority.command_of(act.incident, rider.person):
            rider.stayed_behind = True
            rider.save()
            act.warn(
                "commander_stays", f"C1: {rider.person} has {command} and stays on scene without {stay}."
            )
        else:
            lost += leave_scene(act, rider.person)
    return lost


def leave_scene(act: Act, person: Person) -> list[str]:
    step_down(act, person)
    lost = []
    for seat in Seat.on(act.incident).filter(holder=person):
        lost.append(f"The seat of {person} in unified command")
        unified.give_up(act, seat)
    for command in Command.on(act.incident).filter(status="active"):
        for field, claim in CLAIMS.items():
            if getattr(command, field) == person:
                setattr(command, field, None)
                act.save(command)
                lost += [claim.format(command=command, person=person)] if claim else []
    for part in lost:
        act.say(f"{part} has lapsed.")
    return lost


def board(act: Act, stay: Stay, person: Person) -> None:
    """Puts a person on a crew, and takes them off any other on this incident."""
    if person.role not in ("responder", "guest"):
        raise Refusal("not_a_responder", f"{person} is not a responder, and cannot be on a crew.")
    if not act.incident.drill:
        elsewhere = Rider.objects.filter(person=person, commits=True).exclude(stay__incident=act.incident)
        if ride := elsewhere.select_related("stay__incident").first():
            where = f"{ride.stay} at {ride.stay.incident.address}"
            raise Refusal("person_committed", f"A1: {person} is with {where}. Take them off that crew first.")
    rides = Rider.objects.filter(person=person, stay__incident=act.incident, stay__latest=True)
    rider = rides.first() or Rider(person=person, stay=stay)
    former = rider.stay
    rider.stay, rider.commits, rider.stayed_behind = stay, stay.commits, False
    rider.save()
    if person.agency:
        join(act, person.agency)
    if former != stay:
        act.save(former)
        act.say(f"{person} moved from {former} to {stay}.")
    act.save(stay)


def _rides(act: Act, unit: Unit) -> bool:
    return Rider.objects.filter(person=act.actor, stay__incident=act.incident, stay__unit=unit).exists()


def _commit(act: Act, unit: Unit) -> None:
    # Two incidents hold two different locks, so they queue on the unit's.
    in_service = Unit.objects.select_for_update(no_key=True).filter(pk=unit.pk).order_by().get().in_service
    if other := unit.stays.filter(commits=True).select_related("incident").first():
        raise Refusal(
            "unit_committed",
            f"A1: {unit.spoken} is at {other.incident.address} (incident {other.incident_id}). "
            "Reassign it, or send another.",
            incident=other.incident_id,
        )
    if not in_service:
        Unit.objects.filter(pk=unit.pk).update(in_service=True)
        act.warn("was_out_of_service", f"{unit.spoken} was out of service. It is now in service.")


def _tell_apart(act: Act, stay: Stay) -> None:
    """Where two agencies each bring an "Engine 1", both go by their agency's name."""
    namesakes = (
        Stay.on(act.incident).filter(label__iendswith=stay.unit.spoken).exclude(unit__agency=stay.unit.agency)
    )
    twins = [other for other in namesakes if other.unit.spoken.casefold() == stay.unit.spoken.casefold()]
    for twin in [*twins, stay] if twins else ():
        agency = twin.unit.agency
        old, twin.label = twin.label, f"{agency.radio_name or agency.name} {twin.unit.spoken}"
        if twin is not stay and twin.label != old:
            act.save(twin)
            for command in Command.on(act.incident).filter(call_sign=old):
                command.call_sign = twin.label
                act.save(command)
