from agencies.errors import BadInput, Refusal
from agencies.inputs import Flag, Name
from incidents import late, who
from incidents.act import Act
from incidents.actions.command import OnCommand
from incidents.declarations import action
from procedure import worksheets
from procedure.models import Tick
from procedure.picture import Picture


class TickLine(OnCommand):
    title: Name
    done: Flag = True


@action(
    "worksheet.tick",
    TickLine,
    who=who.command("tick its worksheet"),
    behalf="command",
    offline=False,
    late=late.Newest("check mark", late.the("worksheet_line", "function", "title")),
    priority="routine",
    undo=None,
)
def tick(act: Act, fields: TickLine) -> None:
    """Ticks a line of the worksheet by hand, or takes such a tick back."""
    lines = {line.title: line for line in worksheets.worksheet(Picture(act.incident), fields.function).lines}
    if fields.title not in lines:
        raise BadInput("unknown_line", f'No line "{fields.title}". The choices are: {"; ".join(lines)}.')
    line = lines[fields.title]
    if line.done_at and not line.by_hand:
        raise Refusal("ticked_by_log", f'The log shows that "{line.title}" was done.')
    key = {"incident": act.incident, "function": fields.function, "key": worksheets.hand_key(line.title)}
    if fields.done:
        Tick.objects.get_or_create(**key, defaults={"at": act.at})
    else:
        Tick.objects.filter(**key).delete()
    act.touched.add(Tick)
    act.say(f"Worksheet: {line.title}, {'done' if fields.done else 'not done'}.")
