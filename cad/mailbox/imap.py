"""One connection to a mailbox's folder. It only reads, and so changes nothing that a person would see."""

import imaplib
import re
import selectors
import socket
import ssl
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime, timedelta
from itertools import islice

from imapclient import IMAPClient
from imapclient.exceptions import LoginError

from cad.mailbox.models import Account, Security
from cad.mailbox.reading import LARGEST_MESSAGE
from notifications import network
from notifications.errors import Undelivered

CONNECT_S = 5
ANSWER_S = 20
# Some servers announce new mail late or not at all, so even IDLE lasts no longer than this.
IDLE_S = 5
POLL_S = 2
UIDS_AT_ONCE = 500


class MailboxError(Exception):
    """Its text is the cause, in sentences for an administrator. It never holds the password."""


class SignInRefused(MailboxError):
    pass


class _Session(imaplib.IMAP4):
    """Speaks over a socket that is already connected, to the address that was checked."""

    def __init__(self, host: str, connected: socket.socket) -> None:
        self._connected = connected
        super().__init__(host)

    def _create_socket(self, timeout: float | None) -> socket.socket:
        return self._connected

    def read(self, size: int) -> bytes:
        if size > 2 * LARGEST_MESSAGE:
            raise self.abort("it sent more than was asked for")
        return super().read(size)


class _Client(IMAPClient):  # type: ignore[misc]
    def __init__(self, session: _Session) -> None:
        self.session = session
        super().__init__(session.host, ssl=False)
        self.normalise_times = False

    def _create_IMAP4(self) -> _Session:
        return self.session


class Folder:
    """Use it in a `with` block. Each method raises `MailboxError`, and none waits without end."""

    uid_validity: int
    _client: _Client

    def __init__(self, account: Account) -> None:
        self.account = account
        self._handle: socket.socket | None = None
        self._cut = threading.Event()

    def __enter__(self) -> "Folder":
        try:
            self._connect()
            self._sign_in()
            self._open()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self.cut_off()
        with suppress(AttributeError, OSError):
            self._client.shutdown()
        if self._handle:
            self._handle.close()

    def cut_off(self) -> None:
        """Ends any wait at once. Another thread may call it."""
        self._cut.set()
        if self._handle:
            with suppress(OSError):
                self._handle.shutdown(socket.SHUT_RDWR)

    @property
    def announces_mail(self) -> bool:
        with self._asking():
            return bool(self._client.has_capability("IDLE"))

    def newest_uid(self) -> int:
        with self._asking():
            return int(max(self._client.search(["UID", "*"]), default=0))

    def uids_after(self, uid: int) -> list[int]:
        with self._asking():
            self._client.noop()  # Until it is asked, a server may search the folder as it last showed it.
            self._client.session.untagged_responses.clear()
            # A range that ends in * always takes in the newest message, however old that is.
            return [one for one in self._client.search(["UID", f"{uid + 1}:*"]) if one > uid]

    def uids_since(self, moment: datetime) -> list[int]:
        """A server searches by whole days in its own zone, so this gives some older ones too."""
        with self._asking():
            self._client.noop()
            return list(self._client.search(["SINCE", (moment - timedelta(days=1)).date()]))

    def arrival_times(self, uids: list[int]) -> dict[int, datetime]:
        times, remaining = {}, iter(uids)
        while some := list(islice(remaining, UIDS_AT_ONCE)):
            with self._asking():
                for uid, facts in self._client.fetch(some, ["INTERNALDATE"]).items():
                    times[uid] = (facts.get(b"INTERNALDATE") or datetime.now(UTC)).astimezone(UTC)
        return times

    def fetch(self, uid: int) -> bytes:
        with self._asking():
            parts = self._client.fetch([uid], [f"BODY.PEEK[]<0.{LARGEST_MESSAGE}>"]).get(uid, {})
        if not isinstance(raw := parts.get(b"BODY[]<0>", parts.get(b"BODY[]")), bytes):
            raise MailboxError("The mail server listed a message, and then did not hand it over.")
        return raw

    def wait_for_mail(self) -> None:
        """Returns as soon as there may be some, and after a few seconds in any case."""
        if self._client.session.untagged_responses.pop("EXISTS", None):
            return  # It came during the last look.
        if not self.announces_mail:
            self._cut.wait(POLL_S)
            return
        with self._asking(), selectors.DefaultSelector() as news:
            self._client.idle()
            news.register(self._client.socket(), selectors.EVENT_READ)
            news.select(IDLE_S)
            self._client.idle_done()

    def _connect(self) -> None:
        host, port, security = self.account[:3]
        connected = _dial(host, port, private_only=security == Security.NONE)
        self._handle = connected.dup()  # TLS takes over the other.
        if self._cut.is_set():
            self.cut_off()
        connected.settimeout(None)
        advice = f" Check that port {port} is for IMAP with {Security(security).label}."
        with self._asking(advice if security != Security.NONE else f" Check that port {port} is for IMAP."):
            if security == Security.TLS:
                connected = network.tls_context().wrap_socket(connected, server_hostname=host)
            try:
                self._client = _Client(_Session(host, connected))
            except imaplib.IMAP4.error:
                connected.close()
                raise ConnectionError("it did not answer as an IMAP server") from None
        if security == Security.STARTTLS:
            with self._asking():
                if not self._client.has_capability("STARTTLS"):
                    raise MailboxError(f"{host} does not offer STARTTLS on port {port}. Try TLS on port 993.")
                self._client.starttls(network.tls_context())

    def _sign_in(self) -> None:
        username, password = self.account.username, self.account.password
        # LOGIN carries only ASCII, and imaplib does not quote the username.
        simple = password.isascii() and re.fullmatch(r"[\w.@+-]+", username, re.ASCII)
        with self._asking():
            try:
                (self._client.login if simple else self._client.plain_login)(username, password)
            except LoginError as error:
                if isinstance(error.__context__, imaplib.IMAP4.abort):
                    raise error.__context__ from None
                detail = f"{self.account.host} refused to sign in {username}. It said: {self._quoted(error)}"
                raise SignInRefused(detail) from None

    def _open(self) -> None:
        with self._asking():
            try:
                facts = self._client.select_folder(self.account.folder, readonly=True)
            except imaplib.IMAP4.abort:
                raise
            except imaplib.IMAP4.error:
                names = ", ".join(str(name) for *_, name in self._client.list_folders()[:20])
                detail = f'The folder "{self.account.folder}" could not be opened. The mailbox has: {names}.'
                raise MailboxError(detail) from None
            self.uid_validity = int(facts[b"UIDVALIDITY"])

    @contextmanager
    def _asking(self, advice: str = "") -> Iterator[None]:
        """Limits a whole exchange, since a limit on each read would not stop a server that drips bytes."""
        timer = threading.Timer(ANSWER_S, self.cut_off)
        timer.daemon = True
        timer.start()
        try:
            yield
        except MailboxError:
            raise
        except Exception as error:  # The libraries raise many kinds for an answer that they cannot parse.
            raise MailboxError(self._cause(error, advice)) from None
        finally:
            timer.cancel()

    def _cause(self, error: Exception, advice: str) -> str:
        host = self.account.host
        if self._cut.is_set():
            return f"{host} did not answer in {ANSWER_S} seconds.{advice}"
        if isinstance(error, ssl.SSLCertVerificationError):
            return f"The certificate of {host} is not trusted: {error.verify_message.rstrip('.')}."
        if isinstance(error, ssl.SSLError):
            return f"An encrypted connection to {host} could not be made or kept.{advice}"
        return f"The connection to {host} failed: {self._quoted(error).rstrip('.')}.{advice}"

    def _quoted(self, error: Exception) -> str:
        said = str(getattr(error, "strerror", None) or error).replace(self.account.password, "(password)")
        said = re.sub(r"^b(['\"])(.*)\1$", r"\2", said)
        return "".join(filter(str.isprintable, said))[:200]


def _dial(host: str, port: int, *, private_only: bool) -> socket.socket:
    try:
        addresses = network.resolve(host, port)
    except Undelivered as refusal:
        raise MailboxError(f"Muster cannot connect to {host}, because {refusal}.") from None
    if private_only:
        try:
            addresses = network.resolve(host, port, private_only=True)
        except Undelivered:
            raise MailboxError(f"{host} is on the internet, so it needs TLS or STARTTLS.") from None
    for address in addresses[:4]:
        try:
            return socket.create_connection((address, port), CONNECT_S)
        except OSError as error:
            cause = (error.strerror or "there was no answer").lower()
    raise MailboxError(f"Muster cannot connect to {host} on port {port}: {cause}.")
