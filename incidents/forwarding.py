"""An entry that was made for an incident that has since been merged goes to the survivor (S9)."""

from incidents import held_entries, hooks
from incidents.act import Act
from incidents.declarations import Action
from incidents.fields import Fields
from incidents.models import Incident

# Each is about the very incident or log that it was sent to.
NEVER_FORWARDED = ("log.undo", "log.correct_time", "incident.reopen", "drill.stop")


def applies_to(chosen: Action) -> bool:
    """Whatever can wait on a device, or can still come after a close."""
    return (chosen.offline or chosen.after_close) and chosen.name not in NEVER_FORWARDED


def take_over(act: Act, source: Incident, chosen: Action, fields: Fields) -> Fields | None:
    """The entry as the survivor takes it, or None if it is held for the survivor's commander."""
    act.warn(
        "incident_merged", f"#{source.number} was merged into #{act.incident.number}, so this went there."
    )
    if fields.for_command and held_entries.may_be_held(chosen) and _lost_command(act, source):
        held_entries.store(
            act, chosen, fields.model_copy(update={"seen": act.seq}), act.recorder or act.actor
        )
        holder = act.standing.commands["incident"].holder
        act.warn("command_changed", f"{holder} has command now, so this is waiting for them.", rule="C4")
        return None
    # Its `seen` counts the other log, so only its time can say whether it is late.
    fields = fields.model_copy(update={"seen": None})
    for reword in hooks.forwarded:
        fields = fields.model_copy(update=reword(act, source, fields.given()))
    return fields


def _lost_command(act: Act, source: Incident) -> bool:
    """Whether the actor commanded the merged incident, and someone else commands this one."""
    commanded = source.commands.filter(function="incident", holder=act.actor).exists()
    return commanded and "incident" in act.standing.commands and "incident" not in act.standing.functions
