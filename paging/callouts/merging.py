"""What a merge does with callouts. Those who are coming go on to the surviving incident."""

from django.db.models import Model

from incidents.merges import Merge, Rule, move, move_unless_there
from paging.callouts import too_few
from paging.models import Callout, CalloutMember, HospitalPage
from paging.statuses import Scope, Stage


def _callouts(merge: Merge, model: type[Callout]) -> None:
    """The merged call's page is not repeated. The survivor's own goes on, and counts everyone."""
    for theirs in merge.theirs(model):
        ours = merge.ours(model).filter(agency=theirs.agency_id).first()
        if ours and theirs.stage != Stage.OVER and (ours.stage == Stage.OVER or ours.paged_at is None):
            ours.delete()
            ours = None
        if theirs.stage in too_few.WAITING and ours is None:
            merge.say(f"The page to {theirs.agency} will not be repeated. Page again if too few are coming.")
        if ours is None:
            kept = theirs.stage if theirs.stage in (Stage.OVER, Stage.TOO_FEW) else Stage.UNTIMED
            merge.take(merge.theirs(model).filter(pk=theirs.pk), stage=kept, check_at=None)
            continue
        if theirs.stage != Stage.OVER:
            ours.scope = max(Scope(ours.scope), Scope(theirs.scope), key=list(Scope).index)
            ours.save()
        theirs.delete()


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
