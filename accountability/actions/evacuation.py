"""Ordering, acknowledging and lifting an evacuation."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from accountability import evacuations, pars, permissions, stays
from accountability.actions import par
from accountability.fields import OnUnit, WithRef
from accountability.models import Evacuation, Stay
from agencies.errors import BadInput, Refusal
from agencies.inputs import Name, Text
from agencies.terms import counted, listed
from incidents import authority, hooks, late, who
from incidents.act import Act
from incidents.actions.dispatch import tell_dispatch
from incidents.declarations import action
from incidents.fields import Fields
from incidents.models import Incident
from incidents.rules.radio import sentence


class Order(WithRef):
    reason: Text = ""


@action(
    "evacuation.order",
    Order,
    who=who.anyone(),
    behalf="named",
    offline=True,
    late=late.ADDS,
    priority="emergency",
    undo=None,
    after_close=True,
)
def order(act: Act, fields: Order) -> None:
    """Orders everyone out and calls a PAR. The order stands whoever gives it (P2)."""
    incident = act.incident
    if (same := Evacuation.with_ref(incident, fields.ref)) and same.ordered_at == act.at:
        return
    safety = authority.positions_of(incident, act.actor).filter(duty="safety").exists()
    if not (safety or authority.functions_of(incident, act.actor)):
        act.warn(
            "not_commander",
            "The evacuation is ordered. You are not in command, so tell command by radio.",
            rule="P2",
        )
    ordered_at = act.at
    if earlier := evacuations.current(
        act
    ):  # A second order is a new one, for every crew to acknowledge (S3).
        ordered_at = earlier.ended_at = max(act.at, earlier.ordered_at)
        act.save(earlier)
    evacuation = act.save(
        Evacuation(
            incident=incident,
            ref=fields.ref or "",
            reason=fields.reason,
            by=str(act.actor),
            ordered_at=ordered_at,
        )
    )
    asked = Evacuation.waiting.through
    asked.objects.bulk_create(
        asked(evacuation=evacuation, unit_id=crew.unit_id) for crew in pars.crews_to_ask(incident)
    )
    # Whatever time it was given, nobody could have read it here before now.
    act.facts.claim(late.INCIDENT, "evacuation order", act.now, act.actor)
    why = sentence(fields.reason) if fields.reason else ""
    act.say(f"EVACUATE, ordered by {act.actor}. {why}".strip())
    speaker = authority.designation(incident, act.actor)
    tell_dispatch(act, f"All units from {speaker}. Evacuate, evacuate, evacuate. {why}".strip())
    par.call(act, "evacuation", cause=fields)


class OfOrder(Fields):
    evacuation: Annotated[
        Name | None, Field(description="An id or a ref. Without it, the one under way at `at`.")
    ] = None


class Acknowledgment(OfOrder, OnUnit):
    pass


def _answered(act: Act, fields: OfOrder) -> Evacuation | None:
    """The order under way, if that is the one that the author saw (S3)."""
    current = evacuations.current(act)
    if fields.evacuation and act.find(Evacuation, fields.evacuation) != current:
        act.warn(
            "late_entry",
            f"That evacuation order has ended.{' There is a newer one.' if current else ''}",
            rule="S3",
        )
        act.say("Late answer to an evacuation order that has ended.")
        return None
    if current is None:
        raise Refusal(
            "no_evacuation", "No evacuation is under way, so there is nothing to acknowledge or lift."
        )
    return current


class AnswersOrder(late.Answers):
    """Whoever gave an order with no signal knew of it before the server did, and took answers by radio."""

    def what_stands(self, act: Act, fields: Fields) -> Fields | None:
        current, given = evacuations.current(act), act.facts.last(late.INCIDENT, self.fact)
        if current and given and current.ordered_at <= act.at:
            by_ref = current.ref and fields.given().get("evacuation") == current.ref
            if by_ref or (fields.at and given.author_id == act.actor.pk):
                return fields
        return super().what_stands(act, fields)


@action(
    "evacuation.acknowledge",
    Acknowledgment,
    # Recorders come first, since they may name a unit that their queue has yet to add.
    who=who.those(lambda standing: standing.records_for_others, permissions.OWN_CREW.refuse)
    | permissions.OWN_CREW,
    behalf="named",
    offline=True,
    late=AnswersOrder("evacuation order"),
    priority="emergency",
    undo=None,
    after_close=True,
)
def acknowledge(act: Act, fields: Acknowledgment) -> None:
    """Records that a crew has heard the evacuation order and is getting out."""
    if (
        fields.at
        and fields.for_command
        and act.standing.records_for_others
        and not _has_arrived(act, fields.unit)
    ):
        if _answered(act, fields):
            evacuations.acknowledge_ahead(act, fields.unit)
            act.say(f"{stays.label_of(act, fields.unit)} acknowledged the evacuation.")
        return
    stay = stays.require_on_incident(act, fields.unit)
    if (
        _answered(act, fields)
        and evacuations.is_waiting_for(act, stay)
        and stays.may_answer_for_crew(act, stay)
    ):
        evacuations.stop_waiting_for(act, stay)
        act.say(f"{stay} acknowledged the evacuation.")


def _has_arrived(act: Act, key: str) -> bool:
    try:
        stay = stays.latest(act, stays.unit_named(act.incident, key))
    except BadInput:
        return False
    return stay is not None and stay.arrived_at is not None


MAY_LIFT = who.those(
    lambda standing: "incident" in standing.functions or "incident" not in standing.commands,
    who.ask_command("lift an evacuation"),
)


@action(
    "evacuation.end",
    OfOrder,
    who=MAY_LIFT,
    behalf="command",
    offline=False,
    late=late.Answers("evacuation order"),
    priority="emergency",
    undo=None,
    after_close=True,
)
def end(act: Act, fields: OfOrder) -> None:
    """Lifts the evacuation order."""
    if not (evacuation := _answered(act, fields)):
        return
    evacuation.ended_at = act.at
    act.save(evacuation)
    act.say("The evacuation order is lifted.")
    act.radio.append("All units, the evacuation order is lifted.")
    if unheard := evacuation.waiting.count():
        act.warn("not_acknowledged", f"{counted(unheard, 'crew')} never acknowledged the evacuation.")


def open_evacuations(incident: Incident) -> Iterator[hooks.OpenItem]:
    """Lists an evacuation that has not been lifted, for termination to ask about (C6)."""
    for evacuation in Evacuation.on(incident).filter(ended_at=None):
        unheard = list(Stay.on(incident).filter(unit__in=evacuation.waiting.all()))
        waiting = f", and {listed(map(str, unheard))} never acknowledged it" if unheard else ""
        ids = [evacuation.pk, *(f"{evacuation.pk}/{stay.pk}" for stay in unheard)]
        yield hooks.OpenItem.about(ids, "evacuation_open", f"An evacuation has not been lifted{waiting}.")
