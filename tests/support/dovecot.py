"""A real IMAP server on loopback, with its own configuration in a folder of its own."""

import grp
import imaplib
import os
import pwd
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from contextlib import contextmanager, suppress
from email.utils import formatdate, make_msgid
from itertools import count
from pathlib import Path

import pytest
import trustme

from tests.support.waiting import PATIENCE_S, eventually

PASSWORD = "letters4tests"
SENDER = "cad@county.example"
CONFIGURATION = """
base_dir = {folder}/run
state_dir = {folder}/state
log_path = {folder}/log
protocols = imap
listen = 127.0.0.1
default_internal_user = {user}
default_internal_group = {group}
default_login_user = {user}
first_valid_uid = 1
first_valid_gid = 0
ssl_cert = <{folder}/certificate.pem
ssl_key = <{folder}/certificate.pem
auth_mechanisms = plain
auth_failure_delay = 0
mail_location = maildir:{folder}/mail/%u
mail_fsync = never
mail_max_userip_connections = 50
passdb {{
  driver = static
  args = password={password}
}}
userdb {{
  driver = static
  args = uid={user} gid={group} home={folder}/mail/%u
}}
service anvil {{
  chroot =
  unix_listener anvil-auth-penalty {{
    mode = 0
  }}
}}
service imap-login {{
  chroot =
  inet_listener imap {{
    port = {port}
  }}
  inet_listener imaps {{
    port = {tls_port}
  }}
}}
"""


def find():
    """The program, if the package that adds IMAP to it is installed."""
    program = shutil.which("dovecot", path=f"{os.environ.get('PATH', '')}:/usr/sbin")
    return program if program and list(Path("/usr").glob("lib*/dovecot/imap-login")) else None


def page(text, sender=SENDER, **headers):
    """A message as a CAD would send it. Write a header's hyphens as underscores."""
    usual = {"From": sender, "To": "pages@alder.example", "Date": formatdate(), "Subject": ""}
    named = usual | {"Message-ID": make_msgid(domain="county.example")} | headers
    head = "".join(f"{name.replace('_', '-')}: {value}\n" for name, value in named.items())
    return f"{head}\n{text}\n".replace("\n", "\r\n").encode()


def call_at(address, **headers):
    return page(f"CALL: FIRE ALARM\nADDR: {address}", **headers)


class Dovecot:
    def __init__(self, folder):
        self.folder, self.process, self._names = folder, None, count(1)
        # It will not read mail as root.
        account = pwd.getpwnam("nobody") if os.geteuid() == 0 else pwd.getpwuid(os.geteuid())
        self._owner = {"user": account.pw_name, "group": grp.getgrgid(account.pw_gid).gr_name}
        folder.chmod(0o755)
        (folder / "mail").mkdir()
        shutil.chown(folder / "mail", **self._owner)
        authority, self.authority = trustme.CA(), str(folder / "authority.pem")
        authority.cert_pem.write_to_path(self.authority)
        certificate = authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem
        certificate.write_to_path(folder / "certificate.pem")
        with socket.create_server(("127.0.0.1", 0)) as one, socket.create_server(("127.0.0.1", 0)) as other:
            self.port, self.tls_port = one.getsockname()[1], other.getsockname()[1]

    def start(self, more=""):
        named = {"folder": self.folder, "port": self.port, "tls_port": self.tls_port, "password": PASSWORD}
        (self.folder / "dovecot.conf").write_text(CONFIGURATION.format(**named, **self._owner) + more)
        command = [find(), "-F", "-c", self.folder / "dovecot.conf"]
        self.process = subprocess.Popen(command, stdin=subprocess.DEVNULL, start_new_session=True)
        eventually(self._answers, "dovecot to start")

    def _answers(self):
        assert self.process.poll() is None, "Dovecot stopped. Its message is above."
        with suppress(OSError), socket.create_connection(("127.0.0.1", self.port), PATIENCE_S) as line:
            return line.recv(4) == b"* OK"
        return False

    def stop(self):
        """Its children go too, and with them every open connection."""
        if self.process.poll() is None:
            os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()
            eventually(self._is_gone, "dovecot to stop")
            (self.folder / "run/master.pid").unlink(missing_ok=True)

    def _is_gone(self):
        with suppress(OSError), socket.create_connection(("127.0.0.1", self.port)):
            return False
        return True

    def new_inbox(self):
        return Inbox(self, f"pages{next(self._names)}")


class Inbox:
    def __init__(self, server, username):
        self.server, self.username = server, username
        self.account = {"host": "127.0.0.1", "port": server.port, "security": "none"}
        self.account |= {"username": username, "password": PASSWORD}

    @contextmanager
    def by_hand(self):
        """Someone's own mail program."""
        with imaplib.IMAP4("127.0.0.1", self.server.port, PATIENCE_S) as session:
            session.login(self.username, PASSWORD)
            session.select()
            yield session

    def deliver(self, *messages, ago_s=None):
        with self.by_hand() as session:
            for message in messages:
                assert session.append("INBOX", None, ago_s and time.time() - ago_s, message)[0] == "OK"

    def renumber(self):
        """Loses the folder's index, as a rebuilt server does, so that it has a new UIDVALIDITY."""
        maildir = self.server.folder / "mail" / self.username
        for index in [*maildir.glob("dovecot.index*"), *maildir.glob("dovecot.list*")]:
            index.unlink()
        (maildir / "dovecot-uidlist").write_text("3 V12345 N1\n")


@contextmanager
def running():
    if not find():
        pytest.skip("This needs an IMAP server. On Debian, run `sudo apt-get install dovecot-imapd`.")
    # Not under pytest's own folder, which another user cannot enter, and which is too long for a socket.
    with tempfile.TemporaryDirectory(prefix="dovecot-", ignore_cleanup_errors=True) as folder:
        server = Dovecot(Path(folder))
        try:
            server.start()
            yield server
        finally:
            server.stop()
