"""What a merge does with command, the org chart, the plan and work that is waiting. See incidents.merges."""

from django.db.models import Model

from incidents import authority, hooks, late
from incidents.actions.call import add_note
from incidents.actions.organization import step_down, vacate
from incidents.merges import Merge, Rule, move, move_unless_there, stay_behind
from incidents.models import (
    Caller,
    CallNote,
    Channel,
    Command,
    Digest,
    Discrepancy,
    DispatchItem,
    Event,
    Fact,
    HeldEntry,
    Job,
    Marker,
    Objective,
    Plan,
    Position,
    Seat,
)
from incidents.models.log import TimeCorrection
from incidents.statuses import CommandStatus


def _seats(merge: Merge, model: type[Seat]) -> None:
    """A unified command goes along with its commander, and ends if that commander gives way."""
    if not authority.active_command(merge.target.incident, "incident"):
        move(merge, model)
    for seat in merge.theirs(model):
        merge.say(f"The unified command seat held by {seat.holder} has ended.")
        seat.delete()


def _commands(merge: Merge, model: type[Command]) -> None:
    """The surviving incident's holder keeps each command, and takes the other's if it has none (C1)."""
    target = merge.target
    for theirs in merge.theirs(model).filter(status=CommandStatus.ACTIVE):
        # It ends first, since no two open commands have one name.
        merge.theirs(model).filter(pk=theirs.pk).update(
            status=CommandStatus.TERMINATED, requested_by=None, contested_by=None, offered_to=None
        )
        ours = authority.active_command(target.incident, theirs.function)
        if ours is None:
            merge.ours(model).filter(function=theirs.function).delete()
            theirs.pk, theirs.incident = None, target.incident
            theirs.save()
            target.facts.claim(
                late.subject("command", theirs.function), "holder", theirs.since, theirs.holder
            )
            merge.say(f"{theirs.holder} keeps {theirs.name}.")
        elif ours.holder != theirs.holder:
            # This raises an alarm until the two have met, so neither can miss it.
            ours.contested_by = ours.relieved = theirs.holder
            ours.save()
            merge.commander_changes |= theirs.function == "incident"
            words = f"{ours.holder} has {ours.name}. {theirs.name}, under {theirs.holder}, has ended."
            merge.say(f"{words} The two need to meet.")
            merge.source.radio.append(f"All units: {words}")


def _positions(merge: Merge, model: type[Position]) -> None:
    """Every box that is in use is kept. One whose title is taken is marked with its incident's number."""
    titles = {position.title.casefold() for position in merge.ours(model)}
    for position in merge.theirs(model).reverse():
        holder = {"holder": position.holder_id} if position.holder_id else {"unit": position.unit_id}
        if position.filled and merge.ours(model).filter(**holder).exists():
            vacate(merge.source, position)  # Nobody holds two.
        taken = position.title.casefold() in titles
        if taken and not (position.filled or position.stays.exists() or position.children.exists()):
            position.delete()
            continue
        position.title = merge.marked(position.title) if taken else position.title
        position.save()
        if taken:
            hooks.units.retitle(merge.source, position)
    move(merge, model)


def _discrepancies(merge: Merge, model: type[Discrepancy]) -> None:
    """Each names the events that raised and settled it. In the other log, that is the merge."""
    merge.theirs(model).exclude(settled_in=None).update(settled_in=merge.target.seq)
    merge.take(merge.theirs(model), raised_in=merge.target.seq)


def _held_entries(merge: Merge, model: type[HeldEntry]) -> None:
    merge.take(merge.theirs(model), seen=merge.target.seq)


def _caller(merge: Merge, model: type[Caller]) -> None:
    """Two calls about one event often have two callers. The second goes into the notes."""
    theirs, ours = merge.theirs(model).first(), merge.ours(model).first()
    if ours is None:
        move(merge, model)
    elif theirs and theirs.in_words not in ("", ours.in_words):
        add_note(merge.target, f"Caller on #{merge.source.incident.number}: {theirs.in_words}")


def _facts(merge: Merge, model: type[Fact]) -> None:
    """A late entry is judged against both logs (S4). Facts about the incident itself stay behind."""
    old, new = (f"{act.incident.pk}/" for act in (merge.source, merge.target))
    for fact in merge.theirs(model):
        subject = fact.subject.removeprefix(old)
        if subject.partition("/")[0] in (late.INCIDENT.key, "command", "log_entry"):
            continue
        ours = merge.ours(model).filter(subject=new + subject, name=fact.name)
        if not ours.filter(at__gte=fact.at).exists():
            ours.delete()
            merge.take(model.objects.filter(pk=fact.pk), subject=new + subject, seq=merge.target.seq)


def _jobs(merge: Merge, model: type[Job]) -> None:
    """Every alarm and notice goes on as it was scheduled. Each lane is named for its incident."""
    old, new = (f".{act.incident.pk}." for act in (merge.source, merge.target))
    jobs = merge.theirs(model)
    jobs.filter(kind__startswith="drill.").delete()
    if merge.ours(model).filter(kind="clock.elapsed").exists():
        jobs.filter(kind="clock.elapsed").delete()
    for lane in set(jobs.values_list("lane", flat=True)):
        merge.take(jobs.filter(lane=lane), lane=lane.replace(old, new, 1))


RULES: dict[type[Model], Rule] = {
    Job: _jobs,
    Fact: _facts,
    Seat: _seats,
    Command: _commands,
    Position: _positions,
    Discrepancy: _discrepancies,
    HeldEntry: _held_entries,
    Caller: _caller,
    CallNote: move,
    Objective: move,
    DispatchItem: move,
    Marker: move,
    Plan: move_unless_there(),
    Channel: move_unless_there("function", "purpose"),
    Event: stay_behind,
    TimeCorrection: stay_behind,
    Digest: stay_behind,  # Each incident works its own out again.
}


def settle(merge: Merge) -> None:
    for command in authority.active_commands(merge.target.incident.pk):
        step_down(merge.target, command.holder)
