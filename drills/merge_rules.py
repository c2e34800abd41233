"""What a merge does with a drill's script. See incidents.merges."""

from django.db.models import Model

from drills.models import Drill
from incidents.merges import Merge, Rule


def _stop_script(merge: Merge, model: type[Drill]) -> None:
    """A script is written for one incident, so it cannot go on in another."""
    if merge.theirs(model).filter(running=True).update(running=False, waiting_for="", cue=""):
        merge.source.say("The drill's script was stopped.")


RULES: dict[type[Model], Rule] = {Drill: _stop_script}
