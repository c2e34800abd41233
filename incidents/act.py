"""One change to an incident, made under its lock, which becomes one event."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, nullcontext
from datetime import timedelta
from functools import cached_property, partial
from typing import Any, TypeVar

from django.apps import apps
from django.db import transaction
from django.db.models import Model, QuerySet
from django.utils import timezone

from agencies.errors import ProblemBody, Question, problem
from agencies.models import Hospital, Person
from agencies.prepared import prepared
from agencies.profiles.schema import Milestone
from incidents import chain, nudges
from incidents.authority import Standing
from incidents.entities import Change
from incidents.facts import Facts, Subject
from incidents.models import Event, Incident, Job, Shown

Row = TypeVar("Row", bound=Shown)


class Act:
    """One action in progress. It collects what will become one event."""

    def __init__(self, incident: Incident, name: str) -> None:
        self.incident = incident
        self.name = name
        self.seq = incident.seq + 1  # Of the event that it will become.
        # Never before the last event, even if the clock has slipped back a little.
        self.now = self.at = max(timezone.now(), incident.touched_at)
        self.facts = Facts(incident)
        # The questions that the author has said yes to. None is an author who cannot be asked.
        self.confirmed: list[str] | None = None
        self.undo_kind: str | None = None
        self.person: Person | None = None
        self.recorder: Person | None = None
        self.override = ""
        self.undo: dict[str, Any] | None = None
        self.strikes: int | None = None
        self.event: Event | None = None  # Set once it is logged. An action that changes nothing has none.
        self.warnings: list[ProblemBody] = []
        self.radio: list[str] = []
        self.milestones: set[tuple[Milestone, str]] = set()
        self._rows: dict[tuple[type[Shown], object], Shown] = {}
        self.touched: set[type[Model]] = set()
        self._removed: list[Change] = []
        self._lines: list[str] = []
        self._hospital_lines: dict[str, str] = {}
        self._last_questions: list[Callable[[], None]] = []

    @property
    def actor(self) -> Person:
        assert self.person is not None, "Only a job acts with no person."
        return self.person

    @property
    def caller(self) -> Person:
        """Who sent the request, and will read its answer."""
        return self.recorder or self.actor

    @property
    def authors(self) -> set[Person]:
        return {self.actor, self.caller}

    @cached_property
    def standing(self) -> Standing:
        """The actor's, as the action began."""
        return Standing(self.incident, self.actor, self.at)

    def find(self, model: type[Row], key: str) -> Row:
        """The incident's row that a request names by its id."""
        return model.find(self.incident, key)

    def save(self, row: Row) -> Row:
        row.save()
        return self.show(row)

    def show(self, row: Row) -> Row:
        """Puts a row that has been saved into the event."""
        self._rows[type(row), row.pk] = row
        self.touched |= row.touches()
        return row

    def shown(self, model: type[Row]) -> list[Row]:
        """The rows of one model that are in the event so far."""
        return [row for row in self._rows.values() if isinstance(row, model)]

    def show_everything(self) -> None:
        """For a change that was made behind the rows' backs."""
        for model in apps.get_models():
            for row in model.snapshot_of(self.incident) if issubclass(model, Shown) else ():
                self.show(row)

    def take_back_shown(self) -> set[tuple[type[Shown], object]]:
        """Empties the event of its rows, for a caller that will show them afresh. Gives their keys."""
        shown, self._rows, self._removed = set(self._rows), {}, []
        return shown

    def changes(self) -> list[Change]:
        return [*self._removed, *(row.change() for row in self._rows.values())]

    def withdraw(self, last: Change) -> None:
        """Takes an entity off every screen."""
        self._removed.append({**last, "data": None, "was": last["data"]})

    def delete(self, row: Shown) -> None:
        self.withdraw(row.change())
        self._rows.pop((type(row), row.pk), None)
        self.touched.add(type(row))
        row.delete()

    def say(self, text: str, *, to: Hospital | None = None, to_hospitals: bool = False) -> None:
        """Adds to the log's line. A hospital reads only the sentences that are addressed to it."""
        self._lines.append(text)
        if to or to_hospitals:
            self.tell(to, text)

    def tell(self, hospital: Hospital | None, text: str) -> None:
        """Adds to the line that one hospital reads, or that all do."""
        self.tell_code(hospital.code if hospital else Event.ALL_HOSPITALS, text)

    def tell_code(self, code: str, text: str) -> None:
        self._hospital_lines[code] = f"{self._hospital_lines.get(code, '')} {text}".strip()

    def warn(self, code: str, detail: str, *, rule: str | None = None) -> None:
        self.warnings.append(problem(code, detail, rule))

    def ask(self, code: str, detail: str, *, confirm: str, rule: str | None = None) -> None:
        """Stops until the author says yes, with a button that reads `confirm`. A program is only warned."""
        if self.confirmed is None:
            self.warn(code, detail, rule=rule)
        elif code not in self.confirmed:
            raise Question(code, detail, confirm, rule)

    def ask_last(self, code: str, detail: str, *, confirm: str, rule: str | None = None) -> None:
        """Asks once the action has run, so nobody is asked about one that is refused or changes nothing."""
        self._last_questions.append(partial(self.ask, code, detail, confirm=confirm, rule=rule))

    def sets(self, subject: Subject, fact: str) -> bool:
        """Whether this action may set the fact, because no newer entry has. If so, it now has (S4)."""
        return self.facts.claim(subject, fact, self.at, self.person)

    def undoable(self, **arguments: Any) -> None:
        """Keeps what the action's declared undoer needs to take it back."""
        assert self.undo_kind, f"{self.name} declares no undo."
        self.undo_by(self.undo_kind, **arguments)

    def undo_by(self, kind: str, **arguments: Any) -> None:
        """Names the `undoer` that can take this action back."""
        self.undo = {"kind": kind, "arguments": arguments}

    def reach(self, milestone: Milestone, function: str = "") -> None:
        self.milestones.add((milestone, function))

    def enqueue(
        self, kind: str, *, after_s: float = 0, on: int | None = None, lane: str = "", **arguments: Any
    ) -> Job:
        """Leaves work for Celery, on this incident unless another is named. It commits with the action."""
        due_at = self.now + timedelta(seconds=after_s)
        job = Job.objects.create(
            incident_id=on or self.incident.pk, kind=kind, lane=lane, arguments=arguments, due_at=due_at
        )
        if after_s <= 0:
            transaction.on_commit(partial(nudges.worker, job.pk), robust=True)
        return job

    def log(self) -> None:
        if not (self._rows or self._removed or self._lines):
            return
        for ask in self._last_questions:
            ask()
        for observe in observers:
            observe(self)
        self.incident.seq += 1
        self.incident.touched_at = self.now
        event = self.event = Event(
            incident=self.incident,
            seq=self.incident.seq,
            type=self.name,
            at=self.at,
            recorded_at=self.now,
            actor=self.person.username if self.person else "",
            actor_name=str(self.person or ""),
            recorded_by=self.recorder.username if self.recorder else "",
            recorded_by_name=str(self.recorder or ""),
            text=" ".join(self._lines),
            hospital_text=self._hospital_lines,
            radio=self.radio,
            override=self.override,
            undo=self.undo,
            strikes=self.strikes,
            warnings=self.warnings,
            changes=self.changes(),
        )
        event.link = self.incident.chain = chain.link(self.incident.chain, event)
        self.incident.save(update_fields=["seq", "touched_at", "chain"])
        event.save()
        transaction.on_commit(partial(nudges.feed, self.incident.pk), robust=True)


# Each runs after every action, inside its transaction, to bring derived entities up to date.
observers: list[Callable[[Act], None]] = []


@contextmanager
def acting(incident_id: int, name: str) -> Iterator[Act]:
    """Holds the incident's lock for one change. If the block raises, nothing is kept."""
    with transaction.atomic():
        [incident] = _locked(incident_id)
        act = Act(incident, name)
        yield act
        act.log()
        act.facts.save()


class _Merged(Exception):
    def __init__(self, into: int) -> None:
        self.into = into


@contextmanager
def acting_on_survivor(incident_id: int, name: str) -> Iterator[Act]:
    """Like `acting`, but on the incident that this one was merged into, even while it waited for the lock."""
    while True:
        try:
            with acting(incident_id, name) as act:
                if act.incident.merged_into_id:
                    # Rolling back frees this lock before the next is taken, so nothing can deadlock.
                    raise _Merged(act.incident.merged_into_id)
                yield act
            return
        except _Merged as merged:
            incident_id = merged.into


@contextmanager
def holding(incident_ids: Collection[int]) -> Iterator[None]:
    """Locks several incidents for one change. Taking them in order of id rules out a deadlock."""
    with transaction.atomic() if incident_ids else nullcontext():
        for one in sorted(incident_ids):
            _locked(one)
        yield


@contextmanager
def acting_with(incident_id: int, name: str, other_id: int) -> Iterator[Act]:
    """Like `acting`, for a change to two incidents."""
    with holding((incident_id, other_id)), acting(incident_id, name) as act:
        yield act


@contextmanager
def acting_beside(act: Act, incident_id: int) -> Iterator[Act]:
    """The same author's change to another incident, which is already locked. They get its warnings too."""
    with acting(incident_id, act.name) as other:
        other.person, other.recorder, other.confirmed = act.person, act.recorder, act.confirmed
        other.at = act.at
        yield other
    act.warnings += other.warnings


@prepared
def _locked(incident_id: int) -> QuerySet[Incident]:
    return Incident.on(incident_id).select_for_update(of=["self"], no_key=True)
