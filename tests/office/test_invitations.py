"""Invitations, for one person and for a roster."""

from datetime import timedelta

import pytest
import time_machine
from django.db import connection
from django.test import Client
from django.utils import timezone

from agencies import tokens
from agencies.errors import Refusal
from agencies.models import Person
from hub import cli, housekeeping
from hub.commands.importing import import_table
from office import links, new_passwords
from office.api import invitations
from office.models import PasswordLink
from tests.support.accounts import (
    NEW,
    OLD,
    accept,
    change,
    link_for,
    link_in,
    outcome,
    post,
    route_of,
    secret_of,
    sign_in,
    signed_in,
    state_of,
    who_is_on,
)
from tests.support.office import administrator, unlock
from tests.support.receivers import closed_port


@pytest.fixture
def later(api, office):
    with time_machine.travel(timezone.now()) as traveller:

        def shift(**span):
            traveller.shift(timedelta(**span))
            unlock(api, office.username)

        yield shift


@pytest.fixture
def roster(office):
    """Five who cannot sign in, of whom two have an address."""
    change(office.username, OLD)
    for username in ("engine1", "engine2"):
        change(username, email=f"{username}@example.org")


def usernames(sheet):
    return [slip["username"] for slip in sheet["slips"]]


def mailing(office, username):
    return office.person(username)["links"][0]["mailing"]


def test_an_invitation_shows_the_username_sets_a_password_and_signs_in_once(office):
    assert office.person("engine2")["status"] == "not_invited"
    link, phone = link_for(office, "engine2"), Client()
    assert office.logged()[0] == "Made an invitation to hand to Engine 2 Officer (engine2)."
    assert office.person("engine2")["status"] == "invited"
    for _ in range(2):  # A mail scanner, and then its reader.
        holder = post(Client(), "password/link/", secret=secret_of(link)).json()
        assert (holder["purpose"], holder["username"]) == ("invitation", "engine2")
    assert accept(link, device=phone).json()["me"]["username"] == who_is_on(phone) == "engine2"
    assert office.logged()[0] == "Accepted an invitation, with a link from AFD Administrator (afd.admin)."
    assert office.person("engine2")["status"] == "signed_in"
    assert outcome(accept(link)) == outcome(accept(link, "another good password")) == "link_used"
    assert outcome(sign_in("engine2", NEW)) == "ok"


@pytest.mark.parametrize(
    ("password", "advice"),
    [("short", "at least 10"), ("1234567890", "easy to guess"), ("Engine 2 Officer", "like your name")],
)
def test_a_weak_password_is_refused_plainly_and_the_link_still_works(office, password, advice):
    link = link_for(office, "engine2")
    assert advice in accept(link, password).json()["detail"]
    assert outcome(accept(link)) == "ok"


@pytest.mark.parametrize("secret", ["", "0" * 40, "\x00", "é"])
def test_a_made_up_secret_opens_nothing(office, secret):
    link_for(office, "engine2")
    assert outcome(post(Client(), "password/", secret=secret, password=NEW)) == "unknown_link"


def test_the_stored_hash_is_no_use_as_a_secret(office):
    link = link_for(office, "engine2")
    assert PasswordLink.objects.get().digest == tokens.digest(secret_of(link))
    assert state_of(f"#{PasswordLink.objects.get().digest}") == "unknown_link"


def test_another_site_cannot_sign_a_browser_in_with_a_link(office):
    link = link_for(office, "engine2")
    assert outcome(accept(link, device=Client(enforce_csrf_checks=True))) == "csrf_failed"
    assert state_of(link) == "ok"


def test_a_lost_answer_is_given_again_only_to_the_same_request_and_not_for_long(office, later):
    link, phone = link_for(office, "engine2"), Client()
    accept(link, key="first try")
    entries = office.get("audit-log/")["total"]
    assert outcome(accept(link, key="someone else")) == "link_used"
    assert outcome(accept(link, "another good password", key="first try")) == "link_used"
    assert outcome(accept(link, device=phone, key="first try")) == "ok"
    assert (who_is_on(phone), office.get("audit-log/")["total"]) == ("engine2", entries)
    later(minutes=11)
    assert outcome(accept(link, key="first try")) == "link_used"


@pytest.mark.parametrize(("same_link", "refusal"), [(True, "link_used"), (False, "link_withdrawn")])
def test_of_two_who_accept_at_once_one_sets_the_password(office, monkeypatch, same_link, refusal):
    link, hashed = link_for(office, "engine2"), new_passwords.hashed
    rival = link if same_link else link_for(office, "engine2")

    def overtaken(*arguments):
        monkeypatch.undo()
        assert outcome(accept(rival, "the first to commit")) == "ok"
        return hashed(*arguments)

    monkeypatch.setattr(new_passwords, "hashed", overtaken)
    assert outcome(accept(link)) == refusal
    assert outcome(sign_in("engine2", "the first to commit")) == "ok"


def test_a_link_that_was_read_twice_is_used_once(office):
    link_for(office, "engine2")
    first, second = PasswordLink.objects.get(), PasswordLink.objects.get()
    links.use(first)
    with pytest.raises(Refusal, match="has been used"):
        links.use(second)


def test_accepting_ends_the_sign_in_that_the_browser_had(office):
    change("engine1", OLD)
    tablet, copy = signed_in("engine1"), Client()
    copy.cookies["sessionid"] = tablet.cookies["sessionid"].value
    accept(link_for(office, "engine2"), device=tablet)
    assert (who_is_on(tablet), who_is_on(copy)) == ("engine2", None)


def test_an_invitation_expires_after_two_weeks_and_is_tidied_a_month_later(office, later):
    link = link_for(office, "engine2")
    later(days=13, hours=23)
    assert state_of(link) == "ok"
    later(hours=2)
    housekeeping.tidy()
    assert (outcome(accept(link)), office.person("engine2")["status"]) == ("link_expired", "expired")
    later(days=30)
    housekeeping.tidy()
    assert not PasswordLink.objects.exists()


def test_withdrawing_cancels_every_link_and_stops_mail_that_has_not_left(office, roster, mailbox):
    made = [link_for(office, "engine2"), link_for(office, "engine2")]
    office.post(route_of(office, "engine2", "links/email/"))
    for _ in range(2):
        office.delete(route_of(office, "engine2", "links/"))
    assert [outcome(accept(link)) for link in made] == ["link_withdrawn"] * 2
    assert (office.person("engine2")["status"], mailbox.deliver()) == ("canceled", [])
    assert office.get("audit-log/?q=Withdrew")["total"] == 1


@pytest.mark.parametrize(
    "edit",
    [{"email": "new@example.org"}, {"is_active": False}, {"reunifies": True}, {"is_staff": True}],
    ids=lambda edit: next(iter(edit)),
)
def test_a_link_dies_when_its_account_changes_and_changing_back_does_not_revive_it(office, edit):
    link, before = link_for(office, "engine2"), Person.objects.values(*edit).get(username="engine2")
    change("engine2", phone="555-0100", name="Engine 2 Captain")
    assert state_of(link) == "ok"
    change("engine2", **edit)
    change("engine2", **before)
    assert outcome(accept(link)) == "link_withdrawn"


@pytest.mark.parametrize("edit", [{"is_superuser": True}, {"password": "set elsewhere"}, {"agency": None}])
def test_a_link_dies_even_if_the_change_went_around_the_model(office, edit):
    link = link_for(office, "engine2")
    Person.objects.filter(username="engine2").update(**edit)
    assert outcome(accept(link)) == "link_withdrawn"


def test_an_import_that_changes_an_address_cancels_its_links_for_good(office, roster, tmp_path):
    link, file = link_for(office, "engine2"), tmp_path / "roster.csv"
    for address in ("new@example.org", "engine2@example.org"):
        file.write_text(f"Username,Name,Email\nengine2,Engine 2 Officer,{address}\n")
        import_table(cli.parser().parse_args(["import", "people", str(file), "--agency", "AFD"]))
        assert (office.person("engine2")["email"], state_of(link)) == (address, "link_withdrawn")


def test_changing_an_address_asks_before_it_cancels_a_slip(office):
    link, route = link_for(office, "engine2"), route_of(office, "engine2")
    assert office.refused(route, email="new@example.org") == "409 cancels_link"
    assert state_of(link) == "ok"
    assert office.post(route, email="new@example.org", confirmed=["cancels_link"])["status"] == "canceled"


def test_a_former_administrators_slips_die_and_their_emails_do_not(api, office, roster, mailbox):
    other = administrator(api, username="other")
    slip = link_for(other, "rescue1")
    other.post(route_of(other, "engine2", "links/email/"))
    office.post(route_of(office, "other"), administers=False, confirmed=["cancels_slips"])
    assert (state_of(slip), state_of(link_in(mailbox.deliver()[0]))) == ("link_withdrawn", "ok")


def test_an_emailed_invitation_is_sending_and_then_sent_and_a_second_one_asks(office, roster, mailbox):
    route = route_of(office, "engine2", "links/email/")
    assert office.post(route)["links"][0]["mailing"]["status"] == "sending"
    assert (mailbox.inbox, office.refused(route)) == ([], "409 already_emailed")
    [message] = mailbox.deliver()
    assert mailing(office, "engine2") == {"to": "engine2@example.org", "status": "sent", "problem": ""}
    assert message["To"] == "engine2@example.org"
    assert "Your username is engine2\n" in message.get_content().replace("\r", "")
    assert "14 days" in message.get_content()
    office.post(route, confirmed=["already_emailed"])
    [second] = mailbox.deliver()
    assert (outcome(accept(link_in(message))), state_of(link_in(second))) == ("ok", "link_withdrawn")


def test_email_needs_a_mail_server_and_an_address(office, roster, request):
    assert office.get("invitations/")["mail_is_set_up"] is False
    assert office.refused(route_of(office, "engine2", "links/email/")) == "409 no_mail_server"
    assert office.refused("invitations/email/") == "409 no_mail_server"
    request.getfixturevalue("mailbox")
    assert office.refused(route_of(office, "rescue1", "links/email/")) == "409 no_email"


def test_a_name_stays_text_in_the_mail(office, roster, mailbox):
    agency = Person.objects.get(username="engine2").agency
    agency.name = "Añasco Fire\nBcc: other@example.org"
    agency.save()
    office.post(route_of(office, "engine2", "links/email/"))
    [message] = mailbox.deliver()
    assert message["Subject"].strip() == "Añasco Fire Bcc: other@example.org has invited you to Muster"
    assert state_of(link_in(message)) == "ok"


def test_a_failed_email_shows_its_cause_and_only_that_one_is_sent_again(office, roster, mailbox):
    mailbox.serve("550 No such user")
    office.post("invitations/email/")
    assert [message["To"] for message in mailbox.deliver()] == ["engine2@example.org"]
    assert mailing(office, "engine1")["problem"] == "the mail server refused it (SMTP 550)"
    assert (office.person("engine1")["status"], office.get("invitations/")["failed"]) == ("email_failed", 1)
    assert office.post("invitations/email/")["emailed"] == 1
    assert [message["To"] for message in mailbox.deliver()] == ["engine1@example.org"]
    assert (office.person("engine1")["status"], office.get("invitations/")["failed"]) == ("invited", 0)


def test_a_mail_server_that_is_down_is_named_as_the_cause(office, roster, mailbox, settings):
    with closed_port() as port:
        settings.MUSTER_SMTP_URL = f"smtp://127.0.0.1:{port}"
        office.post("invitations/email/")
        mailbox.deliver()
    assert mailing(office, "engine1")["problem"] == "the mail server cannot be reached (connection refused)"


def test_mail_that_never_set_out_is_shown_as_failed_and_is_not_sent_later(office, roster, mailbox, later):
    office.post("invitations/email/")
    later(minutes=13)
    assert "restarted" in mailing(office, "engine1")["problem"]
    assert (mailbox.deliver(), office.get("invitations/")["to_email"]) == ([], 2)


def test_a_roster_is_emailed_and_printed_and_pressing_twice_does_no_harm(office, roster, mailbox):
    assert [office.post("invitations/email/")["emailed"] for _ in range(2)] == [2, 0]
    emailed = [link_in(message) for message in mailbox.deliver()]
    sheet = office.post("invitations/slips/")
    assert usernames(sheet) == ["battalion1", "engine1ff", "rescue1"]
    assert [slip["qr"] for slip in sheet["slips"]] == [links.qr_code(slip["link"]) for slip in sheet["slips"]]
    assert usernames(office.post("invitations/slips/")) == []
    accept(emailed.pop(0))
    again = office.post("invitations/slips/", again=True)
    assert usernames(again) == ["battalion1", "engine1ff", "engine2", "rescue1"]
    handed = [slip["link"] for slip in sheet["slips"] + again["slips"]]
    assert {state_of(link) for link in emailed + handed} == {"ok"}
    counts = office.get("invitations/")
    assert (counts["waiting"], counts["to_email"], counts["uninvited"]) == (4, 0, 0)


def test_a_long_roster_is_done_in_batches_that_miss_nobody(office, roster, mailbox, monkeypatch):
    monkeypatch.setattr(invitations, "BATCH", 3)
    for _ in range(2):
        sheets = [office.post("invitations/slips/", again=True) for _ in range(2)]
        assert (sheets[0]["left"], len({*usernames(sheets[0]), *usernames(sheets[1])})) == (2, 5)


def test_the_list_takes_as_many_queries_for_many_invited_people_as_for_few(
    office, roster, django_assert_max_num_queries
):
    office.post("invitations/slips/")
    for route in ("people/", "invitations/"):
        with django_assert_max_num_queries(11):
            office.get(route)


@pytest.mark.parametrize(
    ("own", "shown"),
    [
        ("http://127.0.0.1:8000", "http://192.0.2.7:8000"),
        ("http://localhost:8000", "http://192.0.2.7:8000"),
        ("https://muster.example.org", "https://muster.example.org"),
    ],
)
def test_only_a_link_on_the_screen_ever_follows_the_host_header(
    api, office, roster, mailbox, settings, own, shown
):
    settings.MUSTER_URL, settings.ALLOWED_HOSTS = own, ["*"]
    route = f"/api/v1/{office.route}{route_of(office, 'engine2', 'links/')}"
    headers = {"Authorization": f"Bearer {api.tokens[office.username]}", "Host": "192.0.2.7:8000"}
    assert api.send("POST", route, b"", headers).json()["slips"][0]["link"].startswith(f"{shown}/password#")
    api.send("POST", route + "email/", b"", headers)
    change("engine1", OLD)
    post(Client(), "password/forgotten/", {"Host": "192.0.2.7:8000"}, who="engine1")
    assert [link_in(message).partition("#")[0] for message in mailbox.deliver()] == [f"{own}/password"] * 2


def test_no_table_or_log_line_holds_a_secret_and_a_repeat_still_gets_it(office, roster, mailbox, caplog):
    caplog.set_level("DEBUG", "hub")
    first, repeat = (office.call("POST", "invitations/slips/", {}, "one key").json() for _ in range(2))
    assert first == repeat
    office.call("POST", "invitations/email/", {}, "another key")
    made = [slip["link"] for slip in first["slips"]] + [link_in(message) for message in mailbox.deliver()]
    accept(made[-1], key="a third key")
    post(Client(), "password/forgotten/", who="engine2")
    made += [link_in(message) for message in mailbox.deliver()]
    with connection.cursor() as cursor:
        stored = caplog.text
        for table in connection.introspection.table_names():
            cursor.execute(f'SELECT * FROM "{table}"')
            stored += repr(cursor.fetchall())
    assert len(made) == 8
    assert all(tokens.digest(secret_of(link)) in stored for link in made)
    assert [secret for secret in (*map(secret_of, made), NEW) if secret in stored] == []
