"""The incident's strategy and its hazards. A change in either can call a PAR (A3)."""

from typing import Literal

from accountability.actions import par
from accountability.fields import WithRef
from accountability.models import Clocks
from agencies.inputs import Flag, Name
from incidents import late, who
from incidents.act import Act
from incidents.actions.command import require_command
from incidents.actions.dispatch import announce
from incidents.declarations import action
from incidents.fields import Fields
from incidents.models import Marker
from incidents.rules.radio import sentence


class StrategyChoice(WithRef):
    strategy: Literal["offensive", "defensive"]


@action(
    "strategy.declare",
    StrategyChoice,
    who=who.incident_command("declare the strategy"),
    behalf="command",
    offline=True,
    late=late.Newest("strategy"),
    priority="routine",
    undo=None,
)
def declare_strategy(act: Act, fields: StrategyChoice) -> None:
    """Declares the strategy. A change of strategy calls a PAR."""
    clocks = Clocks.on(act.incident).get()
    before, clocks.strategy = clocks.strategy, fields.strategy
    if before != fields.strategy:
        act.save(clocks)
        act.say(f"The strategy is {fields.strategy}.")
        announce(act, require_command(act, "incident"), f"The strategy is {fields.strategy}.")
        if before:
            par.call(act, "change of strategy", cause=fields)


class Hazard(Fields):
    text: Name
    sudden: Flag = False


@action(
    "hazard.report",
    Hazard,
    who=who.anyone(who.CREWS),
    behalf="named",
    offline=True,
    late=late.ADDS,
    priority="life_safety",
    undo=None,
)
def report_hazard(act: Act, fields: Hazard) -> None:
    """Adds a hazard to the briefing. A sudden one, such as a collapse or a flashover, calls a PAR."""
    act.save(Marker(incident=act.incident, kind="hazard", label=fields.text))
    act.say(f"{'Sudden hazard' if fields.sudden else 'Hazard'}: {sentence(fields.text)}")
    if fields.sudden:
        par.call(act, "sudden hazard")
