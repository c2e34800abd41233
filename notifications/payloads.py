"""Builds what a channel sends: a short text for people, and a document for their systems."""

import re
import uuid
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

from django.conf import settings
from django.utils import timezone

from agencies.models import Agency, Hospital
from agencies.terms import listed
from incidents import audiences
from incidents.entities import rfc3339
from notifications import links, outdated, sms
from notifications.channels import Payload
from notifications.models import Notice
from notifications.statuses import NoticeKind
from notifications.told import Told

MAX_PATIENTS_NAMED = 3


def for_notice(notice: Notice, covering: Sequence[Notice], told: Told) -> Payload:
    """`covering` are the notices that the text sums up. The document is about `notice` alone."""
    lines, briefly = _summary(covering, outdated.wording), _summary(covering, outdated.brief_wording)
    if any(one.words_withheld for one in covering):
        lines.append("Sign in to Muster to read the message, or call dispatch.")
        briefly.append("Sign in to read it, or call dispatch.")
    if notice.hospital:
        link = links.link_to(notice)
        lines.append(f"Acknowledge and report beds: {link}")
        briefly.append(notice.heading)
    else:
        link = f"{settings.MUSTER_URL}/incidents/{notice.incident_id}"
    subject, body, brief = map(
        notice.with_drill_prefix, (notice.heading, "\n".join(lines), " ".join(briefly))
    )
    document = _document(notice) | {"update": told.is_update}
    return Payload(
        str(notice.pk),
        subject,
        body,
        document,
        brief=brief,
        link=link,
        may_know_patient=told.may_know,
        has_newer=told.has_newer,
        private_words=_private_words(notice),
    )


def for_test(recipient: Agency | Hospital) -> Payload:
    """The test notice that an administrator sends. It is marked as a drill, and is as long as a real one."""
    key, text = str(uuid.uuid4()), "DRILL: This is a test of Muster's notices. No action is needed."
    document: dict[str, Any] = {
        "id": key,
        "incident": None,
        "incident_number": None,
        "drill": True,
        "kind": "test",
        "text": text,
        "created_at": rfc3339(timezone.now()),
        "hospital": recipient.code if isinstance(recipient, Hospital) else None,
        "patients": [],
    }
    link = links.link_for_a_test()
    body = f"{text}\nCheck that this link opens: {link}"
    brief = sms.at_full_length(
        "DRILL: A test of Muster's notices. No action is needed. Its link should open.", link
    )
    return Payload(key, "DRILL: Test notice", body, document, brief, link)


def _summary(notices: Sequence[Notice], wording: Callable[[Notice], str]) -> list[str]:
    inbound = [notice for notice in notices if notice.kind == NoticeKind.PATIENT]
    if len(inbound) <= MAX_PATIENTS_NAMED:
        return list(dict.fromkeys(map(wording, notices)))
    colors = Counter(notice.facts["patients"][0]["category"] or "untriaged" for notice in inbound)
    others = _summary([notice for notice in notices if notice.kind != NoticeKind.PATIENT], wording)
    count = f"Inbound: {listed(f'{number} {color}' for color, number in colors.items())}."
    return [*others, outdated.dated(count, inbound[0])]


def _document(notice: Notice) -> dict[str, Any]:
    incident = notice.incident
    patients = notice.facts.get("patients", [])
    # A hospital that is told "not coming" has no more need of the patient's notes.
    wanted = {patient["id"] for patient in patients} if notice.kind != NoticeKind.CANCELLATION else set()
    private = audiences.private_fields("patient", wanted, notice.hospital.code) if notice.hospital else {}
    return {
        "id": str(notice.pk),
        "incident": incident.pk,
        "incident_number": incident.number,
        "drill": incident.drill,
        "kind": notice.kind,
        "text": notice.with_drill_prefix(outdated.wording(notice)),
        "delayed": outdated.delayed(notice),
        "created_at": rfc3339(notice.created_at),
        "hospital": notice.hospital.code if notice.hospital else None,
        "agency": notice.agency.code if notice.agency else None,
        "incident_type": incident.type,
        "address": incident.address,
        **notice.facts,
        "patients": [patient | private.get(patient["id"], {}) for patient in patients],
    }


def _private_words(notice: Notice) -> list[str]:
    """Each word of the patient's names, and each of their notes."""
    ids = [patient["id"] for patient in notice.facts.get("patients", [])]
    words = []
    for known in audiences.private_fields("patient", ids, None).values() if ids else ():
        names = " ".join([known.get("name") or "", *known.get("earlier_names", ())])
        notes = (" ".join(value.split()) for value in known.values() if isinstance(value, str))
        words += [*re.findall(r"\w+", names), *notes]
    return words
