"""Hands plain-text email to the server in MUSTER_SMTP_URL."""

import re
import smtplib
import socket
import ssl
from contextlib import suppress
from urllib.parse import unquote, urlsplit

from django.conf import settings
from django.core.mail import EmailMessage
from django.core.mail.backends.smtp import EmailBackend

from notifications import network
from notifications.errors import Undelivered

PORTS = {"smtp": 25, "smtp+starttls": 587, "smtps": 465}
REFUSED: dict[type[Exception], str] = {
    smtplib.SMTPAuthenticationError: "the user name or password in MUSTER_SMTP_URL",
    smtplib.SMTPSenderRefused: "mail from the address in MUSTER_EMAIL_FROM",
    smtplib.SMTPConnectError: "to take any mail",
    smtplib.SMTPHeloError: "to take any mail",
}
SIGN_IN_REQUIRED = 530
# Enhanced status codes (RFC 3463), without the first digit, which only says whether to try again.
MEANINGS = {
    "1.1": "there is no such mailbox",
    "1.2": "there is no such domain",
    "2.1": "the mailbox is disabled",
    "2.2": "the mailbox is full",
    "7.1": "its policy does not allow this message",
}


def is_set_up() -> bool:
    server = urlsplit(settings.MUSTER_SMTP_URL)
    return server.scheme in PORTS and bool(server.hostname)


def send(to: str, subject: str, body: str, *, message_id: str, timeout_s: float) -> None:
    """Raises `Undelivered`, whose cause never quotes the server, since that may quote the message."""
    if not is_set_up():
        raise Undelivered(
            "no mail server is set up. An administrator can name one in MUSTER_SMTP_URL", permanent=True
        )
    headers = {"Message-ID": f"<{message_id}@muster>", "Auto-Submitted": "auto-generated"}
    backend = _backend(timeout_s)
    try:
        backend.open()
        EmailMessage(" ".join(subject.split()), body, to=[to], headers=headers, connection=backend).send()
    except OSError as error:
        raise _failure(error, timeout_s) from None
    except ValueError:
        raise Undelivered("its address, or a setting for mail, is not valid", permanent=True) from None
    finally:
        # A server that has taken the message and then fumbles its goodbye must not be sent it again.
        with suppress(OSError):
            backend.close()


def _backend(timeout_s: float) -> EmailBackend:
    server = urlsplit(settings.MUSTER_SMTP_URL)
    backend = EmailBackend(
        host=server.hostname,
        port=server.port or PORTS[server.scheme],
        username=unquote(server.username or ""),
        password=unquote(server.password or ""),
        use_tls=server.scheme == "smtp+starttls",
        use_ssl=server.scheme == "smtps",
        timeout=timeout_s,
    )
    backend.ssl_context = network.tls_context()
    return backend


def _failure(error: OSError, timeout_s: float) -> Undelivered:
    # smtplib reports a timeout as a disconnection.
    if isinstance(error, TimeoutError) or isinstance(error.__context__, TimeoutError):
        return Undelivered(f"the mail server did not answer in {timeout_s:g} seconds")
    match error:
        case smtplib.SMTPRecipientsRefused():
            return _refusal("that address", *next(iter(error.recipients.values())))
        case smtplib.SMTPResponseException():
            return _refusal(REFUSED.get(type(error), "it"), error.smtp_code, error.smtp_error)
        case smtplib.SMTPServerDisconnected() | ConnectionResetError():
            return Undelivered("the mail server hung up")
        case smtplib.SMTPException():
            cause = "the mail server lacks the encryption or the sign-in that MUSTER_SMTP_URL asks for"
            return Undelivered(cause, permanent=True)
        case ssl.SSLCertVerificationError():
            return Undelivered("the mail server's certificate is not trusted", permanent=True)
        case ssl.SSLError():
            return Undelivered("encryption with the mail server failed. Check the port in MUSTER_SMTP_URL")
        case socket.gaierror():
            return Undelivered("the mail server's host name was not found")
        case _:
            return Undelivered(
                f"the mail server cannot be reached ({(error.strerror or 'no route').lower()})"
            )


def _refusal(what: str, code: int, reply: str | bytes) -> Undelivered:
    if not 400 <= code < 600:
        return Undelivered("the mail server did not answer in SMTP. Check the port in MUSTER_SMTP_URL")
    if code == SIGN_IN_REQUIRED:
        what = "mail without encryption or a sign-in"
    enhanced = re.match(r"[45]\.(\d+\.\d+)", reply if isinstance(reply, str) else reply.decode("latin-1"))
    meaning = f": {MEANINGS[enhanced[1]]}" if enhanced and enhanced[1] in MEANINGS else ""
    return Undelivered(f"the mail server refused {what} (SMTP {code}{meaning})", permanent=code >= 500)
