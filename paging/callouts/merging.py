"""What a merge does with callouts. Those who are coming go on to the surviving incident."""

from django.db.models import Model

from incidents.merges import Merge, Rule, move, move_unless_there
from paging.models import Callout, CalloutMember, HospitalPage
from paging.statuses import Scope, Stage

# Least urgent first.
STAGES = (Stage.OVER, Stage.UNTIMED, Stage.ENOUGH, Stage.PAGED, Stage.REPEATED, Stage.TOO_FEW)


def _urgency(callout: Callout) -> tuple[int, bool, float]:
    soonest = -callout.check_at.timestamp() if callout.check_at else 0
    return STAGES.index(Stage(callout.stage)), callout.paged_at is not None, soonest


def _callouts(merge: Merge, model: type[Callout]) -> None:
    """Of an agency's two callouts, the more urgent goes on with its clock or alarm, and counts everyone."""
    for theirs in merge.theirs(model):
        if ours := merge.ours(model).filter(agency=theirs.agency_id).first():
            kept, ended = (theirs, ours) if _urgency(theirs) > _urgency(ours) else (ours, theirs)
            if ended.stage != Stage.OVER:
                kept.scope = max(Scope(kept.scope), Scope(ended.scope), key=list(Scope).index)
                kept.save()
            ended.delete()
    move(merge, model)


def _says_more(theirs: CalloutMember, ours: CalloutMember) -> bool:
    """One who is still wanted outranks one who was canceled, and then the newer answer stands (S4)."""
    if theirs.stood_down != ours.stood_down:
        return ours.stood_down
    return bool(theirs.answered_at and (ours.answered_at is None or theirs.answered_at > ours.answered_at))


def _members(merge: Merge, model: type[CalloutMember]) -> None:
    merge.theirs(model).exclude(crewed_in=None).update(crewed_in=merge.target.seq)
    move_unless_there("person", replace_if=_says_more)(merge, model)
    merge.theirs(model).delete()


RULES: dict[type[Model], Rule] = {Callout: _callouts, CalloutMember: _members, HospitalPage: move}
