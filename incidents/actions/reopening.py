"""Reopens an incident that was closed too soon, or that has rekindled."""

from agencies.errors import Refusal
from agencies.inputs import Words
from incidents import hooks, late, record_keepers, same_address
from incidents.act import Act
from incidents.actions.dispatch import tell_dispatch
from incidents.declarations import action
from incidents.fields import Fields
from incidents.pipeline import closed_refusal
from incidents.rules.radio import sentence


class Reopen(Fields):
    reason: Words


@action(
    "incident.reopen",
    Reopen,
    who=record_keepers.keepers("reopen an incident"),
    behalf="named",
    offline=False,
    late=late.Newest("status", asks=late.never),
    priority="routine",
    undo=None,
    after_close=True,
)
def reopen(act: Act, fields: Reopen) -> None:
    """Reopens a closed incident. Nobody has command of it until someone on scene establishes it."""
    incident = act.incident
    if incident.merged_into_id:
        raise closed_refusal(incident)
    if incident.closed_at is None:
        raise Refusal("not_closed", "This incident is open, so there is nothing to reopen.")
    if act.at < incident.closed_at:
        raise Refusal("overtaken", "This incident was closed after that. Reopen it again if it is needed.")
    same_address.ask_if_open(act, confirm="Reopen this one too")
    incident.closed_at = None
    act.save(incident)
    act.say("The incident is reopened.", to_hospitals=True)
    act.say(f"Reason: {sentence(fields.reason)} Nobody is in command.")
    for follow in hooks.reopened:
        follow(act)
    if act.actor.role != "dispatcher":
        tell_dispatch(act, f"{incident.label} is reopened: {sentence(fields.reason)}")
