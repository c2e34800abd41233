"""Evacuation, strategy and hazards. Each can call a PAR (A3)."""

from typing import Literal

from accountability import evacuations, stays
from accountability.actions import par
from accountability.actions.units import OnUnit
from accountability.models import Clocks, Evacuation
from agencies.errors import Refusal
from agencies.inputs import Flag, Name, Text
from incidents import authority
from incidents.act import Act
from incidents.actions.command import existing
from incidents.actions.dispatch import announce, tell_dispatch
from incidents.models import Marker
from incidents.pipeline import CREWS, Fields, action
from incidents.rules.radio import sentence


class Order(Fields):
    reason: Text = ""


@action("evacuation.order", Order, after_close=True)
def order(act: Act, fields: Order) -> None:
    """Orders everyone out. P2: it stands whoever gives it."""
    incident = act.incident
    safety = authority.positions_of(incident, act.actor).filter(duty="safety").exists()
    if not (safety or authority.functions_of(incident, act.actor)):
        act.warn("not_commander", "The order stands, and you are not in command. Tell command by radio.")
    evacuation = evacuations.current(act) or Evacuation(incident=incident)
    evacuation.reason, evacuation.by, evacuation.ordered_at = fields.reason, str(act.actor), act.at
    evacuation.outstanding = list(par.roll(incident))
    act.save(evacuation)
    why = sentence(fields.reason) if fields.reason else ""
    act.say(f"EVACUATE, ordered by {act.actor}. {why}".strip())
    speaker = authority.designation(incident, act.actor)
    tell_dispatch(act, f"All units from {speaker}. Evacuate, evacuate, evacuate. {why}".strip())
    par.call(act, "evacuation")


def _current(act: Act) -> Evacuation:
    if evacuation := evacuations.current(act):
        return evacuation
    raise Refusal("no_evacuation", "No evacuation is under way.")


@action("evacuation.acknowledge", OnUnit, roles=CREWS, after_close=True)
def acknowledge(act: Act, fields: OnUnit) -> None:
    """A crew has heard the order and is getting out."""
    stay, evacuation = stays.existing(act, fields.unit), _current(act)
    stays.require_speaks_for(act, stay.unit)
    if stay.unit.key in evacuation.outstanding and stays.can_see_crew(act, stay):
        evacuations.strike_off(act, stay)
        act.say(f"{stay} acknowledged the evacuation.")


@action("evacuation.end", Fields, after_close=True)
def end(act: Act, fields: Fields) -> None:
    """Lifts the evacuation order."""
    if authority.active_command(act.incident, "incident"):
        authority.require_command(act.incident, act.actor, "lift an evacuation", "incident")
    evacuation = _current(act)
    evacuation.ended_at = act.at
    act.save(evacuation)
    act.say("The evacuation order is lifted.")
    if evacuation.outstanding:
        act.warn("not_acknowledged", f"{len(evacuation.outstanding)} of the crews never acknowledged it.")


class Strategy(Fields):
    strategy: Literal["offensive", "defensive"]


@action("strategy.declare", Strategy)
def declare_strategy(act: Act, fields: Strategy) -> None:
    """Declares the strategy. A change of strategy calls a PAR."""
    authority.require_command(act.incident, act.actor, "declare the strategy", "incident")
    clocks = Clocks.on(act.incident).get()
    before, clocks.strategy = clocks.strategy, fields.strategy
    if before != fields.strategy:
        act.save(clocks)
        act.say(f"The strategy is {fields.strategy}.")
        announce(act, existing(act, "incident"), f"The strategy is {fields.strategy}.")
        if before:
            par.call(act, "change of strategy")


class Hazard(Fields):
    text: Name
    sudden: Flag = False


@action("hazard.report", Hazard, roles=CREWS)
def report_hazard(act: Act, fields: Hazard) -> None:
    """Adds a hazard to the briefing. A sudden one, such as a collapse or a flashover, calls a PAR."""
    act.save(Marker(incident=act.incident, kind="hazard", label=fields.text))
    act.say(f"{'Sudden hazard' if fields.sudden else 'Hazard'}: {sentence(fields.text)}")
    if fields.sudden:
        par.call(act, "sudden hazard")
