"""HL7 v2.5.1 over MLLP: a pending admit for each inbound patient, with its updates and its cancellation."""

import socket
from urllib.parse import urlsplit

from agencies.contacts import AddressFormat
from agencies.models import Contact
from notifications import network
from notifications.channels import Payload, channel
from notifications.errors import Undelivered
from notifications.hl7 import ack, admits
from notifications.statuses import NoticeKind

ADDRESS = AddressFormat(r"[\w.:\[\]-]+:\d+", "a host and a port, such as hl7.example.org:2575", has_host=True)
START, END = b"\x0b", b"\x1c\r"
MAX_REPLY_BYTES = 64 * 1024
# AE and CR are about the message, and would be the same next time. AR and CE are about the receiver.
PERMANENT_FAILURES = {"AE", "CR"}


@channel("hl7", label="HL7", address=ADDRESS, read_by_people=False, only_patients=True)
def send(payload: Payload, contact: Contact) -> None:
    if payload.has_newer:
        return  # Each message has the whole patient, so this one would only put back an older ETA.
    if payload.document["kind"] == NoticeKind.CANCELLATION and not payload.may_know_patient:
        raise Undelivered("that system never had this patient, so it has nothing to cancel", permanent=True)
    target = urlsplit(f"//{contact.address}")
    with network.connection(target.hostname or "", target.port or 0) as sock:
        sock.sendall(START + admits.message(payload).encode() + END)
        answer = ack.read(_read(sock))
        if answer is None or answer.control_id != admits.control_id(payload):
            raise Undelivered("its reply was not an ACK of this message")
    if answer.code not in ("AA", "CA"):
        code = answer.code if answer.code.isalpha() else "unknown"
        reason = ack.fit_for_the_log(answer.reason, payload.private_words)
        raise Undelivered(
            f"the receiving system refused it (ACK code {code}){f': {reason}' if reason else ''}",
            permanent=code in PERMANENT_FAILURES,
        )


def _read(sock: socket.socket) -> str:
    reply = b""
    while END not in reply:
        if len(reply) > MAX_REPLY_BYTES or not (chunk := sock.recv(4096)):
            raise Undelivered("it sent no complete ACK")
        reply += chunk
    return reply.decode(errors="replace")
