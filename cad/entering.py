"""Enters one message of a CAD's on its incident, whether it came by the interface or as a page."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any

from django.utils.crypto import salted_hmac

from accountability.models import Stay
from agencies import lookups
from agencies.errors import BadInput, ProblemBody, Refusal, problem
from agencies.models import Agency
from agencies.shapes import Problem, Shape
from cad.models import CadCall
from incidents.act import acting, acting_on_survivor
from incidents.actions.call import LONGEST_NOTE
from incidents.actions.incident import NewIncident, join, open_incident
from incidents.models import CallNote, Incident
from incidents.pipeline import perform
from paging import callouts

# In `CadCall.entered`, it follows the key of a unit that a page has named.
PAGED = "paged"
# The text itself may name the caller, and an address is in the log and on locked phones.
NO_ADDRESS = "Address in the call notes"


class CallReceipt(Shape):
    id: int
    created: bool
    warnings: list[Problem]


def digest(text: str) -> str:
    """Stands for words that retention must be able to erase."""
    return salted_hmac("cad", " ".join(text.casefold().split()), algorithm="sha256").hexdigest()


class Entering:
    """Make it inside a transaction. Then `open` a call or `follow` a known one, before anything else.

    Its `facts` are the fields of `incident.describe`. In place of `type` they may have `guessed_type`,
    which is what the nature means, or None if that is not known.
    """

    incident: Incident

    def __init__(self, agency: Agency) -> None:
        # Two first messages about one call queue here, so that only one opens it.
        self.agency = Agency.objects.select_for_update(no_key=True).get(pk=agency.pk)
        # A token or a mailbox can read nothing and do nothing else. Its calls are entered by this stand-in.
        self.clerk = lookups.stand_in(f"cad.{agency.code}", f"CAD of {agency}"[:120], role="dispatcher")
        self.clerk.agency = self.agency  # So that its warnings tell of no incident that it may not know of.
        self.warnings: list[ProblemBody] = []
        self.to_call_out: list[Agency] = []
        self.created = self.merged = False

    def open(
        self, lead: Agency, number: str, facts: dict[str, Any], *, drill: bool, at: datetime | None
    ) -> CadCall:
        """A call that had this number before gives it up."""
        fields: dict[str, Any] = {"type": facts.get("guessed_type") or "other"} | facts
        fields.pop("guessed_type", None)
        new = NewIncident(agency=lead.code, drill=drill, at=at, **fields)
        self.incident, self.created = open_incident(self.clerk, new, number=number or None), True
        self._warn_if_unknown(facts, "The call was opened with the type Other.")
        return self.record(self.incident, number)

    def record(self, incident: Incident, number: str) -> CadCall:
        if number:
            CadCall.objects.filter(agency=self.agency, number=number).update(number="")
        return CadCall.objects.create(agency=self.agency, number=number, incident=incident, facts={})

    def follow(self, known: CadCall) -> None:
        # The lock keeps a merge from coming between two steps of this message.
        with acting_on_survivor(known.incident_id, "cad.receive") as locked:
            self.incident = locked.incident
        self.merged = self.incident.pk != known.incident_id
        if self.merged:
            detail = f"#{known.incident.number} was merged into #{self.incident.number}, so this went there."
            self.warn("incident_merged", detail)

    def warn(self, code: str, detail: str) -> None:
        self.warnings.append(problem(code, detail))

    def enter(self, action: str, **fields: Any) -> bool:
        """One step that the scene refuses must not lose the rest of the message."""
        try:
            self.warnings.extend(perform(self.incident.pk, action, fields, self.clerk).warnings)
        except BadInput:
            raise
        except Refusal as refusal:
            self.warnings.append(problem(refusal.code, refusal.detail, refusal.rule))
            return False
        return True

    def update(
        self, facts: dict[str, Any], before: dict[str, Any], name: str | None, phone: str | None
    ) -> dict[str, str]:
        """Enters only what the CAD itself has changed, so that a repeat never undoes a correction on scene.

        Gives what stands for the caller, to be remembered with the facts.
        """
        changed = {} if self.created else {key: new for key, new in facts.items() if before.get(key) != new}
        changed.pop("guessed_type", None)
        if "nature" in changed and "guessed_type" in facts:
            self._warn_if_unknown(facts, "The call's type stays as it was.")
            if facts["guessed_type"] not in (None, before.get("guessed_type", before.get("type"))):
                changed["type"] = facts["guessed_type"]
        if changed:
            self.enter("incident.describe", **changed)
        caller = {key: value for key, value in (("name", name), ("phone", phone)) if value}
        if news := {key: one for key, one in caller.items() if before.get(f"caller_{key}") != digest(one)}:
            self.enter("call.caller", **news)
        return {f"caller_{key}": digest(value) for key, value in caller.items()}

    def _warn_if_unknown(self, facts: dict[str, Any], result: str) -> None:
        if facts.get("nature") and "type" not in facts and not facts["guessed_type"]:
            detail = (
                f'Muster does not know the nature "{facts["nature"]}". {result} '
                "An administrator can give its type under Dispatch pages, in the office."
            )
            self.warn("unknown_nature", detail)

    def notes(self) -> list[str]:
        return list(CallNote.on(self.incident).values_list("text", flat=True))

    def note(self, text: str) -> None:
        while text := text.strip():
            fits = len(text) <= LONGEST_NOTE
            end = LONGEST_NOTE if fits else max(map(text[:LONGEST_NOTE].rfind, " \n")) + 1 or LONGEST_NOTE
            self.enter("call.note", text=text[:end])
            text = text[end:]

    def call_out(self, *, if_unsent: Iterable[Agency]) -> None:
        """Pages each agency that was named, and each of these that has no unit on the call."""
        sent = Stay.on(self.incident).filter(unit__listed=True).values_list("unit__agency", flat=True)
        unsent = [agency for agency in if_unsent if agency.pk not in sent]
        for agency in dict.fromkeys([*self.to_call_out, *unsent]):
            with acting(self.incident.pk, "cad.call_out") as act:
                if not act.incident.closed_at:
                    act.person = self.clerk
                    if not act.incident.agencies.filter(pk=agency.pk).exists():
                        join(act, agency)
                        act.say(f"{agency} was added to the incident.")
                    callouts.call_out(act, agency)
            self.warnings += act.warnings

    def relay_cancellation(self) -> None:
        """Tells those who were paged, for a call that stays open."""
        with acting(self.incident.pk, "cad.cancel") as act:
            act.person = self.clerk
            callouts.relay_cancellation(act)

    def receipt(self) -> CallReceipt:
        answer = {"id": self.incident.pk, "created": self.created, "warnings": self.warnings}
        return CallReceipt.model_validate(answer)
