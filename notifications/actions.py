import uuid
from collections.abc import Iterator
from datetime import timedelta
from typing import Annotated, Any

from django.db.models import QuerySet
from pydantic import Field

from agencies.errors import BadInput, Forbidden
from agencies.inputs import Name
from incidents import late, who
from incidents.act import Act
from incidents.authority import Standing
from incidents.declarations import action
from incidents.fields import Fields, OnId
from incidents.models import Incident
from notifications.models import Notice
from notifications.statuses import NoticeStatus

# An answer from a device whose clock is a little slow can look older than the notice that it names.
CLOCK_SLACK = timedelta(seconds=5)


def _to_own_agency(standing: Standing) -> Iterator[who.Scope]:
    def read(incident: Incident, key: str) -> dict[str, Any]:
        return dict(_get_notice(Notice.on(incident), key).entity())

    if agency := standing.person.agency:
        yield (who.Condition("id", [agency.code], "notice", "agency", read),)


RECIPIENT = who.Who(
    who.FIELD,
    _to_own_agency,
    who.saying(
        "wrong_role",
        "Only the recipient can acknowledge a notice. If you reached them by phone, record the call.",
        "S5",
    ),
) | who.anyone(["hospital"])


@action(
    "notice.acknowledge",
    OnId,
    who=RECIPIENT,
    behalf="named",
    offline=False,
    late=late.ADDS,
    priority="routine",
    undo=None,
    after_close=True,
)
def acknowledge(act: Act, fields: OnId) -> None:
    """Records that a person at the receiving hospital or agency has read a notice."""
    notice = _own_notice(act, fields.id)
    if notice.words_withheld and act.actor.hides_names:
        detail = "This display cannot show that message. Read and acknowledge it on a signed-in screen."
        raise Forbidden("no_names", detail, rule="S5")
    for answered in _seen_by_author(act, fields, [notice]):
        mark_acknowledged(act, answered, str(act.actor))


@action(
    "notice.telephoned",
    OnId,
    who=who.hospital_relay("record a call to a hospital"),
    behalf="named",
    offline=False,
    late=late.ADDS,
    priority="routine",
    undo=None,
    after_close=True,
)
def telephoned(act: Act, fields: OnId) -> None:
    """Records a call to the recipient, which answers this notice and the older ones to them."""
    notice = _own_notice(act, fields.id)
    older = notice.to_same_recipient().filter(created_at__lte=notice.created_at, seq__lte=notice.seq)
    waiting = list(older.filter(moot=False).exclude(status=NoticeStatus.ACKNOWLEDGED))
    for answered in _seen_by_author(act, fields, waiting):
        mark_acknowledged(act, answered, f"{act.actor}, by phone")


class Displayed(Fields):
    notices: Annotated[list[Name], Field(min_length=1, max_length=100, description="Their ids.")]


@action(
    "notice.displayed",
    Displayed,
    who=who.anyone(["hospital"]),
    behalf="named",
    offline=False,
    late=late.ADDS,
    priority="routine",
    undo=None,
    after_close=True,
)
def displayed(act: Act, fields: Displayed) -> None:
    """Records that a screen at the hospital is showing these notices. Nobody need have read them yet."""
    for notice in (_own_notice(act, key) for key in fields.notices):
        if notice.displayed_at is None and not (notice.words_withheld and act.actor.hides_names):
            notice.displayed_at = act.now
            act.save(notice)


def _seen_by_author(act: Act, fields: OnId, notices: list[Notice]) -> list[Notice]:
    """Leaves out the notices that came after this answer, and warns its author of them (S3)."""
    seen = [
        notice
        for notice in notices
        if notice.created_at <= act.at + CLOCK_SLACK and (fields.seen is None or notice.seq <= fields.seen)
    ]
    if len(seen) < len(notices):
        act.warn(
            "late_entry", "A newer notice came in after that, and still needs to be acknowledged.", rule="S3"
        )
    return seen


def mark_acknowledged(act: Act, notice: Notice, who: str, *, quietly: bool = False) -> None:
    """Acknowledges the notice and the older ones that it replaced. `quietly` leaves out the log's line."""
    if notice.status == NoticeStatus.ACKNOWLEDGED:
        return
    for covered in (notice, *notice.predecessors()):
        covered.status, covered.escalate_at = NoticeStatus.ACKNOWLEDGED, None
        covered.acknowledged_at, covered.acknowledged_by = act.at, who
        act.save(covered)
    if not quietly:
        act.say(
            f"{notice.recipient} acknowledged: {notice.with_drill_prefix(notice.text)}", to=notice.hospital
        )


def _own_notice(act: Act, key: str) -> Notice:
    notices = Notice.on(act.incident)
    if act.actor.role == "hospital":
        notices = notices.filter(hospital=act.actor.hospital)
    return _get_notice(notices, key)


def _get_notice(notices: QuerySet[Notice], key: str) -> Notice:
    try:
        return notices.get(pk=uuid.UUID(key))
    except (ValueError, Notice.DoesNotExist):
        raise BadInput(
            "unknown_notice", "This incident has no such notice for you. Reload the page, and try again."
        ) from None
