"""A pending admit for an inbound patient, an update to it, or its cancellation."""

from datetime import datetime
from typing import Any

from notifications.channels import Payload
from notifications.hl7 import names
from notifications.statuses import NoticeKind

ESCAPES = str.maketrans(
    {
        "\\": "\\E\\",
        "|": "\\F\\",
        "^": "\\S\\",
        "&": "\\T\\",
        "~": "\\R\\",
    }
    | dict.fromkeys(map(chr, range(32)), " ")
)
NEW, UPDATE, CANCEL = "ADT^A14^ADT_A05", "ADT^A08^ADT_A01", "ADT^A27^ADT_A21"
OBSERVATIONS = (
    "category",
    "alert",
    "age",
    "description",
    "complaint",
    "mechanism",
    "injuries",
    "burns",
    "signs",
    "treatment",
    "unit",
)
SEXES = {"female": "F", "male": "M", "other": "O"}


def control_id(payload: Payload) -> str:
    return payload.id.replace("-", "")[:20]


def message(payload: Payload) -> str:
    notice = payload.document
    patient = next(iter(notice["patients"]), {"id": "0", "tag": "TEST"})
    kind = CANCEL if notice["kind"] == NoticeKind.CANCELLATION else UPDATE if notice.get("update") else NEW
    at, use = _time(notice["created_at"]), "T" if notice["drill"] else "P"
    identifiers = f"{patient['id']}^^^MUSTER^PI~{_text(patient['tag'])}^^^MUSTER-{notice['incident'] or 0}^U"
    name = "^".join(map(_text, names.split(patient.get("name") or ""))).rstrip("^") or "UNKNOWN"
    notes = {"notice": notice["text"]} | {
        key: patient[key] for key in OBSERVATIONS if patient.get(key) not in (None, "")
    }
    notes |= _alert_notes(patient)
    segments = [
        f"MSH|^~\\&|MUSTER|MUSTER||{_text(notice['hospital'])}|{at}||{kind}|{control_id(payload)}|{use}"
        "|2.5.1||||||UNICODE UTF-8",
        f"EVN||{at}",
        f"PID|1||{identifiers}||{name}|||{SEXES.get(patient.get('sex') or '', 'U')}",
        "PV1|1|E",
        *([f"PV2||||||||{_time(patient['eta'])}"] if patient.get("eta") else []),
        *(
            f"OBX|{n}|TX|{key.upper()}^{key.capitalize()}^L||{_text(value)}||||||F"
            for n, (key, value) in enumerate(notes.items(), 1)
        ),
    ]
    return "\r".join(segments) + "\r"


def _alert_notes(patient: dict[str, Any]) -> dict[str, str]:
    facts = [f"{fact['label']}: {fact['text'] or fact['time']}" for fact in patient.get("key_facts", ())]
    latest = [
        f"{name} {value}"
        for taken in patient.get("vitals", ())[-1:]
        for name, value in taken.items()
        if name not in ("id", "by")
    ]
    return {name: "; ".join(parts) for name, parts in (("facts", facts), ("vitals", latest)) if parts}


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return str(value).translate(ESCAPES)


def _time(moment: str) -> str:
    return datetime.fromisoformat(moment).strftime("%Y%m%d%H%M%S%z")
