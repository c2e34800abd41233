"""A crew that turns out to be on scene owes the answers that it was not asked for (A4)."""

from datetime import datetime

from accountability import evacuations
from accountability.models import Par, Stay
from incidents import authority
from incidents.act import Act


def ask(act: Act, stay: Stay, since: datetime) -> None:
    """`since` is when it really got there. A PAR that was called before then is not its to answer."""
    evacuations.include(act, stay)
    if since >= act.now:
        return
    scopes = ["", *map(str, authority.chain_of_command(stay.position))]
    missed = list(Par.on(act.incident).filter(started_at__gte=since, scope__in=scopes))
    still_open = [par for par in missed if not par.closed_at]
    for par in still_open:
        par.wait_for(stay.unit.key)
        act.save(par)
    if missed and not still_open:
        act.warn("par_missed", f"A4: {stay} was on scene for a PAR that did not ask it. Get its count.")
