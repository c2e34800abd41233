"""Turns one page into a new call, or into news of one that is open."""

from datetime import datetime, timedelta
from typing import Literal
from zoneinfo import ZoneInfo

from django.db import transaction
from django.utils import timezone

from accountability.models import COMMITTED, Stay
from agencies.errors import problem
from agencies.models import Agency, Unit
from agencies.shapes import Problem
from agencies.terms import listed
from cad import narrative
from cad.entering import NO_ADDRESS, PAGED, CallReceipt, Entering
from cad.models import CadCall, ReceivedPage
from cad.pages import matching
from cad.pages.reading import batches
from cad.pages.reading.envelope import printable
from cad.pages.understanding import understand
from cad.vocabulary import Vocabulary
from incidents.models import Caller

Outcome = Literal["opened", "updated", "repeat", "ended"]

UNREAD_NATURE = "Unread dispatch page"
LATE = timedelta(minutes=5)


@transaction.atomic
def take(agency: Agency, text: str, *, subject: str = "", sent_at: datetime | None = None) -> CallReceipt:
    """Never refuses a page for what it says. It joins the caller's transaction, if there is one."""
    first, *others = batches.pages_in(printable(text))
    receipt = _take_one(agency, first, printable(subject), sent_at)
    for page in others:
        other = _take_one(agency, page, "", sent_at)
        detail = f"The text also has a page about another call, whose id is {other.id}."
        receipt.warnings += [Problem.model_validate(problem("another_call", detail)), *other.warnings]
    return receipt


def _take_one(agency: Agency, text: str, subject: str, sent_at: datetime | None) -> CallReceipt:
    entering, now = Entering(agency), timezone.now()
    taking = _Taking(entering, text, subject, min(sent_at or now, now))
    outcome = taking.carry_out()
    reading = taking.page.reading
    ReceivedPage.objects.create(
        call=taking.known,
        taken_at=now,
        sent_at=taking.sent_at,
        subject=subject,
        text=text,
        digest=taking.page.digest,
        shape=reading.shape,
        format_name=reading.format_name,
        outcome=outcome,
        warnings=entering.warnings,
    )
    return entering.receipt()


class _Taking:
    known: CadCall

    def __init__(self, entering: Entering, text: str, subject: str, sent_at: datetime) -> None:
        self.entering, self.agency, self.sent_at = entering, entering.agency, sent_at
        self.vocabulary = Vocabulary(self.agency)
        self.page = understand(self.vocabulary, text, subject)
        self.reading = self.page.reading

    def carry_out(self) -> Outcome:
        entering = self.entering
        if known := self._find():
            self.known = known
            entering.follow(known)
        else:
            self._open()
        if self.known.pages.filter(digest=self.page.digest).exists():
            return "repeat"
        # It may add notes and units, but what a newer page said stands (S4).
        is_overtaken = self.known.pages.filter(sent_at__gt=self.sent_at).exclude(outcome="repeat").exists()
        if self.reading.ends_call:
            self._end(is_overtaken)
        else:
            self._dispatch(is_overtaken)
        self.known.save()
        return "ended" if self.reading.ends_call else "opened" if entering.created else "updated"

    def _find(self) -> CadCall | None:
        agency, reading = self.agency, self.reading
        known = matching.by_number(agency, reading, self.page.type, self.sent_at)
        if known := known or matching.by_text(agency, self.page.digest, self.sent_at):
            return known
        incident = matching.by_address(agency, self.vocabulary.served, reading, self.page.type, self.sent_at)
        if incident is None:
            return None
        own = CadCall.objects.filter(agency=agency, incident=incident)
        if known := (own.filter(number="") if reading.number else own).first():
            if reading.number:
                CadCall.objects.filter(agency=agency, number=reading.number).update(number="")
                known.number = reading.number
            return known
        known = self.entering.record(incident, reading.number)
        if not own.exclude(pk=known.pk).exists():
            known.paged_facts = self._already_typed_in(known)
        return known

    def _already_typed_in(self, known: CadCall) -> dict[str, object]:
        """The page's facts that someone has entered for themselves. Theirs stand until the CAD's change."""
        incident, facts = known.incident, self.page.facts
        typed = {name: value for name, value in facts.items() if getattr(incident, name, None)}
        return typed | ({} if incident.type == "other" else {"guessed_type": self.page.type})

    def _open(self) -> None:
        reading, served = self.reading, self.vocabulary.served
        named = [agency for agency in self.page.named_agencies if agency in served]
        lead = named[0] if named else served[0] if len(served) == 1 else self.agency
        facts = {"address": NO_ADDRESS} | self.page.facts
        if not reading.location:
            code = "unread_page" if reading.shape == "unread" else "no_address"
            self.entering.warn(
                code, "Muster found no address on this page, so its text is in the call notes."
            )
            if not reading.nature:
                facts |= {"nature": UNREAD_NATURE, "guessed_type": "other"}
        if lead not in served:
            detail = "The page names no unit or agency that Muster knows. Dispatch units from the board."
            self.entering.warn("no_agency", detail)
        # A test that borrows a real call's number must not take it (S8).
        is_borrowed = reading.drill and CadCall.objects.filter(
            agency=self.agency, number=reading.number, incident__drill=False
        )
        number = "" if is_borrowed else reading.number
        self.known = self.entering.open(lead, number, facts, drill=reading.drill, at=self.sent_at)

    def _dispatch(self, is_overtaken: bool) -> None:
        entering, incident = self.entering, self.entering.incident
        units = self._new_units()
        if incident.closed_at and not is_overtaken:
            self._reopen_if_sent_again(units)
        self._describe(is_overtaken)
        self._add_notes()
        if incident.closed_at:
            entering.warn(
                "incident_closed", f"#{incident.number} is closed, so this page only added its notes."
            )
            return
        for unit in units:
            if entering.enter("unit.dispatch", unit=unit.key):
                self.known.entered.append(f"{unit.key} {PAGED}")
        if unknown := [name for name, meaning in self.page.units.items() if not meaning.known]:
            detail = f"Muster does not know {listed(unknown)}, so they are only in the call notes."
            entering.warn("unknown_unit", detail if len(unknown) > 1 else detail.replace("they are", "it is"))
        # An agency whose units are all on other calls must still hear of this one.
        served = self.vocabulary.served
        wanted = served if len(served) == 1 else [one for one in self.page.named_agencies if one in served]
        entering.to_call_out += [one for meaning in self.page.units.values() for one in meaning.calls_out]
        entering.call_out(if_unsent=wanted or ([self.agency] if entering.created else []))

    def _new_units(self) -> list[Unit]:
        """An update lists every unit again, including those that have since been released."""
        been = set(Stay.on(self.entering.incident).values_list("unit", flat=True))
        units = (unit for unit in self.page.named_units if unit.pk not in been)
        return [unit for unit in units if f"{unit.key} {PAGED}" not in self.known.entered]

    def _reopen_if_sent_again(self, units: list[Unit]) -> None:
        """Another unit, or another type, is a dispatch that somebody has to hear."""
        incident = self.entering.incident
        before = self.known.facts | self.known.paged_facts
        retyped = self.page.type not in (None, incident.type, before.get("guessed_type", before.get("type")))
        is_since = incident.closed_at and self.sent_at > incident.closed_at
        if is_since and (units or retyped):
            self.entering.enter("incident.reopen", reason="The dispatch center paged this call again")
            incident.refresh_from_db()

    def _describe(self, is_overtaken: bool) -> None:
        entering, reading = self.entering, self.reading
        before, facts = self.known.facts | self.known.paged_facts, self.page.facts
        # An update that gives only a place name or cross streets has not moved the call.
        had = before.get("address")
        if had and not (reading.street and matching.says_more(reading.address, had)):
            facts["address"] = had
        name, phone = reading.caller, reading.phone
        if is_overtaken:
            facts = {key: value for key, value in facts.items() if key not in before}
            if Caller.on(entering.incident).exists():
                name = phone = ""
        if entering.incident.closed_at:
            facts = {}
        self.known.paged_facts |= facts | entering.update(facts, before, name, phone)

    def _add_notes(self, *more: str) -> None:
        parts = [*more, *self.page.notes]
        if self.entering.created and timezone.now() - self.sent_at > LATE:
            sent = self.sent_at.astimezone(ZoneInfo(self.agency.timezone))
            parts.insert(0, f"This page was delayed. It was sent on {sent:%b} {sent.day} at {sent:%H:%M}.")
        self.entering.note(narrative.new_note(parts, self.entering.notes()))

    def _end(self, is_overtaken: bool) -> None:
        """Closes a call that nobody is on. Crews are only told, since text sets no safety state (S2)."""
        entering, incident = self.entering, self.entering.incident
        if entering.created:
            self._describe(is_overtaken)
            entering.warn("no_such_call", "This page ends a call that Muster never had. Nobody was paged.")
        said = f" ({self.reading.nature})" if self.reading.nature else ""
        self._add_notes(f"The dispatch center has canceled or cleared this call{said}.")
        if incident.closed_at or entering.merged or is_overtaken:
            return
        if Stay.on(incident).filter(status__in=COMMITTED).exists():
            detail = f"#{incident.number} still has units on it, so it stays open. The page is in its notes."
            entering.warn("units_assigned", detail)
        elif entering.enter("incident.close"):
            return
        entering.relay_cancellation()
