"""The caller, and the call's running notes. No line here may quote either. See incidents.call_details."""

from typing import Annotated

from pydantic import AfterValidator, StringConstraints

from agencies.inputs import Line, printable
from incidents import late, who
from incidents.act import Act
from incidents.declarations import action, undoer
from incidents.fields import Fields
from incidents.models import Caller, CallNote

LONGEST_NOTE = 20_000


def _plain_line_breaks(text: str) -> str:
    return printable(text).replace("\r\n", "\n").replace("\r", "\n")


NoteText = Annotated[
    str,
    StringConstraints(strip_whitespace=True, min_length=1, max_length=LONGEST_NOTE),
    AfterValidator(_plain_line_breaks),
]


class NewCallNote(Fields):
    text: NoteText


@action(
    "call.note",
    NewCallNote,
    who=who.still_assigned(),
    behalf="named",
    offline=False,
    late=late.ADDS,
    priority="routine",
    undo="call_note",
    after_close=True,
)
def note(act: Act, fields: NewCallNote) -> None:
    """Adds to the call's running notes. Guests and hospitals cannot read them."""
    added = add_note(act, fields.text)
    act.say("A call note was added.")
    act.undoable(note=added.pk)


def add_note(act: Act, text: str) -> CallNote:
    author = {"author": act.actor.username, "author_name": str(act.actor)}
    return act.save(CallNote(incident=act.incident, at=act.at, text=text, **author))


@undoer("call_note")
def strike_note(act: Act, note: int) -> None:
    mistake = act.find(CallNote, str(note))
    mistake.struck = True
    mistake.save()
    act.withdraw(mistake.change())


class CallerDetails(Fields):
    name: Line | None = None
    phone: Line | None = None


@action(
    "call.caller",
    CallerDetails,
    who=who.still_assigned(),
    behalf="named",
    offline=False,
    late=late.EachField(late.the("caller"), private=True),
    priority="routine",
    undo=None,
    after_close=True,
)
def record_caller(act: Act, fields: CallerDetails) -> None:
    """Records the caller's name or callback number. Guests and hospitals see neither."""
    caller = Caller.on(act.incident).first() or Caller(incident=act.incident)
    changed = {name: value for name, value in fields.given_some().items() if getattr(caller, name) != value}
    for name, value in changed.items():
        verb = "removed" if not value else "changed" if getattr(caller, name) else "recorded"
        act.say(f"The {'callback number' if name == 'phone' else 'name of the caller'} was {verb}.")
        setattr(caller, name, value)
    if changed:
        act.save(caller)
