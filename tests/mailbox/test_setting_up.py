"""The office's section, against a real IMAP server."""

import json
import socket
import threading
from contextlib import suppress

import pytest
from django.apps import apps

from agencies.directory import exporting
from cad.mailbox import imap
from tests.support.dovecot import PASSWORD, SENDER


def check(office, inbox, **account):
    office.post("mailbox/", **inbox.account | account)
    answer = office.post("mailbox/check/")
    assert answer["works"] == answer["detail"].startswith("Muster signed in")
    return answer["detail"]


@pytest.mark.same_on_any_database
def test_tls_and_starttls_verify_the_certificate(office, inbox, imap_server, monkeypatch):
    encrypted = [{"security": "tls", "port": imap_server.tls_port}, {"security": "starttls"}]
    for account in encrypted:
        assert "certificate of 127.0.0.1 is not trusted" in check(office, inbox, **account)
    monkeypatch.setenv("SSL_CERT_FILE", imap_server.authority)
    for account in encrypted:
        assert "as it arrives" in check(office, inbox, **account)
        assert "not valid for 'localhost'" in check(office, inbox, **account, host="localhost")


@pytest.mark.same_on_any_database
def test_the_check_gives_the_true_cause(office, inbox, settings):
    assert "Enter the server" in office.post("mailbox/check/")["detail"]
    assert "It said: [AUTHENTICATIONFAILED]" in check(office, inbox, password="wr\u00f6ng")
    assert '"Pages" could not be opened. The mailbox has: INBOX.' in check(office, inbox, folder="Pages")
    assert f"Check that port {inbox.server.port} is for IMAP with TLS" in check(office, inbox, security="tls")
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        assert "connection refused" in check(office, inbox, port=unused.getsockname()[1])
    settings.MUSTER_NOTIFY_ALLOW = []
    assert "MUSTER_NOTIFY_ALLOW" in check(office, inbox)


def test_a_password_never_crosses_the_internet_in_the_clear(office, inbox, monkeypatch):
    public = [(socket.AF_INET, socket.SOCK_STREAM, 6, "", ("93.184.216.34", 143))]
    with monkeypatch.context() as patch:
        patch.setattr(socket, "getaddrinfo", lambda *_, **__: public)
        patch.setattr(socket, "create_connection", lambda *_: pytest.fail("It connected."))
        assert "needs TLS or STARTTLS" in check(office, inbox, host="imap.alder.example")


@pytest.mark.same_on_any_database
@pytest.mark.parametrize(
    ("greeting", "cause"),
    [(b"", "did not answer in"), (b"220 private\r\n", "did not answer as an IMAP server")],
)
def test_a_server_that_is_silent_or_is_something_else(office, inbox, monkeypatch, greeting, cause):
    def serve():
        with listener.accept()[0] as line, suppress(OSError):
            line.sendall(greeting)
            line.recv(1)

    if not greeting:
        monkeypatch.setattr(imap, "ANSWER_S", 0.05)
    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=serve, daemon=True).start()
        detail = check(office, inbox, port=listener.getsockname()[1])
    assert cause in detail
    assert "private" not in detail


def test_the_password_is_kept_in_one_place_and_goes_to_no_new_server(office, inbox):
    office.call("POST", "mailbox/", inbox.account | {"secret_word": "Ladder42"}, key="first")
    assert office.logged()[1]["Password"] == office.logged()[1]["Secret word"] == ("", "(secret)")
    holders = [
        model.__name__ for model in apps.get_models() if PASSWORD in str(list(model._base_manager.values()))
    ]
    assert holders == ["Mailbox"]
    assert PASSWORD not in json.dumps([office.get("mailbox/"), exporting.export()])
    for change in ({"host": "localhost"}, {"port": 1}, {"security": "tls"}, {"username": "other"}):
        assert office.refused("mailbox/", **change) == "400 password_needed"


def test_it_turns_on_only_with_an_account_that_works_and_keeps_that_one(office, inbox):
    assert office.refused("mailbox/", on=True) == "400 incomplete"
    office.post("mailbox/", **inbox.account)
    assert office.refused("mailbox/", on=True) == "409 no_senders"
    assert office.post("mailbox/", on=True, allow=SENDER)["on"]
    assert office.logged()[0] == "Turned the dispatch mailbox on."
    assert office.refused("mailbox/", folder="Gone") == "400 mailbox_unreachable"
    assert office.get("mailbox/")["folder"] == "INBOX"


def test_a_sender_is_an_address_or_a_domain(office):
    for typed in ("Dispatch <CAD@County.example>", "@center.example", "*@center.example"):
        allowed = office.post("mailbox/", allow=typed)["senders"]
    assert allowed == ["cad@county.example", "center.example"]
    for typed in ("gov", "*", "a@b.example, c@d.example", ""):
        assert office.refused("mailbox/", allow=typed) == "400 invalid"
    assert office.refused("mailbox/", allow="gmail.com") == "409 open_to_all"
    assert office.post("mailbox/", disallow="center.example")["senders"] == ["cad@county.example"]
