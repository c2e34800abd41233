"""Crews going on and off air."""

from accountability import clocks, maydays, permissions, stays
from accountability.fields import OnUnit
from accountability.statuses import ClockAlert
from agencies.inputs import Flag
from incidents import late
from incidents.act import Act
from incidents.declarations import action


class Air(OnUnit):
    on_air: Flag


@action(
    "unit.air",
    Air,
    who=permissions.OWN_CREW,
    behalf="named",
    offline=True,
    late=late.Newest("air", stays.the_unit, asks=late.never),
    priority="life_safety",
    undo=None,
)
def air(act: Act, fields: Air) -> None:
    """Reports a crew on or off air. Interior work starts the air clock by itself."""
    stay = stays.require_committed(act, fields.unit)
    if fields.on_air and stay.air_since:
        act.warn("already_on_air", f"{stay} is already on air. For a fresh bottle, report it off air first.")
    if fields.on_air:
        stay.air_since = stay.air_since or act.at
    else:
        clocks.stop_air(act, stay)
    if fields.on_air and stay.clock_alert == ClockAlert.RESTED:
        stay.clock_alert = ClockAlert.NONE
    act.save(stay)
    clocks.schedule(act, stay, ClockAlert.AIR)
    maydays.attach_open(act, stay)
    act.say(f"{stay} is {'on' if fields.on_air else 'off'} air.")
