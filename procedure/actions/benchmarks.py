"""Marking the profile's benchmarks."""

from datetime import datetime
from typing import Any

from accountability import pars
from accountability.actions import par
from accountability.fields import WithRef
from agencies.errors import BadInput, Refusal
from agencies.inputs import Flag, Name
from agencies.profiles.schema import Benchmark, offered
from agencies.terms import listed
from incidents import late, who
from incidents.act import Act
from incidents.actions.dispatch import announce
from incidents.actions.incident import under_control
from incidents.declarations import action, undoer
from incidents.facts import Subject
from incidents.held_entries import describes
from procedure import benchmarks
from procedure.benchmarks import SEARCHES, UNDER_CONTROL
from procedure.models import BenchmarkMark, Search, Tick
from procedure.statuses import SearchKind

HOLDER = who.holder("say whether the incident is under control", "incident")


class Mark(WithRef):
    key: Name
    done: Flag = True


def _benchmark(act: Act, key: str) -> Benchmark:
    """The incident's type may have changed while the entry waited, so any of the profile's will do."""
    every = act.incident.rules.benchmarks
    usual = offered(every, act.incident.type)
    if found := next((one for one in (*usual, *every) if one.key == key), None):
        return found
    choices = listed(one.key for one in usual) or "none"
    raise BadInput("unknown_benchmark", f'There is no benchmark "{key}". This incident has {choices}.')


def _the_benchmark(act: Act, fields: Mark) -> Subject:
    return Subject(benchmarks.subject(fields.key).key, f'"{_benchmark(act, fields.key).title}"')


@action(
    "benchmark.mark",
    Mark,
    who=who.incident_command("mark a benchmark"),
    behalf="command",
    offline=True,
    late=late.Newest("check mark", _the_benchmark, asks=late.never),
    priority="routine",
    undo="benchmark",
)
def mark(act: Act, fields: Mark) -> None:
    """Marks a benchmark reached, or not reached. If it is marked twice, the first time stands."""
    incident, key = act.incident, fields.key
    if key == UNDER_CONTROL:
        HOLDER.require(act.standing, {})
        if (stage := act.facts.last(late.INCIDENT, "stage")) and stage.at > act.at:
            late.overtaken(act, late.INCIDENT, [stage])
            return
        act.sets(late.INCIDENT, "stage")
    before = BenchmarkMark.on(incident).filter(key=key).values("at", "by").first()
    if fields.done == (before is not None):
        return
    act.undoable(key=key, before=before, behind=_records_behind(act, key))
    if key == UNDER_CONTROL:
        _set_under_control(act, fields)
    else:
        if key in SEARCHES:
            _set_search(act, key, done=fields.done)
        act.say(f"{_benchmark(act, key).title}{'' if fields.done else ' is no longer marked'}.")
    benchmarks.set_mark(act, key, act.at if fields.done else None)


@describes("benchmark.mark")
def _describe(act: Act, fields: Mark) -> str:
    return f"{_benchmark(act, fields.key).title}{'' if fields.done else ', not done'}"


def _set_under_control(act: Act, fields: Mark) -> None:
    incident = act.incident
    if fields.done:
        under_control(act, fields)
        par.call(act, "under control", cause=fields)
    else:
        came_with_it = incident.stabilized_at == incident.under_control_at
        _set_stage(act, None, None if came_with_it else incident.stabilized_at)


def _set_stage(act: Act, under_control_at: datetime | None, stabilized_at: datetime | None) -> None:
    """Corrects the incident's stage, and tells those who were told otherwise."""
    incident = act.incident
    incident.under_control_at, incident.stabilized_at = under_control_at, stabilized_at
    act.save(incident)
    if stabilized_at:
        Tick.objects.get_or_create(
            incident=incident, function="", key="stabilized", defaults={"at": stabilized_at}
        )
    else:
        incident.ticks.filter(key="stabilized").delete()
    news = f"The incident is {'' if under_control_at else 'not '}under control."
    act.say(news, to_hospitals=True)
    announce(act, act.standing.commands["incident"], news)


def _set_search(act: Act, key: str, *, done: bool) -> None:
    incident, kind = act.incident, SEARCHES[key]
    search = Search.on(incident).filter(kind=kind).first()
    if not done:
        benchmarks.lines_checked_by_hand(incident, key).delete()
        act.touched.add(Tick)
        if search:
            act.delete(search)
        return
    search = search or Search(incident=incident, kind=kind)
    if least := benchmarks.least_radius_ft(incident, kind):
        detail = f"A {kind} search must cover at least {least} ft, and this records that it did."
        act.ask("search_radius", detail, confirm=f"It covered {least} ft", rule="R6")
        search.radius_ft = least
    search.complete, search.by, search.at = True, str(act.actor), act.at
    act.save(search)
    act.reach("primary_search" if kind == SearchKind.PRIMARY else "secondary_search")


def _records_behind(act: Act, key: str) -> dict[str, Any]:
    """What else records this benchmark, as an undo must put it back."""
    incident = act.incident
    ticks = incident.ticks.filter(key=key) | benchmarks.lines_checked_by_hand(incident, key)
    searches = incident.searches.filter(kind=SEARCHES.get(key, ""))
    return {
        "seq": act.seq,
        "stabilized_at": incident.stabilized_at,
        "ticks": list(ticks.values("function", "key", "at")),
        "search": searches.values("radius_ft", "complete", "by", "at").first(),
    }


@undoer("benchmark")
def undo_mark(act: Act, key: str, before: dict[str, str] | None, behind: dict[str, Any]) -> None:
    """Puts the benchmark back, along with the search or the stage that it stands for."""
    incident, at = act.incident, _moment(before and before["at"])
    about, fact = (
        (late.INCIDENT, "stage") if key == UNDER_CONTROL else (benchmarks.subject(key), "check mark")
    )
    last = act.facts.last(about, fact)
    if (last and last.seq > behind["seq"]) or incident.benchmarks.filter(key=key).exists() == bool(before):
        raise Refusal("overtaken", "That benchmark has changed since. Mark what is true now instead.")
    if key == UNDER_CONTROL:
        HOLDER.require(act.standing, {})
        _set_stage(act, at, _moment(behind["stabilized_at"]))
        if at is None and pars.still_open(incident.pk).exists():
            act.warn("not_restored", "The PAR that it called goes on.", rule="S7")
    elif key in SEARCHES:
        _restore_search(act, SEARCHES[key], behind["search"])
    benchmarks.set_mark(act, key, at, before["by"] if before else None)
    for tick in behind["ticks"]:
        Tick.objects.get_or_create(
            incident=incident,
            function=tick["function"],
            key=tick["key"],
            defaults={"at": tick["at"]},
        )
    act.touched.add(Tick)


def _restore_search(act: Act, kind: str, was: dict[str, Any] | None) -> None:
    for search in Search.on(act.incident).filter(kind=kind):
        act.delete(search)
    if was:
        act.save(Search(incident=act.incident, kind=kind, **was | {"at": _moment(was["at"])}))


def _moment(stored: object) -> datetime | None:
    return datetime.fromisoformat(str(stored)) if stored else None
