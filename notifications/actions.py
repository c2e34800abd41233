import uuid

from agencies.errors import BadInput, Forbidden
from incidents import authority
from incidents.act import Act
from incidents.pipeline import EVERYONE, OnId, action
from notifications import delivery
from notifications.models import Notice

__all__ = ["acknowledge", "delivery", "mark_acknowledged"]


@action("notice.acknowledge", OnId, roles=EVERYONE, after_close=True)
def acknowledge(act: Act, fields: OnId) -> None:
    """A person at the hospital has read the notice."""
    notice = _find(act, fields.id)
    if act.actor.role != "hospital" and not (notice.agency and notice.agency == act.actor.agency):
        raise Forbidden(
            "wrong_role", f"Only {notice.recipient} acknowledges its notice. If you rang them, record that."
        )
    mark_acknowledged(act, notice, str(act.actor))


@action("notice.telephoned", OnId, after_close=True)
def telephoned(act: Act, fields: OnId) -> None:
    """Someone reached the recipient by telephone, which answers everything that it was waiting to hear."""
    notice = _find(act, fields.id)
    if not authority.relays_for_hospitals(act.incident, act.actor):
        raise authority.not_commander(act.incident, "ems", "record a call to a hospital")
    for waiting in notice.outstanding():
        mark_acknowledged(act, waiting, f"{act.actor}, by telephone")


def mark_acknowledged(act: Act, notice: Notice, who: str, *, quietly: bool = False) -> None:
    if notice.status == "acknowledged":
        return
    for covered in (notice, *notice.predecessors()):
        covered.status, covered.escalate_at = "acknowledged", None
        covered.acknowledged_at, covered.acknowledged_by = act.at, who
        act.save(covered)
    if not quietly:
        act.say(f"{notice.recipient} acknowledged: {notice.text}", to=notice.hospital)


def _find(act: Act, key: str) -> Notice:
    notices = Notice.on(act.incident)
    if act.actor.role == "hospital":
        notices = notices.filter(hospital=act.actor.hospital)
    try:
        return notices.get(pk=uuid.UUID(key))
    except (ValueError, Notice.DoesNotExist):
        raise BadInput("unknown_notice", f'This incident has no notice "{key}" for you.') from None
