"""What a merge does with notices. See incidents.merges."""

from django.db.models import Model

from incidents.merges import Merge, Rule, move_unless_there, newer
from notifications.models import LastText, Notice
from notifications.statuses import NoticeKind


def _notices(merge: Merge, model: type[Notice]) -> None:
    """Each keeps its id, so its link, its retries and its acknowledgment all still work."""
    merge.theirs(model).filter(kind=NoticeKind.ESTIMATE).update(about_id=merge.target.incident.pk)
    merge.take(merge.theirs(model), seq=merge.target.seq)


RULES: dict[type[Model], Rule] = {
    Notice: _notices,
    LastText: move_unless_there("contact", replace_if=newer),
}
