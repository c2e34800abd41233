"""Corrects an entry's time. The entry stays as it was written, and the board follows the true time."""

from contextlib import nullcontext
from datetime import datetime, timedelta
from typing import Annotated

from pydantic import Field

from agencies.errors import BadInput, Forbidden, Refusal
from agencies.inputs import Moment, Text
from incidents import audiences, hooks, late, record_keepers, rewrites, stamps, who
from incidents.act import Act, acting_on_survivor
from incidents.authority import Standing
from incidents.declarations import action
from incidents.fields import Fields
from incidents.models import Event
from incidents.models.log import TimeCorrection
from incidents.pipeline import LONG_BEFORE
from incidents.rules.radio import sentence
from incidents.stamps import Retiming, clock_time

# A device's "now" may be a little ahead of the server's.
CLOCK_SLACK = timedelta(seconds=5)
# An incident may be typed in from paper the next day. Any earlier than this is a slip in the date.
OPENED_WITHIN = timedelta(days=7)
# These change the record, and nothing on the scene happened at their time.
ABOUT_THE_RECORD = ("log.correct_time", "log.undo", "unit.swap", "incident.merge", "incident.reopen")


class CorrectTime(Fields):
    seq: Annotated[int, Field(strict=True, ge=1, lt=2**31)]
    time: Annotated[Moment, Field(description="When the entry really happened.")]
    reason: Text = ""


@action(
    "log.correct_time",
    CorrectTime,
    who=who.anyone((*who.EVERYONE, "guest")),
    behalf="named",
    offline=False,
    late=late.Newest("time", late.the("log_entry", "seq")),
    priority="routine",
    undo=None,
    after_close=True,
)
def correct_time(act: Act, fields: CorrectTime) -> None:
    """Corrects when an entry happened, along with the times and clocks that it set. Both times are kept."""
    incident = act.incident
    entry = _correctable_entry(act, fields.seq)
    correction = TimeCorrection.on(incident).filter(seq=entry.seq).first() or TimeCorrection(
        incident=incident, seq=entry.seq, was=entry.at, at=entry.at
    )
    retiming = Retiming(entry, correction.at, min(fields.time, act.now))
    if retiming.new == retiming.old:
        return
    _require_possible(act, fields.time, retiming)
    correction.at = retiming.new
    act.save(correction)
    # What a merged incident's entries stamped is on the incident that it was merged into.
    elsewhere = incident.merged_into_id
    with acting_on_survivor(elsewhere, act.name) if elsewhere else nullcontext(act) as board:
        board.person, board.recorder, board.confirmed = act.person, act.recorder, act.confirmed
        hidden = _follow(board, retiming)
        words = _words(act, retiming, fields.reason, may_quote=hidden and not elsewhere)
        if elsewhere:
            board.say(f"In the log of #{incident.number}: {words}")
            act.warnings += board.warnings
    act.say(words)
    for code, line in entry.hospital_text.items():
        act.tell_code(code, f"{_change_in_words(act, retiming)}: {line}")


def _correctable_entry(act: Act, seq: int) -> Event:
    entry = act.incident.events.filter(seq=seq).first()
    if entry is None:
        raise BadInput("unknown_event", "This incident has no such entry. Choose one from its log.")
    standings = [act.standing, Standing(act.incident.survivor(), act.actor)]
    medical = act.standing.functions and entry.ids_of("patient")
    own = act.actor.username in (entry.actor, entry.recorded_by)
    if not (own or medical or any(map(record_keepers.keeps_record, standings))):
        raise Forbidden(
            "not_author", "Only its author, command or dispatch can correct an entry's time. Ask one of them."
        )
    if not entry.actor or entry.type in ABOUT_THE_RECORD:
        raise Refusal(
            "cannot_correct",
            "Muster timed that line itself, so its time is right. Choose the entry that it is about.",
        )
    if act.incident.events.filter(strikes=seq).exists():
        raise Refusal("already_undone", "That entry was struck out, so its time no longer counts.")
    return entry


def _require_possible(act: Act, given: datetime, retiming: Retiming) -> None:
    incident, entry, new = act.incident, retiming.entry, retiming.new
    if given > act.now + CLOCK_SLACK:
        raise Refusal(
            "future_time",
            f"{clock_time(incident, given, act.now)} is in the future. It is now "
            f"{clock_time(incident, act.now, given)}. Choose an earlier time.",
        )
    opening = entry.type == "incident.open"
    if new < (entry.at - OPENED_WITHIN if opening else incident.opened_at - LONG_BEFORE):
        raise Refusal("impossible_time", "That is long before this incident. Check the date and the time.")
    opened_at, closed_at = incident.opened_at, incident.closed_at
    if not opening and new < opened_at <= retiming.old:
        detail = f"That is before the incident was opened, at {clock_time(incident, opened_at, new)}."
        act.ask_last("before_opening", detail, confirm="The time is right")
    if closed_at and retiming.old < closed_at < new:
        detail = f"That is after the incident was closed, at {clock_time(incident, closed_at, new)}."
        act.ask_last("after_closing", detail, confirm="The time is right")
    if passed := _entry_passed(retiming):
        line = audiences.line_for(passed, audiences.audience_of(act.actor)) or "another entry."
        detail = f"That puts it {'before' if new < retiming.old else 'after'} this: {line}"
        act.ask_last("order_changes", detail, confirm="Change the order")


def _entry_passed(retiming: Retiming) -> Event | None:
    """An entry that the new time jumps over: any for the opening, or else one like it on the same unit."""
    entry = retiming.entry
    log = entry.incident.events.exclude(seq=entry.seq)
    corrected = dict(entry.incident.time_corrections.values_list("seq", "at"))
    struck = set(log.exclude(strikes=None).values_list("strikes", flat=True))
    earliest, latest = sorted((retiming.old, retiming.new))
    opening, units = entry.type == "incident.open", entry.ids_of("unit")
    for other in log.iterator() if opening else log.filter(type=entry.type).iterator():
        between = other.seq not in struck and earliest < corrected.get(other.seq, other.at) < latest
        if between and (retiming.new > retiming.old if opening else units & other.ids_of("unit")):
            return other
    return None


def _follow(act: Act, retiming: Retiming) -> bool:
    """Moves what the entry stamped. Returns whether guests will now be kept from the event's words."""
    with rewrites.showing_differences(act):
        stamps.move(act, retiming)
        for follow in hooks.retimed:
            follow(act, retiming)
    return audiences.is_kept_from_guests(act.name, act.changes())


def _change_in_words(act: Act, retiming: Retiming) -> str:
    old, new = retiming.old, retiming.new
    return f"Time corrected from {clock_time(act.incident, old, new)} to {clock_time(act.incident, new, old)}"


def _words(act: Act, retiming: Retiming, reason: str, *, may_quote: bool) -> str:
    """It quotes an entry that guests may not read only in an event that they may not read either."""
    entry = retiming.entry
    quote = entry.text if may_quote else audiences.line_for(entry, audiences.Audience(guest=True))
    words = f"{_change_in_words(act, retiming)}{f': {quote}' if quote else ' for an earlier entry.'}"
    return f"{words} Reason: {sentence(reason)}" if reason else words
