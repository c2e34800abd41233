"""HL7 v2.5.1 over MLLP: a pending admit for each inbound patient, with its updates and its cancellation."""

import socket
from datetime import datetime
from typing import Any
from urllib.parse import urlsplit

from agencies.contacts import AddressFormat
from agencies.models import Contact
from notifications import network
from notifications.channels import Payload, channel
from notifications.errors import Undelivered
from notifications.statuses import NoticeKind

ADDRESS = AddressFormat(r"[\w.:\[\]-]+:\d+", "a host and a port, such as hl7.example.org:2575", has_host=True)
START, END = b"\x0b", b"\x1c\r"
MAX_REPLY_BYTES = 64 * 1024
ESCAPES = str.maketrans(
    {"\\": "\\E\\", "|": "\\F\\", "^": "\\S\\", "&": "\\T\\", "~": "\\R\\", "\r": " ", "\n": " "}
)
NEW, UPDATE, CANCEL = "ADT^A14^ADT_A05", "ADT^A08^ADT_A01", "ADT^A27^ADT_A21"
OBSERVATIONS = (
    "category",
    "alert",
    "age",
    "complaint",
    "mechanism",
    "injuries",
    "signs",
    "treatment",
    "unit",
)
SEXES = {"female": "F", "male": "M", "other": "O"}
# AE and CR are about the message, and would be the same next time. AR and CE are about the receiver.
PERMANENT_FAILURES = {"AE", "CR"}


@channel("hl7", label="HL7", address=ADDRESS, read_by_people=False, only_patients=True)
def send(payload: Payload, contact: Contact) -> None:
    target = urlsplit(f"//{contact.address}")
    with network.connection(target.hostname or "", target.port or 0) as sock:
        sock.sendall(START + message(payload).encode() + END)
        reply = _read(sock)
    segments = reply.strip("\x0b\x1c\r\n").splitlines()
    separator = segments[0][3:4] if segments else ""
    answer = next((line.split(separator) for line in segments if separator and line.startswith("MSA")), [])
    if answer[2:3] != [control_id(payload)]:
        raise Undelivered("its reply was not an ACK of this message")
    if (code := answer[1][:2]) not in ("AA", "CA"):
        raise Undelivered(
            f"the receiving system refused it (ACK code {code if code.isalpha() else 'unknown'})",
            permanent=code in PERMANENT_FAILURES,
        )


def control_id(payload: Payload) -> str:
    return payload.id.replace("-", "")[:20]


def message(payload: Payload) -> str:
    notice = payload.document
    patient = next(iter(notice["patients"]), {"id": "0", "tag": "TEST"})
    kind = CANCEL if notice["kind"] == NoticeKind.CANCELLATION else UPDATE if notice.get("update") else NEW
    at, use = _time(notice["created_at"]), "T" if notice["drill"] else "P"
    identifiers = f"{patient['id']}^^^MUSTER^PI~{_text(patient['tag'])}^^^MUSTER-{notice['incident'] or 0}^U"
    name = _text(patient.get("name") or "UNKNOWN")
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
    return str(value).translate(ESCAPES)


def _time(moment: str) -> str:
    return datetime.fromisoformat(moment).strftime("%Y%m%d%H%M%S%z")


def _read(sock: socket.socket) -> str:
    reply = b""
    while END not in reply:
        if len(reply) > MAX_REPLY_BYTES or not (chunk := sock.recv(4096)):
            raise Undelivered("it sent no complete ACK")
        reply += chunk
    return reply.decode(errors="replace")
