"""Reads an acknowledgment, with the receiver's reason if it refused."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

LONGEST_REASON = 200


@dataclass(frozen=True)
class Ack:
    code: str
    control_id: str
    reason: str


def read(reply: str) -> Ack | None:
    lines = reply.strip("\x0b\x1c\r\n").splitlines()
    if not lines or len(delimiters := lines[0][3:8]) < 5:
        return None
    # Padded, so that a field which was left off reads as empty.
    segments = [[*line.split(delimiters[0]), *[""] * 8] for line in lines]
    answer = next((fields for fields in segments if fields[0] == "MSA"), None)
    if answer is None:
        return None
    errors = [text for fields in segments if fields[0] == "ERR" for text in _error(fields, delimiters)]
    texts = (_unescaped(text, delimiters).strip(" .") for text in (answer[3], *errors))
    return Ack(answer[1][:2], answer[2], "; ".join(dict.fromkeys(filter(None, texts))))


def _error(fields: list[str], delimiters: str) -> list[str]:
    """The error's name, its diagnosis and its message for users. Before v2.5, ERR-1 held the error."""
    component, subcomponent = delimiters[1], delimiters[4]
    older = [*fields[1].split(component), "", "", ""][3].split(subcomponent)
    coded = fields[3].split(component) if fields[3] else older
    where = "-".join((fields[2] or fields[1]).split(component)[0:3:2])
    name = next(filter(None, coded[1::-1]), "")
    return [f"{name} in {where}" if name and where.strip("-") else name, fields[7], fields[8]]


def _unescaped(text: str, delimiters: str) -> str:
    escape, meanings = re.escape(delimiters[3]), dict(zip("FSRET", delimiters, strict=True))
    return re.sub(f"{escape}([FSRET]|\\.br){escape}", lambda found: meanings.get(found[1], " "), text)


def fit_for_the_log(reason: str, private: Iterable[str]) -> str:
    """A receiver may quote the patient's name or notes, and the log must hold neither (H9)."""
    for phrase in sorted(filter(None, private), key=len, reverse=True):
        reason = re.sub(rf"(?<!\w){re.escape(phrase)}(?!\w)", "***", reason, flags=re.IGNORECASE)
    printable = "".join(one if one.isprintable() else " " for one in reason[:LONGEST_REASON])
    return " ".join(printable.split())
