"""Each message is taken once, or is listed with why it was not. The IMAP server is real."""

import time
from datetime import timedelta
from email.utils import formatdate

import pytest
from django.db import OperationalError, connection
from django.test import Client
from django.utils import timezone

from cad.mailbox import alarms, reader, receiving, running
from cad.mailbox.imap import Folder, MailboxError
from cad.mailbox.models import Mail, Mailbox
from cad.models import Nature
from cad.pages import taking
from hub import housekeeping
from hub.backups import archive, backup, restore
from tests.support import dovecot
from tests.support.counties import two_counties
from tests.support.dovecot import call_at, page

HOUR_S = 3600


@pytest.fixture
def taken(monkeypatch):
    """The text of each page that was handed on. A repeat would not show as a second call."""
    texts, take = [], taking.take

    def counting(agency, text, **more):
        texts.append(text)
        receipt = take(agency, text, **more)
        assert "POISON" not in text
        return receipt

    monkeypatch.setattr(taking, "take", counting)
    return texts


def test_only_new_mail_opens_calls_even_if_someone_reads_it_first(reading, inbox, taken):
    inbox.deliver(call_at("1 Old St"))
    reading.turn_on()
    inbox.deliver(second := call_at("2 Oak St"), second, call_at("3 Elm St"))
    with inbox.by_hand() as session:
        session.store("2", "+FLAGS", "\\Seen")
    assert reading.catch_up() == reading.catch_up() == ["2 Oak St", "3 Elm St"]
    assert (len(taken), reading.turned_away()) == (2, [])
    assert reading.office.get("mailbox/")["last_page_at"]
    with inbox.by_hand() as session:
        assert session.search(None, "UNSEEN")[1] == [b"1 3 4"]


def test_a_renumbered_folder_repeats_nothing_and_loses_nothing(reading, inbox, taken):
    inbox.deliver(call_at("1 Old St"), ago_s=60)
    reading.turn_on()
    Mailbox.objects.update(on_since=timezone.now() - timedelta(seconds=30))
    inbox.deliver(call_at("2 Oak St"))
    reading.catch_up()
    # The second is old mail to which the rebuilding gave a new arrival time.
    inbox.deliver(call_at("3 Elm St"), call_at("4 Old St", Date=formatdate(time.time() - 900 * HOUR_S)))
    inbox.renumber()
    assert reading.catch_up() == ["2 Oak St", "3 Elm St"]
    assert (Mailbox.objects.get().uid_validity, len(taken), len(reading.turned_away())) == (12345, 2, 1)
    inbox.deliver(call_at("5 Ash St"))
    assert reading.catch_up()[-1] == "5 Ash St"


def test_spam_warns_nobody_and_strangers_pages_warn_only_so_often(reading, inbox, monkeypatch):
    monkeypatch.setattr(receiving, "MOST_WARNINGS_OF_STRANGERS", 2)
    reading.turn_on()
    spam = ("Fire sale! Call: 555-0100\nAddress: 9 Mall Rd", "Type: Webinar\nLocation: 1 Main St", "a;b;c;d")
    inbox.deliver(*(page(text, "shop@mall.example") for text in spam))
    assert (reading.catch_up(), reading.alarms()) == ([], [])
    inbox.deliver(*(call_at(f"{house} Oak St", From="new@county.example") for house in range(1, 4)))
    assert (reading.catch_up(), reading.alarms()) == ([], ["missed"])
    assert [mail["missed"] for mail in reading.turned_away()] == [False, True, True, False, False, False]
    assert not Nature.objects.exists(), "A stranger's words stay out of the agency's tables."


def test_a_stranger_is_listed_and_can_be_allowed_and_taken_after_all(reading, inbox, api, settings):
    office = reading.turn_on().office
    inbox.deliver(call_at("1 Oak St", From="CAD <new@county.example>"), page("Ysolde", "a@b.example"))
    assert (reading.catch_up(), reading.alarms()) == ([], ["missed"])
    assert office.get("mailbox/")["missed"] == 1
    _, mail = reading.turned_away()
    assert (mail["sender"], mail["may_allow"], mail["missed"]) == ("new@county.example", True, True)
    office.post("mailbox/", allow=mail["sender"])
    assert office.post(f"mailbox/turned-away/{mail['id']}/")["created"]
    assert office.refused(f"mailbox/turned-away/{mail['id']}/") == "404 not_found"
    inbox.deliver(call_at("2 Elm St", From="new@county.example"))
    assert reading.catch_up() == ["1 Oak St", "2 Elm St"]
    settings.MUSTER_RETAIN_IDENTITY_DAYS = 2
    api.wait(49 * HOUR_S)
    housekeeping.tidy()
    assert list(Mail.objects.values_list("text", "listed")) == [("", False)] * 3


def test_a_backlog_pages_nobody_is_seen_and_does_not_delay_a_new_page(reading, inbox, pagers, monkeypatch):
    monkeypatch.setattr(reader, "AT_A_TIME", 2)
    reading.turn_on()
    pagers.give("afd.admin")
    inbox.deliver(*(call_at(f"{number} Old St") for number in (1, 2, 3)), ago_s=HOUR_S)
    inbox.deliver(call_at("4 Held St", Date=formatdate(time.time() - 20 * HOUR_S)))
    inbox.deliver(call_at("5 Oak St", Date=formatdate(time.time() - 8 * HOUR_S)))  # A CAD in the wrong zone.
    assert reading.catch_up() == ["5 Oak St"]
    assert list(Mail.objects.order_by("pk").values_list("outcome", flat=True)[:3]) == [
        "late",
        "taken",
        "late",
    ]
    assert [mail["missed"] for mail in reading.turned_away()] == [True] * 4
    assert reading.alarms() == ["missed"]
    pagers.take()
    alarms.page_administrators()
    alarms.page_administrators()
    assert [one["body"][:10] for one in pagers.take()["afd.admin"]] == ["4 messages"]
    reading.office.post("mailbox/turned-away/", through=reading.turned_away()[0]["id"])
    assert reading.alarms() == []


def test_a_restore_of_an_old_backup_pages_nobody_for_what_came_since(reading, inbox, api, tmp_path):
    reading.turn_on()
    backup.write(tmp_path / "backup.zip", None)
    inbox.deliver(call_at("1 Oak St"))
    assert reading.catch_up() == ["1 Oak St"]
    api.wait(HOUR_S)
    connection.check_constraints()
    with archive.opened(tmp_path / "backup.zip") as source:
        restore.restore(source)
    assert (reading.catch_up(), reading.alarms()) == ([], ["missed"])


def test_a_page_that_raises_leaves_no_half_call_and_blocks_no_other(reading, inbox, taken):
    reading.turn_on()
    inbox.deliver(call_at("1 POISON St"), call_at("2 Oak St"))
    assert (reading.catch_up(), reading.alarms()) == (["2 Oak St"], ["missed"])
    assert "1 POISON St" in reading.turned_away()[0]["text"]


def test_nor_does_one_that_the_server_will_not_hand_over(reading, inbox, monkeypatch):
    def fetch(folder, uid, really=Folder.fetch):
        if uid == 1:
            raise MailboxError("It is damaged.")
        return really(folder, uid)

    monkeypatch.setattr(Folder, "fetch", fetch)
    same_reader = reading.turn_on().reader()
    inbox.deliver(call_at("1 Oak St"), call_at("2 Elm St"))
    for taken_so_far in (0, 1, 1):
        with pytest.raises(MailboxError):
            reading.catch_up(same_reader)
        assert Mail.objects.count() == taken_so_far
    assert (reading.catch_up(same_reader), reading.alarms()) == (["2 Elm St"], ["missed"])


def test_a_database_that_is_away_loses_no_page(reading, inbox, monkeypatch):
    def away(*_, **__):
        raise OperationalError

    reading.turn_on()
    inbox.deliver(call_at("1 Oak St"))
    with monkeypatch.context() as patch:
        patch.setattr(taking, "take", away)
        with pytest.raises(OperationalError):
            reading.catch_up()
    assert reading.catch_up() == ["1 Oak St"]


def test_a_new_password_keeps_the_backlog_and_turning_off_does_not(reading, inbox):
    office, first_reader = reading.turn_on().office, reading.reader()
    Mailbox.objects.update(password="expired")
    inbox.deliver(call_at("1 Oak St"))
    office.post("mailbox/", password=dovecot.PASSWORD)
    assert reading.catch_up() == ["1 Oak St"]
    office.post("mailbox/", on=False)
    inbox.deliver(call_at("2 Elm St"))
    with pytest.raises(receiving.SettingsChanged):
        reading.catch_up(first_reader)
    assert reading.turn_on().catch_up() == ["1 Oak St"]


def test_one_worker_at_a_time_holds_a_mailbox(reading, api):
    reading.turn_on()
    for _ in range(3):
        assert [len(running.leased(worker)) for worker in ("first", "second")] == [1, 0]
        api.wait(7)
    api.wait(running.LEASE.total_seconds())
    assert [len(running.leased(worker)) for worker in ("second", "first")] == [1, 0]


def test_a_mailbox_that_is_not_read_raises_an_alarm_that_clears_by_itself(reading, api, pagers, settings):
    def paged():
        alarms.page_administrators()
        alarms.page_administrators()
        return {user: [one["title"] for one in pages] for user, pages in pagers.take().items()}

    def gauge():
        lines = Client().get("/metrics", headers={"Authorization": "Bearer metrics"}).content.decode()
        return next(line for line in lines.splitlines() if line.startswith("muster_mailboxes_down"))[-3:]

    settings.MUSTER_METRICS_TOKEN = "metrics"
    api.load(two_counties())
    reading.turn_on()
    pagers.give()
    api.wait(60)
    assert (reading.alarms(), paged(), gauge()) == ([], {}, "0.0")
    api.wait(40)
    users = ["dispatch", "engine1", "afd.admin", "engine1ff", "birchchief", "dogwood.dispatch", "mercy"]
    assert [user for user in users if reading.alarms(user) == ["down"]] == users[:3]
    assert (paged(), gauge()) == ({"afd.admin": ["Dispatch mailbox is down"]}, "1.0")
    reading.catch_up()
    assert (reading.alarms(), paged()) == ([], {"afd.admin": ["Dispatch mailbox is being read again"]})
