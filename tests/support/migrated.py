"""Empty databases with every migration applied. One is made, and then copied."""

import hashlib
import secrets
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

import django
import psycopg

from hub import datafolder
from tests.support.county import ROOT
from tests.support.servers import muster
from tests.support.services import create_database

CACHE = ROOT / ".databases_cache"


def copy_into(target):
    """Fills an open SQLite connection. The first call after a migration changes does the migrating."""
    cached = CACHE / f"{_fingerprint()}.sqlite3"
    CACHE.mkdir(exist_ok=True)
    with datafolder.lock(CACHE, "migrate"):  # One worker migrates, and the others wait for it.
        if not cached.exists():
            for stale in CACHE.glob("*.sqlite3"):
                stale.unlink()
            _migrate(cached)
        with closing(sqlite3.connect(cached)) as source:
            source.backup(target)


def fill(folder):
    """Gives a data folder that database, for a test that is not about the first start."""
    folder.mkdir(parents=True, exist_ok=True)
    with closing(sqlite3.connect(folder / "muster.sqlite3")) as database:
        copy_into(database)
    return folder


def postgres_template(beside_url):
    """The name of a migrated database on that server, which `CREATE DATABASE` can copy."""
    name = f"migrated_{_fingerprint()}"
    with psycopg.connect(beside_url, autocommit=True) as admin, tempfile.TemporaryDirectory() as data:
        admin.execute("SELECT pg_advisory_lock(hashtext(%s))", [name])  # It ends with the connection.
        if not admin.execute("SELECT FROM pg_database WHERE datname = %s", [name]).rowcount:
            draft = _new_name()
            result = muster(data, "migrate", DATABASE_URL=create_database(beside_url, draft))
            assert result.returncode == 0, result.stderr
            admin.execute(f"ALTER DATABASE {draft} RENAME TO {name}")
    return name


def new_on_postgres(beside_url):
    """The URL of a new copy of that database."""
    return create_database(beside_url, _new_name(), postgres_template(beside_url))


def _new_name():
    return f"test_{secrets.token_hex(4)}"


def _fingerprint():
    inputs = [*sorted(ROOT.glob("*/migrations/*.py")), ROOT / "requirements/base.txt"]
    content = b"".join([django.__version__.encode(), *(path.read_bytes() for path in inputs)])
    return hashlib.sha256(content).hexdigest()[:16]


def _migrate(path):
    with tempfile.TemporaryDirectory(dir=CACHE) as data:
        result = muster(data, "manage", "migrate")
        assert result.returncode == 0, result.stderr
        with closing(sqlite3.connect(made := Path(data, "muster.sqlite3"))) as database:
            database.execute("PRAGMA journal_mode=DELETE")  # This leaves all of it in the one file.
        made.rename(path)
