"""Finds the call that a page is about.

Joining two calls by mistake may leave one unanswered, while a duplicate costs only a merge. So in doubt, a
page is a new call.
"""

import re
from datetime import datetime, timedelta

from django.db.models import Max

from accountability.models import Stay
from accountability.models.stay import ON_SCENE
from agencies.models import Agency
from cad import narrative, natures
from cad.models import CadCall, ReceivedPage
from cad.pages.reading.fields import Reading
from incidents.models import CallNote, Incident
from incidents.rules import naming
from incidents.rules.addresses import same_place

# How long an open call stays recent after its last page, and how long while it has a crew on scene.
RECENT = timedelta(hours=1)
STILL_WORKING = timedelta(hours=12)
# A copy of a closed call's page is a repeat for this long. After that, the alarm has sounded again.
SLOW_COPY = timedelta(minutes=10)
# A CAD may start its numbers again each day or each year.
NUMBER_KEPT_ELSEWHERE = timedelta(hours=12)
NUMBER_KEPT = timedelta(days=30)
FIRE_TYPES = {"structure_fire", "vehicle_fire", "outside_fire", "alarm"}
UPDATE = re.compile(r"\b(updated?|upgraded?|downgraded?|correction|now|same (patient|pt|call))\b", re.I)


def by_number(
    agency: Agency, reading: Reading, incident_type: str | None, sent_at: datetime
) -> CadCall | None:
    calls = CadCall.objects.filter(agency=agency, number=reading.number).select_related("incident")
    if not reading.number or (known := calls.first()) is None:
        return None
    incident = known.incident.survivor()
    if incident.drill != reading.drill and reading.nature and not known.facts:
        return None  # S8. The CAD's interface says for itself whether its call is a drill.
    if reading.drill and not incident.drill:
        return None
    told = (known.facts | known.paged_facts).get("address", "")
    elsewhere = reading.location and not any(
        same_place(reading.address, one) for one in (told, incident.address)
    )
    quiet_for = sent_at - max(_last_news(incident), incident.closed_at or incident.opened_at)
    if elsewhere and not reading.ends_call:
        is_over = incident.closed_at and quiet_for > RECENT
        if is_over or _are_unrelated(incident.type, incident_type):
            return None
    if not incident.closed_at and _is_being_worked(incident) and quiet_for < NUMBER_KEPT:
        return known
    return known if quiet_for < (NUMBER_KEPT_ELSEWHERE if elsewhere else NUMBER_KEPT) else None


def by_text(agency: Agency, digest: str, sent_at: datetime) -> CadCall | None:
    """The call of an earlier page that said exactly the same."""
    copies = ReceivedPage.objects.filter(call__agency=agency, digest=digest).exclude(outcome="repeat")
    if (page := copies.select_related("call__incident").order_by("pk").last()) is None:
        return None
    incident = page.call.incident.survivor()
    if incident.closed_at:
        is_repeat = page.sent_at - SLOW_COPY < sent_at <= max(incident.closed_at, page.sent_at + SLOW_COPY)
    else:
        is_repeat = _is_recent(incident, sent_at)
    return page.call if is_repeat else None


def by_address(
    agency: Agency, served: list[Agency], reading: Reading, incident_type: str | None, sent_at: datetime
) -> Incident | None:
    """A recent call at the same address, whether a page opened it or someone typed it in."""
    if not reading.location:
        return None
    ours = Incident.objects.filter(agencies__in=[agency, *served], drill=reading.drill, merged_into=None)
    candidates = ours.filter(closed_at=None)
    if reading.ends_call:  # Its crews may have closed it first.
        candidates |= ours.filter(closed_at__gt=sent_at - RECENT)
    for pk, address in candidates.order_by("-pk").values_list("pk", "address").distinct():
        calls = CadCall.objects.filter(agency=agency, incident=pk)
        if not _same_address(reading.address, address):
            # The crew may have corrected the address that the CAD goes on giving.
            paged = (facts.get("address") for facts in calls.values_list("paged_facts", flat=True))
            if not any(one and _same_address(reading.address, one) for one in paged):
                continue
        incident = Incident.objects.get(pk=pk)
        has_other_number = reading.number and calls.exclude(number__in=("", reading.number)).exists()
        is_unrelated = _are_unrelated(incident.type, incident_type) or (
            incident.type == incident_type == "medical" and _is_another_patient(reading, incident)
        )
        if not (has_other_number or is_unrelated) and (incident.closed_at or _is_recent(incident, sent_at)):
            return incident
    return None


def _are_unrelated(*types: str | None) -> bool:
    return "medical" in types and not FIRE_TYPES.isdisjoint(types)


def _is_another_patient(reading: Reading, incident: Incident) -> bool:
    """A care home may call twice in an hour. An update says that it is one, or repeats the earlier words."""
    was, now = natures.plain(incident.nature or ""), natures.plain(reading.nature)
    if reading.ends_call or was in now or now in was:
        return False
    said = " ".join([reading.nature, *reading.notes, *reading.set_aside])
    earlier = CallNote.on(incident).values_list("text", flat=True)
    is_all_new = narrative.new_note(reading.notes, earlier) == narrative.new_note(reading.notes, [])
    return is_all_new and not UPDATE.search(said)


def says_more(address: str, than: str) -> bool:
    """Whether it is another place, or adds an apartment or a town. An update often leaves those out."""
    return not _same_address(address, than) or any(
        part(address) and not part(than) for part in (_apartment, _town)
    )


def _same_address(one: str, other: str) -> bool:
    """Two apartments are two places, and so are two towns' Main Streets."""
    parts = [(part(one), part(other)) for part in (_apartment, _town)]
    return same_place(one, other) and all(not a or not b or a == b for a, b in parts)


def _apartment(address: str) -> str:
    found = re.search(r"(?:#|\b(?:apt|apartment|suite|ste|unit|lot|room|rm)\b)[.# ]*([\w-]+)", address, re.I)
    return natures.plain(found[1]).replace(" ", "") if found else ""


def _town(address: str) -> str:
    parts = [part for part in address.split(",")[1:] if not naming.APARTMENT.match(part)]
    towns = (natures.plain(part) for part in parts if not naming.HOUSE_NUMBER.match(part.strip()))
    return re.sub(r"( [a-z]{2})?( \d{5})?$", "", next(towns, ""))  # Without its state and ZIP code.


def _last_news(incident: Incident) -> datetime:
    pages = ReceivedPage.objects.filter(call__incident__in=incident.with_merged()).exclude(outcome="repeat")
    return max(incident.opened_at, pages.aggregate(last=Max("sent_at"))["last"] or incident.opened_at)


def _is_being_worked(incident: Incident) -> bool:
    return Stay.on(incident).filter(ON_SCENE).exists()


def _is_recent(incident: Incident, sent_at: datetime) -> bool:
    quiet_for = sent_at - _last_news(incident)
    return quiet_for < RECENT or (quiet_for < STILL_WORKING and _is_being_worked(incident))
