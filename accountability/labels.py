"""Keeps each unit's label clear on the radio."""

from accountability.models import Stay
from incidents.act import Act
from incidents.models import Command, Position


def distinguish(act: Act, stay: Stay) -> None:
    """Adds the agency's name to both labels where two agencies each bring an "Engine 1"."""
    namesakes = (
        Stay.on(act.incident).filter(label__iendswith=stay.unit.spoken).exclude(unit__agency=stay.unit.agency)
    )
    twins = [other for other in namesakes if other.unit.spoken.casefold() == stay.unit.spoken.casefold()]
    for twin in [*twins, stay] if twins else ():
        if twin is stay:
            stay.label_has_agency = True
            stay.label = stay.current_label()
        elif not twin.label_has_agency:
            twin.label_has_agency = True
            relabel(act, twin)


def relabel(act: Act, stay: Stay) -> None:
    """Saves the unit under its current label, along with any command that goes by it."""
    label = stay.current_label()
    for command in Command.on(act.incident).filter(unit=stay.unit):
        command.call_sign = label
        act.save(command)
    for position in Position.on(act.incident).filter(unit=stay.unit):
        position.unit_label = label
        act.save(position)
    stay.label = label
    act.save(stay)
