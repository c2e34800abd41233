"""Keeps three benchmarks in step with what else records them: under control, and the two searches."""

from datetime import datetime

from django.db.models import QuerySet

from incidents import late
from incidents.act import Act
from incidents.facts import Subject
from incidents.models import Incident
from procedure import worksheets
from procedure.models import BenchmarkMark, Search, Tick
from procedure.statuses import SearchKind

UNDER_CONTROL = "under_control"
# Each search's benchmark has the name of its milestone.
SEARCHES = {f"{kind}_search": kind for kind in SearchKind}


def subject(key: str) -> Subject:
    return late.subject("benchmark", key)


def set_mark(act: Act, key: str, at: datetime | None, by: str | None = None) -> None:
    """Shows the benchmark as reached at this time or, with None, as not reached."""
    mark = BenchmarkMark.on(act.incident).filter(key=key).first()
    if at and mark is None:
        act.save(BenchmarkMark(incident=act.incident, key=key, at=at, by=by or str(act.person or "")))
    elif at and mark and mark.at != at:
        mark.at = at
        act.save(mark)
    elif mark and not at:
        act.delete(mark)
        if Tick.objects.filter(incident=act.incident, key=key).delete()[0]:
            act.touched.add(Tick)


def least_radius_ft(incident: Incident, kind: str) -> int:
    """The radius that a search must be said to cover, at a rescue or after one that fell short (R6)."""
    rules = incident.rules
    least = rules.primary_search_ft if kind == SearchKind.PRIMARY else rules.secondary_search_ft
    applies = (
        incident.type in rules.rescue_types or incident.searches.filter(kind=kind, complete=False).exists()
    )
    return least if applies else 0


def lines_checked_by_hand(incident: Incident, key: str) -> QuerySet[Tick]:
    """Command's check marks on the worksheet lines that stand for this milestone."""
    titles = [item.title for item in incident.rules.worksheet if item.ticked_by == [key]]
    return incident.ticks.filter(
        function="incident", key__in=[worksheets.manual_key(title) for title in titles]
    )


def follow(act: Act) -> None:
    """Marks or clears these benchmarks after any other action that bears on them."""
    incident = act.incident
    if Incident in act.touched:
        set_mark(act, UNDER_CONTROL, incident.under_control_at)
    if act.touched.isdisjoint({Search, Tick}):
        return
    for key, kind in SEARCHES.items():
        if search := incident.searches.filter(kind=kind, complete=True).first():
            reached = incident.ticks.filter(key=key).first()  # A wider search later does not move the time.
            set_mark(act, key, reached.at if reached else search.at, search.by)
        else:
            line = None if least_radius_ft(incident, kind) else lines_checked_by_hand(incident, key).first()
            set_mark(act, key, line.at if line else None)
