"""Crews that turn out to have been on scene, and missed a PAR or an evacuation order (A4)."""

from datetime import datetime

from django.db.models import Q

from accountability import evacuations, pars, stays
from accountability.models import Par, Stay
from accountability.statuses import ParCoverage, ParStatus
from incidents import authority, discrepancies
from incidents.act import Act


def catch_up(act: Act, stay: Stay, since: datetime) -> None:
    """Adds the crew to the evacuation, and to each open PAR that was called since it really arrived."""
    if not evacuations.acknowledged_since(act, stay, since):
        evacuations.wait_for(act, stay)
    if since >= act.now:
        return
    covering = Q(coverage=ParCoverage.EVERYONE) | Q(
        position__in=list(authority.chain_of_command(stay.position))
    )
    missed = list(Par.on(act.incident).filter(covering, started_at__gte=since))
    # A PAR with a ref may have overtaken this arrival in a device's queue, and the crew's count will follow.
    still_open = [
        par for par in missed if not par.closed_at or (par.ref and par.status == ParStatus.COMPLETE)
    ]
    for par in still_open:
        pars.ask(act, par, stay)
    if still_open:
        pars.update_rit_excuse(act, stay)
    if missed and not still_open:
        text = f"{stay} was on scene during a PAR and was not counted. Get its count."
        act.warn("par_missed", text, rule="A4")
        discrepancies.report(act, "incident", stays.subject(stay.unit), "count", text, stay.unit)
