"""An agency's dispatch mailbox: its settings, a check of them, and the mail that was turned away."""

from datetime import datetime
from typing import Annotated, Literal

from django.db.models import QuerySet
from pydantic import AfterValidator, Field, StringConstraints
from rest_framework.request import Request
from rest_framework.response import Response

from agencies import audit
from agencies.errors import BadInput, Refusal
from agencies.http import body
from agencies.inputs import Flag, Line, Name, invalid, parse
from agencies.shapes import Shape
from agencies.terms import counted
from cad.entering import CallReceipt
from cad.mailbox import alarms, receiving, senders, starting
from cad.mailbox.imap import Folder, MailboxError
from cad.mailbox.models import MISSED, Account, Mail, Mailbox, Outcome
from office.api.base import SEARCH, Edit, OfficeView, Page, changes, one, reads, search

SECRETS = ("password", "secret_word")
# A change to any of these could send the saved password somewhere new.
WHERE_IT_GOES = ("host", "port", "security", "username")
MOST_SENDERS = 50
SHORTEST_SECRET = 8
SHOWN_OF_TEXT = 2000
# Anyone can have an address at these, or can send a text through them.
OPEN_TO_ALL = {
    "aol.com", "gmail.com", "hotmail.com", "icloud.com", "live.com", "outlook.com", "proton.me", "yahoo.com",
    "mms.att.net", "tmomail.net", "txt.att.net", "vtext.com", "vzwpix.com",
}  # fmt: skip


def _server(text: str) -> str:
    is_ipv6 = text.count(":") > 1 and not text.lower().strip("0123456789abcdef:.")
    if text and not (senders.DOMAIN.fullmatch(text) or is_ipv6):
        raise invalid("Give only the server's name, such as imap.gmail.com.")
    return text.lower()


def _sender(text: str) -> str:
    entry = text.rpartition("<")[2].removesuffix(">").removeprefix("*").removeprefix("@")
    if not (senders.ADDRESS.fullmatch(entry) or ("." in entry and senders.DOMAIN.fullmatch(entry))):
        raise invalid(
            "A sender is one address, such as cad@county.example, or a domain, such as county.example."
        )
    return entry.lower()


def _password(text: str) -> str:
    if not text.isprintable():
        raise invalid("The password has a character that cannot be typed. Copy and paste it again.")
    return text


def _secret_word(text: str) -> str:
    if text and not (text.isascii() and text.isalnum() and SHORTEST_SECRET <= len(text) <= 64):
        raise invalid(f"The secret word is {SHORTEST_SECRET} to 64 letters and digits.")
    return text


Sender = Annotated[Line, AfterValidator(_sender)]
Password = Annotated[str, StringConstraints(min_length=1, max_length=500), AfterValidator(_password)]
Encryption = Literal["tls", "starttls", "none"]


class MailboxSettings(Shape):
    host: str
    port: int
    security: Encryption
    username: str
    has_password: bool
    folder: str
    senders: list[str]
    secret_word: str
    verifier: str
    on: bool
    down: bool
    missed: int = Field(description="How many listed messages may be calls, and opened none.")
    problem: str
    checked_at: datetime | None
    last_page_at: datetime | None


class MailboxEdit(Edit):
    host: Annotated[Name, AfterValidator(_server)] | None = None
    port: Annotated[int, Field(strict=True, ge=1, le=65535)] | None = None
    security: Encryption | None = None
    username: Name | None = None
    password: Password | None = Field(None, description="It is never sent back. A new server needs one.")
    folder: Name | None = None
    allow: Sender | None = Field(None, description="An address, or a whole domain, that may open calls.")
    disallow: Line | None = None
    secret_word: Annotated[Line, AfterValidator(_secret_word)] | None = None
    verifier: Annotated[Line, AfterValidator(_server)] | None = None
    on: Flag | None = None

    def columns(self) -> dict[str, object]:
        return self.values("allow", "disallow", "on")


class MailboxCheck(Shape):
    works: bool
    detail: str


class TurnedAway(Shape):
    id: int
    received_at: datetime
    sender: str
    subject: str
    text: str
    reason: str
    missed: bool = Field(description="It may be a real call, so dispatchers and officers are warned of it.")
    may_allow: bool


class TurnedAwayMail(Page):
    mail: list[TurnedAway]


class Clearing(Edit):
    through: Annotated[int, Field(strict=True, ge=0, lt=2**63, description="The newest `id` that you saw.")]


class MailboxView(OfficeView):
    def mailbox(self) -> Mailbox:
        agency = self.office.agency
        return Mailbox.objects.filter(agency=agency).first() or Mailbox(agency=agency)

    def listed(self) -> QuerySet[Mail]:
        return Mail.objects.filter(mailbox__agency=self.office.agency, listed=True)


class Settings(MailboxView):
    @reads("mailbox", MailboxSettings)
    def get(self, request: Request) -> Response:
        """The settings of its dispatch mailbox, and how reading it is going."""
        return Response(_shown(self.mailbox()).model_dump(mode="json"))

    @changes("change_mailbox", MailboxEdit, MailboxSettings)
    def post(self, request: Request) -> Response:
        """Changes them. Turning it on, or changing its account while it is on, first opens the folder."""
        given, mailbox = parse(MailboxEdit, body(request)), self.mailbox()
        found = None
        if _opens_anew(mailbox, given):  # This holds no lock while it waits.
            found = starting.starting_point(_account_after(mailbox, given))
        return self.change(MailboxEdit, lambda given: self._edit(given, found))

    def _edit(self, given: MailboxEdit, found: starting.StartingPoint | None) -> MailboxSettings:
        mailbox = self.mailbox()
        if mailbox.pk is None:
            mailbox.save()
        # The reader writes to this row too.
        mailbox = Mailbox.objects.select_for_update(no_key=True).get(pk=mailbox.pk)
        before, account = self.mailbox(), _account_after(mailbox, given)
        if _opens_anew(mailbox, given):
            if found is None or found.account != account:
                raise Refusal("conflict", "Someone else changed the mailbox just now. Try again.")
            starting.start_reading(mailbox, found)
        if given.on is False:
            mailbox.on_since, mailbox.problem = None, ""
        for name, value in given.columns().items():
            setattr(mailbox, name, value)
        mailbox.senders = _senders_after(mailbox, given)
        mailbox.save()
        if changed := _differences(before, mailbox, given):
            self.office.record("Changed the dispatch mailbox.", *changed)
        if bool(before.on_since) != bool(mailbox.on_since):
            self.office.record(f"Turned the dispatch mailbox {'on' if mailbox.on_since else 'off'}.")
        return _shown(mailbox)


def _shown(mailbox: Mailbox) -> MailboxSettings:
    derived = {
        "has_password": bool(mailbox.password),
        "on": bool(mailbox.on_since),
        "down": alarms.down().filter(pk=mailbox.pk).exists(),
        "missed": alarms.missed().filter(mailbox=mailbox.pk).count() if mailbox.pk else 0,
    }
    stored = {name: getattr(mailbox, name) for name in MailboxSettings.model_fields if name not in derived}
    return MailboxSettings.model_validate(stored | derived)


def _account_after(mailbox: Mailbox, given: MailboxEdit) -> Account:
    account = Account(*(getattr(given, name) or getattr(mailbox, name) for name in Account._fields))
    moves = any(getattr(account, name) != getattr(mailbox, name) for name in WHERE_IT_GOES)
    if moves and mailbox.password and not given.password:
        detail = "A new server, port, encryption or username needs the password to be entered again."
        raise BadInput("password_needed", detail, fields=["password"])
    return account


def _opens_anew(mailbox: Mailbox, given: MailboxEdit) -> bool:
    if not mailbox.on_since:
        return bool(given.on)
    return given.on is not False and _account_after(mailbox, given) != mailbox.account


def _senders_after(mailbox: Mailbox, given: MailboxEdit) -> list[str]:
    allowed = sorted(one for one in {*mailbox.senders, given.allow} if one and one != given.disallow)
    if len(allowed) > MOST_SENDERS:
        raise BadInput(
            "too_many", f"A mailbox can allow {MOST_SENDERS} senders. Allow a whole domain instead."
        )
    if given.allow in OPEN_TO_ALL:
        detail = (
            f"Anyone can send from {given.allow}, so anyone could page your people. One address is safer."
        )
        given.ask("open_to_all", detail, "Allow the whole domain")
    if mailbox.on_since and not allowed and (given.on or given.disallow):
        detail = "No sender would be allowed, so no mail would open a call until you allow one."
        given.ask("no_senders", detail, "Go ahead")
    return allowed


def _differences(before: Mailbox, after: Mailbox, given: MailboxEdit) -> list[audit.Change]:
    found = []
    for name in [*given.columns(), "senders"]:
        change = audit.change_of(name, before, after)
        if change["before"] != change["after"] or name == "password":  # A guess must learn nothing.
            if name in SECRETS:
                change["before"] = change["before"] and audit.SECRET
                change["after"] = change["after"] and audit.SECRET
            found.append(change)
    return found


class Check(MailboxView):
    @changes("check_mailbox", None, MailboxCheck)
    def post(self, request: Request) -> Response:
        """Signs in and opens the folder, and says what is wrong. It reads no mail."""
        account = self.mailbox().account
        try:
            starting.require_whole(account)
            with Folder(account) as folder:
                pace = "as it arrives" if folder.announces_mail else "every few seconds"
            detail = f"Muster signed in and opened {account.folder}. It can read new mail {pace}."
            result = MailboxCheck(works=True, detail=detail)
        except (MailboxError, BadInput) as error:
            result = MailboxCheck(works=False, detail=getattr(error, "detail", str(error)))
        self.office.record(f"Checked the dispatch mailbox. It {'worked' if result.works else 'failed'}.")
        return Response(result.model_dump())


class TurnedAwayList(MailboxView):
    @reads("turned_away_mail", TurnedAwayMail, *SEARCH)
    def get(self, request: Request) -> Response:
        """Recent mail that opened no call, newest first."""
        allowed = self.mailbox().senders
        found, page = search(request, self.listed().order_by("-pk"), "sender", "subject", "text")
        shown = [
            TurnedAway(
                id=mail.pk,
                received_at=mail.received_at,
                sender=mail.sender,
                subject=mail.subject,
                text=mail.text[:SHOWN_OF_TEXT],
                reason=mail.get_outcome_display(),
                missed=mail.outcome in MISSED,
                may_allow=mail.outcome in (Outcome.STRANGER, Outcome.NEW_SENDER)
                and bool(mail.sender)
                and not senders.is_allowed(mail.sender, allowed),
            )
            for mail in found
        ]
        return Response(TurnedAwayMail(mail=shown, **page).model_dump(mode="json"))

    @changes("clear_turned_away_mail", Clearing)
    def post(self, request: Request) -> Response:
        """Clears the list, and with it the warning of missed pages. The mail stays in the mailbox."""
        return self.change(Clearing, self._clear)

    def _clear(self, given: Clearing) -> None:
        cleared = self.listed().filter(pk__lte=given.through).update(**receiving.UNLISTED)
        self.office.record(f"Cleared {counted(cleared, 'message')} that the dispatch mailbox turned away.")


class TakeMail(MailboxView):
    @changes("take_mail", Edit, CallReceipt)
    def post(self, request: Request, mail: int) -> Response:
        """Takes a message that was turned away as a page, which opens its call and pages people now."""
        return self.change(Edit, lambda given: self._take(mail))

    def _take(self, key: int) -> CallReceipt:
        mail = one(self.listed(), key, "message")
        if not (mail.text or mail.subject):
            raise Refusal("no_text", "Muster has no text of this message. Read it in the mailbox.")
        self.office.record(
            f"Opened a call from mail that was turned away, from {mail.sender or 'no sender'}."
        )
        return receiving.take_after_all(mail)
