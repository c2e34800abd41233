"""What a merge of two incidents does with their events, and with a hospital's alert. See incidents.merges."""

from django.db.models import Model

from incidents import late
from incidents.merges import Merge, Rule, move_unless_there
from patients.models import RaisedAlert, RaisedCall, Relocation, Scene
from patients.scenes import linking, mci_notices, showing


def are_scenes_of_one_event(merge: Merge) -> bool:
    return merge.target.incident.pk in linking.other_scene_ids(merge.source.incident)


def _scenes(merge: Merge, model: type[Scene]) -> None:
    """The survivor takes the other's place in an event, unless it is in one already."""
    source, target = merge.source, merge.target
    theirs, ours = linking.group_of(source.incident), linking.group_of(target.incident)
    if theirs is None:
        return
    if ours and ours != theirs:
        detail = f"These are scenes of two events. The merged incident is in {ours.name}, not {theirs.name}."
        source.ask("two_events", detail, confirm="Merge them", rule="H1")
        showing.tell_other_scenes(source, announce=mci_notices.has_count(source.incident))
    group = linking.locked_group_of(target.incident if ours else source.incident)
    linking.leave(source)
    target.touched.add(Scene)
    if ours is None:
        linking.join(target, theirs)
        target.say(f"This incident is now a scene of {theirs.name}.", to_hospitals=True)
    elif group and group.scenes.count() == 1:
        linking.leave(target)


def _relocations(merge: Merge, model: type[Relocation]) -> None:
    """They stay, for entries that are sent to the merged incident. One whose tag was used again is spent."""
    merge.theirs(model).filter(tag_key__in=merge.source.incident.patients.values("tag_key")).delete()


def _raised_calls(merge: Merge, model: type[RaisedCall]) -> None:
    """A hospital's alert that still has no address takes that of the real call which is merged into it."""
    source, target = merge.source.incident, merge.target.incident
    unplaced = merge.ours(model).exists() and not merge.target.facts.last(late.INCIDENT, "address")
    if unplaced and not merge.theirs(model).exists():
        target.address = source.address
        merge.target.sets(late.INCIDENT, "address")
        merge.target.save(target)
        merge.target.say(f"Address: {target.address}.", to_hospitals=True)


RULES: dict[type[Model], Rule] = {
    RaisedCall: _raised_calls,
    Relocation: _relocations,
    RaisedAlert: move_unless_there(
        "hospital", replace_if=lambda theirs, ours: theirs.updated_at > ours.updated_at
    ),
    Scene: _scenes,
}
