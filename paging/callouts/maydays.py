"""Pages for a mayday. A job does it, so that no fault or delay in paging can touch the mayday itself (P2)."""

from django.db.models import Q

from accountability.models import COMMITTED, Mayday, Rider, Stay
from agencies.models import Person
from incidents import authority, jobs
from incidents.act import Act
from incidents.models import Incident, Job
from paging import sending
from paging.callouts import messages, people

CHIEFS = ("commander", "chief", "director")


def follow(act: Act) -> None:
    if act.name in ("mayday.declare", "mayday.resolve") and not act.incident.drill:
        resolved = act.name == "mayday.resolve"
        for mayday in act.shown(Mayday):
            if act.at == (mayday.resolved_at if resolved else mayday.declared_at):
                act.enqueue("callout.mayday", mayday=mayday.pk, resolved=resolved, but=[*people.authors(act)])


@jobs.job("callout.mayday")
def page(queued: Job) -> None:
    with jobs.finishing(queued) as act:
        incident, resolved = act.incident, queued.arguments["resolved"]
        mayday = Mayday.on(incident).filter(pk=queued.arguments["mayday"]).first()
        if mayday is None or bool(mayday.resolved_at) != resolved:
            return
        # Its other details are typed, and may name someone who is hurt (H9).
        crew = mayday.stay.label if mayday.stay else mayday.unit.spoken if mayday.unit else "crew unknown"
        title = f"Mayday resolved: {crew}" if resolved else f"MAYDAY: {crew}"
        body = f"{messages.call(incident)}."
        message = messages.about_incident(incident, "mayday", title, body, f"mayday-{mayday.pk}")
        others = Person.objects.filter(is_active=True).exclude(pk__in=queued.arguments["but"])
        working = list(others.filter(_working(incident)))
        sending.page(act, working, message, even_off_duty=True)
        agencies = list(incident.agencies.all())
        chiefs = Q(agency__in=agencies, role="responder", rank__in=CHIEFS, listed=True)
        answerable = others.filter(chiefs | Q(pk__in=people.dispatchers_of(agencies)))
        sending.page(act, [person for person in answerable if person not in working], message)


def _working(incident: Incident) -> Q:
    """Command, the crews by name and by the riding list, and their rigs' tablets."""
    stays = Stay.on(incident).filter(status__in=COMMITTED)
    units = list(stays.values_list("unit", flat=True))
    named = Rider.objects.filter(Q(stay__in=stays) | Q(stay__incident=incident, stayed_behind=True))
    holders = [command.holder_id for command in authority.active_commands(incident.pk)]
    return (
        Q(pk__in=holders)
        | Q(pk__in=incident.seats.values("holder"))
        | Q(pk__in=named.values("person"))
        | Q(pk__in=people.riding(units).exclude(people.working_elsewhere(incident)))
        | Q(pk__in=people.tablets_on(units))
    )
