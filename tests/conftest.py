import gc
import json
import os
import sqlite3
from contextlib import ExitStack, closing

import pytest
from django.db import connection
from django_otp import DEVICE_ID_SESSION_KEY
from django_otp.plugins.otp_totp.models import TOTPDevice

from agencies import directory, tokens
from agencies.models import Person

pytest.register_assert_rewrite("tests.support")

from tests.support import dovecot, migrated, remote  # noqa: E402
from tests.support.accounts import Mailbox  # noqa: E402
from tests.support.county import county  # noqa: E402
from tests.support.local import LocalApi  # noqa: E402
from tests.support.servers import muster  # noqa: E402

pytest_plugins = ["tests.suites", "tests.support.push"]

gc.set_threshold(100_000)  # Requests and migrations make many objects, and memory is not short here.


@pytest.fixture
def exits():
    with ExitStack() as stack:
        yield stack


@pytest.fixture(scope="session")
def django_db_modify_db_settings(django_db_modify_db_settings):
    """Starts Django's test database as a copy of a migrated one, which leaves nothing to migrate."""
    with closing(sqlite3.connect("file:memorydb_default?mode=memory&cache=shared", uri=True)) as memory:
        if postgres := os.environ.get("MUSTER_TEST_DATABASE_URL"):
            connection.settings_dict["TEST"]["TEMPLATE"] = migrated.postgres_template(postgres)
        else:
            migrated.copy_into(memory)
        yield


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup, django_db_blocker):
    """Every test's database starts with the county in it. This gives its tokens."""
    with django_db_blocker.unblock():
        directory.load(county())
        issued = {person.username: tokens.issue(person) for person in Person.objects.all()}
    gc.freeze()
    return issued


@pytest.fixture
def under(db, django_db_setup, exits):
    """Puts Alder Fire on a given profile, and gives the API."""
    return lambda *args, **overrides: LocalApi(county(*args, **overrides), django_db_setup, exits)


@pytest.fixture
def api(under):
    return under()


@pytest.fixture
def scene(api):
    return api.open()


@pytest.fixture
def mailbox(api, settings, monkeypatch, exits):
    """A real mail server. Account mail waits until the test calls `mailbox.deliver()`."""
    return Mailbox(settings, monkeypatch, exits)


@pytest.fixture(scope="session")
def imap_server():
    with dovecot.running() as server:
        yield server


@pytest.fixture
def inbox(imap_server):
    """An empty mailbox on a real IMAP server."""
    return imap_server.new_inbox()


@pytest.fixture
def admin_client(admin_client, admin_user):
    """Past the second step."""
    session = admin_client.session
    session[DEVICE_ID_SESSION_KEY] = TOTPDevice.objects.create(user=admin_user).persistent_id
    session.save()
    return admin_client


@pytest.fixture(scope="session")
def template(tmp_path_factory):
    """A data folder with the county loaded, and its tokens."""
    folder = migrated.fill(tmp_path_factory.mktemp("template"))
    (folder / "county.json").write_text(json.dumps(remote.county_with_a_password()))
    loaded = muster(folder, "load", folder / "county.json", "--tokens")
    assert loaded.returncode == 0, loaded.stderr
    return folder, json.loads(loaded.stdout)["tokens"]


@pytest.fixture
def serve(template, tmp_path, exits):
    """Starts the real processes for one test."""
    return lambda county=None, **env: remote.serve(template, tmp_path / "data", exits, county, **env)


@pytest.fixture(scope="module")
def shared_server(template, tmp_path_factory):
    """The real processes, for a whole file of tests that break nothing."""
    data = tmp_path_factory.mktemp("server") / "data"
    with ExitStack() as stack:
        if postgres := os.environ.get("MUSTER_TEST_DATABASE_URL"):
            url = migrated.new_on_postgres(postgres)
            yield remote.serve(template, data, stack, remote.county_with_a_password(), DATABASE_URL=url)
        else:
            yield remote.serve(template, data, stack)


@pytest.fixture
def live(shared_server):
    """The shared server, which each test leaves with no incident open."""
    yield shared_server
    remote.close_everything(shared_server)
